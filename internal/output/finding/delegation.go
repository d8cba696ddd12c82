package finding

import (
	"cmp"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// reach sets one of the strongest against the weakest voter who is no lighter, and to whom fewer may delegate.
func (f finder) reach() Claim {
	const tried = 10 // of the strongest, as each takes a pass over all voters
	g, arcs := f.Game, model.ShownGraph(f.Game)
	if f.standing.Observed || arcs.ArcCount() == 0 {
		return nil
	}
	in := arcs.InDegrees()
	// Without delegation, only weight then tells one voter from another.
	isSymmetric := len(g.OwnAbstain)+len(g.OwnLean)+len(g.Assume)+len(g.Apart)+len(g.Columns) == 0 && g.Accept == nil
	for _, voter := range f.order[:min(tried, len(f.order))] {
		for _, other := range slices.Backward(f.order) {
			if _, assumed := g.Assume[other]; assumed || in[voter] <= in[other] || !f.isStronger(voter, other) {
				continue
			}
			if heavier := g.Weights[other].Cmp(g.Weights[voter]); heavier >= 0 {
				return Reach{voter, other, f.share(voter), f.share(other), int(in[voter]), int(in[other]), heavier == 0 && isSymmetric}
			}
		}
	}
	return nil
}

func (f finder) receives() Claim {
	if !f.standing.IsCarried() {
		return nil
	}
	var found Claim
	var most game.Weight
	for voter, holds := range f.Game.Weights {
		carries := f.standing.Stake(voter)
		if f.standing.IsFollower(voter) || carries.Cmp(holds.Add(most)) <= 0 {
			continue
		}
		found, most = Receives{voter, holds, carries}, game.Weight(decimal.Number(carries).Sub(decimal.Number(holds)))
	}
	return found
}

func (f finder) gathers() Claim {
	if !f.standing.IsCarried() {
		return nil
	}
	var carried []game.Weight
	for voter, carries := range f.standing.Carries {
		if !f.standing.IsFollower(voter) {
			carried = append(carried, carries)
		}
	}
	c := Gathers{fewestOverHalf(f.Game.Weights), fewestOverHalf(carried)}
	if c.Carriers == 0 || c.Carriers == c.Holders {
		return nil
	}
	return c
}

// fewestOverHalf is 0 if there is no weight.
func fewestOverHalf(weights []game.Weight) int {
	var total, sum game.Weight
	sizes, order := make([]float64, len(weights)), make([]int, len(weights))
	for i, weight := range weights {
		total, sizes[i], order[i] = total.Add(weight), weight.Float64(), i
	}
	slices.SortFunc(order, func(a, b int) int {
		// Exact weights are slow to compare, and only settle ties.
		if sizes[a] != sizes[b] {
			return cmp.Compare(sizes[b], sizes[a])
		}
		return weights[b].Cmp(weights[a])
	})
	for place, i := range order {
		sum = sum.Add(weights[i])
		if sum.Add(sum).Cmp(total) > 0 {
			return place + 1
		}
	}
	return 0
}

func (f finder) idle() Claim {
	if f.standing.Idle.Cmp(game.Weight{}) == 0 {
		return nil
	}
	return Idle{f.standing.Idle}
}
