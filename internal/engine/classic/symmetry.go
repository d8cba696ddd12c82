package classic

import (
	"context"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// symmetry serves games of any size and any weights in which all voters but the dummies are
// interchangeable: a dictator, unanimity, and (for the indices that sum to 1) equal weights.
var symmetry = model.Engine{
	Name:  "symmetry",
	Scope: model.Scope{model.Power: 0, model.Shapley: 0, model.DeeganPackel: 0, model.Johnston: 0, model.PublicGood: 0},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		_, ok := findCouncil(g, request.Task)
		return model.Cost{Seconds: 50e-9 * float64(g.Size), Bytes: 48 * float64(g.Size)}, ok
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		c, _ := findCouncil(g, request.Task)
		value := wide.Of(1 / float64(c.size))
		if request.Task == model.Power {
			value = wide.New(1, 1-c.size)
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

// council is the voters from some weight up.
type council struct {
	lightest, weight *big.Int
	size             int
	needsAll         bool // to pass a proposal, rather than to defeat it
}

func councilFrom(g *model.Game, lightest *big.Int) council {
	c, weight := council{lightest: lightest, weight: new(big.Int)}, new(big.Int)
	for voter := range g.Size {
		if g.Rule.Columns[0].Exact(weight, voter).Cmp(lightest) >= 0 {
			c.size++
			c.weight.Add(c.weight, weight)
		}
	}
	return c
}

func findCouncil(g *model.Game, task model.Task) (council, bool) {
	quota, ok := fullQuota(g)
	if !ok || task == model.Delegative || !isYesOrNo(g) {
		return council{}, false
	}
	total, one := g.Rule.Columns[0].Total, big.NewInt(1)
	spare := new(big.Int).Sub(total, quota)
	if enough := councilFrom(g, quota); quota.Sign() == 0 || enough.weight.Cmp(spare) > 0 {
		return enough, true
	}
	if vetoes := councilFrom(g, spare.Add(spare, one)); vetoes.weight.Cmp(quota) >= 0 {
		vetoes.needsAll = true
		return vetoes, true
	}
	if task == model.Power {
		return council{}, false
	}
	// Weights have no common divisor, so equal ones are 1.
	weighty := councilFrom(g, one)
	return weighty, total.Cmp(big.NewInt(int64(weighty.size))) == 0
}
