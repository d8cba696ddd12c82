package exact

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func randomProxyGame(random *rand.Rand, voters, proxies int) *game.Game {
	source := testgame.Random(random, voters)
	source.Weights, source.Rule = testgame.Weights(random, voters, false), testgame.OneColumnRule(random)
	source.Network = testgame.Must(network.Proxy(voters, random.Perm(voters)[:proxies]))
	source.MustDelegate = random.IntN(5) == 0
	if source.OwnChance == nil && random.IntN(4) == 0 {
		source.Delegate = game.SameChance(testgame.Pick(random, 1e-13, 1-1e-9))
	}
	if source.Abstain > 0 {
		source.Abstain = testgame.Pick(random, 0.25, 0.25, 0.6, 1)
		source.Rule = ruleOf(testgame.Pick(random, "yes > 1/2 of cast", "yes > 0.7 of cast", "yes > 40% of total", "yes >= 0"))
	}
	return source
}

func proxyGameOf(weights []game.Weight, proxies int, delegate float64) *game.Game {
	return &game.Game{
		Weights: weights, Network: testgame.Must(network.Proxy(len(weights), firstVoters(proxies))), Delegate: game.SameChance(delegate),
	}
}

func TestProxyFollowsTheDefinition(t *testing.T) {
	for seed := range 400 {
		voters := 3 + seed%4
		g := testgame.Compiled(randomProxyGame(testgame.Seeded(seed), voters, 1+seed/4%(voters-1)))
		expectDefinition(t, seed, proxyEngine, g)
	}
}

func TestProxyAgreesWithSubsets(t *testing.T) {
	for seed := range 30 {
		g, what := testgame.Compiled(randomProxyGame(testgame.Seeded(seed), 11, 1+seed%7)), fmt.Sprint("seed ", seed)
		expectSame(t, what, solve(t, proxyEngine, g, withSides), solve(t, subsetsEngine, g, withSides))
		expectSame(t, what, solve(t, proxyEngine, g, shapley), solve(t, subsetsEngine, g, shapley))
	}
}

func BenchmarkProxy(b *testing.B) {
	abstaining := proxyGameOf(upTo(5, 100), 20, 0.5)
	abstaining.Abstain = 0.2
	benchmark(b, "20+80-equal", proxyEngine, proxyGameOf(repeated(100, 1), 20, 0.5), powerAlone)
	benchmark(b, "20+80-abstaining", proxyEngine, abstaining, powerAlone)
	benchmark(b, "20+80-shapley", proxyEngine, proxyGameOf(upTo(5, 100), 20, 0.5), shapley)
	benchmark(b, "50+1000", proxyEngine, proxyGameOf(upTo(20, 1050), 50, 0.5), powerAlone)
	benchmark(b, "50+10000", proxyEngine, proxyGameOf(upTo(20, 10_050), 50, 0.5), powerAlone)
	benchmark(b, "100+100000-equal", proxyEngine, proxyGameOf(repeated(100_100, 1), 100, 0.5), powerAlone)
	benchmark(b, "100+1000000-equal", proxyEngine, proxyGameOf(repeated(1_000_100, 1), 100, 0.5), powerAlone)
}
