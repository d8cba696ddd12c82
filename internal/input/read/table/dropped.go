package table

import (
	"fmt"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Tally counts lines of one kind and remembers the first.
type Tally struct {
	Count, Line int
	Text        string
}

// Add counts one more.
func (t *Tally) Add(line int, text []byte) {
	t.Count++
	if t.Count == 1 {
		t.Line, t.Text = line, problem.Clip(string(text))
	}
}

// Phrase returns "1 thing (line 3: ...)" or "2 things (first on line 3: ...)".
func (t Tally) Phrase(one, many string) string {
	if t.Count == 1 {
		return fmt.Sprintf("1 %s (line %d: %q)", one, t.Line, t.Text)
	}
	return fmt.Sprintf("%d %s (first on line %d: %q)", t.Count, many, t.Line, t.Text)
}

// Dropped says what was left out so far.
func (t *Table) Dropped() (phrases []string) {
	for _, kind := range []struct {
		Tally
		one, many string
	}{
		{t.titles, "title row", "title rows"},
		{t.notes, "note", "notes"},
		{t.besideCells, "cell beside the table", "cells beside the table"},
		{t.repeatedHeaders, "repeat of the header", "repeats of the header"},
		{t.rowLikeComments, "comment that looks like a row", "comments that look like rows"},
	} {
		if kind.Count > 0 {
			phrases = append(phrases, kind.Phrase(kind.one, kind.many))
		}
	}
	for _, test := range t.tests {
		if test.refused > 0 {
			phrases = append(phrases, fmt.Sprintf("%d of %d rows by --where %s", test.refused, t.Rows, test.text))
		}
	}
	return phrases
}

// Doubts are sentences on readings that the user should check.
func (t *Table) Doubts() (doubts []string) {
	for _, kind := range []struct {
		Tally
		sentence, one, many string
	}{
		{t.commentLikeRows, "read %s; put a space after the mark to make a comment", "row that starts like a comment", "rows that start like comments"},
		{t.hiddenRows, "also read %s; filter with --where", "row that the sheet hides", "rows that the sheet hides"},
		{t.afterBlanks, "read on past %s", "gap in the table", "gaps in the table"},
		{t.computed, "computed %s", "formula without a stored result", "formulas without stored results"},
		{t.merged, "repeated %s", "merged cell in each of its rows", "merged cells in each of their rows"},
	} {
		if kind.Count > 0 {
			doubts = append(doubts, fmt.Sprintf(kind.sentence, kind.Phrase(kind.one, kind.many)))
		}
	}
	for _, test := range t.tests {
		if test.refused == 0 && test.passed > 0 {
			doubts = append(doubts, fmt.Sprintf("--where %s dropped no row", test.text))
		}
	}
	return doubts
}
