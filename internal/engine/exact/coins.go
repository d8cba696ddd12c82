package exact

import (
	"fmt"

	"github.com/liquidpower/liquidpower/internal/base/legendre"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// coin scales a voter's chances to vote yes and no, by 2t and 2(1-t) when a direct vote is yes with the
// chance t. A task's value is the weighted sum over its coins.
type coin struct{ yes, no, weight float64 }

var fairCoin = coin{yes: 1, no: 1, weight: 1}

// votes returns a voter's chances to vote yes and no under the coin, which an assumed voter does not toss.
func (c coin) votes(g *model.Game, voter int) (yes, no float64) {
	if g.IsAssumed(voter) {
		return g.Yes[voter], g.No[voter]
	}
	return float64(g.Yes[voter] * c.yes), float64(g.No[voter] * c.no)
}

// coinCount is the number of coins that a task takes. Power is a polynomial in t, of a degree below the
// number of voters who may vote directly, and k Gauss-Legendre nodes are exact up to the degree 2k-1.
func coinCount(g *model.Game, task model.Task) int {
	switch task {
	case model.Power:
		return 1
	case model.Shapley:
		direct := 0
		for voter, chance := range g.Yes {
			if chance > 0 && !g.IsAssumed(voter) {
				direct++
			}
		}
		return direct/2 + 1
	}
	panic(fmt.Sprintf("exact: no formula for task %d", task)) // A Scope lists a task that has no case here.
}

// coinsFor returns the task's coins. With each comes its mirror image, of the same weight.
func coinsFor(g *model.Game, task model.Task) []coin {
	count := coinCount(g, task)
	if count == 1 {
		return []coin{fairCoin}
	}
	nodes, weights := legendre.Rule(count, 2)
	coins := make([]coin, count)
	for i := range coins {
		coins[i] = coin{yes: nodes[i], no: nodes[count-1-i], weight: weights[i] / 2}
	}
	return coins
}
