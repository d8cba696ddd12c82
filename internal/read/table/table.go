// Package table reads rows of cells from delimited text, workbooks and JSON, and finds their header.
//
// A Table streams. It keeps only a sample of the first rows, from which callers learn what the
// columns hold before they read any.
package table

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/liquidpower/liquidpower/internal/problem"
	"github.com/liquidpower/liquidpower/internal/read/heading"
	"github.com/liquidpower/liquidpower/internal/read/number"
	"github.com/liquidpower/liquidpower/internal/read/text"
)

// Row is one row, its cells trimmed.
type Row struct {
	Cells [][]byte
	Line  int
	typed []bool // nil where the format has only text
	// remark is set for a line that starts like a comment.
	remark []byte
}

// Cell returns a cell, which is blank if the row has none there or column is -1.
func (r *Row) Cell(column int) []byte {
	if uint(column) < uint(len(r.Cells)) {
		return r.Cells[column]
	}
	return nil
}

// Typed reports whether the file stores the cell as a number, so that its point is a decimal point.
func (r *Row) Typed(column int) bool { return uint(column) < uint(len(r.typed)) && r.typed[column] }

// Reach is the number of cells up to the last that is not blank.
func (r *Row) Reach() int {
	reach := len(r.Cells)
	for reach > 0 && len(r.Cells[reach-1]) == 0 {
		reach--
	}
	return reach
}

// Strings returns a copy of the cells.
func (r *Row) Strings() []string {
	cells := make([]string, len(r.Cells))
	for at, cell := range r.Cells {
		cells[at] = string(cell)
	}
	return cells
}

func (r *Row) clone() Row {
	c := Row{Cells: make([][]byte, len(r.Cells)), Line: r.Line, typed: slices.Clone(r.typed), remark: bytes.Clone(r.remark)}
	for at, cell := range r.Cells {
		c.Cells[at] = bytes.Clone(cell)
	}
	return c
}

// source fills row with its next row, valid until the following call, or returns io.EOF.
type source func(row *Row) error

// Options is what the user said that bears on reading a table.
type Options struct {
	// Sheet picks a sheet of a workbook, or a list within a JSON file.
	Sheet string
	// Topics are names of a sheet that settle the choice without Sheet.
	Topics []string
	// Named lists the columns that the user named, which mark a row as the header.
	Named   []string
	Decimal number.Mark
}

// Table is a file's rows below its header.
type Table struct {
	Name, Format string
	// Header names the columns. Without HasHeader, the names are "1", "2" and so on.
	Header    []string
	HasHeader bool
	// Sample holds the first rows, and all of them if Complete. Next yields them too.
	Sample   []Row
	Complete bool
	// Comments are the comment lines above the first row.
	Comments []string
	// Separator parts the cells of delimited text; a space stands for any run of spaces and tabs.
	Separator byte
	// UsedSheet tells that Options.Sheet applied to this file.
	UsedSheet bool
	// Ragged lets rows be longer than the header.
	Ragged bool
	// Row is the row that Next reached.
	Row Row
	// Rows counts the rows read, those that a test turned away included.
	Rows int

	options  Options
	source   source
	close    func() error
	replayed int
	tests    []*boundTest
	err      error

	titles, repeatedHeaders, rowLikeComments, commentLikeRows Tally
}

// Tally counts lines of one kind and remembers the first.
type Tally struct {
	Count, Line int
	Text        string
}

// Add counts one more.
func (t *Tally) Add(line int, text []byte) {
	if t.Count++; t.Count == 1 {
		t.Line, t.Text = line, problem.Clip(string(text))
	}
}

// Phrase returns "1 thing (line 3: ...)" or "2 things (first on line 3: ...)".
func (t Tally) Phrase(one, many string) string {
	if t.Count == 1 {
		return fmt.Sprintf("1 %s (line %d: %q)", one, t.Line, t.Text)
	}
	return fmt.Sprintf("%d %s (first on line %d: %q)", t.Count, many, t.Line, t.Text)
}

// Open recognises the format of file and reads up to its first rows. Close the table after use.
func Open(file *text.File, options Options) (t *Table, err error) {
	t = &Table{Name: file.Name, options: options}
	switch {
	case file.Zip:
		err = t.openWorkbook(file)
	case isJSON(file.Head):
		err = t.openJSON(file)
	case isMarkup(file.Head):
		err = problem.New("this is HTML or XML, and not a network format that is known").Hint("save the table as CSV or .xlsx")
	default:
		err = t.openDelimited(file)
	}
	if err == nil {
		err = t.findLayout()
	}
	if err != nil {
		t.Close()
		return nil, t.Place(err, 0)
	}
	return t, nil
}

