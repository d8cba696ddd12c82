package workbook

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// FullRows is the number of rows that an .xlsx sheet holds.
	FullRows = 1 << 20
	// The largest sheets are those of LibreOffice.
	mostRows, mostColumns = 1 << 24, 1 << 14
)

// Type is what a cell holds. A date is text such as 2024-12-31, and a truth value is TRUE or FALSE.
type Type uint8

const (
	Text Type = iota
	Number
	// Percent is a number that is shown a hundred times as large.
	Percent
	// Unsolved is a formula that has no stored result and cannot be computed. Its text is the formula.
	Unsolved
	// days is a date that is still its serial number.
	days
)

// IsAmount reports whether the cell is a number, or likely to be one once it is computed.
func (t Type) IsAmount() bool { return t != Text }

// Cell is a filled cell.
type Cell struct {
	Text string
	// Column counts from 0.
	Column int32
	Type   Type
	// Repeated marks the copy of a merged cell in a row below its first.
	Repeated bool
	// pending marks a formula that is yet to be computed.
	pending bool
}

// Row is a row with a filled cell.
type Row struct {
	// Cells are in no order, and a later one covers an earlier one of its column.
	Cells []Cell
	// Line counts from 1.
	Line   int32
	Hidden bool
}

// Sheet is one sheet of a Book. Load fills in all but its name and Hidden.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   []Row
	// Computed are the formulas that had no stored result, and Merged the cells that were repeated downwards.
	Computed, Merged []Mention

	book *Book
	// read parses the rows, or only up to the first. It is nil where they came with the book.
	read   func(firstOnly bool) error
	merges []area
}

// Mention is a cell that a note may quote.
type Mention struct {
	Line int
	Text string
}

type place struct{ line, column int32 }

type area struct{ first, last place }

// IsFilled reports whether the sheet has any cell. It must come before Load.
func (s *Sheet) IsFilled() (bool, error) {
	if s.read == nil {
		return len(s.Rows) > 0, nil
	}
	err := s.read(true)
	filled := len(s.Rows) > 0
	s.Rows, s.merges = nil, nil
	return filled, err
}

// Load reads the cells as a spreadsheet shows them, short of their formats.
func (s *Sheet) Load() error {
	if s.read != nil {
		if err := s.read(false); err != nil {
			return err
		}
	}
	s.computeFormulas()
	for _, row := range s.Rows {
		for at := range row.Cells {
			row.Cells[at].show(s.book.from1904)
		}
	}
	if err := s.repeatMerged(); err != nil {
		return err
	}
	// The blanks before a row's last cell take no memory here, but time in whoever reads the rows.
	const blankBytes = 8
	var blanks int64
	for _, row := range s.Rows {
		blanks += int64(slices.MaxFunc(row.Cells, byColumn).Column)
	}
	return s.book.charge(blanks * blankBytes)
}

func byColumn(a, b Cell) int { return cmp.Compare(a.Column, b.Column) }

// add appends a copy of a row, unless it is empty.
func (s *Sheet) add(row Row) error {
	if len(row.Cells) == 0 {
		return nil
	}
	if row.Line < 1 || row.Line > mostRows || len(s.Rows) > 0 && row.Line <= s.Rows[len(s.Rows)-1].Line {
		return damaged("row %d is out of place", row.Line)
	}
	size := int64(itemBytes)
	for _, cell := range row.Cells {
		size += itemBytes + int64(len(cell.Text))
	}
	row.Cells = slices.Clone(row.Cells)
	s.Rows = append(s.Rows, row)
	return s.book.charge(size)
}

// put appends a cell, unless it is blank.
func (r *Row) put(cell Cell) error {
	if cell.Text == "" {
		return nil
	}
	if cell.Column < 0 || cell.Column >= mostColumns || len(r.Cells) > 0 && cell.Column <= r.Cells[len(r.Cells)-1].Column {
		return damaged("a cell of row %d is out of place", r.Line)
	}
	r.Cells = append(r.Cells, cell)
	return nil
}

func (s *Sheet) addMerge(merge area) error {
	if merge.last.line == merge.first.line {
		return nil
	}
	s.merges = append(s.merges, merge)
	return s.book.charge(2 * itemBytes)
}

