package sample

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/classic"
	"github.com/liquidpower/liquidpower/internal/engine/exact"
	"github.com/liquidpower/liquidpower/network"
)

var runs = flag.Int("runs", 60, "seeds for each game of the coverage test")

// exactly answers by the definition if the game is small enough, and else by the cheapest exact engine.
func exactly(t *testing.T, g *model.Game) *model.Answer {
	if g.Size < 10 {
		answer := &model.Answer{}
		for _, power := range testgame.Enumerate(g).Power {
			answer.Values = append(answer.Values, model.Estimate{Value: wide.Of(power)})
		}
		return answer
	}
	request := model.Request{Threads: 1, Progress: func(float64) {}}
	var best model.Engine
	cheapest := math.Inf(1)
	for _, engine := range slices.Concat(classic.Engines, exact.Engines) {
		if cost, able := engine.Offer(g, request); able && cost.Seconds < cheapest {
			best, cheapest = engine, cost.Seconds
		}
	}
	return testgame.Must(best.Run(t.Context(), g, request))
}

// disguised adds a voter without weight or arcs, so that the sampler sees a plain stored network.
func disguised(g game.Game) *game.Game {
	var arcs []network.Arc
	for from, to := range g.Network.Arcs() {
		arcs = append(arcs, network.Arc{From: from, To: to})
	}
	g.Weights = append(slices.Clone(g.Weights), game.Weight{})
	g.Network = testgame.Must(network.New(len(g.Weights), arcs))
	return &g
}

// withHub makes the first voter the strongest, and the last one of the weakest.
func withHub(voters int, hub uint64, rest ...uint64) []game.Weight {
	return game.Whole(append([]uint64{hub}, slices.Repeat(rest, voters/len(rest))[1:]...)...)
}

func TestIntervalsCoverAndEstimatesAreUnbiased(t *testing.T) {
	quota := func(text string) game.Rule { return testgame.Must(game.Quota(text)) }
	proxy := game.Game{Weights: withHub(400, 9, 3, 1), Network: testgame.Must(network.Proxy(400, []int{0, 1, 2, 3, 4, 5, 6, 7})), Delegate: game.SameChance(0.2)}
	complete := game.Game{Weights: withHub(240, 12, 1), Network: testgame.Must(network.Complete(240)), Delegate: game.SameChance(0.5), Rule: quota("0.55")}
	abstaining := game.Game{Weights: withHub(600, 40, 5, 2, 1), Abstain: 0.3, Rule: quota("0.55")}
	sparse := game.Game{Weights: withHub(14, 5, 2, 1), Network: testgame.Network(testgame.Seeded(2), 14, 4)}
	unlike := game.Game{
		Weights: withHub(6, 5, 2, 1), Network: testgame.Strengthened(testgame.Seeded(2), testgame.Network(testgame.Seeded(3), 6, 3)),
		OwnAbstain: map[int]float64{0: 0.1, 2: 0.8, 3: 0.4}, OwnLean: map[int]float64{0: 0.3, 1: 0.9, 3: 1}, Assume: map[int]game.Vote{4: game.No},
	}
	staked := stakes(3, 3, 2)
	staked.Delegate = game.SameChance(0.7)
	for name, c := range map[string]struct {
		known, sampled *game.Game
		request        Request
	}{
		"counting":        {&sparse, &sparse, Request{Count: true, Samples: 2000}},
		"counting unlike": {&unlike, &unlike, Request{Count: true, Samples: 2000}},
		"counting staked": {staked, staked, Request{Count: true, Samples: 2000}},
		"unlike":          {&unlike, &unlike, Request{Integrate: canIntegrate(testgame.Compiled(&unlike)), Samples: 256}},
		"staked":          {staked, staked, Request{Integrate: canIntegrate(testgame.Compiled(staked)), Samples: 256}},
		"sparse":          {&sparse, &sparse, Request{Integrate: true, Samples: 256}},
		"proxy":           {&proxy, &proxy, Request{Integrate: true, Samples: 64}},
		"stored proxy":    {&proxy, disguised(proxy), Request{Integrate: true, Samples: 64}},
		"complete":        {&complete, &complete, Request{Integrate: true, Samples: 64}},
		"stored complete": {&complete, disguised(complete), Request{Integrate: true, Samples: 64}},
		"abstaining":      {&abstaining, &abstaining, Request{Integrate: true, Samples: 64}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			truth, g := exactly(t, testgame.Compiled(c.known)).Values, testgame.Compiled(c.sampled)
			expectUnbiasedAndCovered(t, valuesOf(truth), func(seed uint64) []model.Estimate {
				c.request.Seed, c.request.Confidence = seed, 0.95
				return estimate(t, g, c.request)[0].Values
			})
		})
	}
}

func valuesOf(estimates []model.Estimate) (values []float64) {
	for _, e := range estimates {
		values = append(values, e.Value.Float64())
	}
	return values
}

