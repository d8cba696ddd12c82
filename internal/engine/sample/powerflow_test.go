package sample

import (
	"bytes"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/network"
)

// ranked gives the voters weights like 1 / rank.
func ranked(voters int, first uint64) []game.Weight {
	weights := make([]uint64, voters)
	for rank := range weights {
		weights[rank] = max(first/uint64(rank+1), 1)
	}
	return game.Whole(weights...)
}

// mutual draws a network whose links go both ways, so that pairs are common.
func mutual(voters, maxDegree int) *network.Network {
	var arcs []network.Arc
	for from, to := range testgame.Network(testgame.Seeded(7), voters, maxDegree).Arcs() {
		arcs = append(arcs, network.Arc{From: from, To: to}, network.Arc{From: to, To: from})
	}
	return testgame.Must(network.New(voters, arcs))
}

// largeHolders has a dozen of them, and a crowd that owes most of its power to their visits.
func largeHolders(voters int) *model.Game {
	weights := append(ranked(12, 1e6), ranked(voters-12, 1e3)...)
	return testgame.Compiled(&game.Game{Weights: weights, Network: mutual(voters, 6)})
}

// withFlow plans a run in which power flows, whatever a pilot would say.
func withFlow(t *testing.T, g *model.Game, d Design) *Plan {
	d.Flow, d.PowerFlow, d.CountFlow = d.Integrate, d.Integrate, !d.Integrate
	d.Blocks, d.Revision = fewestBlocks, LatestRevision
	return testgame.Must(d.Resume(t.Context(), g, filled(Request{Tasks: d.Tasks, Confidence: 0.95})))
}

func TestFlowingPowerIsUnbiasedAndCovered(t *testing.T) {
	sparse := game.Game{Weights: game.Whole(40, 30, 22, 9, 5, 2, 1), Network: mutual(7, 3), Delegate: game.SameChance(0.5)}
	unlike := game.Game{
		Weights: game.Whole(20, 14, 9, 4, 2, 1), Network: testgame.Strengthened(testgame.Seeded(2), testgame.Network(testgame.Seeded(3), 6, 3)),
		OwnAbstain: map[int]float64{0: 0.1, 2: 0.8}, OwnLean: map[int]float64{0: 0.3, 1: 0.9}, Assume: map[int]game.Vote{4: game.No},
	}
	all := game.Game{Weights: withHub(60, 30, 1), Network: testgame.Must(network.Complete(60)), Delegate: game.SameChance(0.5)}
	power, shapley := []model.Task{model.Power}, []model.Task{model.Shapley}
	for name, c := range map[string]struct {
		known, sampled *game.Game
		design         Design
	}{
		"sparse":             {&sparse, &sparse, Design{Tasks: power, Integrate: true, Samples: 64}},
		"steered":            {&sparse, &sparse, Design{Tasks: power, Integrate: true, Mix: true, Samples: 64}},
		"unlike":             {&unlike, &unlike, Design{Tasks: power, Integrate: true, Sides: true, Samples: 64}},
		"stored complete":    {&all, disguised(all), Design{Tasks: power, Integrate: true, Samples: 64}},
		"shapley integrated": {&sparse, &sparse, Design{Tasks: shapley, Shapley: Integration{Integrate: true, Flow: true, PowerFlow: true}, Samples: 32}},
		"counted":            {&sparse, &sparse, Design{Tasks: power, Samples: 1000}},
		"counted unlike":     {&unlike, &unlike, Design{Tasks: power, Samples: 1000}},
		"shapley":            {&sparse, &sparse, Design{Tasks: shapley, Samples: 1000}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			known, g := testgame.Compiled(c.known), testgame.Compiled(c.sampled)
			var truth []float64
			if c.design.Tasks[0] == model.Shapley {
				truth = testgame.Enumerate(known).Shapley
			} else {
				truth = valuesOf(exactly(t, known).Values)
			}
			expectUnbiasedAndCovered(t, truth, func(seed uint64) []model.Estimate {
				c.design.Seed = seed
				plan := withFlow(t, g, c.design)
				if c.design.Mix {
					plan.estimators[0].(*integrating).mixture = &mixture{heavy: []int32{0, 1, 2}, laws: []forest.Steering{{First: 2}, {Follow: 0.5}}, shares: []float64{0.5, 0.5}}
				}
				return plan.Answers(complete(t, plan))[0].Values
			})
		})
	}
}

