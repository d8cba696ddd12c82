package fourier

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/exact"
	"github.com/liquidpower/liquidpower/network"
)

// someProxyGame draws uneven or equal weights, a lattice, dominant delegators, heavy proxies, leans and far quotas.
func someProxyGame(random *rand.Rand) *game.Game {
	voters, proxies := testgame.Pick(random, 12, 30, 80, 200), 1+random.IntN(8)
	spread, step := testgame.Pick(random, 0, 2.0, 4.0), testgame.Pick[uint64](random, 1, 1, 5)
	weights := make([]uint64, voters)
	for i := range weights {
		weights[i] = step * uint64(math.Exp(spread*random.Float64()))
	}
	for range random.IntN(4) {
		weights[random.IntN(proxies)] = random.Uint64N(uint64(10 * voters))
	}
	for range random.IntN(3) {
		weights[proxies+random.IntN(voters-proxies)] = random.Uint64N(uint64(10 * voters))
	}
	order := make([]int, proxies)
	for i := range order {
		order[i] = i
	}
	return &game.Game{
		Weights: game.Whole(weights...), Network: testgame.Must(network.Proxy(voters, order)),
		Rule:     testgame.Must(game.Quota(testgame.Pick(random, "1/2", "1/2", "2/3", "9/10", "1/10"))),
		Delegate: game.SameChance(testgame.Pick(random, 0.5, 0.5, 0.02, 0.9, 1)), Lean: new(testgame.Pick(random, 0.5, 0.5, 0.3, 0.8)),
	}
}

// withLargeWeights returns one game twice: as it is, and with weights beyond 64 bits whose noise decides nothing.
func withLargeWeights(random *rand.Rand, source *game.Game) (small, large *model.Game) {
	source.Rule = testgame.Must(game.Quota("0.6180339887")) // no sum comes near a tie
	small = testgame.Compiled(source)
	scaled := *source
	scaled.Weights = slices.Clone(source.Weights)
	for i, units := range small.Rule.Columns[0].Units {
		if units > 0 {
			scaled.Weights[i] = testgame.Must(game.ParseWeight(fmt.Sprintf("%d%024d", units, random.IntN(1e9))))
		}
	}
	return small, testgame.Compiled(&scaled)
}

func TestProxyNetworksAgreeWithTheExactEngine(t *testing.T) {
	const games = 30
	oracle := exact.Engines[slices.IndexFunc(exact.Engines, func(e model.Engine) bool { return e.Name == "proxy" })]
	request, precise := model.Request{Task: model.Power, Threads: 1, Progress: func(float64) {}}, 0
	for seed := range games {
		random := testgame.Seeded(seed)
		source := someProxyGame(random)
		small := testgame.Compiled(source)
		g := small
		if seed%3 == 0 {
			small, g = withLargeWeights(random, source)
		}
		if _, offered := Engine.Offer(g, request); !offered {
			t.Fatalf("seed %d is turned down", seed)
		}
		got, err := Engine.Run(t.Context(), g, request)
		if _, declined := errors.AsType[*model.Declined](err); declined {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		want := testgame.Must(oracle.Run(t.Context(), small, request))
		truths := append(want.Values, want.Accept)
		for i, e := range append(got.Values, got.Accept) {
			const rounding = 1e-11
			if truth := truths[i].Value; truth.Times(1+rounding).Less(e.Low) || e.High.Less(truth.Times(1-rounding)) {
				t.Errorf("seed %d, entry %d: %v to %v misses %v", seed, i, e.Low.Float64(), e.High.Float64(), truth.Float64())
				break
			}
		}
		if rough(got.Values, roughError) == nil {
			precise++
		}
	}
	if precise < games*4/5 {
		t.Errorf("only %d of %d games give every voter four digits", precise, games)
	}
}
