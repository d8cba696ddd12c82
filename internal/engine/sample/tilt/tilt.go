package tilt

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Scope is what a Chain serves. Each voter must have one final vote, and the rule must be made of linear tests.
var Scope = model.Scope{model.Power: model.Delegation | model.RandomDelegation | model.Abstention | model.UnlikeAbstention |
	model.Lean | model.Assumption | model.UnequalArcs | model.SeveralColumns}

// Tilt is a score for elections, with what a pilot learnt about drawing from its law.
type Tilt struct {
	// slopes has, for each column, what one of its Units adds to the score by its final game.Vote.
	slopes [][3]float64
	offset float64
	// Rarity is about -log Z. By Chernoff's bound, the elections that the tilt aims at have a chance of at most Z.
	Rarity float64
	// Heavy lists the voters who usually carry so much that they are nearly always pinned.
	Heavy []int32
	// lengths has, for equal parts of the way from no tilt to the full one, the deviation of the change in log G.
	lengths []float64
}

// Slopes returns, for each column that may be tilted, what one of its Units adds to the score by its final game.Vote.
func (t *Tilt) Slopes() [][3]float64 { return t.slopes }

// Length is the sum of the deviations of log G along the way. Annealing in k independent steps leaves
// the logarithm of its weight a variance of Length^2 / k.
func (t *Tilt) Length() (length float64) {
	for _, part := range t.lengths {
		length += part
	}
	return length
}

// level is the fraction of the tilt at which a fraction of the Length is covered. Steps of equal length give the least variance.
func (t *Tilt) level(covered float64) float64 {
	if t.Length() == 0 {
		return covered
	}
	left := covered * t.Length()
	for k, part := range t.lengths {
		if left < part {
			return (float64(k) + left/part) / float64(len(t.lengths))
		}
		left -= part
	}
	return 1
}

// columnsOf leaves out a head count that only asks whether anyone votes yes.
func columnsOf(g *model.Game) int {
	if g.Rule.OnOneColumn() {
		return 1
	}
	return len(g.Rule.Columns)
}

// A law holds the logarithms of the chances of each game.Vote for a voter who does not delegate.
type law [3]float64

// lawsOf returns the laws, and each voter's place among them. Those who are like the first with a choice share the place 0.
func lawsOf(g *model.Game) (laws []law, lawOf []int32) {
	// Chances that were given alike differ by the rounding of the chance to delegate.
	const rounding = 1e-13
	laws, lawOf = make([]law, 1), make([]int32, g.Size)
	var common [3]float64
	for voter := range lawOf {
		total := g.Abstain[voter] + g.ChanceToVote(voter)
		if total == 0 {
			continue
		}
		own := [3]float64{game.Abstain: g.Abstain[voter] / total, game.Yes: g.Yes[voter] / total, game.No: g.No[voter] / total}
		logs := func() law { return law{math.Log(own[0]), math.Log(own[1]), math.Log(own[2])} }
		if common == [3]float64{} && !g.IsAssumed(voter) {
			common, laws[0] = own, logs()
		}
		for vote, chance := range own {
			if math.Abs(chance-common[vote]) > rounding*chance {
				laws, lawOf[voter] = append(laws, logs()), int32(len(laws))
				break
			}
		}
	}
	return laws, lawOf
}

// logSum returns log(e^a + e^b). Either may be -Inf.
func logSum(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log(1+math.Exp(b-a))
}
