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

// typedList recognises lines that each hold a name and then the same count of numbers, which may be none.
func (t *Table) typedList(head []byte, whole bool) (numbers int, found bool) {
	if !t.options.OfVoters {
		return 0, false
	}
	head = wholeLines(head, whole)
	rows := try(head, ' ').rows
	if len(rows) == 0 || bytes.ContainsAny(afterComments(head), "\t;|\"") {
		return 0, false
	}
	first, numbers := &rows[0], endingNumbers(&rows[len(rows)-1])
	body := rows
	if ending := endingNumbers(first); ending == 0 || ending < numbers || IsYear(first.Cell(first.Reach()-1)) && t.known(first) > 0 {
		body = rows[min(1, len(rows)-1):]
	}
	longest, commas, counted, even := 0, 0, 0, true
	for _, row := range body {
		name := row.Cells[:max(row.Reach()-numbers, 0)]
		if endingNumbers(&row) != numbers || len(name) == 0 || bytes.HasSuffix(name[len(name)-1], []byte(",")) {
			return 0, false
		}
		if slices.ContainsFunc(name, func(word []byte) bool { return bytes.ContainsRune(word, ',') }) {
			commas++
		}
		if number.Is(name[0]) {
			counted++
		}
		longest, even = max(longest, row.Reach()), even && row.Reach() == first.Reach()
	}
	switch {
	case 2*commas > len(body) || commas > 0 && numbers == 0 || counted == len(body) || t.namesWordOf(first):
		return 0, false
	case numbers == 0:
		return 0, t.known(first) < 2 || t.isOneHeading(first, even)
	}
	// A header with a word for each of the longest line's words names as many columns.
	return numbers, len(body) == len(rows) || first.Reach() != longest || t.isOneHeading(&Row{Cells: first.Cells[:longest-numbers]}, even)
}

func endingNumbers(row *Row) (count int) {
	for count < row.Reach() && number.Is(row.Cell(row.Reach()-1-count)) {
		count++
	}
	return count
}

// namesWordOf reports whether the user named a column by its number, or by a word that would be part of a name.
func (t *Table) namesWordOf(first *Row) bool {
	return slices.ContainsFunc(t.options.Named, func(name string) bool {
		place, _ := strconv.Atoi(name)
		return place > 0 && place <= first.Reach()
	}) || first.Reach() > 1 && t.isNamed(string(first.Cell(0)))
}

// isOneHeading reports whether words such as "Member State" head one column. "Party name" may head
// two, if every line has two words.
func (t *Table) isOneHeading(words *Row, even bool) bool {
	fit := heading.Voter.Fit(strings.Join(words.Strings(), " "))
	return fit >= heading.Usual || fit == heading.Partial && (!even || t.known(words) < words.Reach())
}

// joinNames makes one cell of all words before the last numbers, without a colon or a dash after them.
func joinNames(rows source, numbers int) source {
	return func(row *Row) error {
		err := rows(row)
		words := len(row.Cells) - numbers
		// A further number may be a further column, so that line stays too long.
		if err != nil || row.remark != nil || words < 1 || words > 1 && number.Is(row.Cells[words-1]) {
			return err
		}
		if words > 1 {
			row.Cells = slices.Replace(row.Cells, 0, words, bytes.Join(row.Cells[:words], []byte(" ")))
		}
		for _, sign := range [...]string{":", " =", " -", " –"} {
			row.Cells[0] = trim(bytes.TrimSuffix(row.Cells[0], []byte(sign)))
		}
		return nil
	}
}
