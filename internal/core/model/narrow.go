package model

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// Narrow is an Estimate in plain float64s, as files and pictures need it.
type Narrow struct{ Value, Low, High float64 }

// leastExponent is that of the least float64 with all its digits: 2^-1022 is 1/2 * 2^-1021.
const leastExponent = -1021

func isTiny(f wide.Float) bool { return f.Fraction != 0 && f.Exponent < leastExponent }

// IsTiny reports whether a float64 is too coarse for the estimate: for its value or, if that is 0, for
// an interval that is not just 0.
func (e Estimate) IsTiny() bool {
	if e.Value.Fraction != 0 {
		return isTiny(e.Value)
	}
	return isTiny(e.High) || e.High.Fraction == 0 && isTiny(e.Low)
}

// IsZero reports whether a quantity that is never negative is proved to be 0.
func (e Estimate) IsZero() bool { return e.High.Fraction == 0 }

// Nearest returns the nearest float64s, which may have lost digits or be 0.
func (e Estimate) Nearest() Narrow {
	return Narrow{e.Value.Float64(), e.Low.Float64(), e.High.Float64()}
}

// Flushed is Nearest, except that a number which would lose digits becomes 0.
func (e Estimate) Flushed() Narrow {
	flush := func(f wide.Float) float64 {
		if isTiny(f) {
			return 0
		}
		return f.Float64()
	}
	return Narrow{flush(e.Value), flush(e.Low), flush(e.High)}
}

// Log10 returns the decimal logarithms of the sizes of the value and of the two ends. That of 0 is -Inf.
func (e Estimate) Log10() Narrow {
	return Narrow{Log10Size(e.Value), Log10Size(e.Low), Log10Size(e.High)}
}

// Log10Size is the decimal logarithm of a number without its sign.
func Log10Size(f wide.Float) float64 {
	f.Fraction = math.Abs(f.Fraction)
	if isTiny(f) {
		return f.Log10()
	}
	return math.Log10(f.Float64())
}

// InUnits returns the estimate in units of 10^exponent.
func (e Estimate) InUnits(exponent int) Narrow {
	if exponent == 0 {
		return e.Flushed()
	}
	scale := func(f wide.Float) float64 {
		return math.Copysign(math.Pow(10, Log10Size(f)-float64(exponent)), f.Fraction)
	}
	return Narrow{scale(e.Value), scale(e.Low), scale(e.High)}
}

// Minus subtracts another estimate. The interval joins the worst ends of both.
func (e Estimate) Minus(other Estimate) Estimate {
	minus := func(a, b wide.Float) wide.Float { return a.Add(b.Times(-1)) }
	return Estimate{minus(e.Value, other.Value), minus(e.Low, other.High), minus(e.High, other.Low)}
}
