package table

import (
	"bytes"
	"io"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/table/workbook"
)

// The sample is large enough to show what the columns hold, and small enough to keep in memory.
const (
	sampleRows  = 1000
	sampleBytes = 1 << 20
)

// findLayout fills Sample and, unless the format gave one, finds the header.
func (t *Table) findLayout() error {
	lastComment, err := t.takeSample()
	if err != nil {
		return err
	}
	if t.Header == nil {
		t.cutMargins()
		t.findHeader(lastComment)
	}
	for column := 1; t.isGrid() && !t.hasNumbers && column < len(t.Header); column++ {
		t.hasNumbers = KindOf(t.Sample, column) == Numbers
	}
	t.Sample = slices.DeleteFunc(t.Sample, func(row Row) bool { return !t.isData(&row) })
	t.findTextColumns()
	t.commentLikeRows, t.afterBlanks, t.lastLine = Tally{}, Tally{}, 0 // Next counts them
	return nil
}

func (t *Table) takeSample() (lastComment Row, err error) {
	var row Row
	afterBlank := false
	for size := 0; len(t.Sample) < sampleRows && (size < sampleBytes || len(t.Sample) < 3); {
		switch err := t.source(&row); {
		case err == io.EOF:
			t.Complete, t.source = true, func(*Row) error { return io.EOF }
			return lastComment, nil
		case err != nil:
			return lastComment, err
		case row.remark != nil && len(t.Sample) == 0 && (isSpacedRemark(row.remark) || t.Separator == ' ' || len(row.Cells) < 2):
			lastComment = row.clone()
			if len(t.Comments) < sampleRows {
				t.Comments = append(t.Comments, string(row.remark))
			}
		case row.Reach() > 0:
			t.Sample = append(t.Sample, row.clone())
			t.Sample[len(t.Sample)-1].AfterBlank, afterBlank = afterBlank, false
			for _, cell := range row.Cells {
				size += len(cell) + 1
			}
		default:
			afterBlank = true
		}
	}
	return lastComment, nil
}

func isSpacedRemark(remark []byte) bool {
	rest := bytes.TrimLeft(remark, "#%/")
	return len(rest) == 0 || rest[0] == ' '
}

// isData tells rows from blanks, comments, notes and the header of a second file joined to the first.
func (t *Table) isData(row *Row) bool {
	if row.remark != nil {
		fits := len(row.Cells) == len(t.Header) && row.Reach() == len(t.Header) && len(t.Header) > 1
		spaced := isSpacedRemark(row.remark)
		if fits && !spaced && t.Separator != ' ' {
			t.commentLikeRows.Add(row.Line, row.remark)
			t.lastLine = row.Line
			return true
		}
		if fits && (!spaced || t.Separator != ' ') || len(t.Header) == 1 && !spaced {
			t.rowLikeComments.Add(row.Line, row.remark)
		}
		return false
	}
	if t.HasHeader && len(t.Header) > 1 && string(row.Cell(1)) == t.Header[1] && (t.Separator != 0 || t.isSheet) &&
		slices.Equal(row.Strings(), t.Header) {
		t.repeatedHeaders.Add(row.Line, row.Cell(0))
		return false
	}
	if t.isSheet && !t.Ragged && t.HasHeader {
		t.cut(row, 0, len(t.Header))
	}
	switch {
	case row.Reach() == 0:
		return false
	case t.isNote(row):
		t.notes.Add(row.Line, row.Cell(0))
		return false
	case t.isSheet && t.followsBlank(row) && row.Line%workbook.FullRows != 2: // a further sheet goes on in its row 2
		t.afterBlanks.Add(row.Line, row.Cell(0))
	}
	t.lastLine = row.Line
	return true
}

// TransposeOnlyRow makes a row of each cell of the only row.
func (t *Table) TransposeOnlyRow() {
	only := t.Sample[0]
	t.Header, t.Sample = t.Header[:1], make([]Row, only.Reach())
	for at := range t.Sample {
		t.Sample[at] = Row{Cells: only.Cells[at : at+1], Line: only.Line}
		if only.Typed(at) {
			t.Sample[at].types = only.types[at : at+1]
		}
	}
}

// Empty is the error for a table without rows.
func (t *Table) Empty(of string) error {
	return problem.New("the file has no %s", of).Hint("check that it is the right file, and has rows below its header").At(t.Name, 0)
}
