package table

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// quotedNames matches a first line of quoted cells, above a line that starts with one.
var quotedNames = regexp.MustCompile(`\A("[^"\n]*"[ \t,;])*"[^"\n]*"\n"`)

// hasRowNames reports whether each row has one cell more than names, as from R's write.table, which
// puts nothing above its row names. That must not hide a separator within a cell.
func (t *Table) hasRowNames(names []string, rows []Row) bool {
	if len(rows) == 0 || t.Separator == 0 || slices.ContainsFunc(rows, func(row Row) bool { return row.Reach() != len(names)+1 }) {
		return false
	}
	counted, labelled := t.Separator != ',', true
	// A number after the first cell may be half of one, as in "a",1,500.
	quoted := t.startsQuoted && (len(names) == 1 || !number.Is(rows[0].Cell(1)))
	first := 1
	if string(rows[0].Cell(0)) == "0" {
		first = 0 // as pandas prints a table
	}
	for at, row := range rows {
		counted = counted && string(row.Cell(0)) == strconv.Itoa(first+at)
		labelled = labelled && at < len(names) && string(row.Cell(0)) == names[at]
	}
	return counted || labelled || quoted
}
