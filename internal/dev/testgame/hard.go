package testgame

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/network"
)

// Family is a kind of game in which something rare or granular decides the power of the weakest voters.
// Its games are small enough for an exact engine.
type Family struct {
	Name string
	Draw func(random *rand.Rand) *game.Game
}

// Hard lists the families.
var Hard = []Family{
	{"ladder", func(random *rand.Rand) *game.Game {
		return &game.Game{Weights: ladder(random, 2+random.IntN(4), 60+random.IntN(200)), Abstain: seldom(random)}
	}},
	{"tier", func(random *rand.Rand) *game.Game {
		tier := slices.Repeat([]uint64{100 + random.Uint64N(200)}, 1+random.IntN(15))
		return &game.Game{Weights: aboveCrowd(tier, 60+random.IntN(200)), Abstain: seldom(random)}
	}},
	{"uneven", func(random *rand.Rand) *game.Game {
		large := make([]uint64, 2+random.IntN(6))
		for i := range large {
			large[i] = 50 + random.Uint64N(1000)
		}
		return &game.Game{Weights: aboveCrowd(large, 60+random.IntN(200)), Abstain: Pick(random, seldom(random), 0.9)}
	}},
	{"quorum", func(random *rand.Rand) *game.Game {
		rule := fmt.Sprintf("yes > 50%% of cast and %s >= %d%% of total", Pick(random, "yes", "cast"), Pick(random, 2, 4, 20, 60))
		return &game.Game{
			Weights: ladder(random, 1+random.IntN(3), 40+random.IntN(40)), Abstain: Pick(random, seldom(random), 0.5, 0.9),
			Rule: Must(game.ParseRule(rule)),
		}
	}},
	{"proxies", func(random *rand.Rand) *game.Game {
		weights := ladder(random, 1+random.IntN(2), 60+random.IntN(100))
		proxies := Pick(random, []int{0}, []int{0, 1, 2}, []int{2, 3, 4, 5})
		return &game.Game{Weights: weights, Network: Must(network.Proxy(len(weights), proxies)), Delegate: game.SameChance(seldom(random))}
	}},
	{"complete", func(random *rand.Rand) *game.Game {
		weights := ladder(random, 1+random.IntN(2), 20+random.IntN(20))
		return &game.Game{Weights: weights, Network: Must(network.Complete(len(weights))), Delegate: game.SameChance(Pick(random, seldom(random), 0.5))}
	}},
	{"sparse", func(random *rand.Rand) *game.Game {
		weights := ladder(random, 1+random.IntN(3), 9)
		return &game.Game{
			Weights: weights, Network: Network(random, len(weights), 4),
			Delegate: game.SameChance(Pick(random, seldom(random), 0.5)), Abstain: Pick(random, 0, seldom(random)),
		}
	}},
}

func seldom(random *rand.Rand) float64 { return Pick(random, 0.1, 0.03, 0.01, 1e-3, 1e-5) }

// ladder puts large holders, each about twice the next, above a crowd that the least of them can nearly outvote.
func ladder(random *rand.Rand, rungs, crowd int) []game.Weight {
	large := []uint64{uint64(crowd/2 + random.IntN(crowd))}
	for len(large) < rungs {
		large = slices.Insert(large, 0, 2*large[0]+random.Uint64N(large[0]/2))
	}
	return aboveCrowd(large, crowd)
}

func aboveCrowd(large []uint64, crowd int) []game.Weight {
	return game.Whole(append(large, slices.Repeat([]uint64{1}, crowd)...)...)
}
