package testgame

import (
	"math/rand/v2"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// Varied draws a game of up to five voters. Each trait, and each shape that some engine needs, comes up
// often, alone and together with the others.
func Varied(random *rand.Rand) *game.Game {
	voters := 3 + random.IntN(3)
	g := Observed(random, voters, game.Snapshot, game.Cosmos)
	if random.IntN(5) > 0 {
		g = onNetwork(random, voters)
	}
	if random.IntN(2) == 0 {
		Unlike(random, g)
	} else if g.Network != nil && !g.MustDelegate {
		// Unlike seldom leaves a lean, or unequal arcs, as the only new trait.
		switch random.IntN(8) {
		case 0, 1:
			g.Lean = new(0.7)
		case 2:
			arcs := []network.Arc{{From: 0, To: 1}, {From: 2, To: 0}, {From: 2, To: 1}}
			g.Network, g.OwnChance = Must(network.Weighted(voters, arcs, []float64{1, 1, 3})), map[int]float64{0: 1, 2: 0}
		}
	}
	if random.IntN(2) == 0 {
		KeepApart(random, g, 1+random.IntN(3))
	}
	if random.IntN(2) == 0 {
		for range voters {
			g.Blocs = append(g.Blocs, Pick(random, "", "left", "left", "right"))
		}
	}
	return g
}

// KeepApart draws pairs who will not act together, and adds those that the game allows.
func KeepApart(random *rand.Rand, g *game.Game, pairs int) {
	for range pairs {
		before := g.Apart
		g.Apart = append(g.Apart, [2]int(random.Perm(len(g.Weights))))
		if _, err := model.Compile(g); err != nil {
			g.Apart = before
		}
	}
}

func onNetwork(random *rand.Rand, voters int) *game.Game {
	g := Random(random, voters)
	switch random.IntN(8) {
	case 0, 1, 2:
		g.Network = nil
	case 3:
		g.Network, g.OwnChance = Must(network.Complete(voters)), nil
	case 4:
		g.Network, g.MustDelegate = Must(network.Proxy(voters, Pick(random, []int{0}, []int{0, 2}))), random.IntN(2) == 0
	case 5:
		g.Network, g.Delegate, g.OwnChance = Network(random, voters, 1), game.SameChance(Pick(random, 1, 1, 0.5)), nil
	}
	switch random.IntN(8) {
	case 0:
		g.Weights, g.Rule = game.Whole([]uint64{3, 1, 2, 1, 5}[:voters]...), Must(game.Quota("1"))
	case 1:
		g.Accept, g.Rule = firstHasVeto, game.Rule{}
	}
	return g
}

// firstHasVeto passes a proposal on two yes votes, unless the first voter votes no.
func firstHasVeto(votes []game.Vote) bool {
	ayes := 0
	for _, vote := range votes {
		if vote == game.Yes {
			ayes++
		}
	}
	return ayes >= 2 && votes[0] != game.No
}
