package exact

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func randomProxyGame(random *rand.Rand, voters, proxies int) *game.Game {
	source := testgame.Random(random, voters)
	source.Weights, source.Rule = testgame.Weights(random, voters, false), testgame.OneColumnRule(random)
	source.Network = testgame.Must(network.Proxy(voters, random.Perm(voters)[:proxies]))
	source.MustDelegate, source.Abstain = random.IntN(5) == 0, testgame.Pick(random, 0, 0, 0, 0, 0.25, 0.25, 0.6, 1)
	if source.OwnChance == nil && random.IntN(4) == 0 {
		source.Delegate = game.SameChance(testgame.Pick(random, 1e-13, 1-1e-9))
	}
	if source.Abstain > 0 {
		for voter, weight := range source.Weights {
			if len(testgame.Compiled(source).Rule.Columns) > 1 { // the engine cannot tell if a voter of no weight says yes
				source.Weights[voter] = weight.Add(game.Whole(1)[0])
			}
		}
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
	for seed := range testgame.Seeds(30) {
		g, what := testgame.Compiled(randomProxyGame(testgame.Seeded(seed), 11, 1+seed%7)), fmt.Sprint("seed ", seed)
		expectSame(t, what, solve(t, proxyEngine, g, withSides), solve(t, subsetsEngine, g, withSides))
		expectSame(t, what, solve(t, proxyEngine, g, shapley), solve(t, subsetsEngine, g, shapley))
	}
}

func BenchmarkProxy(b *testing.B) {
	abstaining := proxyGameOf(upTo(5, 100), 20, 0.5)
	abstaining.Abstain = 0.2
	quorum := proxyGameOf(upTo(2, 60), 10, 0.5)
	quorum.Abstain, quorum.Rule = 0.2, ruleOf("yes > 1/2 of cast and cast >= 1/2 of total")
	benchmark(b, "10+50-quorum", proxyEngine, quorum, powerAlone)
	benchmark(b, "20+80-equal", proxyEngine, proxyGameOf(repeated(100, 1), 20, 0.5), powerAlone)
	benchmark(b, "20+80-abstaining", proxyEngine, abstaining, powerAlone)
	benchmark(b, "20+80-shapley", proxyEngine, proxyGameOf(upTo(5, 100), 20, 0.5), shapley)
	benchmark(b, "50+1000", proxyEngine, proxyGameOf(upTo(20, 1050), 50, 0.5), powerAlone)
	benchmark(b, "50+10000", proxyEngine, proxyGameOf(upTo(20, 10_050), 50, 0.5), powerAlone)
	benchmark(b, "100+100000-equal", proxyEngine, proxyGameOf(repeated(100_100, 1), 100, 0.5), powerAlone)
	benchmark(b, "100+1000000-equal", proxyEngine, proxyGameOf(repeated(1_000_100, 1), 100, 0.5), powerAlone)
}
