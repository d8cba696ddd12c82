package sample

import (
	"fmt"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func expectPower(t *testing.T, what string, got *model.Answer, truth testgame.Truth, sides bool, width float64) {
	t.Helper()
	expectWithin(t, what+": power", got.Values, truth.Power, width)
	if sides {
		expectWithin(t, what+": positive", got.Positive, truth.Positive, width)
		expectWithin(t, what+": negative", got.Negative, truth.Negative, width)
	}
	expectWithin(t, what+": accept and reject", []model.Estimate{got.Accept, got.Reject}, []float64{truth.Accept, truth.Reject}, width)
}

// shapedGame varies a random game's network over every shape.
func shapedGame(seed, voters int) *game.Game {
	random := testgame.Seeded(seed)
	g := testgame.Random(random, voters)
	switch seed % 8 {
	case 0:
		g.Network = testgame.Must(network.Complete(voters))
	case 1, 2:
		g.Network, g.MustDelegate = testgame.Must(network.Proxy(voters, []int{0, 2, 3})), seed%8 == 2
	case 3:
		g.Network = testgame.Must(network.Layers(voters, map[int]int{4: 4, 5: 5, 6: 3}[voters]))
	}
	return g
}

func TestCountingMatchesTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(80) {
		g := testgame.Compiled(shapedGame(seed, 4+seed%3))
		if seed%5 == 0 {
			byFunction := *g
			byFunction.Accept, byFunction.Rule = testgame.Decider(g), nil
			g = &byFunction
		}
		truth := testgame.Enumerate(g)
		request := Request{Tasks: []model.Task{model.Power, model.Shapley}, Sides: seed%2 == 0, Count: true, Samples: 12_000, Seed: uint64(seed)}
		got := estimate(t, g, request)
		expectPower(t, fmt.Sprint("game ", seed), got[0], truth, request.Sides, 0.05)
		expectWithin(t, fmt.Sprint("game ", seed, ": shapley"), got[1].Values, truth.Shapley, 0.05)
	}
}

func TestIntegratingMatchesTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(80) {
		source := shapedGame(seed, 4+seed%3)
		source.Rule, source.MustDelegate = testgame.OneColumnRule(testgame.Seeded(seed)), false
		g := testgame.Compiled(source)
		got := estimate(t, g, Request{Sides: true, Integrate: true, Samples: 4000, Seed: uint64(seed)})
		expectPower(t, fmt.Sprint("game ", seed), got[0], testgame.Enumerate(g), true, 0.2)
	}
}

func TestSampledIndicesMatchTheirDefinitions(t *testing.T) {
	for seed := range 24 {
		random := testgame.Seeded(seed)
		source := testgame.Random(random, 7)
		source.Network, source.Abstain = testgame.Network(random, 7, 1), 0
		source.OwnChance, source.Delegate = nil, game.SameChance(0)
		g, tasks := testgame.Compiled(source), []model.Task{model.Delegative, model.DeeganPackel, model.Johnston, model.PublicGood}
		for i, got := range estimate(t, g, Request{Tasks: tasks, Samples: 20_000, Seed: uint64(seed), Confidence: 0.99999}) {
			expectWithin(t, fmt.Sprint("game ", seed, ", task ", tasks[i]), got.Values, testgame.Coalitional(g, tasks[i]), 0.6)
		}
	}
}

func TestComparisonMatchesTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(30) {
		random := testgame.Seeded(seed)
		before, after := shapedGame(seed, 6), shapedGame(seed+100, 5)
		before.Rule, after.Rule = testgame.OneColumnRule(random), testgame.OneColumnRule(random)
		first, second, origin := testgame.Compiled(before), testgame.Compiled(after), random.Perm(6)[:5]
		request := filled(Request{Samples: 4000, Seed: uint64(seed), Integrate: seed%2 == 1 && !before.MustDelegate && !after.MustDelegate})
		plan := testgame.Must(NewComparison(t.Context(), first, second, origin, request))
		got, then, now := plan.Answers(complete(t, plan)), testgame.Enumerate(first).Power, testgame.Enumerate(second).Power
		change := make([]float64, len(origin))
		for voter, was := range origin {
			change[voter] = now[voter] - then[was]
		}
		for i, truth := range [][]float64{then, now, change} {
			expectWithin(t, fmt.Sprint("game ", seed, ", answer ", i), got[i].Values, truth, 0.25)
		}
	}
}

func TestSharedRandomNumbersTightenASmallChange(t *testing.T) {
	const voters = 400
	random := testgame.Seeded(1)
	before := &game.Game{Weights: testgame.Weights(random, voters, false), Network: testgame.Network(random, voters, 6)}
	arcs, origin := []network.Arc{{From: 1, To: 2}}, make([]int, voters)
	for from, to := range before.Network.Arcs() {
		arcs = append(arcs, network.Arc{From: from, To: to})
	}
	for voter := range origin {
		origin[voter] = voter
	}
	after := &game.Game{Weights: before.Weights, Network: testgame.Must(network.New(voters, arcs))}
	for _, request := range []Request{{Count: true, Samples: 20_000}, {Integrate: true, Samples: 1000}} {
		request.Confidence = 0.95
		plan := testgame.Must(NewComparison(t.Context(), testgame.Compiled(before), testgame.Compiled(after), origin, filled(request)))
		var widths [3]float64
		for i, answer := range plan.Answers(complete(t, plan)) {
			for _, e := range answer.Values {
				widths[i] += e.High.Float64() - e.Low.Float64()
			}
		}
		// Independent runs would give 1.4 times the width of either.
		if widths[2] > widths[0]/2 {
			t.Errorf("%s: changes have width %.3g beside the powers' %.3g", plan.Engine(model.Power), widths[2], widths[0])
		}
	}
}
