package model

import "github.com/liquidpower/liquidpower/internal/base/wide"

// Estimate is a quantity and the interval that holds it.
type Estimate struct{ Value, Low, High wide.Float }

// Exactly returns an Estimate without uncertainty.
func Exactly(value wide.Float) Estimate { return Estimate{value, value, value} }

// Times scales an estimate by a factor that is known exactly, and is not negative.
func (e Estimate) Times(factor float64) Estimate {
	return Estimate{e.Value.Times(factor), e.Low.Times(factor), e.High.Times(factor)}
}

// Plus adds another estimate, end to end.
func (e Estimate) Plus(other Estimate) Estimate {
	return Estimate{e.Value.Add(other.Value), e.Low.Add(other.Low), e.High.Add(other.High)}
}

// Ratio divides a part by its whole. The interval joins the worst ends of both, so it holds at least
// as often as theirs do. Nothing of nothing counts as 0.
func Ratio(part, whole Estimate) Estimate {
	divide := func(top, bottom wide.Float) wide.Float {
		if top.Fraction == 0 {
			return top
		}
		if top.Less(bottom) {
			return top.Div(bottom)
		}
		return wide.Of(1)
	}
	return Estimate{divide(part.Value, whole.Value), divide(part.Low, whole.High), divide(part.High, whole.Low)}
}

// ShareOf divides a part by a sum that holds it. The share is least when the part is at its lower end and all
// other terms are at their upper ends, and most in the opposite case.
func ShareOf(part, sum Estimate) Narrow {
	// share is that of own, when it takes the place of replaced in total.
	share := func(own, replaced, total wide.Float) float64 {
		if own.Fraction <= 0 {
			return 0
		}
		others := total.Add(replaced.Times(-1))
		others.Fraction = max(others.Fraction, 0)
		return own.Div(own.Add(others)).Float64()
	}
	return Narrow{Value: share(part.Value, part.Value, sum.Value), Low: share(part.Low, part.High, sum.High), High: share(part.High, part.Low, sum.Low)}
}
