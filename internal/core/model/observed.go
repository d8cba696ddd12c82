package model

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Carriage says where observed delegations put the weight when all followers follow, and all others vote.
type Carriage struct {
	// Carries is the weight that takes each voter's ballot when they vote.
	Carries []game.Weight
	// Follows marks the followers. What they carry is also in their delegates' Carries, or else in Idle.
	Follows []bool
	// Idle is the weight that takes nobody's ballot: undelegated under a system, and in or behind a cycle under Liquid.
	Idle game.Weight
}

// CarriageOf reads the arcs of a game under Liquid as observed delegations, and is empty if someone has several.
func CarriageOf(source *game.Game) Carriage {
	if source.System == game.Liquid {
		return carriageAlongChains(source)
	}
	holdings := HoldingsOf(source)
	c := Carriage{make([]game.Weight, len(source.Weights)), make([]bool, len(source.Weights)), game.Weight(holdings.Idle)}
	for voter, weight := range holdings.Carries() {
		c.Carries[voter], c.Follows[voter] = game.Weight(weight), holdings.IsFollower(voter)
	}
	return c
}

func carriageAlongChains(source *game.Game) (c Carriage) {
	arcs := GraphOf(source)
	for voter := range arcs.Size() {
		if arcs.OutDegree(voter) > 1 {
			return c
		}
	}
	chains := chain.Follow(arcs.Size(), func(voter int) int32 {
		if arcs.OutDegree(voter) == 0 {
			return chain.Nobody
		}
		return arcs.Neighbours(voter)[0]
	})
	c.Carries = chain.Carried(chains, func(voter int) game.Weight { return source.Weights[voter] }, game.Weight.Add)
	c.Follows = make([]bool, arcs.Size())
	for voter, delegate := range chains.Delegate {
		c.Follows[voter] = delegate != chain.Nobody
	}
	for _, cycle := range chains.Cycles {
		c.Idle = c.Idle.Add(c.Carries[cycle[0]])
	}
	return c
}

// Carries returns the weight that takes each voter's ballot when they vote and their followers follow.
// Under Liquid, whose arcs it reads as observed delegations, it is nil if someone has several.
func Carries(source *game.Game) []game.Weight { return CarriageOf(source).Carries }

// ShownGraph is the network that a reader is shown. Under a system, where GraphOf is empty, it has an
// arc for each delegation to another voter that the system keeps.
func ShownGraph(source *game.Game) *graph.Graph {
	if source.System == game.Liquid {
		return GraphOf(source)
	}
	var dropped []int
	if source.System == game.Split {
		dropped = HoldingsOf(source).Dropped
	}
	var arcs graph.Builder
	for number, row := range source.Delegations {
		if _, isDropped := slices.BinarySearch(dropped, number); !isDropped && row.To != game.Nobody {
			arcs.Add(int32(row.From), int32(row.To))
		}
	}
	shown, _ := arcs.Build(len(source.Weights))
	return shown
}
