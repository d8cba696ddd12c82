package read

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// noteNewestFirst is for --duplicates last, which keeps the oldest rows of a log that runs backwards in time.
func (in *Input) noteNewestFirst() {
	sample := in.table.Sample
	for column := range in.table.Header {
		backwards := func(a, b table.Row) int { return compareTimes(b.Cell(column), a.Cell(column)) }
		if in.fit(column, heading.Time) >= heading.Usual && slices.IsSortedFunc(sample, backwards) && backwards(sample[0], sample[len(sample)-1]) < 0 {
			in.note("column %q falls from row to row; if the newest rows come first, give --duplicates first", in.table.Label(column))
			return
		}
	}
}

// compareTimes orders numbers, and dates in ISO form. Cells of any other kind count as equal.
func compareTimes(a, b []byte) int {
	first, errFirst := strconv.ParseFloat(string(a), 64)
	second, errSecond := strconv.ParseFloat(string(b), 64)
	switch {
	case errFirst == nil && errSecond == nil:
		return cmp.Compare(first, second)
	case startsWithDate(a) && startsWithDate(b):
		return bytes.Compare(a, b)
	}
	return 0
}

func startsWithDate(cell []byte) bool {
	_, err := time.Parse(time.DateOnly, string(cell[:min(len(cell), len(time.DateOnly))]))
	return err == nil
}
