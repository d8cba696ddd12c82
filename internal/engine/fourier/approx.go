package fourier

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// approx is a chance and its estimated error, both times 2^exponent.
type approx struct {
	value, slack float64
	exponent     int
}

var certain = approx{value: 1}

func (a approx) isZero() bool { return a.value == 0 && a.slack == 0 }

// at restates the chance with another exponent.
func (a approx) at(exponent int) approx {
	if a.exponent == exponent {
		return a
	}
	return approx{math.Ldexp(a.value, a.exponent-exponent), math.Ldexp(a.slack, a.exponent-exponent), exponent}
}

// magnitude is the exponent at which the larger of value and slack is near 1.
func (a approx) magnitude() int {
	_, own := math.Frexp(max(math.Abs(a.value), a.slack))
	return a.exponent + own
}

func (a approx) plus(b approx) approx {
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.exponent != b.exponent:
		exponent := max(a.magnitude(), b.magnitude())
		a, b = a.at(exponent), b.at(exponent)
	}
	return approx{a.value + b.value, a.slack + b.slack, a.exponent}
}

func (a approx) minus(b approx) approx { return a.plus(b.times(-1)) }

// complement returns 1 - a.
func complement(a approx) approx {
	rest := certain.minus(a)
	if !a.isZero() && !rest.isZero() {
		rest.slack += math.Ldexp(0x1p-52, -rest.exponent)
	}
	return rest
}

func (a approx) times(factor float64) approx {
	return approx{a.value * factor, a.slack * math.Abs(factor), a.exponent}
}

// grown multiplies by e^power.
func (a approx) grown(power float64) approx {
	factor := wide.Exp(power)
	a.exponent += factor.Exponent
	return a.times(factor.Fraction)
}

// relativeError is slack over value, at most 1.
func (a approx) relativeError() float64 {
	switch {
	case a.isZero():
		return 0
	case a.slack < a.value:
		return a.slack / a.value
	}
	return 1
}

func (a approx) wide() wide.Float { return clamped(a.value, a.exponent) }

// clamped returns the nearest number from 0 to 1.
func clamped(value float64, exponent int) wide.Float {
	if chance := wide.New(max(value, 0), exponent); chance.Exponent < 1 {
		return chance
	}
	return wide.Of(1)
}

// sides are the chances to be critical while ending at yes, at no, and at all.
type sides struct{ yes, no, power approx }

func voting(yes, no approx) sides { return sides{yes, no, yes.plus(no)} }

// sidesOf takes the chance to be critical at each choice.
func sidesOf(at [choices]approx) sides {
	return sides{at[votesYes], at[votesNo], at[votesYes].plus(at[votesNo]).plus(at[abstains])}
}
