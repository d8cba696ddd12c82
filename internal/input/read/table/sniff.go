package table

import (
	"bufio"
	"bytes"
	"regexp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([[:punct:] \t])"?[,;]*\n`)

// declaredSeparator reads the first line that Excel understands.
func declaredSeparator(head []byte) (byte, bool) {
	if match := separatorLine.FindSubmatch(head); match != nil && match[1][0] != '"' {
		return match[1][0], true
	}
	return 0, false
}

// trial is the start of a file, split by one separator.
type trial struct {
	separator byte
	rows      []Row
	// agreeing is the share of the rows that have the usual number of cells, more than one.
	agreeing float64
	// headed is set if a row holds two usual names of columns.
	headed bool
}

func try(head []byte, separator byte) trial {
	// Enough rows to outvote titles and stray lines, and few enough to try every separator.
	const mostRows = 200
	d := &delimited{in: bufio.NewReader(bytes.NewReader(head)), separator: separator}
	t := trial{separator: separator}
	counts, most := map[int]int{}, 0
	for row := (Row{}); len(t.rows) < mostRows && d.next(&row) == nil; {
		if row.remark != nil || row.Reach() == 0 {
			continue
		}
		t.headed = t.headed || len(t.rows) < mostTitles && new(Table).known(&row) >= 2
		t.rows = append(t.rows, row.clone())
		if width := len(row.Cells); width > 1 {
			counts[width]++
			most = max(most, counts[width])
		}
	}
	t.agreeing = float64(most) / float64(max(len(t.rows), 1))
	return t
}

// sniff picks the separator that splits the most rows alike. Semicolons and tabs come before
// commas, which may be decimal marks, and spaces last, since names hold them.
func sniff(head []byte, whole bool, mark number.Mark) byte {
	if separator, found := arcDataSeparator(head); found {
		return separator
	}
	head = wholeLines(head, whole)
	lines, spaces := try(head, noSeparator), try(head, ' ')
	if isOneColumn(lines.rows, mark) {
		return noSeparator
	}
	var best trial
	for _, separator := range []byte("\t;|,") {
		if bytes.IndexByte(head, separator) < 0 {
			continue
		}
		t := try(head, separator)
		if t.headed && !best.headed || t.headed == best.headed && t.agreeing > best.agreeing {
			best = t
		}
	}
	switch {
	case best.agreeing == 0 && spaces.agreeing == 0:
		first, _, _ := bytes.Cut(afterComments(head), []byte("\n"))
		if at := bytes.IndexAny(first, ",;"); at >= 0 && !bytes.ContainsRune(first, '"') {
			return first[at] // the row is blank, or too long to try
		}
		return noSeparator
	case best.agreeing == 0, spaces.headed && !best.headed && spaces.agreeing > max(best.agreeing, 0.5):
		return ' '
	case best.separator == '\t' && spaces.agreeing > best.agreeing && (spaces.agreeing == 1 || !best.headed):
		return ' ' // tabs that only align, or that alternate with spaces
	case best.separator == ',' && (mark == number.Comma || spaces.agreeing > best.agreeing) && commasAreInNumbers(spaces):
		return ' '
	// Spaces also win if they split nearly all rows alike, and the best separator not even half.
	case !best.headed && best.agreeing < 0.5 && spaces.agreeing > 0.9:
		return ' '
	}
	return best.separator
}

// wholeLines leaves out the line at which head was cut.
func wholeLines(head []byte, whole bool) []byte {
	if end := bytes.LastIndexByte(head, '\n'); !whole && end > 0 {
		return head[:end]
	}
	return head
}

// isOneColumn recognises lines whose commas or spaces are within the one cell.
func isOneColumn(lines []Row, mark number.Mark) bool {
	if len(lines) < 2 {
		return false
	}
	first, below := lines[0].Cell(0), lines[1:]
	allNumbers := !slices.ContainsFunc(below, func(row Row) bool { return !number.Is(row.Cell(0)) })
	if number.Is(first) {
		return mark != number.Unknown && !slices.ContainsFunc(lines, func(row Row) bool {
			return !number.Fits(row.Cell(0), mark) || bytes.ContainsRune(row.Cell(0), ' ')
		})
	}
	if bytes.ContainsAny(first, ",;\t|") {
		return false
	}
	if heading.Weight.Fit(string(first)) >= heading.Usual {
		return allNumbers
	}
	return heading.Voter.Fit(string(first)) >= heading.Usual && !slices.ContainsFunc(below, func(row Row) bool {
		cell := row.Cell(0)
		return bytes.ContainsAny(cell, ",;\t|") || number.Is(cell[bytes.LastIndexByte(cell, ' ')+1:])
	}) && !bytes.Contains(first, []byte(" "))
}

func commasAreInNumbers(spaces trial) bool {
	return spaces.agreeing > 0.5 && !slices.ContainsFunc(spaces.rows, func(row Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell []byte) bool { return bytes.ContainsRune(cell, ',') && !number.Is(cell) })
	})
}
