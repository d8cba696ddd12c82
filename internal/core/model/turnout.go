package model

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Turnout is rule.Full where all weight is proved to end at yes or no.
func (g *Game) Turnout() rule.Turnout {
	switch {
	case g.Abstains():
		return rule.Partial
	case g.isOneHop() || g.Graph.Shape() == graph.Layered:
		return rule.Full
	case g.HasFixedDelegations() && len(g.Chains().Cycles) == 0:
		return rule.Full
	}
	return rule.Partial
}

// isOneHop reports whether nobody who may be delegated to ever delegates.
func (g *Game) isOneHop() bool {
	if !g.Delegates() {
		return true
	}
	for voter, followers := range g.Graph.InDegrees() {
		if followers > 0 && g.Delegate[voter] > 0 {
			return false
		}
	}
	return true
}

// Expected returns the mean weights at yes and no in each of the Rule's columns. Where chains of random
// delegations may run into cycles, it gives upper bounds.
func (g *Game) Expected() []rule.Expected {
	yes, isExact := g.finalChances(g.Yes)
	no, _ := g.finalChances(g.No)
	inProportion := g.leanAlike()
	expected := make([]rule.Expected, len(g.Rule.Columns))
	for at, column := range g.Rule.Columns {
		e := rule.Expected{AtMost: !isExact, InProportion: inProportion}
		for voter := range g.Size {
			e.Yes, e.No = e.Yes+yes[voter]*column.Float(voter), e.No+no[voter]*column.Float(voter)
		}
		expected[at] = e
	}
	return expected
}

// leanAlike reports whether all direct votes are yes with the same chance, but for rounding.
func (g *Game) leanAlike() bool {
	low, high := 1.0, 0.0
	for voter, yes := range g.Yes {
		if votes := yes + g.No[voter]; votes > 0 {
			low, high = min(low, yes/votes), max(high, yes/votes)
		}
	}
	return high-low < 1e-12
}

// mostWalkedArcs keeps a note from walking the unstored arcs of a large proxy network.
const mostWalkedArcs = 1e8

// finalChances returns the share of each voter's weight that is expected to end at one vote, given
// the chances to cast it directly, or else an upper bound.
func (g *Game) finalChances(direct []float64) (final []float64, isExact bool) {
	final = slices.Clone(direct)
	switch {
	case g.isOneHop() && g.Graph.ArcCount() <= mostWalkedArcs:
		for voter, chance := range g.Delegate {
			for at := 0; chance > 0 && at < g.Graph.OutDegree(voter); at++ {
				final[voter] += g.expectedPart(voter, at) * direct[g.Graph.Neighbours(voter)[at]]
			}
		}
		return final, true
	case g.HasFixedDelegations():
		chains := g.Chains()
		for voter := range final {
			if chains.Votes(voter) {
				final[voter] = direct[chains.Root[voter]]
			}
		}
		return final, true
	}
	// A chain ends at someone who does not delegate, and so at the vote with at most the best of their odds.
	best := 0.0
	for voter, chance := range g.Delegate {
		if chance < 1 {
			best = max(best, direct[voter]/(1-chance))
		}
	}
	for voter, chance := range g.Delegate {
		final[voter] += chance * best
	}
	return final, false
}

// expectedPart is the mean share of a voter's weight that follows the neighbour at a position.
func (g *Game) expectedPart(voter, position int) float64 {
	column := g.Rule.Columns[0]
	if !g.IsSplit(voter) || column.IsZero(voter) {
		return g.ArcChance(voter, position)
	}
	return g.Delegate[voter] * column.Parts.Float(int(g.Parcels.Start[voter])+position) / column.Float(voter)
}
