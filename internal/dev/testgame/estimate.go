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
	// This undoes the steps of wide.Float.Log10, so that the logarithms come back as they were given.
	power := func(log float64) wide.Float {
		if math.IsInf(log, -1) {
			return wide.Float{}
		}
		const log10Of2 = math.Ln2 / math.Ln10
		twos := math.Ceil(log / log10Of2)
		return wide.New(math.Pow(10, log-twos*log10Of2), int(twos))
	}
	return model.Estimate{Value: power(value), Low: power(low), High: power(high)}
}