func medianWidth(values []model.Estimate) float64 {
	var widths []float64
	for _, e := range values {
		widths = append(widths, e.High.Float64()-e.Low.Float64())
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

func TestThePilotLetsPowerFlowPastLargeHolders(t *testing.T) {
	g := largeHolders(400)
	for _, request := range []Request{{Integrate: true, Samples: 320}, {Count: true, Samples: 10_000}} {
		request.Confidence = 0.95
		plan := planFor(t, g, request)
		without := plan.Design
		without.PowerFlow, without.CountFlow = false, false
		plain := testgame.Must(without.Resume(t.Context(), g, filled(request)))
		got, before := medianWidth(plan.Answers(complete(t, plan))[0].Values), medianWidth(plain.Answers(complete(t, plain))[0].Values)
		if !(got < 0.75*before) {
			t.Errorf("%s: the median interval is %g long, and %g without the flow of power", plan.Engine(model.Power), got, before)
		}
	}
}

func TestFlowingPowerResumesToTheSameBytes(t *testing.T) {
	g := largeHolders(200)
	for _, d := range []Design{{Integrate: true, Sides: true, Samples: 100}, {Samples: 2000}} {
		d.Tasks = []model.Task{model.Power}
		whole := withFlow(t, g, d)
		joined := testgame.Must(whole.Design.NewSums(g))
		for _, part := range []int64{2, 0, 1} {
			plan := testgame.Must(whole.Resume(t.Context(), g, filled(Request{Threads: int(part) + 1})))
			sums := plan.NewSums()
			if err := plan.RunPart(t.Context(), sums, plan.Part(part, 3), unwatched); err != nil {
				t.Fatal(err)
			}
			if err := joined.Absorb(bytes.NewReader(encoded(t, sums))); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(encoded(t, joined), encoded(t, complete(t, whole))) {
			t.Errorf("%+v: the parts differ from the whole", d)
		}
	}
}

func TestADefaultRunIsAsLongAsItsGameIsHard(t *testing.T) {
	request := Request{Confidence: 0.95}
	easy := testgame.Compiled(&game.Game{Weights: withHub(2000, 1, 1), Network: testgame.Must(network.Proxy(2000, []int{0, 1, 2, 3})), Delegate: game.SameChance(0.01)})
	if plan := planFor(t, easy, request); plan.Samples >= plan.defaultSamples() {
		t.Errorf("an easy game gets %d samples", plan.Samples)
	} else if reached := relativeError(easy, plan.Answers(complete(t, plan))[0].Values, false); reached > 1.5*goodEnough {
		t.Errorf("an easy game ends at an error of %g", reached)
	}
	if plan := planFor(t, largeHolders(400), request); plan.Samples != plan.samplesWithin(longestSeconds) {
		t.Errorf("a hard game gets %d samples", plan.Samples)
	}
}

func TestPowerFlowsInBothGamesOfAComparison(t *testing.T) {
	before := game.Game{Weights: game.Whole(400, 300, 220, 9, 5, 3, 2, 1), Network: mutual(8, 2), Delegate: game.SameChance(0.1)}
	after := before
	after.Weights, after.Delegate = game.Whole(400, 200, 220, 9, 5, 3, 2, 1), game.SameChance(0.15)
	then, now := testgame.Compiled(&before), testgame.Compiled(&after)
	truth := testgame.Enumerate(now).Power
	floats.Sub(truth, testgame.Enumerate(then).Power)
	for _, request := range []Request{{Integrate: true, Samples: 2000}, {Count: true, Samples: 20_000}} {
		plan := testgame.Must(NewComparison(t.Context(), then, now, []int{0, 1, 2, 3, 4, 5, 6, 7}, filled(request)))
		if !plan.PowerFlow && !plan.CountFlow {
			t.Errorf("%s: power does not flow", plan.Engine(model.Power))
		}
		expectWithin(t, "change", plan.Answers(complete(t, plan))[2].Values, truth, 0.2)
	}
}

// The first voter is a dictator in both games, and some of the cycles that would show it are too rare to be drawn.
func TestTheDriftOfTheFlowDoesNotPassForAChange(t *testing.T) {
	var arcs []network.Arc
	var strengths []float64
	for _, arc := range [][3]int{
		{0, 7, 5}, {0, 2, 1}, {0, 6, 5}, {1, 0, 5}, {1, 6, 1}, {1, 2, 100}, {2, 1, 100}, {2, 0, 100},
		{5, 1, 1}, {6, 4, 1}, {7, 4, 100}, {2, 3, 1}, {3, 7, 1}, {3, 4, 1}, {3, 5, 1},
	} {
		arcs, strengths = append(arcs, network.Arc{From: arc[0], To: arc[1]}), append(strengths, float64(arc[2]))
	}
	before := game.Game{
		Weights: game.Whole(200, 150, 26, 9, 7, 7, 30, 18), Network: testgame.Must(network.Weighted(8, arcs, strengths)),
		Delegate: game.SameChance(0.9), OwnChance: map[int]float64{1: 0, 5: 0.02, 6: 0, 7: 0.02},
		OwnAbstain: map[int]float64{0: 1, 1: 1, 3: 1, 6: 0.5, 7: 1}, Lean: new(0.8), Rule: ruleOf("yes > no and yes >= 40% of total"),
	}
	after := before
	after.Network = testgame.Must(network.Weighted(8, arcs[:11], strengths[:11]))
	then, now := testgame.Compiled(&before), testgame.Compiled(&after)
	truth := testgame.Enumerate(now).Power
	floats.Sub(truth, testgame.Enumerate(then).Power)
	for seed := range uint64(4) {
		plan := testgame.Must(NewComparison(t.Context(), then, now, []int{0, 1, 2, 3, 4, 5, 6, 7}, filled(Request{Integrate: true, Samples: 640, Seed: seed})))
		expectWithin(t, "change of the dictator", plan.Answers(complete(t, plan))[2].Values[:1], truth[:1], 0.1)
	}
}
