package measure

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// takeShares gives the voters' shares the intervals that an engine found. Its values differ from theirs by rounding alone.
func takeShares(voters []result.Voter, shares []model.Estimate) {
	for i, share := range shares {
		setShareEnds(&voters[i], share.Low.Float64(), share.High.Float64())
	}
}

// boundShares gives the voters' shares intervals from those of the powers.
func boundShares(voters []result.Voter) {
	if !slices.ContainsFunc(voters, func(v result.Voter) bool { return v.Power.Low != v.Power.High }) {
		for i := range voters {
			setShareEnds(&voters[i], voters[i].Share, voters[i].Share)
		}
		return
	}
	var sum model.Estimate
	for _, v := range voters {
		sum = sum.Plus(v.Power)
	}
	for i, v := range voters {
		share := model.ShareOf(v.Power, sum)
		setShareEnds(&voters[i], share.Low, share.High)
	}
}

// setShareEnds undoes any rounding past the share itself.
func setShareEnds(v *result.Voter, low, high float64) {
	v.ShareLow, v.ShareHigh = min(low, v.Share), max(high, v.Share)
}
