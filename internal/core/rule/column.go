package rule

import (
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// unitBits bounds a column's total in Units, leaving room to add and subtract sums in an int64.
const unitBits = 61

// Column holds one weight per voter as whole numbers without a common divisor.
type Column struct {
	// Units are the whole weights shifted right by Shift, and so are exact when Shift is 0.
	Units []int64
	Shift uint
	// UnitTotal is the sum of Units, below 2^61.
	UnitTotal int64
	// Total is the exact sum of the whole weights.
	Total *big.Int

	exact []big.Int // only when Shift > 0
}

// Exact sets into to the voter's whole weight and returns it.
func (c *Column) Exact(into *big.Int, voter int) *big.Int {
	if c.Shift == 0 {
		return into.SetInt64(c.Units[voter])
	}
	return into.Set(&c.exact[voter])
}

// Float returns the voter's weight on the scale of Units, without the bits lost to Shift.
func (c *Column) Float(voter int) float64 {
	if c.Shift == 0 {
		return float64(c.Units[voter])
	}
	return c.InUnits(&c.exact[voter])
}

// InUnits converts an exact amount to the scale of Units.
func (c *Column) InUnits(amount *big.Int) float64 {
	value, _ := amount.Float64()
	return math.Ldexp(value, -int(c.Shift))
}

// Compare orders two voters by their exact weights.
func (c *Column) Compare(i, j int) int {
	switch {
	case c.Units[i] < c.Units[j]:
		return -1
	case c.Units[i] > c.Units[j]:
		return 1
	case c.Shift == 0:
		return 0
	}
	return c.exact[i].Cmp(&c.exact[j])
}

// IsZero reports whether the voter weighs exactly nothing.
func (c *Column) IsZero(voter int) bool {
	return c.Units[voter] == 0 && (c.Shift == 0 || c.exact[voter].Sign() == 0)
}

func (c *Column) hasZero() bool {
	for voter := range c.Units {
		if c.IsZero(voter) {
			return true
		}
	}
	return false
}

func (c *Column) equal(other *Column) bool {
	return c.Shift == other.Shift && slices.Equal(c.Units, other.Units) &&
		slices.EqualFunc(c.exact, other.exact, func(a, b big.Int) bool { return a.Cmp(&b) == 0 })
}

// newColumn also returns the weight that one whole unit stands for.
func newColumn(voters int, weight func(voter int) decimal.Number) (*Column, *big.Rat) {
	scale := 0
	for i := range voters {
		scale = max(scale, weight(i).Scale())
	}
	divisor, total, whole, remainder := new(big.Int), new(big.Int), new(big.Int), new(big.Int)
	coprime := false
	for i := range voters {
		total.Add(total, weight(i).Scaled(whole, scale))
		if !coprime && (divisor.Sign() == 0 || remainder.Rem(whole, divisor).Sign() != 0) {
			coprime = divisor.GCD(nil, nil, divisor, whole).BitLen() == 1
		}
	}
	if divisor.Sign() == 0 {
		divisor.SetInt64(1)
	}
	c := &Column{Units: make([]int64, voters), Total: total.Quo(total, divisor)}
	if excess := total.BitLen() - unitBits; excess > 0 {
		c.Shift, c.exact = uint(excess), make([]big.Int, voters)
	}
	for i := range voters {
		weight(i).Scaled(whole, scale)
		if !coprime {
			whole.QuoRem(whole, divisor, remainder)
		}
		if c.Shift > 0 {
			c.exact[i].Set(whole)
		}
		c.Units[i] = whole.Rsh(whole, c.Shift).Int64()
		c.UnitTotal += c.Units[i]
	}
	return c, decimal.FromDigits(divisor, scale).Rat()
}
