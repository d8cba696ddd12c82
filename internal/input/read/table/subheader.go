package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// headerRows widens the header at that place to all its rows, from first up to end.
func (t *Table) headerRows(rows []Row, at int) (first, end int) {
	first, end = at, at+1
	if !t.isGrid() {
		return first, end
	}
	if at > 0 && rows[at-1].Line == rows[at].Line-1 {
		above := &rows[at-1]
		// Names such as Votes, Seats, Votes, Seats need the row above to tell them apart.
		isNeeded := filled(above) >= 2 && repeatsName(&rows[at])
		if isNeeded || above.Reach() > 1 && t.known(above) == filled(above) && continuesHeader(&rows[at], above.Strings(), rows[at+1:]) {
			first--
		}
	}
	// pandas writes two levels of columns, and then the name of the index.
	const mostRows = 3
	for ; end-first < mostRows && end < len(rows); end++ {
		next := &rows[end]
		namesIndex := end-first > 1 && next.Reach() == 1 && t.known(next) == 1
		if !namesIndex && !continuesHeader(next, joinedNames(rows[first:end]), rows[end+1:]) {
			break
		}
	}
	return first, end
}

func repeatsName(row *Row) bool {
	names := slices.DeleteFunc(row.Strings(), func(name string) bool { return name == "" })
	count := len(names)
	slices.Sort(names)
	return len(slices.Compact(names)) < count
}

// continuesHeader reports whether a row has only words above numbers, and usual names where the header has none.
// The voters' column must be blank or repeat its name, so that no voter passes for a heading.
func continuesHeader(row *Row, names []string, below []Row) bool {
	words, years := 0, 0
	for column, cell := range row.Cells {
		name := ""
		if column < len(names) {
			name = names[column]
		}
		switch {
		case len(cell) == 0, string(cell) == name:
		case name == "" && heading.Known(string(cell)), column > 0 && heading.Key(string(cell)) == "change":
			words++
		case column == 0 || KindOf(below, column) != Numbers || number.IsMissing(cell) || row.typeOf(column).IsAmount() && !IsYear(cell):
			return false
		case IsYear(cell):
			years++
		case number.Is(cell):
			return false
		default:
			words++
		}
	}
	return len(below) > 0 && (words > 0 || years > 1)
}

// joinedNames names each column by its cells in the rows of a header. A heading reaches over the
// blank cells to its right, as far as they have headings below them.
func joinedNames(rows []Row) (names []string) {
	names = rows[0].Strings()[:rows[0].Reach()]
	for _, row := range rows[1:] {
		if row.Reach() == 1 {
			names[0] = string(row.Cells[0]) // above the name of its index, pandas has those of the levels
			continue
		}
		names = append(names, make([]string, max(row.Reach()-len(names), 0))...)
		over, overs := "", make([]string, len(names))
		// amounts counts, for each heading, the columns below it that are neither percentages nor changes.
		amounts := map[string]int{}
		for column, name := range names {
			cell := row.Cell(column)
			if name != "" || len(cell) == 0 {
				over = name
			}
			if len(cell) == 0 || bytes.Equal(cell, []byte(name)) {
				continue
			}
			names[column], overs[column] = strings.TrimSpace(over+" "+string(cell)), over
			if heading.Part.Fit(string(cell)) == heading.None && heading.Change.Fit(string(cell)) == heading.None {
				amounts[over]++
			}
		}
		// "Seats" over "No." is the seats, unless another amount could be.
		for column, over := range overs {
			if over != "" && amounts[over] == 1 && heading.SaysNumber(string(row.Cell(column))) {
				names[column] = over
			}
		}
	}
	return names
}
