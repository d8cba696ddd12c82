package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// mostTitles bounds the lines above a header, so that a row of data far down is not taken for one.
const mostTitles = 20

func (t *Table) findHeader(lastComment Row) {
	rows := slices.DeleteFunc(slices.Clone(t.Sample), func(row Row) bool { return row.remark != nil && t.known(&row) == 0 })
	width := usualReach(rows)
	if at := t.headerRow(rows, width); at >= 0 {
		first, end := t.headerRows(rows, at)
		for _, row := range t.Sample {
			if row.Line < rows[first].Line && row.remark == nil {
				t.titles.Add(row.Line, row.Cells[row.Reach()-1])
			}
		}
		t.Sample = slices.DeleteFunc(t.Sample, func(row Row) bool { return row.Line <= rows[end-1].Line })
		t.Header, t.HasHeader = joinedNames(rows[first:end]), true
		t.dropColours()
		if t.hasRowNames(t.Header, slices.DeleteFunc(slices.Clone(t.Sample), func(row Row) bool { return row.remark != nil })) {
			t.Header = slices.Insert(t.Header, 0, "")
		}
		if t.isSheet && len(t.Sample) > 0 {
			// A cell past the header is a note, unless most rows have one.
			t.Header = append(t.Header, make([]string, max(usualReach(t.Sample)-len(t.Header), 0))...)
		}
		return
	}
	if t.isTyped && len(rows) > 2 && rows[0].Reach() == 1 && isTitle(&rows[0], &rows[1]) && !isTitle(&rows[1], &rows[2]) {
		t.titles.Add(rows[0].Line, rows[0].Cell(0))
		t.Sample = slices.DeleteFunc(t.Sample, func(row Row) bool { return row.Line == rows[0].Line })
	}
	if names := t.commentedHeader(lastComment, width); names != nil {
		t.Header, t.HasHeader = names, true
		return
	}
	for column := range width {
		t.Header = append(t.Header, strconv.Itoa(column+1))
	}
}

// usualReach is the most common length of the rows, the longer on a tie. Rows of a single cell
// count only if all are such, since titles and voters without arcs look like that.
func usualReach(rows []Row) int {
	counts, usual := map[int]int{}, 1
	for _, row := range rows {
		if reach := row.Reach(); reach > 1 {
			counts[reach]++
			if counts[reach] > counts[usual] || counts[reach] == counts[usual] && reach > usual {
				usual = reach
			}
		}
	}
	return usual
}

// headerRow returns the place of the header among rows, or -1.
func (t *Table) headerRow(rows []Row, width int) int {
	if t.startsQuoted && len(rows) > 0 && (rows[0].Reach() > 1 || string(rows[0].Cell(0)) == "x") && t.hasRowNames(rows[0].Strings(), rows[1:]) {
		return 0 // R heads a vector x; any other single cell is a title
	}
	top := rows[:min(len(rows), mostTitles)]
	first := slices.IndexFunc(top, func(row Row) bool {
		return filled(&row) >= min(width, 2) && 2*row.Reach() > width || row.Reach() == width && len(row.Cells[0]) == 0
	})
	if first < 0 {
		return -1
	}
	// Lines such as "Exported,2024-01-01" can stand above a header that is plain by its names.
	for at := first; at < len(top); at++ {
		if t.known(&top[at]) >= 2 && t.isHeader(&top[at], rows[at+1:]) {
			return at
		}
	}
	if width == 1 && len(top) > 1 && t.known(&top[0]) == 0 && t.known(&top[1]) == 1 {
		first = 1
	}
	if t.isHeader(&top[first], rows[first+1:]) {
		return first
	}
	return -1
}

func filled(row *Row) (count int) {
	for _, cell := range row.Cells {
		if len(cell) > 0 {
			count++
		}
	}
	return count
}

// known counts the cells that are usual names of columns, or that the user gave as such.
func (t *Table) known(row *Row) (count int) {
	// A header shows in its first cells, and a matrix may have a million.
	const mostTried = 100
	for _, cell := range row.Cells[:min(len(row.Cells), mostTried)] {
		name := string(cell)
		if len(cell) > 0 && !number.Is(cell) && (heading.Known(name) || t.isNamed(name)) {
			count++
		}
	}
	return count
}

