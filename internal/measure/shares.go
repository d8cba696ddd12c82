package measure

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// takeShares gives the voters' shares the intervals that an engine found. Its values differ from theirs by rounding alone.
func takeShares(voters []result.Voter, shares []model.Estimate) {
	for i, share := range shares {
		setShareEnds(&voters[i], share.Low.Float64(), share.High.Float64())
	}
}

// boundShares gives the voters' shares intervals from those of the powers. A share is least when the voter's
// power is at its lower end and all others are at their upper ends, and most in the opposite case.
func boundShares(voters []result.Voter) {
	if !slices.ContainsFunc(voters, func(v result.Voter) bool { return v.Power.Low != v.Power.High }) {
		for i := range voters {
			setShareEnds(&voters[i], voters[i].Share, voters[i].Share)
		}
		return
	}
	var lows, highs wide.Float
	for _, v := range voters {
		lows, highs = lows.Add(v.Power.Low), highs.Add(v.Power.High)
	}
	// share is that of own, when it takes the place of replaced in total.
	share := func(own, replaced, total wide.Float) float64 {
		if own.Fraction == 0 {
			return 0
		}
		others := total.Add(replaced.Times(-1))
		others.Fraction = max(others.Fraction, 0)
		return own.Div(own.Add(others)).Float64()
	}
	for i, v := range voters {
		setShareEnds(&voters[i], share(v.Power.Low, v.Power.High, highs), share(v.Power.High, v.Power.Low, lows))
	}
}

// setShareEnds undoes any rounding past the share itself.
func setShareEnds(v *result.Voter, low, high float64) {
	v.ShareLow, v.ShareHigh = min(low, v.Share), max(high, v.Share)
}
