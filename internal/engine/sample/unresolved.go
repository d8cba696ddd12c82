package sample

import (
	"fmt"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// unresolvedVoters lists those whose power hangs on forests that the samples have only touched. Their spread then
// says nothing of the forests that were not drawn, which may hold any multiple of the estimate.
//
// Where the sums of the weights are smooth, power is about proportional to weight. So a voter is listed who has
// far less than that, and whose interval is wide as well. Both limits are judgements, which the hunt holds to exact answers.
func unresolvedVoters(g *model.Game, powers []model.Estimate) (voters []int) {
	const farLess, wideInterval = 1e-3, 1.2
	column := g.Rule.Columns[0]
	var total wide.Float
	for _, power := range powers {
		total = total.Add(power.Value)
	}
	perUnit := total.Times(farLess / float64(max(column.UnitTotal, 1)))
	for voter, power := range powers {
		if power.Value.Fraction > 0 && power.Value.Times(wideInterval).Less(power.High) && power.Value.Less(perUnit.Times(column.Float(voter))) {
			voters = append(voters, voter)
		}
	}
	return voters
}

// raiseUpperEnds gives the voters the upper end of a count of zero, which holds whatever the unseen forests are like.
func raiseUpperEnds(estimates []model.Estimate, voters []int, unseen wide.Float) {
	for _, voter := range voters {
		estimates[voter].High = smaller(estimates[voter].High.Add(unseen), wide.Of(1))
	}
}

func warnOfUnresolved(g *model.Game, voters []int) []string {
	if !manyVoters(len(voters), g.Size) {
		return nil
	}
	return []string{fmt.Sprintf("the power of %d of the %d voters%s hangs on choices that are too rare for these samples, and may be "+
		"too low by any factor; quote the upper end of its interval, which more samples would lower", len(voters), g.Size, nameSome(g, voters))}
}
