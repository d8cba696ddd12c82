package quorum

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// drawRule draws a rule on two scores.
func drawRule(random *rand.Rand) game.Rule {
	majority := testgame.Pick(random, "yes > no", "yes > no", "yes >= 1/2 of cast", "yes > 2/3 of cast", "yes >= 60% of cast")
	share := testgame.Pick(random, 1, 4, 4, 10, 20, 33, 45, 60)
	return testgame.Must(game.ParseRule(testgame.Pick(random,
		fmt.Sprintf("%s and yes >= %d%% of total", majority, share),
		fmt.Sprintf("%s and yes >= %d%% of total", majority, share),
		fmt.Sprintf("%s and cast >= %d%% of total", majority, share),
		fmt.Sprintf("%s or yes >= %d%% of total", majority, share),
		fmt.Sprintf("%s and yes(voters) > 1/2 of cast", majority),
		fmt.Sprintf("%s and cast(voters) >= %d%% of total", majority, share),
		fmt.Sprintf("%s or yes(voters) >= %d%% of total", majority, share),
		fmt.Sprintf("yes >= %d%% of total and no < 1/5 of total", share),
		"yes(voters) >= 55% of total and yes >= 65% of total or yes(voters) >= 85% of total",
	)))
}

// direct draws a game without delegation.
func direct(random *rand.Rand, voters int, weight func(voter int) uint64) *game.Game {
	g := &game.Game{Rule: drawRule(random), Abstain: testgame.Pick(random, 0, 0.01, 0.1, 0.3, 0.5, 0.8, 0.9, 0.97)}
	for voter := range voters {
		g.Weights = append(g.Weights, game.Whole(weight(voter))...)
	}
	return g
}

// draw adds, now and then, fixed delegations with chains and cycles, and voters who differ.
func draw(random *rand.Rand, voters int, weight func(voter int) uint64) *game.Game {
	g := direct(random, voters, weight)
	if random.IntN(3) == 0 {
		var arcs []network.Arc
		for from := range voters {
			if to := random.IntN(1 + random.IntN(voters)); to != from && random.IntN(2) == 0 {
				arcs = append(arcs, network.Arc{From: from, To: to})
			}
		}
		g.Network, g.Delegate = testgame.Must(network.New(voters, arcs)), game.SameChance(1)
	}
	if random.IntN(3) == 0 {
		testgame.Unlike(random, g)
	}
	return g
}

// shapes lists families of games that strain the sums, each with its source of exact answers, or nil for byWindows,
// and the least share of them that must be answered.
var shapes = []struct {
	name  string
	floor float64
	exact func(context.Context, *model.Game) *model.Answer
	draw  func(random *rand.Rand) *game.Game
}{
	{"by rank", 0.7, byConvolution, func(random *rand.Rand) *game.Game {
		top, decay := 20+300*random.Float64(), 0.5+random.Float64()
		return draw(random, 20+random.IntN(100), func(voter int) uint64 { return 1 + uint64(top*math.Pow(float64(voter+1), -decay)) })
	}},
	{"equal or in tiers", 0.7, byConvolution, func(random *rand.Rand) *game.Game {
		tiers := []uint64{1, 1 + random.Uint64N(4), 1 + random.Uint64N(12)}[random.IntN(3):]
		return draw(random, 30+random.IntN(400), func(voter int) uint64 { return testgame.Pick(random, tiers...) })
	}},
	{"dominant holders", 0.7, byConvolution, func(random *rand.Rand) *game.Game {
		dominant := 1 + random.IntN(5)
		return draw(random, 30+random.IntN(150), func(voter int) uint64 {
			if voter < dominant {
				return 50 * (1 + random.Uint64N(6))
			}
			return 1 + random.Uint64N(2)
		})
	}},
	{"a lattice and a few", 0.5, byConvolution, func(random *rand.Rand) *game.Game {
		step, few := 2+random.Uint64N(12), 1+random.IntN(4)
		return draw(random, 30+random.IntN(100), func(voter int) uint64 {
			if voter < few {
				return 1 + random.Uint64N(step)
			}
			return step * (1 + random.Uint64N(3))
		})
	}},
	{"weight and heads", 0.7, byConvolution, func(random *rand.Rand) *game.Game {
		least, spread := testgame.Pick[uint64](random, 1, 1, 30), testgame.Pick(random, 0.3, 1, 1.5)
		g := draw(random, 20+random.IntN(40), func(int) uint64 { return least + uint64(20*math.Exp(spread*random.NormFloat64())) })
		g.Abstain, g.OwnAbstain = 0, nil
		return g
	}},
	{"a low quorum and few who turn out", 0.3, byConvolution, func(random *rand.Rand) *game.Game {
		g := direct(random, 15+random.IntN(30), func(int) uint64 { return 1 + uint64(6*math.Exp(1.5*random.NormFloat64())) })
		g.Abstain, g.Lean = testgame.Pick(random, 0.7, 0.9, 0.97), new(testgame.Pick(random, 0.5, 0.9))
		g.Rule = testgame.Must(game.ParseRule(fmt.Sprintf("yes > no and yes >= %d%% of total", 2+random.IntN(20))))
		return g
	}},
	{"founders with followers", 0.7, byList, func(random *rand.Rand) *game.Game {
		size, founders := testgame.Pick[uint64](random, 1000, 1e9), 1+random.IntN(4)
		return draw(random, 8+random.IntN(3), func(voter int) uint64 {
			if voter < founders {
				return size * (1 + random.Uint64N(3))
			}
			return random.Uint64N(9)
		})
	}},
	{"few and unrelated", 0, byList, func(random *rand.Rand) *game.Game {
		spread := testgame.Pick(random, 0.3, 1, 3)
		return draw(random, 8+random.IntN(3), func(int) uint64 { return 1 + uint64(1e9*math.Exp(spread*random.NormFloat64())) })
	}},
	{"large tiers above dust", 0.7, nil, func(random *rand.Rand) *game.Game {
		size := testgame.Pick[uint64](random, 100, 1e4, 1e9)
		tiers, voters := []uint64{size + random.Uint64N(size), size + random.Uint64N(size)}, 8+random.IntN(8)
		return direct(random, voters+2, func(voter int) uint64 {
			if voter >= voters {
				return 1
			}
			return tiers[voter%2]
		})
	}},
	{"founders above a crowd", 0.7, nil, func(random *rand.Rand) *game.Game {
		size, founders, unrelated := testgame.Pick[uint64](random, 100, 1e4, 1e9), 1+random.IntN(4), random.Uint64N(2)
		return direct(random, founders+10+random.IntN(15), func(voter int) uint64 {
			if voter < founders {
				return size*(1+random.Uint64N(4)) + unrelated*random.Uint64N(size)
			}
			return 1
		})
	}},
}
