package number

import (
	"bytes"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Signed is a number that may be negative.
type Signed struct {
	negative bool
	size     decimal.Number
}

// Cmp returns -1, 0 or 1 as s is below, equal to or above other.
func (s Signed) Cmp(other Signed) int {
	switch {
	case s.negative && other.negative:
		return other.size.Cmp(s.size)
	case s.negative:
		return -1
	case other.negative:
		return 1
	}
	return s.size.Cmp(other.size)
}

// Hundredth returns s divided by 100.
func (s Signed) Hundredth() Signed {
	return Signed{s.negative, decimal.FromDigits(s.size.Scaled(new(big.Int), s.size.Scale()), s.size.Scale()+2)}
}

// Learn takes the decimal mark from a cell that shows it, unless one is known.
func (n *Notation) Learn(cell []byte) {
	if w, ok := split(cell); ok && n.Given == Unknown && w.fits(Point) != w.fits(Comma) {
		n.Given = Point
		if w.fits(Comma) {
			n.Given = Comma
		}
	}
}

// Read reads one cell at once, for those who cannot wait for the rest of its column.
func (n Notation) Read(cell []byte) (Signed, error) {
	w, ok := split(cell)
	point, comma := ok && w.fits(Point), ok && w.fits(Comma)
	mark := Point
	switch {
	case !point && !comma:
		return Signed{}, notANumber(cell)
	case !point, comma && n.Given == Comma:
		mark = Comma
	case comma && n.Given == Unknown && (bytes.ContainsRune(w.body, ',') || n.Continental && bytes.ContainsRune(w.body, '.')):
		return Signed{}, ambiguous(example{text: string(cell)})
	}
	size, err := w.value(mark)
	return Signed{w.negative && !size.IsZero(), size}, err
}

// Float64 returns the nearest float64.
func (s Signed) Float64() float64 {
	if s.negative {
		return -s.size.Float64()
	}
	return s.size.Float64()
}
