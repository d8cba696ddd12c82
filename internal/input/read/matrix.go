package read

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/netfile"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// matrixLayout tells an adjacency matrix from an edge list. labelled says that its first column names the rows.
func (in *Input) matrixLayout() (labelled, isMatrix bool, err error) {
	t := in.table
	width := len(t.Header)
	if in.options.From.Name != "" || in.options.To.Name != "" || width < 2 || t.Header[0] == table.KeyColumn ||
		len(in.named(heading.From)) > 0 && len(in.named(heading.To)) > 0 {
		return false, false, nil
	}
	if isUnnamedRMatrix(t) {
		for column := 1; column < width; column++ {
			t.Header[column] = strconv.Itoa(column)
		}
	}
	if t.HasHeader && labelsRows(t.Header[1:], t.Sample) {
		return true, true, nil
	}
	if first := t.Sample[0]; !t.HasHeader && !number.Is(first.Cell(0)) && labelsRows(first.Strings()[1:], t.Sample[1:]) {
		t.TakeHeader()
		return true, true, nil
	}
	rows, numbers := t.Sample, columnNumbers(t)
	if numbers != nil {
		rows = rows[1:]
	}
	// Two columns are an edge list.
	if width < 3 || len(rows) > width || t.Complete && len(rows) != width || !allNumbers(rows, 0) {
		return false, false, in.checkNotOblong()
	}
	// A few rows of three or four numbers may as well be arcs with their values.
	const widestEdgeList = 4
	if width > widestEdgeList || t.HasHeader || isBinary(rows, width) || !in.isWhole(0) || !in.isWhole(1) {
		if numbers != nil {
			t.TakeHeader()
			t.Header = numbers
		}
		return false, true, nil
	}
	for at, row := range rows {
		if sign, _ := number.Sign(row.Cell(at)); sign != 0 {
			return false, false, nil
		}
	}
	return false, false, in.fault(0, "these %d rows of %d numbers may be a matrix, or arcs with values", len(t.Sample), width).
		Hint("for arcs give --from-column 1 --to-column 2; for a matrix, label both its columns and its rows")
}

// columnNumbers returns the first row if it may hold the ids of a matrix's voters, as pandas writes 0,1,2.
// The row must be one too many for a square, and either count up or stand out from the 0s and 1s below it.
func columnNumbers(t *table.Table) (numbers []string) {
	width, first := len(t.Header), &t.Sample[0]
	if t.HasHeader || first.Reach() != width || t.Complete && len(t.Sample) != width+1 {
		return nil
	}
	for column := range width {
		numbers = append(numbers, string(idCell(first, column, true)))
	}
	start, err := strconv.Atoi(numbers[0])
	countsUp := err == nil
	for at, cell := range numbers {
		countsUp = countsUp && cell == strconv.Itoa(start+at)
	}
	if countsUp || isBinary(t.Sample[1:], width) && len(slices.Compact(slices.Sorted(slices.Values(numbers)))) == width {
		return numbers
	}
	return nil
}

// isUnnamedRMatrix recognises columns V1, V2, ... over as many rows 1, 2, ... with nothing on the diagonal.
func isUnnamedRMatrix(t *table.Table) bool {
	size := len(t.Header) - 1
	if t.Header[0] != "" || size < 3 || len(t.Sample) > size || t.Complete && len(t.Sample) < size {
		return false
	}
	for at, row := range t.Sample {
		place := strconv.Itoa(at + 1)
		if t.Header[at+1] != "V"+place || string(row.Cell(0)) != place || string(row.Cell(at+1)) != "0" {
			return false
		}
	}
	return true
}

func labelsRows(labels []string, rows []table.Row) bool {
	known, _ := ids.Of(slices.Clone(labels))
	matching := 0
	for _, row := range rows {
		if known.Find(row.Cell(0)) != none {
			matching++
		}
	}
	// Most are enough, so that a misspelt label is refused as such.
	return len(labels) >= 2 && 2*matching > len(rows) && allNumbers(rows, 1)
}

func allNumbers(rows []table.Row, from int) bool {
	return !slices.ContainsFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells[from:], func(cell []byte) bool { _, ok := entry(cell); return !ok })
	})
}

func isBinary(rows []table.Row, columns int) bool {
	return !slices.ContainsFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells[:min(columns, len(row.Cells))], func(cell []byte) bool {
			whole, _ := ids.Whole(cell)
			return len(whole) > 1 || len(bytes.Trim(whole, "01")) > 0
		})
	})
}

