package safetext

import (
	"strings"
	"testing"
)

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"Zoë 東京":         "Zoë 東京",
		"\x1b[2Jred":     `\x1b[2Jred`,
		"a\r\n\tb\x00":   `a\r\n\tb\x00`,
		"\u009b1m\x7f":   `\u009b1m\x7f`,
		"a\u202eb\u2066": `a\u202eb\u2066`,
		"bad\x9b":        `bad\x9b`,
	} {
		if got := Line(text); got != want {
			t.Errorf("Line(%q) is %q, want %q", text, got, want)
		}
	}
}

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "-1+1": "'-1+1", "@a": "'@a", "\t=1": "'\t=1", " =1": "' =1", "＝1": "'＝1",
		"\r=1": `\r=1`, "-12.5": "-12.5", "a=b": "a=b", "": "", "two\nlines": "two\nlines",
	} {
		if got := Cell(text); got != want {
			t.Errorf("Cell(%q) is %q, want %q", text, got, want)
		}
	}
}

func TestWriterJoinsCharactersThatWritesCutInTwo(t *testing.T) {
	const text = "東\u202e\x1b😀\n"
	for size := 1; size <= len(text); size++ {
		var got strings.Builder
		w := NewWriter(&got)
		for at := 0; at < len(text); at += size {
			w.Write([]byte(text[at:min(len(text), at+size)]))
		}
		if got.String() != Lines(text) {
			t.Errorf("in writes of %d bytes: %q", size, got.String())
		}
	}
}
