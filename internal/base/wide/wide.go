// Package wide holds numbers with a float64's precision and no limit on their range. Powers in
// large electorates fall far below 1e-308.
package wide

import "math"

// Float is Fraction * 2^Exponent. Its zero value is 0.
type Float struct {
	Fraction float64 // 0, or from 1/2 up to 1 in size
	Exponent int
}

// New returns value * 2^exponent.
func New(value float64, exponent int) Float {
	if value == 0 {
		return Float{}
	}
	fraction, shift := math.Frexp(value)
	return Float{fraction, exponent + shift}
}

// Of returns value as a Float.
func Of(value float64) Float { return New(value, 0) }

// Exp returns e^power.
func Exp(power float64) Float {
	if math.IsInf(power, -1) {
		return Float{}
	}
	twos := math.Floor(power / math.Ln2)
	return New(math.Exp(math.FMA(-twos, math.Ln2, power)), int(twos))
}

// Mul returns f * g.
func (f Float) Mul(g Float) Float { return New(f.Fraction*g.Fraction, f.Exponent+g.Exponent) }

// Div returns f / g.
func (f Float) Div(g Float) Float { return New(f.Fraction/g.Fraction, f.Exponent-g.Exponent) }

// Times returns f * factor.
func (f Float) Times(factor float64) Float { return f.Mul(Of(factor)) }

// Add returns f + g.
func (f Float) Add(g Float) Float {
	if f.Fraction == 0 || g.Fraction != 0 && g.Exponent > f.Exponent {
		f, g = g, f
	}
	return New(f.Fraction+g.Scaled(f.Exponent), f.Exponent)
}

// Less reports whether f < g.
func (f Float) Less(g Float) bool { return f.Add(Float{-g.Fraction, g.Exponent}).Fraction < 0 }

// Scaled returns f / 2^exponent.
func (f Float) Scaled(exponent int) float64 { return math.Ldexp(f.Fraction, f.Exponent-exponent) }

// Float64 returns the nearest float64, which may be 0.
func (f Float) Float64() float64 { return f.Scaled(0) }

// Log10 returns the decimal logarithm.
func (f Float) Log10() float64 {
	return math.Log10(f.Fraction) + float64(f.Exponent)*(math.Ln2/math.Ln10)
}
