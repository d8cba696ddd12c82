package finding

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// rounding is the relative error that even an exact power may have.
const rounding = 1e-9

// bounds holds the powers that are shown, in units of the greatest upper end, so that tiny ones fit a float64.
type bounds struct {
	value []float64
	// low and high hold for all voters at once.
	low, high []float64
	// ownLow and ownHigh are each voter's own interval. They serve for sums, since the standard deviation of a sum
	// is at most the sum of those of its terms.
	ownLow, ownHigh                 []float64
	valueSum, ownLowSum, ownHighSum float64
}

func boundsOf(s *report.Standing, r *result.Result) (b bounds) {
	// Bonferroni's factor is needed because among many voters some always lie outside their own interval by chance.
	widening := 1.0
	if r.PowerMethod == result.Sample {
		tail := (1 - r.Confidence) / 2
		widening = distuv.UnitNormal.Quantile(tail/float64(len(r.Voters))) / distuv.UnitNormal.Quantile(tail)
	}
	var unit wide.Float
	for voter := range r.Voters {
		if high := s.Of(voter).Power.High; unit.Less(high) {
			unit = high
		}
	}
	for voter := range r.Voters {
		power := s.Of(voter).Power
		low, value, high := power.Low.Div(unit).Float64(), power.Value.Div(unit).Float64(), power.High.Div(unit).Float64()
		b.value, b.ownLow, b.ownHigh = append(b.value, value), append(b.ownLow, low), append(b.ownHigh, high)
		b.low, b.high = append(b.low, max(0, value-widening*(value-low))), append(b.high, value+widening*(high-value))
	}
	b.valueSum, b.ownLowSum, b.ownHighSum = floats.Sum(b.value), floats.Sum(b.ownLow), floats.Sum(b.ownHigh)
	return b
}

// part is own / (own + rest), where rounding may have left rest below 0.
func part(own, rest float64) float64 {
	if own == 0 {
		return 0
	}
	return own / (own + max(0, rest))
}

// share is least when the voter's power is at its lower end and all others at their upper ends.
func (b bounds) share(voter int) Share {
	return Share{part(b.low[voter], b.ownHighSum-b.ownHigh[voter]), b.value[voter] / b.valueSum, part(b.high[voter], b.ownLowSum-b.ownLow[voter])}
}

// topShares bounds the share of the k strongest, for k from 1. They hold at least as much as the first k of the order,
// at most the k greatest upper ends, and leave the rest at least all but the k greatest lower ends.
func (b bounds) topShares(order []int) []Share {
	lows, highs := descending(b.ownLow), descending(b.high)
	shares := make([]Share, len(order))
	var low, value, high float64
	restLow, restHigh := b.ownLowSum, b.ownHighSum
	for k, voter := range order {
		low, value, high = low+b.low[voter], value+b.value[voter], high+highs[k]
		restLow, restHigh = restLow-lows[k], restHigh-b.ownHigh[voter]
		shares[k] = Share{part(low, restHigh), min(1, value/b.valueSum), part(high, restLow)}
	}
	return shares
}

func descending(values []float64) []float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	slices.Reverse(sorted)
	return sorted
}

// isStronger reports whether the first voter's power is clear of the second's.
func (b bounds) isStronger(voter, other int) bool { return b.low[voter]*(1-rounding) > b.high[other] }
