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
	// Parts holds the Parts of the Electorate on the same scale, if it has any. Its Total is nil.
	Parts *Column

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

func (c *Column) lightest() *big.Int {
	lightest := 0
	for voter := range c.Units {
		if c.Compare(voter, lightest) < 0 {
			lightest = voter
		}
	}
	return c.Exact(new(big.Int), lightest)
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

// amounts counts the numbers that may each have lost a fraction of a unit to Shift.
func (c *Column) amounts() int {
	if c.Parts == nil {
		return len(c.Units)
	}
	return len(c.Units) + len(c.Parts.Units)
}

// newColumn also returns the weight that one whole unit stands for.
func newColumn(voters int, weight Weights, parts []decimal.Number) (*Column, *big.Rat) {
	amount := func(i int) decimal.Number {
		if i < voters {
			return weight(i)
		}
		return parts[i-voters]
	}
	scale := 0
	for i := range voters + len(parts) {
		scale = max(scale, amount(i).Scale())
	}
	divisor, total, whole, remainder := new(big.Int), new(big.Int), new(big.Int), new(big.Int)
	coprime := false
	for i := range voters + len(parts) {
		amount(i).Scaled(whole, scale)
		if i < voters {
			total.Add(total, whole)
		}
		if !coprime && (divisor.Sign() == 0 || remainder.Rem(whole, divisor).Sign() != 0) {
			coprime = divisor.GCD(nil, nil, divisor, whole).BitLen() == 1
		}
	}
	if divisor.Sign() == 0 {
		divisor.SetInt64(1)
	}
	c := &Column{Total: total.Quo(total, divisor)}
	c.Shift = uint(max(total.BitLen()-unitBits, 0))
	c.fill(voters, weight, scale, divisor)
	if parts != nil {
		c.Parts = &Column{Shift: c.Shift}
		c.Parts.fill(len(parts), func(i int) decimal.Number { return parts[i] }, scale, divisor)
	}
	return c, decimal.FromDigits(divisor, scale).Rat()
}

// fill stores each weight times 10^scale over the divisor.
func (c *Column) fill(count int, weight Weights, scale int, divisor *big.Int) {
	c.Units = make([]int64, count)
	if c.Shift > 0 {
		c.exact = make([]big.Int, count)
	}
	whole, remainder, divides := new(big.Int), new(big.Int), divisor.BitLen() > 1
	for i := range count {
		weight(i).Scaled(whole, scale)
		if divides {
			whole.QuoRem(whole, divisor, remainder)
		}
		if c.Shift > 0 {
			c.exact[i].Set(whole)
		}
		c.Units[i] = whole.Rsh(whole, c.Shift).Int64()
		c.UnitTotal += c.Units[i]
	}
}
