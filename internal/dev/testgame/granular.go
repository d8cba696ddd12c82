package testgame

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/liquidpower/liquidpower/game"
)

// Granular lists families without delegation whose sums are too coarse, or too regular, to be taken for smooth.
var Granular = []Family{
	{"tiers", func(random *rand.Rand) *game.Game {
		var weights []uint64
		for range 2 + random.IntN(3) {
			weights = append(weights, slices.Repeat([]uint64{500 + random.Uint64N(4000)}, 10+random.IntN(80))...)
		}
		return withLightVoter(random, weights)
	}},
	{"near lattice", func(random *rand.Rand) *game.Game {
		step, noise := Pick[uint64](random, 100, 500, 1000), Pick[uint64](random, 1, 2, 5)
		return withLightVoter(random, drawn(40+random.IntN(40), func() uint64 { return step*(1+random.Uint64N(20)) + random.Uint64N(noise) }))
	}},
	{"two lattices", func(random *rand.Rand) *game.Game {
		a, b := 500+random.Uint64N(2000), 500+random.Uint64N(2000)
		return withLightVoter(random, drawn(40+random.IntN(60), func() uint64 { return a*random.Uint64N(4) + b*(1+random.Uint64N(3)) }))
	}},
	{"many scales", func(random *rand.Rand) *game.Game {
		return withLightVoter(random, drawn(40+random.IntN(120), func() uint64 { return uint64(math.Pow(10, 4.7*random.Float64())) }))
	}},
	{"rungs", func(random *rand.Rand) *game.Game {
		weights := drawn(40+random.IntN(100), func() uint64 { return 1 + random.Uint64N(20) })
		for rung, ratio := 100+1000*random.Float64(), Pick(random, 1.3, 1.618, 2, 3); rung < 1e5; rung *= ratio {
			weights = append(weights, uint64(rung))
		}
		return withLightVoter(random, weights)
	}},
	{"few and large", func(random *rand.Rand) *game.Game {
		weights := drawn(34+random.IntN(4), func() uint64 { return 1 + random.Uint64N(1e12) })
		return &game.Game{Weights: game.Whole(append(weights, uint64(math.Pow(10, 9*random.Float64())))...), Rule: someQuota(random)}
	}},
}

func drawn(count int, weight func() uint64) []uint64 {
	weights := make([]uint64, count)
	for i := range weights {
		weights[i] = weight()
	}
	return weights
}

func someQuota(random *rand.Rand) game.Rule {
	return Must(game.Quota(Pick(random, "1/2", "1/2", "1/2", "2/3", "3/4", "4/5")))
}

// withLightVoter also draws the quota, and how the voters abstain and lean.
func withLightVoter(random *rand.Rand, weights []uint64) *game.Game {
	return &game.Game{
		Weights: game.Whole(append(weights, Pick(random, 1, 1+random.Uint64N(50)))...), Rule: someQuota(random),
		Abstain: Pick(random, 0, 0, 0, seldom(random), 0.5, 0.9, 0.99), Lean: new(Pick(random, 0.5, 0.5, 0.5, 0.2, 0.6, 0.9)),
	}
}
