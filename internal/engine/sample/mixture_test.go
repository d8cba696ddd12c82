package sample

import (
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/network"
)

// The pilot would seldom choose a mixture for such small games, so one is forced on them.
func TestSteeredSamplesAgreeWithTheDefinition(t *testing.T) {
	tried := 0
	for seed := range 120 {
		g := testgame.Compiled(testgame.Varied(testgame.Seeded(seed)))
		if !canIntegrate(g) || !hasRandomForest(g) {
			continue
		}
		tried++
		plan := planFor(t, g, Request{Integrate: true, Samples: 1024, Seed: uint64(seed)})
		e := plan.estimators[0].(*integrating)
		e.mixture = &mixture{
			heavy: []int32{0, 2, 1}, laws: []forest.Steering{{First: 2}, {First: 1, Away: 0.3, Follow: 0.3, Vote: 0.3}},
			shares: []float64{0.25, 0.75},
		}
		e.design.Mix = true
		got := plan.Answers(complete(t, plan))[0].Values
		for voter, truth := range testgame.Enumerate(g).Power {
			if !g.IsAssumed(voter) && !holds(got[voter], truth) {
				t.Errorf("seed %d, voter %d: got %v to %v, want %v", seed, voter, got[voter].Low.Float64(), got[voter].High.Float64(), truth)
			}
		}
	}
	if tried < 20 {
		t.Errorf("only %d games were tried", tried)
	}
}

func foundersAndCrowd(abstain float64) *model.Game {
	return testgame.Compiled(&game.Game{Weights: game.Whole(append([]uint64{400, 200, 100}, slices.Repeat([]uint64{1}, 60)...)...), Abstain: abstain})
}

func TestTheCrowdMattersWhenAllFoundersStayAway(t *testing.T) {
	g := foundersAndCrowd(0.001)
	truth := exactly(t, g).Values[3].Value.Float64()
	got := estimate(t, g, Request{Integrate: true, Samples: 2000, Confidence: 0.999})[0]
	expectWithin(t, "power", got.Values[3:4], []float64{truth}, truth/2)
	if got.Warnings != nil {
		t.Errorf("warnings %q", got.Warnings)
	}
	if planFor(t, foundersAndCrowd(0.5), Request{Integrate: true}).Mix {
		t.Error("a game in which the founders are often away is steered")
	}
}

func TestAComparisonSeesRareChoices(t *testing.T) {
	before, after := foundersAndCrowd(0.001), foundersAndCrowd(0.002)
	origin := make([]int, before.Size)
	for voter := range origin {
		origin[voter] = voter
	}
	plan := testgame.Must(NewComparison(t.Context(), before, after, origin, filled(Request{Integrate: true, Samples: 2000, Confidence: 0.999})))
	truth := exactly(t, after).Values[3].Value.Float64() - exactly(t, before).Values[3].Value.Float64()
	if got := plan.Answers(complete(t, plan))[2].Values[3]; !holds(got, truth) {
		t.Errorf("got %v to %v, want %v", got.Low.Float64(), got.High.Float64(), truth)
	}
}

func TestATinyPowerIsNotTheRoundingOfItsCorrection(t *testing.T) {
	weights := game.Whole(append([]uint64{273, 95}, slices.Repeat([]uint64{1}, 301)...)...)
	g := testgame.Compiled(&game.Game{Weights: weights, Network: testgame.Must(network.Proxy(len(weights), []int{0})), Delegate: game.SameChance(0.01)})
	truth := exactly(t, g).Values[1].Value.Float64()
	got := estimate(t, g, Request{Integrate: true, Samples: 2000, Confidence: 0.999})[0].Values
	expectWithin(t, "power", got[1:2], []float64{truth}, truth)
}

func TestAPowerThatHangsOnARareChoiceStaysWithinItsInterval(t *testing.T) {
	tier := func(count int, weight uint64) []uint64 { return slices.Repeat([]uint64{weight}, count) }
	for name, source := range map[string]*game.Game{
		"a middling voter alone is away": {Weights: game.Whole(append(tier(60, 10), 3, 1)...), Abstain: 1e-4},
		"one of a tier is away":          {Weights: game.Whole(slices.Concat(tier(101, 1000), tier(10, 100), tier(1, 1))...), Abstain: 1e-6},
		"few of the crowd delegate": {
			Weights: game.Whole(append(tier(3, 40), tier(120, 1)...)...),
			Network: testgame.Must(network.Proxy(123, []int{0, 1, 2})), Delegate: game.SameChance(0.3),
		},
	} {
		g := testgame.Compiled(source)
		want := exactly(t, g).Values[g.Size-1].Value
		for seed := range uint64(3) {
			got := estimate(t, g, Request{Integrate: true, Samples: 640, Seed: seed})[0].Values[g.Size-1]
			if want.Less(got.Low) || got.High.Less(want) {
				t.Errorf("%s, seed %d: got %v, want %v", name, seed, got, want)
			}
		}
	}
}