// FromColumns returns the table of columns held in memory. lines gives each row's line.
func FromColumns(name string, header []string, columns [][]string, lines []int32) (*Table, error) {
	next := 0
	t := &Table{Name: name, Header: header, HasHeader: true}
	t.source = func(row *Row) error {
		if next == len(lines) {
			return io.EOF
		}
		row.Cells, row.Line = slices.Grow(row.Cells[:0], len(columns))[:len(columns)], int(lines[next])
		for at, column := range columns {
			row.Cells[at] = trim(append(row.Cells[at][:0], column[next]...))
		}
		next++
		return nil
	}
	return t, t.findLayout()
}

// Close frees what a workbook holds.
func (t *Table) Close() {
	if t.close != nil {
		_ = t.close() // nothing was written
	}
}

// Next moves to the next row that passes the tests. After it returns false, see Err.
func (t *Table) Next() bool {
	for t.err == nil {
		if t.replayed < len(t.Sample) {
			t.Row = t.Sample[t.replayed].clone()
			t.replayed++
		} else if t.err = t.source(&t.Row); t.err != nil {
			break
		}
		if !t.isData(&t.Row) {
			continue
		}
		if len(t.Row.Cells) > len(t.Header) && !t.Ragged && t.Row.Reach() > len(t.Header) {
			t.err = t.tooLong()
			break
		}
		if t.Rows++; t.tests == nil || t.passes() {
			return true
		}
	}
	return false
}

func (t *Table) tooLong() error {
	cure := "put quotes around a cell that holds the separator"
	if t.Separator == ' ' {
		cure = "put quotes around a name that holds a space"
	}
	return t.Fault("the row has %d cells, the last %q, where the table has %d",
		t.Row.Reach(), problem.Clip(string(t.Row.Cell(t.Row.Reach()-1))), len(t.Header)).Hint("%s", cure)
}

// Err returns the fault that stopped Next, if any did.
func (t *Table) Err() error {
	if t.err == io.EOF {
		return t.unmatchedTest()
	}
	return t.Place(t.err, t.Row.Line)
}

// Fault returns an error at the current row.
func (t *Table) Fault(format string, args ...any) *problem.Error {
	return problem.New(format, args...).At(t.Name, t.Row.Line)
}

// Place gives a *problem.Error this file, and the line unless it has one. Other errors pass unchanged.
func (t *Table) Place(err error, line int) error {
	if e, ok := err.(*problem.Error); ok && e.File == "" {
		if e.File = t.Name; e.Line == 0 {
			e.Line = line
		}
	}
	return err
}

// Column finds a column that the user named, loosely if need be, or numbered from 1. It returns -1
// if there is none, and an error if several have the name.
func (t *Table) Column(name string) (int, error) {
	name = strings.TrimSpace(name)
	key := heading.Key(name)
	for _, matches := range []func(string) bool{
		func(header string) bool { return header == name },
		func(header string) bool { return strings.EqualFold(header, name) },
		func(header string) bool { return key != "" && heading.Key(header) == key },
	} {
		first := slices.IndexFunc(t.Header, matches)
		if first < 0 {
			continue
		}
		if gap := slices.IndexFunc(t.Header[first+1:], matches); gap >= 0 {
			return -1, problem.New("columns %d and %d are both called %q", first+1, first+gap+2, problem.Clip(name)).
				Hint("rename one, or give its number").At(t.Name, 0)
		}
		return first, nil
	}
	return -1, nil
}

// Label is the text by which a flag can name a column: its name, or else its number.
func (t *Table) Label(column int) string {
	if found, _ := t.Column(t.Header[column]); found == column && t.Header[column] != "" {
		return t.Header[column]
	}
	return strconv.Itoa(column + 1)
}

// Dropped says what was left out so far.
func (t *Table) Dropped() (phrases []string) {
	for _, kind := range []struct {
		Tally
		one, many string
	}{
		{t.titles, "title row", "title rows"},
		{t.repeatedHeaders, "repeat of the header", "repeats of the header"},
		{t.rowLikeComments, "comment that looks like a row", "comments that look like rows"},
	} {
		if kind.Count > 0 {
			phrases = append(phrases, kind.Phrase(kind.one, kind.many))
		}
	}
	for _, test := range t.tests {
		if test.refused > 0 {
			phrases = append(phrases, fmt.Sprintf("%d of %d rows by --where %s", test.refused, t.Rows, test.text))
		}
	}
	return phrases
}

// Doubts are sentences on readings that the user should check.
func (t *Table) Doubts() []string {
	if t.commentLikeRows.Count == 0 {
		return nil
	}
	return []string{"read " + t.commentLikeRows.Phrase("row that starts like a comment", "rows that start like comments") +
		"; put a space after the mark to make a comment"}
}

func trim(cell []byte) []byte {
	if len(cell) == 0 || isPlain(cell[0]) && isPlain(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u2060'
	})
}

func isPlain(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isMarkup(head []byte) bool {
	start := bytes.ToLower(bytes.TrimSpace(head[:min(len(head), 256)]))
	return slices.ContainsFunc([]string{"<?xml", "<!doctype", "<html", "<table", "<!--"},
		func(tag string) bool { return bytes.HasPrefix(start, []byte(tag)) })
}
