package exact

import (
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestSubsetsFollowsTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(400) {
		source := testgame.Random(testgame.Seeded(seed), 1+seed%7)
		expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
	}
}

func TestSubsetsRestrictsDelegators(t *testing.T) {
	for seed := range 100 {
		random := testgame.Seeded(seed)
		source := testgame.Random(random, 4+seed%4)
		source.MustDelegate = true
		source.Network = testgame.Must(network.Proxy(len(source.Weights), random.Perm(len(source.Weights))[:1+seed%3]))
		expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
	}
}

func TestSubsetsTakesAFunctionOrManyTests(t *testing.T) {
	for seed := range 30 {
		source := testgame.Random(testgame.Seeded(seed), 6)
		source.Rule = ruleOf(strings.Repeat(source.Rule.String()+" or ", 6) + "yes(voters) >= 4")
		expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
		source.Accept = func(votes []game.Vote) bool {
			return votes[0] == game.Yes && votes[1] != game.No || votes[2] != game.No && votes[5] == game.Abstain
		}
		expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
	}
}

func TestSubsetsKeepsTheDigitsOfTinyPowers(t *testing.T) {
	for seed := range 60 {
		random := testgame.Seeded(seed)
		source := testgame.Random(random, 6)
		source.OwnChance, source.Delegate = nil, game.SameChance(testgame.Pick(random, 1e-7, 1e-20, 1-1e-9))
		expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
	}
}

func TestSubsetsFindsDummiesInADenseNetwork(t *testing.T) {
	g := testgame.Compiled(&game.Game{
		Weights: repeated(1, 100, 13, 1), Network: testgame.Must(network.Complete(14)), OwnChance: map[int]float64{0: 0},
	})
	expectClose(t, "power", solve(t, subsetsEngine, g, powerAlone).Values, exactly(append([]float64{1}, make([]float64, 13)...)...))
}

func TestSubsetsAsksAFunctionAsItWouldARule(t *testing.T) {
	source := &game.Game{Weights: upTo(9, 11), Network: testgame.Network(testgame.Seeded(2), 11, 4), Abstain: 0.2}
	g := testgame.Compiled(source)
	source.Accept = func(votes []game.Vote) bool {
		var weights [3]int64
		for voter, vote := range votes {
			weights[vote] += g.Rule.Columns[0].Units[voter]
		}
		return weights[game.Yes] > weights[game.No]
	}
	expectSame(t, "function", solve(t, subsetsEngine, testgame.Compiled(source), withSides), solve(t, subsetsEngine, g, withSides))
}

func TestSubsetsWarnsOfUnderflow(t *testing.T) {
	chain := testgame.Must(network.New(3, []network.Arc{{From: 0, To: 1}, {From: 1, To: 2}}))
	g := testgame.Compiled(&game.Game{Weights: game.Whole(1, 0, 0), Network: chain, Delegate: game.SameChance(1e-200)})
	answer := testgame.Must(subsetsEngine.Run(t.Context(), g, powerAlone))
	expectClose(t, "power", answer.Values[:2], exactly(1, 1e-200))
	if len(answer.Warnings) != 1 {
		t.Errorf("the warnings are %q", answer.Warnings)
	}
}

func BenchmarkSubsets(b *testing.B) {
	random := func(voters int) *game.Game {
		return &game.Game{Weights: upTo(20, voters), Network: testgame.Network(testgame.Seeded(1), voters, 20), Abstain: 0.1}
	}
	twoColumns, dust, function := random(20), random(20), random(16)
	twoColumns.Rule = ruleOf("yes(voters) >= 55% of total and yes >= 65% of total or no(voters) < 4")
	dust.Weights = testgame.Weights(testgame.Seeded(1), 20, true)
	function.Accept = func(votes []game.Vote) bool {
		lead := 0
		for _, vote := range votes {
			lead += [...]int{game.Yes: 1, game.No: -1}[vote]
		}
		return lead > 0
	}
	benchmark(b, "12", subsetsEngine, random(12), powerAlone)
	benchmark(b, "20", subsetsEngine, random(20), powerAlone)
	benchmark(b, "22", subsetsEngine, random(22), powerAlone)
	benchmark(b, "20-two-columns", subsetsEngine, twoColumns, powerAlone)
	benchmark(b, "20-long-weights", subsetsEngine, dust, powerAlone)
	benchmark(b, "16-function", subsetsEngine, function, powerAlone)
	benchmark(b, "17-sides", subsetsEngine, random(17), withSides)
	benchmark(b, "17-shapley", subsetsEngine, random(17), shapley)
}