func (t *Table) isNamed(name string) bool {
	return slices.ContainsFunc(t.options.Named, func(named string) bool { return strings.EqualFold(strings.TrimSpace(named), name) })
}

func (t *Table) isHeader(row *Row, below []Row) bool {
	if len(row.Cells[0]) == 0 && row.Reach() > 1 && len(below) > 0 && KindOf(below, 0) != Blank {
		return true // the corner of a matrix, or a pandas index
	}
	if isColumnNumbers(row, below) || slices.ContainsFunc(row.Cells, func(cell []byte) bool { return IsYear(cell) && t.isNamed(string(cell)) }) {
		return true
	}
	known, contrast, recurring := t.known(row), false, 0
	for column, cell := range row.Cells {
		switch {
		case len(cell) == 0:
		case ids.IsAddress(cell), (row.Typed(column) || number.Is(cell)) && (known == 0 || !IsYear(cell)):
			return false
		case !number.IsMissing(cell) && !unicode.IsDigit(rune(cell[0])) && KindOf(below, column) >= Addresses:
			contrast = true
		case column < 2 && recurs(cell, below, row):
			recurring++
		}
	}
	// A voter may be called "User", but then others are likely to point at them or at their neighbour.
	return contrast || known >= 2 && recurring < 2 ||
		recurring == 0 && (known == 1 || isNumberedPair(row, below) || heading.Suggest(row.Strings()))
}

// isColumnNumbers recognises the header 0,1,2 that pandas gives unnamed columns, above rows that start with names.
func isColumnNumbers(row *Row, below []Row) bool {
	for column, cell := range row.Cells {
		if string(cell) != strconv.Itoa(column) {
			return false
		}
	}
	return len(row.Cells) > 1 && len(below) > 1 && !slices.ContainsFunc(below, func(other Row) bool {
		return number.Is(other.Cell(0)) || number.Is(other.Cell(1)) != number.Is(below[0].Cell(1))
	})
}

// IsYear reports whether a cell may be a year, which is the one number that often heads a column.
func IsYear(cell []byte) bool {
	year, err := strconv.Atoi(string(cell))
	return err == nil && len(cell) == 4 && year >= 1800 && year <= 2100
}

func recurs(cell []byte, below []Row, header *Row) bool {
	return slices.ContainsFunc(below, func(row Row) bool {
		return (bytes.Equal(row.Cell(0), cell) || bytes.Equal(row.Cell(1), cell)) && !slices.EqualFunc(row.Cells, header.Cells, bytes.Equal)
	})
}

// isNumberedPair recognises "person1,person2" and "user_a,user_b" above rows named otherwise.
func isNumberedPair(row *Row, below []Row) bool {
	for _, ends := range []string{"12", "ab", "AB"} {
		stem, ok := bytes.CutSuffix(row.Cell(0), []byte(ends[:1]))
		if ok && len(stem) > 0 && len(below) > 0 && string(row.Cell(1)) == string(stem)+ends[1:] {
			return !slices.ContainsFunc(below, func(row Row) bool { return bytes.HasPrefix(row.Cell(0), stem) })
		}
	}
	return false
}

// commentedHeader reads a last comment such as "# FromNodeId ToNodeId", or a header that begins "# of".
func (t *Table) commentedHeader(comment Row, width int) []string {
	names := comment.Strings()[:comment.Reach()]
	if len(names) == 0 {
		return nil
	}
	isCount := strings.HasPrefix(names[0][min(1, len(names[0])):], " of ")
	if !isCount {
		names[0] = strings.TrimLeft(names[0], "#%/ ")
	}
	if names[0] == "" && (len(names) > width || t.Separator == ' ') {
		names = names[1:]
	}
	named := comment.clone()
	named.Cells[0] = bytes.TrimLeft(named.Cells[0], "#%/ ") // the mark % is no column of percentages
	if len(names) != width || t.known(&named) < 2 && !(isCount && width > 1) {
		return nil
	}
	return names
}

// TakeHeader makes the first row the header, as in a matrix whose labels are numbers.
func (t *Table) TakeHeader() {
	t.Header, t.HasHeader = t.Sample[0].Strings(), true
	t.Sample = t.Sample[1:]
}
