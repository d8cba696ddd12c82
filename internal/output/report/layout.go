package report

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

const (
	// proseWidth is fixed, like all widths here, so that output does not depend on the terminal.
	proseWidth = 100
	// widestCell bounds the padding that one long name can force on all other rows.
	widestCell = 66
	barWidth   = 20
	barRunes   = "█▏▎▍▌▋▊▉"
)

// widths does not consult the locale.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

// widthOf counts the columns that text takes. It measures ASCII and this package's own signs itself, since
// for those signs runewidth would first fill a table of all runes, which takes 7 ms.
func widthOf(text string) int {
	if strings.ContainsFunc(text, func(r rune) bool { return (r < ' ' || r > '~') && !strings.ContainsRune("…"+barRunes, r) }) {
		return widths.StringWidth(text)
	}
	return utf8.RuneCountInString(text)
}

// Layout takes the parts of a text for people, in order. A Sheet sets them for a terminal, and package page in HTML.
type Layout interface {
	// Facts shows labelled lines, but not those without text.
	Facts(facts ...Fact)
	// Paragraph shows text that is formatted as by fmt.Sprintf.
	Paragraph(format string, args ...any)
	// Table shows columns, but not those whose cells are all empty.
	Table(rows int, columns ...Column)
	// WideTable shows groups of columns after a key column, in several tables where one would be too wide.
	WideTable(rows int, key Column, groups [][]Column)
	// Rest follows a table, and says how to see the rows that it left out.
	Rest(shown, rows int, noun string)
}

// RestWords is the first sentence of Layout.Rest.
func RestWords(hidden int, noun string) string {
	return "… and " + english.Plural(hidden, "more "+noun) + "."
}

// Sheet is the Layout for a terminal, with blank lines between the parts.
// All text is made safe on the way.
type Sheet struct {
	w       *bufio.Writer
	started bool
}

// NewSheet starts a Sheet. Close it to write it.
func NewSheet(w io.Writer) *Sheet { return &Sheet{w: bufio.NewWriter(w)} }

// Close returns the first error in writing.
func (s *Sheet) Close() error { return s.w.Flush() }

func (s *Sheet) separate() {
	if s.started {
		s.w.WriteByte('\n')
	}
	s.started = true
}

// Fact is a labelled line, such as "Method: exact".
type Fact struct{ Label, Text string }

// Facts writes labelled lines with their texts aligned. Those without text are left out.
func (s *Sheet) Facts(facts ...Fact) {
	indent := 0
	for _, fact := range facts {
		if fact.Text != "" {
			indent = max(indent, widthOf(safetext.Line(fact.Label))+2)
		}
	}
	if indent == 0 {
		return
	}
	s.separate()
	for _, fact := range facts {
		if fact.Text != "" {
			s.wrap(widths.FillRight(safetext.Line(fact.Label), indent), fact.Text)
		}
	}
}

// Paragraph writes text that is formatted as by fmt.Sprintf.
func (s *Sheet) Paragraph(format string, args ...any) {
	s.separate()
	s.wrap("", fmt.Sprintf(format, args...))
}

// Warnings writes a paragraph for each warning.
func (s *Sheet) Warnings(warnings []string) {
	for _, warning := range warnings {
		s.Facts(Fact{"Warning:", warning})
	}
}

// Rest says how to see the rows that a table left out, if there are any.
func (s *Sheet) Rest(shown, rows int, noun string) {
	if shown < rows {
		s.wrap("", RestWords(rows-shown, noun)+" See them with --all, --top N or --format csv.")
	}
}

func (s *Sheet) wrap(lead, text string) {
	indent := widthOf(lead)
	s.w.WriteString(lead)
	column := indent
	for word := range strings.SplitSeq(safetext.Line(text), " ") {
		width := widthOf(word)
		switch {
		case column == indent:
		case column+1+width > proseWidth:
			s.w.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			s.w.WriteByte(' ')
			column++
		}
		s.w.WriteString(word)
		column += width
	}
	s.w.WriteByte('\n')
}

