package testgame

import (
	"math/rand/v2"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// Unlike gives a game any of: a lean, each voter's own lean and chance to abstain, assumed votes, arcs
// of unequal strength, and idle weight. Chances of 0 and 1 are among them.
func Unlike(random *rand.Rand, g *game.Game) {
	own := func(chances ...float64) map[int]float64 {
		picked := map[int]float64{}
		for voter := range g.Weights {
			if random.IntN(4) > 0 {
				picked[voter] = Pick(random, chances...)
			}
		}
		return picked
	}
	if random.IntN(2) == 0 {
		g.OwnAbstain = own(0, 0.1, 0.5, 0.9, 0.3, 1)
	}
	switch random.IntN(4) {
	case 0:
		g.Lean = new(Pick(random, 0.1, 0.7, 0.4, 1))
	case 1:
		g.OwnLean = own(0, 0.2, 0.6, 0.95, 0.3, 1)
	}
	if random.IntN(3) == 0 && !g.MustDelegate {
		g.Assume = map[int]game.Vote{}
		for range 1 + random.IntN(2) {
			g.Assume[random.IntN(len(g.Weights))] = Pick(random, game.Yes, game.No, game.Abstain)
		}
	}
	if random.IntN(2) == 0 && g.Network != nil && !g.MustDelegate {
		g.Network = Strengthened(random, g.Network)
	}
	if random.IntN(4) == 0 {
		for _, weight := range g.Weights {
			g.Total = g.Total.Add(weight)
		}
		g.Total = g.Total.Add(game.Whole(1)[0])
		if _, err := model.Compile(g); err != nil {
			g.Total = game.Weight{}
		}
	}
}

// Strengthened returns the network with a random strength on each arc.
func Strengthened(random *rand.Rand, plain *network.Network) *network.Network {
	var arcs []network.Arc
	var strengths []float64
	for from, to := range plain.Arcs() {
		arcs, strengths = append(arcs, network.Arc{From: from, To: to}), append(strengths, Pick(random, 0.5, 1, 3, 20))
	}
	return Must(network.Weighted(plain.Size(), arcs, strengths))
}

// Observed draws a game under one of the given systems, with split stakes, chains, cycles, and rows to
// oneself and to nobody. Most rows go to the first few voters, so that the others are followers.
func Observed(random *rand.Rand, voters int, systems ...game.System) *game.Game {
	for {
		g := &game.Game{
			Weights: Weights(random, voters, random.IntN(6) == 0), System: Pick(random, systems...),
			Abstain: Pick(random, 0, 0, 0.25), Rule: OneColumnRule(random),
		}
		if g.System != game.Split {
			g.Undelegated = Pick(random, 0, 0, game.UndelegatedVotes, game.UndelegatedIdle)
		}
		if random.IntN(2) == 0 {
			g.Delegate = game.SameChance(Pick(random, 0, 0.3, 0.9))
		}
		for from := range voters {
			for range random.IntN(4) {
				to := Pick(random, 0, 0, 1, 1, random.IntN(max(voters/3, 1)), random.IntN(voters+1)-1)
				g.Delegations = append(g.Delegations, game.Delegation{From: from, To: to, Share: game.Whole(Pick[uint64](random, 0, 1, 1, 2, 3))[0]})
			}
		}
		// With much idle weight, some rules cannot pass.
		if _, err := model.Compile(g); err == nil {
			return g
		}
	}
}
