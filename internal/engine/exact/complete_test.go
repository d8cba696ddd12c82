package exact

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func completeGameOf(weights []game.Weight, delegate float64) *game.Game {
	return &game.Game{Weights: weights, Network: testgame.Must(network.Complete(len(weights))), Delegate: game.SameChance(delegate)}
}

func randomCompleteGame(random *rand.Rand, voters int) *game.Game {
	source := completeGameOf(testgame.Weights(random, voters, false), testgame.Pick(random, 0, 1e-13, 0.3, 0.5, 0.9, 1-1e-9, 1))
	source.Abstain, source.Rule = testgame.Pick(random, 0, 0, 0, 0.25, 0.25, 1), testgame.OneColumnRule(random)
	if random.IntN(10) == 0 {
		source.Rule = ruleOf("yes > 0.6000000000000000001 of cast")
	}
	return source
}

func TestCompleteFollowsTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(400) {
		expectDefinition(t, seed, completeEngine, testgame.Compiled(randomCompleteGame(testgame.Seeded(seed), 2+seed%4)))
	}
}

func TestCompleteAgreesWithSubsets(t *testing.T) {
	for seed := range 40 {
		g, what := testgame.Compiled(randomCompleteGame(testgame.Seeded(seed), 10)), fmt.Sprint("seed ", seed)
		expectSame(t, what, solve(t, completeEngine, g, withSides), solve(t, subsetsEngine, g, withSides))
		expectSame(t, what, solve(t, completeEngine, g, shapley), solve(t, subsetsEngine, g, shapley))
	}
}

func BenchmarkComplete(b *testing.B) {
	mixed := repeated(50, 1, 30, 2, 20, 5)
	quorum := completeGameOf(mixed, 0.9)
	quorum.Rule = ruleOf("yes > 1/2 of cast and cast >= 1/2 of total")
	benchmark(b, "100-equal", completeEngine, completeGameOf(repeated(100, 1), 0.9), powerAlone)
	benchmark(b, "100", completeEngine, completeGameOf(mixed, 0.9), powerAlone)
	benchmark(b, "100-quorum", completeEngine, quorum, powerAlone)
	benchmark(b, "100-shapley", completeEngine, completeGameOf(mixed, 0.9), shapley)
	benchmark(b, "100-up-to-20", completeEngine, completeGameOf(upTo(20, 100), 0.9), powerAlone)
	benchmark(b, "300", completeEngine, completeGameOf(repeated(150, 1, 90, 2, 60, 5), 0.9), powerAlone)
	benchmark(b, "1000", completeEngine, completeGameOf(repeated(950, 1, 30, 2, 20, 5), 0.9), powerAlone)
	benchmark(b, "1000-equal-shapley", completeEngine, completeGameOf(repeated(1000, 1), 0.9), shapley)
	benchmark(b, "10000-equal", completeEngine, completeGameOf(repeated(10_000, 1), 0.9), powerAlone)
	benchmark(b, "100000-equal", completeEngine, completeGameOf(repeated(100_000, 1), 0.9), powerAlone)
}
