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
type Game struct {
	Size  int
	Graph *graph.Graph
	// Each voter's chances to delegate, to abstain, and to vote yes (which equals that to vote no).
	Delegate, Abstain, Vote []float64
	// MustDelegate makes a delegator critical only while one proxy votes yes and another no.
	MustDelegate bool

	// Exactly one of Rule and Accept is set.
	Rule   *rule.Bound
	Accept func(votes []game.Vote) bool

	// ID names a voter, for messages.
	ID func(voter int) string
}

// Compile validates a game and prepares it for the engines.
func Compile(source *game.Game) (*Game, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	n := len(source.Weights)
	g := &Game{
		Size: n, Graph: GraphOf(source), MustDelegate: source.MustDelegate, Accept: source.Accept, ID: source.ID,
		Delegate: make([]float64, n), Abstain: make([]float64, n), Vote: make([]float64, n),
	}
	for i := range n {
		g.Delegate[i] = ChanceToDelegate(source, i, g.Graph.OutDegree(i))
		g.Abstain[i] = (1 - g.Delegate[i]) * source.Abstain
		g.Vote[i] = (1 - g.Delegate[i]) * (1 - source.Abstain) / 2
	}
	if g.Accept != nil {
		return g, nil
	}
	var err error
	if g.Rule, err = rule.Rule(source.Rule).Bind(rule.ElectorateOf(source.Weights, source.Columns)); err != nil {
		return nil, err
	}
	return g, nil
}

// GraphOf returns the game's network in its internal form, never nil.
func GraphOf(source *game.Game) *graph.Graph {
	if source.Network == nil {
		return graph.NewEmpty(len(source.Weights))
	}
	return (*graph.Graph)(source.Network)
}

// ChanceToDelegate is that of a voter who has so many neighbours.
func ChanceToDelegate(source *game.Game, voter, degree int) float64 {
	own, hasOwn := source.OwnChance[voter]
	switch {
	case degree == 0:
		return 0
	case source.MustDelegate:
		return 1
	case hasOwn:
		return own
	case source.Delegate != nil:
		return source.Delegate(degree)
	}
	return float64(degree) / float64(degree+2)
}

// Delegates reports whether anyone ever delegates.
func (g *Game) Delegates() bool { return slices.ContainsFunc(g.Delegate, isPositive) }

// Abstains reports whether anyone ever chooses to abstain.
func (g *Game) Abstains() bool { return slices.ContainsFunc(g.Abstain, isPositive) }

// HasFixedDelegations reports whether no delegation is left to chance.
func (g *Game) HasFixedDelegations() bool {
	for voter, chance := range g.Delegate {
		if chance > 0 && (chance < 1 || g.Graph.OutDegree(voter) > 1) {
			return false
		}
	}
	return true
}

// Chains resolves the delegations of a game that HasFixedDelegations.
func (g *Game) Chains() *chain.Chains {
	return chain.Follow(g.Size, func(voter int) int32 {
		if g.Delegate[voter] == 0 {
			return chain.Nobody
		}
		return g.Graph.Neighbours(voter)[0]
	})
}

func isPositive(chance float64) bool { return chance > 0 }
