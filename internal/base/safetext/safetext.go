// Package safetext keeps users' text from being taken for commands by terminals and spreadsheets.
package safetext

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line spells out, as \n, \x1b or \u202e, whatever would move a terminal's cursor or reorder its text.
func Line(text string) string { return spellOut(text, "") }

// Lines is like Line, but keeps line feeds and tabs.
func Lines(text string) string { return spellOut(text, "\n\t") }

// Cell is like Lines, and also puts an apostrophe before what a spreadsheet would run as a formula.
func Cell(text string) string {
	text = Lines(text)
	start := strings.TrimLeftFunc(text, unicode.IsSpace)
	first, _ := utf8.DecodeRuneInString(start)
	if !strings.ContainsRune("=+-@＝＋－＠", first) || isNegativeNumber(text) {
		return text
	}
	return "'" + text
}

func isNegativeNumber(text string) bool {
	digits, negative := strings.CutPrefix(text, "-")
	return negative && digits != "" && strings.Trim(digits, "0123456789.") == ""
}

// IsControl reports whether a character commands a terminal, or reorders the text around it.
func IsControl(r rune) bool {
	if r < 0xa0 {
		return r < ' ' || r >= 0x7f
	}
	return r == '\u2028' || r == '\u2029' || unicode.Is(unicode.Bidi_Control, r)
}

func spellOut(text, kept string) string {
	if !strings.ContainsFunc(text, IsControl) && utf8.ValidString(text) {
		return text
	}
	var safe strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&safe, `\x%02x`, text[0])
		case IsControl(r) && !strings.ContainsRune(kept, r):
			safe.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		default:
			safe.WriteString(text[:size])
		}
		text = text[size:]
	}
	return safe.String()
}

// NewWriter returns a writer that passes UTF-8 text through Lines on its way to w.
func NewWriter(w io.Writer) io.Writer { return &writer{to: w} }

type writer struct {
	to   io.Writer
	held string // the start of a character that the last write cut in two
}

func (w *writer) Write(data []byte) (int, error) {
	text := w.held + string(data)
	end := len(text)
	for at := max(0, end-utf8.UTFMax+1); at < end; at++ {
		if !utf8.FullRuneInString(text[at:]) {
			end = at
		}
	}
	w.held = text[end:]
	if _, err := io.WriteString(w.to, Lines(text[:end])); err != nil {
		return 0, err
	}
	return len(data), nil
}
