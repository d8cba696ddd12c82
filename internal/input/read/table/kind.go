package table

import (
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// Kind is what most of a column's filled cells hold.
type Kind int

const (
	Blank Kind = iota
	Text
	Addresses
	Numbers
)

// KindOf says what a column holds in those rows.
func KindOf(rows []Row, column int) Kind {
	var counts [Numbers + 1]int
	for at := range rows {
		switch cell := rows[at].Cell(column); {
		case number.IsMissing(cell):
		case rows[at].Typed(column), number.Is(cell):
			counts[Numbers]++
		case ids.IsAddress(cell):
			counts[Addresses]++
		default:
			counts[Text]++
		}
	}
	kind := Blank
	for other := Text; other <= Numbers; other++ {
		if counts[other] >= max(counts[kind], 1) {
			kind = other
		}
	}
	return kind
}
