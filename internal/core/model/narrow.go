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

// IsTiny reports whether the value is not 0, but too small for a float64 to hold all its digits.
func (e Estimate) IsTiny() bool { return isTiny(e.Value) }

// Nearest returns the nearest float64s, which may have lost digits or be 0.
func (e Estimate) Nearest() Narrow {
	return Narrow{e.Value.Float64(), e.Low.Float64(), e.High.Float64()}
}

// Flushed is Nearest, except that a tiny value becomes 0, and so do the tiny ends of its interval.
func (e Estimate) Flushed() Narrow {
	if !e.IsTiny() {
		return e.Nearest()
	}
	flush := func(f wide.Float) float64 {
		if isTiny(f) {
			return 0
		}
		return f.Float64()
	}
	return Narrow{0, flush(e.Low), flush(e.High)}
}

// Log10 returns the decimal logarithms of an estimate that is not negative. That of 0 is -Inf.
func (e Estimate) Log10() Narrow {
	if e.IsTiny() {
		return Narrow{e.Value.Log10(), e.Low.Log10(), e.High.Log10()}
	}
	n := e.Nearest()
	return Narrow{math.Log10(n.Value), math.Log10(n.Low), math.Log10(n.High)}
}

// Minus subtracts another estimate. The interval joins the worst ends of both.
func (e Estimate) Minus(other Estimate) Estimate {
	minus := func(a, b wide.Float) wide.Float { return a.Add(b.Times(-1)) }
	return Estimate{minus(e.Value, other.Value), minus(e.Low, other.High), minus(e.High, other.Low)}
}