// Align places a cell in its column.
type Align uint8

const (
	Left  Align = iota
	Right       // for whole numbers
	Point       // for decimals, which line up at the end of their whole part
)

// Column is a column of a table for people.
type Column struct {
	Title string
	Align Align
	// Cell is called twice for each row, so that a long table need not be held in memory.
	Cell func(row int) string
}

// Table writes aligned columns, leaving out those whose cells are all empty.
func (s *Sheet) Table(rows int, columns ...Column) {
	var fitted []fittedColumn
	for _, column := range columns {
		if f := fit(column, rows); f.before+f.after > 0 {
			fitted = append(fitted, f)
		}
	}
	s.separate()
	cells := make([]string, len(fitted))
	for row := -1; row < rows; row++ {
		for i := range fitted {
			cells[i] = fitted[i].padded(row)
		}
		s.w.WriteString(strings.TrimRight(strings.Join(cells, "  "), " "))
		if s.w.WriteByte('\n') != nil {
			return
		}
	}
}

// groupsPerTable keeps a table within the width of a terminal.
const groupsPerTable = 4

// WideTable repeats the key column in each table.
func (s *Sheet) WideTable(rows int, key Column, groups [][]Column) {
	for some := range slices.Chunk(groups, groupsPerTable) {
		s.Table(rows, append([]Column{key}, slices.Concat(some...)...)...)
	}
}

// fittedColumn knows the widths that its cells need before and after the place where they line up.
type fittedColumn struct {
	Column
	before, after int
}

func fit(column Column, rows int) fittedColumn {
	column.Title = safetext.Line(column.Title)
	f := fittedColumn{Column: column}
	for row := range rows {
		_, before, after := f.split(row)
		f.before, f.after = max(f.before, before), max(f.after, min(after, widestCell))
	}
	return f
}

func (f *fittedColumn) split(row int) (text string, before, after int) {
	text = safetext.Line(f.Cell(row))
	width := widthOf(text)
	switch f.Align {
	case Right:
		before = width
	case Point:
		before = len(text) - len(strings.TrimLeft(text, "<~+- 0123456789,"))
	}
	return text, before, width - before
}

// padded returns the title for row -1.
func (f *fittedColumn) padded(row int) string {
	width := max(f.before+f.after, widthOf(f.Title))
	if row < 0 && f.Align == Left {
		return widths.FillRight(f.Title, width)
	}
	if row < 0 {
		return widths.FillLeft(f.Title, width)
	}
	text, before, after := f.split(row)
	indent := 0
	if f.Align != Left {
		indent = width - f.after - before
	}
	return strings.Repeat(" ", indent) + text + strings.Repeat(" ", max(0, width-indent-before-after))
}

// FigureColumns shows estimates as two columns: the values, and the margins of those that have one.
func FigureColumns(title string, figure func(row int) Figure) []Column {
	return []Column{
		{title, Point, func(row int) string { return figure(row).Value }},
		{"", Left, func(row int) string {
			if margin := figure(row).Margin; margin != "" {
				return "±" + margin
			}
			return ""
		}},
	}
}

// Bar draws a fraction from 0 to 1.
func Bar(fraction float64) string {
	if !(fraction > 0) {
		return ""
	}
	eighths := max(1, int(math.Round(min(1, fraction)*barWidth*8)))
	return strings.Repeat("█", eighths/8) + [8]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

// IsBar reports whether a cell holds what Bar draws, and nothing else.
func IsBar(cell string) bool {
	return cell != "" && strings.Trim(cell, barRunes) == ""
}

// Shown is the number of rows to show when the user asked for top of them: 0 stands for the default,
// under which a list is cut only if it is long.
func Shown(top, rows int) int {
	const longestUncut, cutTo = 60, 25 // a tall terminal, and a small one
	switch {
	case top > 0:
		return min(top, rows)
	case rows > longestUncut:
		return cutTo
	}
	return rows
}
