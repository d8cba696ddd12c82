package table

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// A pasted table loses the cells that were merged, so a short row need not lack its last ones.

func (t *Table) findTextColumns() {
	if !t.options.OfVoters || !t.HasHeader || t.isSheet || !t.isGrid() {
		return
	}
	full := slices.DeleteFunc(slices.Clone(t.Sample), func(row Row) bool { return len(row.Cells) < len(t.Header) })
	numbersFollow := false
	for column := len(t.Header) - 1; column > 0; column-- {
		kind := KindOf(full, column)
		if numbersFollow && kind == Text && !slices.ContainsFunc(full, func(row Row) bool { return number.Is(row.Cell(column)) }) {
			t.textColumns = append(t.textColumns, column)
		}
		numbersFollow = numbersFollow || kind == Numbers
	}
	slices.Reverse(t.textColumns)
}

// refuseShifted refuses a short row whose numbers have moved to the left.
func (t *Table) refuseShifted() error {
	for _, column := range t.textColumns {
		if column >= len(t.Row.Cells) {
			break
		}
		if cell := t.Row.Cells[column]; number.Is(cell) {
			return t.Fault("the row has %d cells where the table has %d, which puts %s among the text of column %q",
				len(t.Row.Cells), len(t.Header), problem.Clip(string(cell)), problem.Clip(t.Label(column))).
				Hint("add the cells that it lacks, even if they are blank")
		}
	}
	return nil
}
