package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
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

// typedList is the layout of lines that each hold a name and the same count of numbers, which may be none.
type typedList struct {
	typedLine
	// header is the line that names the columns, or 0, and nameWords counts its words above the names.
	header, nameWords int
}

var nameAndNumber = typedLine{after: 1}

// isBare reports whether a line is all words, as a title is, or a voter whose number was forgotten.
func isBare(row Row) bool {
	return !number.IsMissing(row.Cell(row.Reach()-1)) &&
		!slices.ContainsFunc(row.Cells, func(word []byte) bool { return bytes.ContainsAny(word, "0123456789,") })
}

// repeatsNames reports whether two lines differ only in their number, which is then part of a name such as "Ward 2".
func repeatsNames(rows []Row) bool {
	names := map[string]bool{}
	for _, row := range rows {
		names[string(bytes.Join(nameAndNumber.name(&row), nil))] = true
	}
	return len(names) < len(rows)
}

// findTypedList returns nil if the text is no such list.
func (t *Table) findTypedList(head []byte, whole bool) (*typedList, error) {
	if !t.options.OfVoters || bytes.ContainsAny(afterComments(head), "\t;|\"") {
		return nil, nil
	}
	head = wholeLines(head, whole)
	rows, commas := try(head, ' ').rows, try(head, ',')
	if len(rows) == 0 || commas.headed {
		return nil, nil
	}
	shape := shapeOf(&rows[len(rows)-1])
	numbered := slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return shapeOf(&row) != nameAndNumber })
	if isBare(rows[len(rows)-1]) && 2*len(numbered) >= len(rows) && !repeatsNames(numbered) {
		shape = nameAndNumber
	}
	start := slices.IndexFunc(rows, func(row Row) bool { return shapeOf(&row) == shape })
	top, body := &rows[max(start-1, 0)], rows[start:]
	longest, doubtful, even := 0, 0, true
	for _, row := range body {
		if shape == nameAndNumber && isBare(row) {
			continue
		}
		name := shape.name(&row)
		if shapeOf(&row) != shape || len(name) == 0 || bytes.HasSuffix(name[len(name)-1], []byte(",")) {
			return nil, nil
		}
		if slices.ContainsFunc(name, func(word []byte) bool { return len(word) == 0 || word[0]-'0' <= 9 || bytes.ContainsRune(word, ',') }) {
			doubtful++
		}
		longest, even = max(longest, row.Reach()), even && row.Reach() == top.Reach()
	}
	// A few names have digits or commas. If many do, those are cells and separators.
	if 2*doubtful > len(body) || start > mostTitles || t.namesWordOf(top) || shape.before > 0 && even {
		return nil, nil
	}
	// Below a header, a line with more numbers than the last is a row, and the last lacks some.
	if start > 1 && shape.after > 0 && shapeOf(top).after > shape.after && t.known(top) == 0 {
		return nil, nil
	}
	if commas.agreeing >= 0.5 {
		if shape != nameAndNumber || start > 0 && !isBare(*top) || repeatsNames(numbered) {
			return nil, nil
		}
		if within, err := t.commasAreWithin(numbered, top); !within {
			return nil, err
		}
	}
	list, uneven := &typedList{typedLine: shape}, shape == nameAndNumber && !even
	switch {
	case shape == typedLine{}:
		if bytes.ContainsRune(afterComments(head), ',') || t.known(top) >= 2 && !t.isOneHeading(top.Cells, even) {
			return nil, nil
		}
	case start == 0, uneven && isBare(*top) && !t.headsList(top):
		// No line names the columns.
	case uneven && top.Reach() == 3 && t.known(top) == 2 &&
		heading.Voter.Fit(string(top.Cell(0))) >= heading.Usual && heading.Weight.Fit(string(top.Cell(1))) >= heading.Usual:
		list.header, list.nameWords = top.Line, 1 // such as "Party Seats won"
	// A header with as many words as the longest line names that many columns.
	case top.Reach() == longest && !t.isOneHeading(shape.name(top), even):
		return nil, nil
	default:
		list.header, list.nameWords = top.Line, len(shape.name(top))
	}
	return list, nil
}

// commasAreWithin tells "Germany 83,2", with one number, from "District 1,5", whose comma parts two cells.
func (t *Table) commasAreWithin(rows []Row, top *Row) (bool, error) {
	last := func(row Row) []byte { return row.Cell(row.Reach() - 1) }
	if mark := t.options.Decimal; mark != number.Unknown {
		return !slices.ContainsFunc(rows, func(row Row) bool { return !number.Fits(last(row), mark) }), nil
	}
	if t.known(top) >= 2 || slices.ContainsFunc(rows, func(row Row) bool { return bytes.Count(last(row), []byte(",")) != 1 }) {
		return true, nil
	}
	return false, problem.New("the comma in %s may be part of a number, or stand between a name and a weight", problem.Clip(string(last(rows[0])))).
		Hint("give --decimal comma if it is a decimal mark, --decimal point if it parts thousands, or --id-column 1 if it ends the name").
		At("", rows[0].Line).For("decimal", number.Point.String(), number.Comma.String())
}

// headsList reports whether the words above names of several lengths may be their header, unlike "Red Party".
func (t *Table) headsList(top *Row) bool {
	if top.Reach() == 2 && heading.Voter.Fit(string(top.Cell(1))) == heading.None {
		return true
	}
	return top.Reach() > 1 && (heading.Voter.Fit(string(top.Cell(0))) > heading.None || t.known(top) > 1 ||
		t.isNamed(string(top.Cell(top.Reach()-1))) || heading.Weight.Fit(string(top.Cell(top.Reach()-1))) > heading.None)
}

// isTitle reports whether a colon or a blank line sets a line apart from the next.
func isTitle(row, next *Row) bool {
	return bytes.HasSuffix(row.Cell(row.Reach()-1), []byte(":")) || next.Line > row.Line+1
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
func (l *typedList) joinNames(rows source) source {
	return func(row *Row) error {
		err := rows(row)
		name := l.name(row)
		switch {
		case err != nil || row.remark != nil:
			return err
		case row.Line == l.header && l.typedLine == nameAndNumber && l.nameWords > 0:
			name = row.Cells[:l.nameWords]
			row.Cells = append(name, bytes.Join(row.Cells[l.nameWords:], []byte(" ")))
		case l.typedLine == nameAndNumber && isBare(*row):
			row.Cells = append(row.Cells[:0], bytes.Join(row.Cells, []byte(" ")))
			return nil
		}
		// A further number may be a further column, so that line stays too long.
		if len(name) == 0 || len(name) > 1 && number.Is(name[len(name)-1]) {
			return nil
		}
		joined := name[0]
		if len(name) > 1 {
			joined = bytes.Join(name, []byte(" "))
		}
		for _, sign := range [...]string{":", " =", " -", " –"} {
			joined = bytes.TrimSuffix(joined, []byte(sign))
		}
		row.Cells = slices.Replace(row.Cells, l.before, l.before+len(name), trim(joined))
		return nil
	}
}
