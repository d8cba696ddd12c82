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
