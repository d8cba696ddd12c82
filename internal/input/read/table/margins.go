package table

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// A table made by hand has things around it: empty columns, cells of colour, and notes beside and below.

// isGrid reports whether a person may have laid out the cells, so that a blank one keeps its place.
func (t *Table) isGrid() bool { return t.isSheet || t.Separator != 0 && t.Separator != ' ' }

// cutMargins leaves out the empty columns left of a sheet's table, and the notes to the right of any.
func (t *Table) cutMargins() {
	if !t.isSheet && !(t.isGrid() && t.Complete) {
		return
	}
	// Titles and notes of one cell may stand anywhere.
	rows := slices.DeleteFunc(slices.Clone(t.Sample), func(row Row) bool { return filled(&row) < 2 || row.remark != nil })
	if len(rows) == 0 {
		rows = t.Sample
	}
	var inUse []bool
	for _, row := range rows {
		inUse = append(inUse, make([]bool, max(row.Reach()-len(inUse), 0))...)
		for column, cell := range row.Cells[:row.Reach()] {
			inUse[column] = inUse[column] || len(cell) > 0
		}
	}
	left, right := max(slices.Index(inUse, true), 0), 0
	// Only so many columns are tried, since each takes a pass over the sample.
	const widest = 100
	for gap := min(len(inUse), widest) - 1; gap > left; gap-- {
		if !inUse[gap] && inUse[gap-1] && t.endsAt(gap, left) {
			right = gap
		}
	}
	if !t.isSheet {
		left = 0
	}
	if left == 0 && right == 0 {
		return
	}
	for at := range t.Sample {
		t.cut(&t.Sample[at], left, right)
	}
	t.Sample = slices.DeleteFunc(t.Sample, func(row Row) bool { return row.Reach() == 0 })
	whole := t.source
	t.source = func(row *Row) error {
		err := whole(row)
		if err == nil {
			t.cut(row, left, right)
		}
		return err
	}
}

// endsAt reports whether what lies beyond an empty column is notes, and not more of the table.
func (t *Table) endsAt(gap, left int) bool {
	rows, reaching, named := 0, 0, false
	var near, far Row // the parts of the first row that goes beyond the gap
	for _, row := range t.Sample {
		if len(row.Cells) <= left || row.remark != nil {
			continue
		}
		part := Row{Cells: row.Cells[left:min(gap, len(row.Cells))]}
		if part.Reach() > 0 {
			rows++
			named = named || !number.Is(part.Cell(0)) && len(part.Cell(0)) > 0
		}
		if row.Reach() > gap && part.Reach() > 0 {
			reaching++
			if reaching == 1 {
				near, far = part, Row{Cells: row.Cells[gap:]}
			}
		}
	}
	hasAmount := slices.ContainsFunc(far.Cells, func(cell []byte) bool { return number.Is(cell) && !IsYear(cell) })
	if t.known(&near) > 0 && t.known(&far) > 0 && !hasAmount {
		return false // the header goes on
	}
	// Without names, it may be a matrix that has blanks for zeros.
	return named && 2*reaching <= rows || hasAmount && t.known(&near) >= 2
}

// cut keeps the columns from left up to right, which is 0 for all.
func (t *Table) cut(row *Row, left, right int) {
	if row.remark != nil {
		return
	}
	for column, cell := range row.Cells {
		if len(cell) > 0 && (column < left || right > 0 && column >= right) {
			t.besideCells.Add(row.Line, cell)
		}
	}
	if right > 0 {
		row.remove(right, len(row.Cells))
	}
	row.remove(0, left)
}

// dropColours removes the empty cell that an encyclopedia colours before a party's name. It shares the name's heading.
func (t *Table) dropColours() {
	if !t.isGrid() || !t.Complete || len(t.Header) < 2 || t.Header[0] == "" {
		return
	}
	width, coloured := len(t.Header), 0
	if t.Header[1] != "" {
		width++
	}
	for _, row := range t.Sample {
		switch {
		case row.Reach() < width:
		case len(row.Cell(0)) == 0 && len(row.Cell(1)) > 0 && !number.Is(row.Cell(1)):
			coloured++
		case len(row.Cell(1)) > 0:
			return
		}
	}
	if 2*coloured < len(t.Sample) || coloured == 0 {
		return
	}
	if t.Header[1] == "" {
		t.Header = slices.Delete(t.Header, 1, 2)
	}
	for at := range t.Sample {
		row := &t.Sample[at]
		if blank := slices.IndexFunc(row.Cells, func(cell []byte) bool { return len(cell) == 0 }); blank == 0 || blank == 1 && len(row.Cells) >= width {
			row.remove(blank, blank+1)
		}
	}
}

var noteStart = regexp.MustCompile(`(?i)^((sources?|notes?|quellen?|fuente|fonte|bron) ?:|as of |(\*+|†|\[\w\]) ?\pL+ )`)

// isNote recognises a line of prose below a table, or between its parts. Unless it starts like a note,
// it takes a blank line above it, and a table of numbers, to tell it from a voter with blank cells.
func (t *Table) isNote(row *Row) bool {
	if row.Reach() != 1 || len(t.Header) < 2 || !t.isTyped && (!t.HasHeader || !t.isGrid()) {
		return false
	}
	line := row.Cells[0]
	if noteStart.Match(line) {
		return true
	}
	// A voter shows in a separator after the name, or in a weight that lacks one. Markdown's rows all have bars.
	digits := line[len(bytes.TrimRight(line, "0123456789")):]
	mayBeVoter := len(row.Cells) > 1 && !t.isSheet || len(digits) > 0 && !IsYear(digits) || t.options.FillsBlanks && t.Separator != '|'
	return !mayBeVoter && t.followsBlank(row) && t.hasNumbers && bytes.ContainsRune(line, ' ')
}

// StartsLikeNote reports whether a cell opens as "Source: the clerk" does.
func StartsLikeNote(cell []byte) bool { return noteStart.Match(cell) }

func (t *Table) followsBlank(row *Row) bool { return t.lastLine > 0 && row.Line > t.lastLine+1 }
