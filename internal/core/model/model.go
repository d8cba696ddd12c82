// Package model is the form of a game that engines work on, and the contract that they fulfil.
package model

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Game is a validated game with every chance worked out. Engines share it and must not change it.
//
// A system of observed delegation has been reduced to weights and arcs: Rule weighs what each voter's
// own ballot takes, and only followers have arcs. What that cannot express is in Parcels.
type Game struct {
	Size  int
	Graph *graph.Graph
	// Each voter's chances to delegate, to abstain, and to vote yes and no. They sum to 1. Yes equals No
	// unless the game has the trait Lean or Assumption.
	Delegate, Abstain, Yes, No []float64
	// Assumed marks the voters whose one choice is certain, even for Shapley. It is nil if there are none.
	// An engine may give them any value, since they are reported to have no power.
	Assumed []bool
	// Parcels is nil unless the game has the trait SplitFollowers.
	Parcels *Parcels
	// MustDelegate makes a delegator critical only while one proxy votes yes and another no.
	MustDelegate bool
	// Exactly one of Rule and Accept is set.
	Rule   *rule.Bound
	Accept func(votes []game.Vote) bool
	// Apart is nil unless the game has the trait Refusals. Accept then decides, and heeds the pairs.
	Apart *Apart
	// Bloc is nil unless the game has blocs. It gives each voter's, numbered from 0 in the order of their
	// first members. Blocs change no outcome, so they are no trait: only the tasks that ask for them see them.
	Bloc []int
	// ID names a voter, for messages.
	ID func(voter int) string

	unlikeAbstention bool
	// written and electorate are what Rule was bound from.
	written    rule.Rule
	electorate rule.Electorate
}

// ArcChance is the chance that a voter delegates to the one at a position in Graph.Neighbours.
// It does not apply to a split follower.
func (g *Game) ArcChance(voter, position int) float64 {
	return g.Graph.Part(g.Delegate[voter], voter, position)
}

// ChanceToVote is the chance that a voter casts yes or no themselves.
func (g *Game) ChanceToVote(voter int) float64 { return min(g.Yes[voter]+g.No[voter], 1) }

// IsAssumed reports whether a voter's choice is certain by assumption.
func (g *Game) IsAssumed(voter int) bool { return g.Assumed != nil && g.Assumed[voter] }

// For returns the game on which a task is defined. Only the power depends on a lean: Shapley averages
// over all leanings, and the other tasks count coalitions.
func (g *Game) For(task Task) *Game {
	if task == Power || !g.leans() {
		return g
	}
	fair := *g
	fair.Yes, fair.No = slices.Clone(g.Yes), slices.Clone(g.No)
	for voter := range g.Size {
		if !g.IsAssumed(voter) {
			half := (g.Yes[voter] + g.No[voter]) / 2
			fair.Yes[voter], fair.No[voter] = half, half
		}
	}
	return &fair
}

func (g *Game) leans() bool {
	for voter, yes := range g.Yes {
		if yes != g.No[voter] && !g.IsAssumed(voter) {
			return true
		}
	}
	return false
}

// Delegates reports whether anyone ever delegates.
func (g *Game) Delegates() bool { return slices.ContainsFunc(g.Delegate, isPositive) }

// Abstains reports whether anyone ever chooses to abstain.
func (g *Game) Abstains() bool { return slices.ContainsFunc(g.Abstain, isPositive) }

// HasFixedDelegations reports whether no delegation is left to chance.
func (g *Game) HasFixedDelegations() bool {
	for voter, chance := range g.Delegate {
		if chance > 0 && (chance < 1 || g.Graph.OutDegree(voter) > 1 && g.Parcels == nil) {
			return false
		}
	}
	return true
}

// Chains resolves the delegations of a game that HasFixedDelegations, and no Parcels.
func (g *Game) Chains() *chain.Chains {
	return chain.Follow(g.Size, func(voter int) int32 {
		if g.Delegate[voter] == 0 {
			return chain.Nobody
		}
		return g.Graph.Neighbours(voter)[0]
	})
}

func isPositive(chance float64) bool { return chance > 0 }
