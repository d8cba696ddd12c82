package classic

import (
	"context"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// symmetry serves games of any size and any weights in which all voters but the dummies are
// interchangeable. Say there are k of those. If any one of them passes a proposal (a dictator, for k =
// 1), or any one defeats it (unanimity), each is critical for one way of the other k-1 to vote, and has
// the power 2^(1-k). An index that sums to 1, treats them alike and gives dummies nothing is 1/k, which
// also holds for equal weights under any quota.
var symmetry = model.Engine{
	Name: "symmetry",
	Scope: model.Scope{
		model.Power: plainGame, model.Shapley: plainGame,
		model.DeeganPackel: plainGame, model.Johnston: plainGame, model.PublicGood: plainGame,
		model.Felsenthal: plainGame, model.Shift: plainGame,
	},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		_, ok := findEqualVoters(g, request.Task)
		// Each voter takes a few comparisons of exact weights, and one estimate.
		return model.Cost{Seconds: 50e-9 * float64(g.Size), Bytes: 48 * float64(g.Size)}, ok
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		c, _ := findEqualVoters(g, request.Task)
		var value wide.Float
		switch task := request.Task; {
		case task == model.Power:
			value = wide.New(1, 1-c.size)
		case task == model.Shapley, index.OfTask(task).Scaled:
			value = wide.Of(1 / float64(c.size))
		default:
			panic(noFormula(task))
		}
		answer, weight := &model.Answer{Values: make([]model.Estimate, g.Size)}, new(big.Int)
		for voter := range answer.Values {
			if g.Rule.Columns[0].Exact(weight, voter).Cmp(c.lightest) >= 0 {
				answer.Values[voter] = model.Exactly(value)
			}
		}
		if unanimous := wide.New(1, -c.size); request.Task == model.Power && c.needsAll {
			addFairSides(answer, request, unanimous, complement(unanimous))
		} else if request.Task == model.Power {
			addFairSides(answer, request, complement(unanimous), unanimous)
		}
		return answer, ctx.Err()
	},
}

// equalVoters is the voters from some weight up.
type equalVoters struct {
	lightest, weight *big.Int
	size             int
	needsAll         bool // to pass a proposal, rather than to defeat it
}

func votersFrom(g *model.Game, lightest *big.Int) equalVoters {
	c, weight := equalVoters{lightest: lightest, weight: new(big.Int)}, new(big.Int)
	for voter := range g.Size {
		if g.Rule.Columns[0].Exact(weight, voter).Cmp(lightest) >= 0 {
			c.size++
			c.weight.Add(c.weight, weight)
		}
	}
	return c
}

// findEqualVoters returns the voters who are no dummies, if the game is one that symmetry serves.
func findEqualVoters(g *model.Game, task model.Task) (equalVoters, bool) {
	quota := fullQuota(g)
	total, one := g.Rule.Columns[0].Total, big.NewInt(1)
	spare := new(big.Int).Sub(total, quota)
	// Those who reach the quota alone are the only ones who count, if all others together fall short.
	if enough := votersFrom(g, quota); quota.Sign() == 0 || enough.weight.Cmp(spare) > 0 {
		return enough, true
	}
	// So are those who have a veto, if together they reach the quota.
	if vetoes := votersFrom(g, spare.Add(spare, one)); vetoes.weight.Cmp(quota) >= 0 {
		vetoes.needsAll = true
		return vetoes, true
	}
	if task == model.Power {
		return equalVoters{}, false
	}
	// Weights have no common divisor, so equal ones are 1.
	weighty := votersFrom(g, one)
	return weighty, total.Cmp(big.NewInt(int64(weighty.size))) == 0
}
