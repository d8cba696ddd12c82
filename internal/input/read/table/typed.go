package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// People type a list of voters without separators or quotes, so a space need not part two cells.

// typedLine says how many numbers stand before and after the words of a name.
type typedLine struct{ before, after int }

func shapeOf(row *Row) (shape typedLine) {
	for shape.after < row.Reach() && number.Is(row.Cell(row.Reach()-1-shape.after)) {
		shape.after++
	}
	if shape.after == 0 && number.Is(row.Cell(0)) {
		shape.before = 1
	}
	return shape
}

func (s typedLine) name(row *Row) [][]byte {
	return row.Cells[min(s.before, row.Reach()):max(row.Reach()-s.after, min(s.before, row.Reach()))]
}

// typedList recognises lines that each hold a name and the same count of numbers, which may be none.
func (t *Table) typedList(head []byte, whole bool) (shape typedLine, found bool) {
	if !t.options.OfVoters || bytes.ContainsAny(afterComments(head), "\t;|\"") {
		return shape, false
	}
	head = wholeLines(head, whole)
	rows, commas := try(head, ' ').rows, try(head, ',')
	// The line "District 1,5" ends in a number too, but its comma parts two cells.
	if len(rows) == 0 || commas.headed || commas.agreeing >= 0.5 {
		return shape, false
	}
	shape = shapeOf(&rows[len(rows)-1])
	start := slices.IndexFunc(rows, func(row Row) bool { return shapeOf(&row) == shape })
	top, body := &rows[max(start-1, 0)], rows[start:]
	longest, doubtful, even := 0, 0, true
	for _, row := range body {
		name := shape.name(&row)
		if shapeOf(&row) != shape || len(name) == 0 || bytes.HasSuffix(name[len(name)-1], []byte(",")) {
			return shape, false
		}
		if slices.ContainsFunc(name, func(word []byte) bool { return len(word) == 0 || word[0]-'0' <= 9 || bytes.ContainsRune(word, ',') }) {
			doubtful++
		}
		longest, even = max(longest, row.Reach()), even && row.Reach() == top.Reach()
	}
	switch {
	// A few names have digits or commas. If many do, those are cells and separators.
	case 2*doubtful > len(body), start > mostTitles, t.namesWordOf(top), shape.before > 0 && even:
		return shape, false
	case shape == typedLine{}:
		return shape, !bytes.ContainsRune(afterComments(head), ',') && (t.known(top) < 2 || t.isOneHeading(top.Cells, even))
	}
	// A header with as many words as the longest line names that many columns.
	return shape, start == 0 || top.Reach() != longest || t.isOneHeading(shape.name(top), even)
}

// namesWordOf reports whether the user named a column by its number, or by a word that would be part of a name.
func (t *Table) namesWordOf(top *Row) bool {
	return slices.ContainsFunc(t.options.Named, func(name string) bool {
		place, _ := strconv.Atoi(name)
		return place > 0 && place <= top.Reach()
	}) || top.Reach() > 1 && t.isNamed(string(top.Cell(0))) && t.known(top) == top.Reach()
}

// isOneHeading reports whether words such as "Member State" head one column. "Party name" may head
// two, if every line has as many words.
func (t *Table) isOneHeading(words [][]byte, even bool) bool {
	name := string(bytes.Join(words, []byte(" ")))
	fit := heading.Voter.Fit(name)
	return fit >= heading.Usual || fit == heading.Partial && t.known(&Row{Cells: words}) < len(words) ||
		!even && strings.HasSuffix(heading.Key(name), "name")
}

// joinNames makes one cell of the words of each name, without a colon or a dash after them.
func (s typedLine) joinNames(rows source) source {
	return func(row *Row) error {
		err := rows(row)
		name := s.name(row)
		// A further number may be a further column, so that line stays too long.
		if err != nil || row.remark != nil || len(name) == 0 || len(name) > 1 && number.Is(name[len(name)-1]) {
			return err
		}
		joined := name[0]
		if len(name) > 1 {
			joined = bytes.Join(name, []byte(" "))
		}
		for _, sign := range [...]string{":", " =", " -", " –"} {
			joined = bytes.TrimSuffix(joined, []byte(sign))
		}
		row.Cells = slices.Replace(row.Cells, s.before, s.before+len(name), trim(joined))
		return nil
	}
}
