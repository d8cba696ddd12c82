// Package table reads rows of cells from delimited text, workbooks and JSON, and finds their header.
//
// A Table streams. It keeps only a sample of the first rows, from which callers learn what the
// columns hold before they read any.
package table

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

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
	// OfVoters says that a row holds one name, which may then have spaces without quotes.
	OfVoters bool
	// FillsBlanks says that a voter needs no weight, so that a name alone is no sign of a note.
	FillsBlanks bool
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
	replayed int
	tests    []*boundTest
	err      error
	// startsQuoted tells that the text begins as R writes it.
	startsQuoted bool
	isSheet      bool
	isTyped      bool
	// textColumns hold no number in the full rows of the sample, and have a column of numbers to their right.
	textColumns []int
	// used are the columns of a sheet that are read.
	used []int
	// hasNumbers tells that a column after the first holds numbers, and lastLine is that of the last row of data.
	hasNumbers bool
	lastLine   int

	titles, repeatedHeaders, rowLikeComments, notes, besideCells Tally
	commentLikeRows, hiddenRows, afterBlanks, computed, merged   Tally
}

var textbookGame = regexp.MustCompile(`\A\s*[\[(] *[\d./%]+ *[:;][\d.,x ]+[\])]\s*\z`)

// Open recognises the format of file and reads up to its first rows.
func Open(file *text.File, options Options) (t *Table, err error) {
	t = &Table{Name: file.Name, options: options}
	switch {
	case file.Zip:
		err = t.openWorkbook(file)
	case textbookGame.Match(file.Head):
		err = problem.New("this is a quota with its weights, and no table").Hint("give the text itself as --weights")
	case isJSON(file.Head):
		err = t.openJSON(file)
	default:
		err = t.openDelimited(file)
	}
	if err == nil {
		if t.Separator == 0 {
			t.source = untilCancelled(file, t.source)
		}
		err = t.findLayout()
	}
	if err != nil {
		return nil, t.Place(err, 0)
	}
	return t, nil
}

// untilCancelled stops the rows that come from memory, as reading the file stops all others.
func untilCancelled(file *text.File, rows source) source {
	return func(row *Row) error {
		if err := file.Cancelled(); err != nil {
			return err
		}
		return rows(row)
	}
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

// Next moves to the next row that passes the tests. After it returns false, see Err.
func (t *Table) Next() bool {
	for t.err == nil {
		if t.replayed < len(t.Sample) {
			t.Row = t.Sample[t.replayed].clone()
			t.replayed++
		} else {
			t.err = t.source(&t.Row)
		}
		if t.err != nil {
			break
		}
		if !t.isData(&t.Row) {
			continue
		}
		if len(t.Row.Cells) > len(t.Header) && !t.Ragged && t.Row.Reach() > len(t.Header) {
			t.err = t.tooLong()
			break
		}
		if len(t.Row.Cells) < len(t.Header) {
			t.err = t.refuseShifted()
			if t.err != nil {
				break
			}
		}
		t.Rows++
		if t.tests == nil || t.passes() {
			for _, column := range t.used {
				t.err = cmp.Or(t.err, t.refuseUnsolved(column))
			}
			return t.err == nil
		}
	}
	return false
}

func (t *Table) tooLong() error {
	cure := "put quotes around a cell that holds the separator"
	switch t.Separator {
	case ' ':
		cure = "put quotes around a name that holds a space"
	case 0:
		cure = "give the table a header that names each column"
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
		e.File = t.Name
		if e.Line == 0 {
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
