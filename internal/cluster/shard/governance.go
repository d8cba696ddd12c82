package shard

import (
	"cmp"
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// hasGovernance reports whether a game has any part that version 1 cannot store.
func hasGovernance(g *game.Game) bool {
	return g.System != game.Liquid || !decimal.Number(g.Total).IsZero() || g.Lean != nil ||
		len(g.OwnAbstain)+len(g.OwnLean)+len(g.Assume) > 0 || model.GraphOf(g).HasUnequalArcs()
}

// governance writes those parts.
func (e encoder) governance(g *game.Game) {
	e.count(int(g.System))
	e.count(int(g.Undelegated))
	e.count(len(g.Delegations))
	shares := make([]game.Weight, len(g.Delegations))
	for i, d := range g.Delegations {
		e.count(d.From)
		e.count(d.To - game.Nobody)
		shares[i] = d.Share
	}
	e.weights(append(shares, g.Total))
	e.chances(g.OwnAbstain)
	e.flag(g.Lean != nil)
	if g.Lean != nil {
		e.chance(*g.Lean)
	}
	e.chances(g.OwnLean)
	e.count(len(g.Assume))
	for _, voter := range slices.Sorted(maps.Keys(g.Assume)) {
		e.count(voter)
		e.count(int(g.Assume[voter]))
	}
	arcs := model.GraphOf(g)
	e.flag(arcs.HasUnequalArcs())
	for voter := range arcs.Size() {
		for _, strength := range arcs.Strengths(voter) {
			e.chance(strength)
		}
	}
}

func (d *decoder) governance(g *game.Game) {
	voters := len(g.Weights)
	g.System, g.Undelegated = game.System(d.atMost(int(game.Split))), game.Undelegated(d.atMost(int(game.UndelegatedIdle)))
	for left := d.count(); left > 0 && d.err == nil; left-- {
		g.Delegations = append(g.Delegations, game.Delegation{From: d.atMost(voters - 1), To: d.atMost(voters) + game.Nobody})
	}
	shares := d.weights(len(g.Delegations) + 1)
	for i := range g.Delegations {
		g.Delegations[i].Share = shares[i]
	}
	g.Total, g.OwnAbstain = shares[len(shares)-1], d.chances(voters)
	if d.flag() {
		g.Lean = new(d.chance())
	}
	g.OwnLean, g.Assume = d.chances(voters), map[int]game.Vote{}
	for left := d.count(); left > 0 && d.err == nil; left-- {
		voter := d.atMost(voters - 1)
		g.Assume[voter] = game.Vote(d.atMost(int(game.No)))
	}
	if d.flag() {
		g.Network = d.strengths(model.GraphOf(g))
	}
}

func (d *decoder) strengths(plain *graph.Graph) *network.Network {
	var arcs []network.Arc
	var strengths []float64
	for from, to := range plain.Arcs() {
		if d.err != nil {
			return nil
		}
		arcs, strengths = append(arcs, network.Arc{From: from, To: to}), append(strengths, d.chance())
	}
	// Arcs that form a complete network were read back as one, whose neighbours do not ascend.
	slices.SortFunc(arcs, func(a, b network.Arc) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	weighted, err := network.Weighted(plain.Size(), arcs, strengths)
	d.require(err == nil)
	return weighted
}
