package table

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/liquidpower/liquidpower/internal/input/read/table/workbook"
)

// Row is one row, its cells trimmed.
type Row struct {
	Cells [][]byte
	Line  int
	// AfterBlank marks a row of the sample that has a blank line above it.
	AfterBlank bool
	types      []workbook.Type // nil where the format has only text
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
func (r *Row) Typed(column int) bool { return r.typeOf(column).IsAmount() }

// IsPercent reports whether a sheet shows the cell as a percentage, so that it holds 0.25 for 25%.
func (r *Row) IsPercent(column int) bool { return r.typeOf(column) == workbook.Percent }

// repeated is a bit beside a cell's type, so that it moves with the cell.
const repeated workbook.Type = 1 << 7

// Repeats reports whether the cell is merged with the one above it.
func (r *Row) Repeats(column int) bool {
	return uint(column) < uint(len(r.types)) && r.types[column]&repeated != 0
}

func (r *Row) typeOf(column int) workbook.Type {
	if uint(column) < uint(len(r.types)) {
		return r.types[column] &^ repeated
	}
	return workbook.Text
}

// remove takes out the cells from one column up to another, as far as the row has them.
func (r *Row) remove(from, to int) {
	r.Cells = slices.Delete(r.Cells, min(from, len(r.Cells)), min(to, len(r.Cells)))
	r.types = slices.Delete(r.types, min(from, len(r.types)), min(to, len(r.types)))
}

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
	c := Row{Cells: make([][]byte, len(r.Cells)), Line: r.Line, types: slices.Clone(r.types), remark: bytes.Clone(r.remark)}
	for at, cell := range r.Cells {
		c.Cells[at] = bytes.Clone(cell)
	}
	return c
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
