package testgame

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Between returns an estimate with its interval.
func Between(low, value, high float64) model.Estimate {
	return model.Estimate{Value: wide.Of(value), Low: wide.Of(low), High: wide.Of(high)}
}

// Exactly returns an estimate without uncertainty.
func Exactly(value float64) model.Estimate { return Between(value, value, value) }

// FromLogs is Between for decimal logarithms, which reach below the range of a float64.
func FromLogs(low, value, high float64) model.Estimate {
	power := func(log float64) wide.Float { return wide.Exp(log * math.Ln10) }
	return model.Estimate{Value: power(value), Low: power(low), High: power(high)}
}
