package game

import (
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

func (g *Game) validateApart() error {
	for _, pair := range g.Apart {
		if min(pair[0], pair[1]) < 0 || max(pair[0], pair[1]) >= len(g.Weights) {
			return problem.New("the pair of %d and %d leaves the game", pair[0], pair[1]).Hint("number the voters from 0 to %d", len(g.Weights)-1).For("apart")
		}
		if pair[0] == pair[1] {
			return problem.New("voter %q cannot refuse to act with themselves", problem.Clip(g.ID(pair[0]))).Hint("name two different voters").For("apart")
		}
	}
	if len(g.Apart) == 0 {
		return nil
	}
	if conflict := g.conflictWithApart(); conflict != "" {
		return problem.New("%s does not go with %s", problem.Option("apart"), conflict).Hint("leave out one of the two").For("apart")
	}
	return nil
}

// conflictWithApart names what the game has that leaves refusals undefined, if anything.
func (g *Game) conflictWithApart() string {
	abstains := g.Abstain > 0 && len(g.OwnAbstain) < len(g.Weights)
	for _, chance := range g.OwnAbstain {
		abstains = abstains || chance > 0
	}
	switch {
	case g.System != Liquid || g.Network != nil && (*graph.Graph)(g.Network).ArcCount() > 0:
		return "delegation"
	case abstains || slices.Contains(slices.Collect(maps.Values(g.Assume)), Abstain):
		return "abstention"
	case g.Accept != nil:
		return "a rule given as a function"
	}
	return ""
}