// expectUnbiasedAndCovered watches the first and the last voter over runs at a confidence of 0.95.
func expectUnbiasedAndCovered(t *testing.T, truth []float64, run func(seed uint64) []model.Estimate) {
	watched := []int{0, len(truth) - 1}
	var errors [2][]float64
	var covered [2]float64
	for seed := range *runs {
		got := run(uint64(seed))
		for k, voter := range watched {
			errors[k] = append(errors[k], got[voter].Value.Float64()/truth[voter]-1)
			if holds(got[voter], truth[voter]) {
				covered[k] += 1 / float64(*runs)
			}
		}
	}
	for k, voter := range watched {
		bias, spread := stat.MeanStdDev(errors[k], nil)
		t.Logf("voter %d: coverage %.3f, bias %+.5f, spread %.5f", voter, covered[k], bias, spread)
		// Both bounds are three and a half standard errors of this test's own sampling.
		if noise := 3.5 / math.Sqrt(float64(*runs)); covered[k] < 0.95-noise*math.Sqrt(0.95*0.05) || math.Abs(bias) > noise*spread {
			t.Errorf("voter %d is biased, or their intervals fall short", voter)
		}
	}
}

// A comparison is never tilted.
func TestAFarSupermajorityGetsAWarning(t *testing.T) {
	for quota, warned := range map[string]bool{"1/2": false, "0.9": true} {
		g := testgame.Compiled(&game.Game{
			Weights: withHub(4000, 1, 1), Network: testgame.Must(network.Complete(4000)),
			Delegate: game.SameChance(0.5), Rule: testgame.Must(game.Quota(quota)),
		})
		origin := make([]int, g.Size)
		for voter := range origin {
			origin[voter] = voter
		}
		plan := testgame.Must(NewComparison(t.Context(), g, g, origin, filled(Request{Samples: 200})))
		warnings := plan.Answers(complete(t, plan))[0].Warnings
		if warned != strings.Contains(strings.Join(warnings, ""), "rare patterns") || !warned && warnings != nil {
			t.Errorf("quota %s: warnings %q", quota, warnings)
		}
	}
}

// Large holders who may abstain leave a few blocks that dwarf the rest, and small holders whose power no count would show.
func TestSmallHoldersBesideLargeOnesGetTheirPower(t *testing.T) {
	random, weights := testgame.Seeded(1), make([]uint64, 400)
	for i := range weights {
		weights[i] = 1 + random.Uint64N(1<<random.IntN(8))
	}
	weights[0], weights[1], weights[2] = 60_000, 59_000, 30_000
	g := testgame.Compiled(&game.Game{Weights: game.Whole(weights...), Abstain: 0.2})
	var truth []float64
	for _, e := range exactly(t, g).Values {
		truth = append(truth, e.Value.Float64())
	}
	got := estimate(t, g, Request{Samples: 1000, Integrate: true, Confidence: 0.9999})[0].Values
	for voter, e := range got {
		if !holds(e, truth[voter]) || e.Low.Fraction == 0 {
			t.Fatalf("voter %d: got %v to %v, want %v", voter, e.Low.Float64(), e.High.Float64(), truth[voter])
		}
	}
}

func TestSamplesThatAllAgreeLeaveRoomForARareException(t *testing.T) {
	follows := testgame.Must(network.New(2, []network.Arc{{From: 1, To: 0}}))
	g := testgame.Compiled(&game.Game{Weights: game.Whole(1, 1), Network: follows, Delegate: game.SameChance(0.9999)})
	got, want := estimate(t, g, Request{Integrate: true, Samples: 64})[0].Values[0], testgame.Enumerate(g).Power[0]
	if !holds(got, want) {
		t.Errorf("%v to %v does not hold %v", got.Low.Float64(), got.High.Float64(), want)
	}
}

func TestAShortRunIsWarnedOfUnevenSamplesSooner(t *testing.T) {
	for samples, warned := range map[int64]bool{32: true, 3200: false} {
		if got := warnOfSpread(progress{samples: samples, blocks: 32}, float64(samples)/2, 0, 100, ""); warned != (got != nil) {
			t.Errorf("%d samples that weigh as half as many: warnings %q", samples, got)
		}
	}
}

// Few samples are counted here, but they are half of the close votes, and so hold as much power as the others.
func TestCloseVotesThatWereCountedWidenTheInterval(t *testing.T) {
	plan := planFor(t, randomNetworkGame(400), Request{Integrate: true, Samples: 64})
	sums := complete(t, plan)
	before, counts := plan.Answers(sums)[0].Values[0], sums.sections[0].counts
	copy(counts[len(counts)-len(drawnVotes{})-1:], []int64{lightSamples: 63, closeSamples: 1, closeCounted: 1, 1})
	after := plan.Answers(sums)[0].Values[0]
	if before.Value.Times(1.5).Less(before.High) || after.High.Less(after.Value.Times(1.9)) {
		t.Errorf("got %v, and %v with counted votes", before, after)
	}
}