// rowsOf returns the filled rows that an area touches.
func (s *Sheet) rowsOf(a area) []Row {
	from := func(line int32) int {
		at, _ := slices.BinarySearchFunc(s.Rows, line, func(row Row, line int32) int { return cmp.Compare(row.Line, line) })
		return at
	}
	return s.Rows[from(a.first.line):from(max(a.first.line, a.last.line+1))]
}

// cellsOf returns the cells of a row within an area's columns, as long as they are in order.
func (r *Row) cellsOf(a area) []Cell {
	first, _ := slices.BinarySearchFunc(r.Cells, Cell{Column: a.first.column}, byColumn)
	end, _ := slices.BinarySearchFunc(r.Cells, Cell{Column: a.last.column + 1}, byColumn)
	return r.Cells[first:max(first, end)]
}

// repeatMerged gives the value of a merged cell to each filled row that it spans, in its first column.
func (s *Sheet) repeatMerged() error {
	values := make([]Cell, len(s.merges))
	for at, merge := range s.merges {
		corner := area{merge.first, merge.first}
		for _, row := range s.rowsOf(corner) {
			copy(values[at:at+1], row.cellsOf(corner))
		}
	}
	for at, merge := range s.merges {
		rows, value := s.rowsOf(merge), values[at]
		if value.Text == "" || len(rows) < 2 {
			continue
		}
		if err := s.book.charge(int64(len(rows)) * (itemBytes + int64(len(value.Text)))); err != nil {
			return err
		}
		value.Repeated = true
		for below := 1; below < len(rows); below++ {
			rows[below].Cells = append(rows[below].Cells, value)
		}
		s.Merged = append(s.Merged, Mention{int(merge.first.line), value.Text})
	}
	return nil
}

// shownDigits is the precision of a spreadsheet. Further digits are the noise of binary fractions.
const shownDigits = 15

func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', shownDigits-1, 64), 64)
	return value
}

// show turns a stored number into what it stands for. A whole number that is written out keeps all its digits.
func (c *Cell) show(from1904 bool) {
	if c.Type == Text || c.Type == Unsolved || c.Type != days && !strings.ContainsAny(c.Text, ".eE") {
		return
	}
	// The last date of a spreadsheet is the end of 9999.
	const lastDay, secondsADay = 2_958_465, 24 * 60 * 60
	value, err := strconv.ParseFloat(c.Text, 64)
	switch {
	case err != nil:
		c.Type = Text
	case c.Type == days && value >= 0 && value <= lastDay:
		start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		} else if value < 60 {
			value++ // Excel counts a 29 February 1900 as day 60
		}
		moment := time.Unix(start.Unix()+int64(value*secondsADay+0.5), 0).UTC()
		c.Type, c.Text = Text, dateText(moment.Format(time.DateTime))
	default:
		// Far from 1, a number keeps its exponent, or five bytes would become three hundred.
		const longest = 40
		c.Text = strconv.FormatFloat(rounded(value), 'f', -1, 64)
		if len(c.Text) > longest {
			c.Text = strconv.FormatFloat(rounded(value), 'e', -1, 64)
		}
		if c.Type == days {
			c.Type = Number
		}
	}
}

func dateText(stamp string) string {
	return strings.TrimSuffix(strings.Replace(stamp, "T", " ", 1), " 00:00:00")
}

func truthText(stored string) string {
	if stored == "1" || strings.EqualFold(stored, "true") {
		return "TRUE"
	}
	return "FALSE"
}

// parsePlace reads a name such as B7 or $B$7.
func parsePlace(name string) (p place, ok bool) {
	name = strings.ReplaceAll(name, "$", "")
	letters := 0
	for ; letters < len(name) && (name[letters]|0x20)-'a' < 26 && p.column <= mostColumns; letters++ {
		p.column = p.column*26 + int32(name[letters]|0x20-'a') + 1
	}
	line, err := strconv.Atoi(name[letters:])
	return place{int32(line), p.column - 1}, err == nil && letters > 0 && p.column <= mostColumns && line >= 1 && line <= mostRows
}

// parseArea reads B2:C7, or the name of one cell.
func parseArea(name string) (a area, ok bool) {
	from, to, _ := strings.Cut(name, ":")
	first, firstOK := parsePlace(from)
	last, lastOK := parsePlace(cmp.Or(to, from))
	return area{first, last}, firstOK && lastOK && first.line <= last.line && first.column <= last.column
}
