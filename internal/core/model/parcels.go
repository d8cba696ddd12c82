package model

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Parcels lists the parcels of the split followers: voters who, when they delegate, leave a part of
// their weight with each of several delegates. When they vote or abstain, all of it goes with them.
//
// In a game with Parcels the rule is on one column, nobody follows a follower, and no delegate
// delegates. A follower with one delegate has a plain arc and no parcel.
type Parcels struct {
	// Voter i has the parcels numbered from Start[i] up to Start[i+1], by ascending Delegate.
	// Rule.Columns[0].Parts has their weights under the same numbers. The exact ones sum to the voter's.
	Start, Delegate []int32
}

// IsSplit reports whether a voter is a split follower.
func (g *Game) IsSplit(voter int) bool {
	return g.Parcels != nil && g.Parcels.Start[voter] < g.Parcels.Start[voter+1]
}

// Given returns the game without Parcels in which it is settled which split followers follow. Those
// who do have handed their weight to their delegates, and the others never delegate.
func (g *Game) Given(follows func(voter int) bool) (*Game, error) {
	given := g.withOwnChances()
	weights := make([]decimal.Number, g.Size)
	var arcs graph.Builder
	for voter := range weights {
		if g.Delegate[voter] > 0 {
			arcs.Add(int32(voter), g.Graph.Neighbours(voter)[0])
		}
		if g.IsSplit(voter) && follows(voter) {
			// The weightless follower stays in the game, so that voters keep their numbers.
			given.setDelegate(voter, 1)
			for p := g.Parcels.Start[voter]; p < g.Parcels.Start[voter+1]; p++ {
				weights[g.Parcels.Delegate[p]] = weights[g.Parcels.Delegate[p]].Add(g.electorate.Parts[p])
			}
			continue
		}
		if g.IsSplit(voter) {
			given.setDelegate(voter, 0)
		}
		weights[voter] = weights[voter].Add(g.electorate.Main(voter))
	}
	given.Graph, _ = arcs.Build(g.Size)
	given.Parcels, given.electorate = nil, rule.ElectorateOf(weights, nil)
	given.electorate.Total = g.electorate.Total
	return given, given.bind()
}

func (g *Game) withOwnChances() *Game {
	copied := *g
	copied.Delegate, copied.Abstain = slices.Clone(g.Delegate), slices.Clone(g.Abstain)
	copied.Yes, copied.No = slices.Clone(g.Yes), slices.Clone(g.No)
	return &copied
}

// setDelegate changes a follower's chance to delegate, and keeps the odds of their other choices.
// One who never had another choice takes those of another voter, which adds no trait to the game.
func (g *Game) setDelegate(voter int, chance float64) {
	like := voter
	if g.Delegate[voter] == 1 {
		like = g.firstFreeVoter()
	}
	abstain, yes, no := 0.0, 0.5, 0.5
	if like >= 0 {
		direct := 1 - g.Delegate[like]
		abstain, yes, no = g.Abstain[like]/direct, g.Yes[like]/direct, g.No[like]/direct
	}
	g.Delegate[voter], g.Abstain[voter], g.Yes[voter], g.No[voter] = chance, (1-chance)*abstain, (1-chance)*yes, (1-chance)*no
}

// firstFreeVoter returns one who may vote directly and is not Assumed, or -1.
func (g *Game) firstFreeVoter() int {
	for voter, chance := range g.Delegate {
		if chance < 1 && !g.IsAssumed(voter) {
			return voter
		}
	}
	return -1
}