// checkNotOblong refuses rows of 0 and 1 that are not square, which as an edge list would have two voters,
// and those that are square but for a column of labels.
func (in *Input) checkNotOblong() error {
	t := in.table
	if lacksColumnLabels(t) {
		return in.fault(0, "this looks like a matrix that labels its rows, but not its columns").
			Hint("add a first row with a blank cell and the labels; for arcs, give --from-column 1 --to-column 2")
	}
	if t.HasHeader || len(t.Header) < 3 || len(t.Sample) < 3 || !isBinary(t.Sample, len(t.Header)) {
		return nil
	}
	return in.fault(0, "this looks like a matrix, but its %d columns do not match its rows", len(t.Header)).
		Hint("make it square; for arcs, give --from-column 1 --to-column 2")
}

// lacksColumnLabels recognises a square of numbers after the first column, with only 0 and 1 or with nothing on its diagonal.
func lacksColumnLabels(t *table.Table) bool {
	size := len(t.Header) - 1
	if t.HasHeader || size < 3 || len(t.Sample) > size || t.Complete && len(t.Sample) < size || !allNumbers(t.Sample, 1) {
		return false
	}
	entries, hollow := make([]table.Row, len(t.Sample)), true
	for at, row := range t.Sample {
		entries[at].Cells = row.Cells[1:]
		sign, _ := entry(entries[at].Cell(at))
		hollow = hollow && sign == 0
	}
	return hollow || isBinary(entries, size)
}

func entry(cell []byte) (sign int, ok bool) {
	switch {
	case len(cell) == 1 && cell[0] == '0', number.IsMissing(cell), isAnyOf(cell, "false"):
		return 0, true
	case isAnyOf(cell, "true"):
		return 1, true
	}
	return number.Sign(cell)
}

const matrixCure = "set such entries to 0 to leave them out"

// readMatrix reads an arc from the row's voter to the column's for each entry other than 0.
func (in *Input) readMatrix(c *collector, labelled bool) error {
	t, skip := in.table, 0
	t.Format = "adjacency matrix, " + t.Format
	if labelled {
		skip = 1
	}
	if choice := &in.options.ArcWeight; in.hasStrengths() {
		if !netfile.NamesPlainValues(choice.Name) {
			return in.fault(0, "the entries of a matrix have no name such as %q", problem.Clip(choice.Name)).
				Hint("give --%s value to take them for strengths", choice.Flag).For(choice.Flag, "value")
		}
		choice.Used = true
		c.learnNotation(in.free(func(column int) bool { return column >= skip })...)
	}
	labels := t.Header[skip:]
	columns, hasRow := make([]int32, len(labels)), map[int32]bool{}
	for at, label := range labels {
		voter, err := c.voter([]byte(label), 0)
		if _, repeated := hasRow[voter]; err == nil && (repeated || label == "") {
			err = in.fault(0, "column %d of the matrix has the blank or repeated name %q", at+skip+1, problem.Clip(label)).Hint("name each voter once")
		}
		if err != nil {
			return err
		}
		columns[at], hasRow[voter] = voter, false
	}
	for t.Next() {
		from := int32(none)
		if labelled {
			from = c.index.Find(t.Row.Cell(0))
		} else if t.Rows <= len(columns) {
			from = columns[t.Rows-1]
		}
		if done, known := hasRow[from]; done || !known {
			return t.Fault("the row has no column of its own, so the matrix is not square").Hint("give each voter one row and one column")
		}
		hasRow[from] = true
		if err := in.readMatrixRow(c, from, columns, skip); err != nil {
			return err
		}
	}
	if err := t.Err(); err != nil {
		return err
	}
	if t.Rows != len(labels) {
		return in.fault(0, "the matrix has %d columns but %s", len(labels), english.PlainPlural(t.Rows, "row")).Hint("give each voter one row and one column")
	}
	in.note("read an adjacency matrix, in which each row's voter may delegate to the columns that are not 0")
	c.reportValues(matrixCure)
	return nil
}

func (in *Input) readMatrixRow(c *collector, from int32, columns []int32, skip int) (err error) {
	t := in.table
	if t.Separator != 0 && len(t.Row.Cells) < len(t.Header) {
		return t.Fault("the row has %d cells, where the matrix has %d", len(t.Row.Cells), len(t.Header)).Hint("write 0 where there is no arc")
	}
	for at, to := range columns {
		cell := t.Row.Cell(skip + at)
		sign, ok := entry(cell)
		if !ok {
			return t.Fault("%q is not a number", problem.Clip(string(cell))).Hint("write 1 for an arc and 0 for none")
		}
		if sign == 0 {
			continue
		}
		a := arc{line: t.Row.Line, strength: 1}
		if !in.hasStrengths() {
			c.seeValue(cell, t.Row.Line)
		} else if !isAnyOf(cell, "true") {
			a.strength, err = c.strength(&t.Row, skip+at, matrixCure)
		}
		err = cmp.Or(err, c.add(from, to, a))
		if err != nil {
			return err
		}
	}
	return nil
}
