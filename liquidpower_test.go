package liquidpower_test

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower"
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func measure(t *testing.T, g *game.Game, options liquidpower.Options) *liquidpower.Result {
	t.Helper()
	result, err := liquidpower.Measure(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

var counted = liquidpower.Options{Method: liquidpower.Sample, Count: true, Samples: 5000, Confidence: 0.999999}

func within(low, truth, high float64) bool { return low-1e-12 <= truth && truth <= high+1e-12 }

func TestEveryIndexMatchesTheDefinition(t *testing.T) {
	for seed := range 40 {
		g := testgame.Random(testgame.Seeded(seed), 6)
		truth := testgame.Enumerate(testgame.Compiled(g))
		over := func(parts []float64, whole float64) (ratios []float64) {
			for _, part := range parts {
				ratios = append(ratios, part/max(whole, math.SmallestNonzeroFloat64))
			}
			return ratios
		}
		want := map[liquidpower.Index][]float64{
			liquidpower.Positive: truth.Positive, liquidpower.Prevent: over(truth.Positive, truth.Accept),
			liquidpower.Negative: truth.Negative, liquidpower.Initiate: over(truth.Negative, truth.Reject),
			liquidpower.Shapley: truth.Shapley,
		}
		for _, options := range []liquidpower.Options{{}, counted} {
			for index := range want {
				options.Indices = append(options.Indices, index)
			}
			result := measure(t, g, options)
			for i, voter := range result.Voters {
				if !within(voter.Low, truth.Power[i], voter.High) || options.Method == "" && voter.Low != voter.High {
					t.Errorf("game %d, %s: got %+v, want %v", seed, result.Engine, voter, truth.Power[i])
				}
				for index, values := range want {
					if got := result.Indices[index][i]; !within(got.Low, values[i], got.High) {
						t.Errorf("game %d, %s, %s of voter %d: got %v, want %v", seed, result.Engine, index, i, got, values[i])
					}
				}
			}
		}
	}
}

func TestWithoutDelegationPowerIsTheBanzhafMeasure(t *testing.T) {
	weights, quota := []uint64{9, 7, 4, 4, 3, 1, 1, 0}, uint64(17)
	swings := make([]float64, len(weights))
	for coalition := range uint(1) << len(weights) {
		sum := uint64(0)
		for rest := coalition; rest != 0; rest &= rest - 1 {
			sum += weights[bits.TrailingZeros(rest)]
		}
		for i, weight := range weights {
			if coalition>>i&1 == 0 && sum < quota && sum+weight >= quota {
				swings[i] += math.Ldexp(1, 1-len(weights))
			}
		}
	}
	g := &game.Game{
		Weights: game.Whole(weights...), Rule: testgame.Must(game.Quota("17")),
		Network: testgame.Must(network.Complete(len(weights))), Delegate: game.SameChance(0),
	}
	for _, options := range []liquidpower.Options{{}, {Method: liquidpower.Numeric}, counted} {
		for i, voter := range measure(t, g, options).Voters {
			if !within(voter.Low, swings[i], voter.High) {
				t.Errorf("%q: got %+v, want %v", options.Method, voter, swings[i])
			}
		}
	}
}

func TestRelabellingChangesNothing(t *testing.T) {
	for seed := range 30 {
		random := testgame.Seeded(seed)
		g := &game.Game{Weights: testgame.Weights(random, 9, seed%3 == 0), Network: testgame.Network(random, 9, 3), Rule: testgame.OneColumnRule(random)}
		label, relabelled := random.Perm(9), &game.Game{Weights: make([]game.Weight, 9), Rule: g.Rule}
		for i, weight := range g.Weights {
			relabelled.Weights[label[i]] = weight
		}
		var arcs []network.Arc
		for from, to := range g.Network.Arcs() {
			arcs = append(arcs, network.Arc{From: label[from], To: label[to]})
		}
		relabelled.Network = testgame.Must(network.New(9, arcs))
		want := measure(t, g, liquidpower.Options{}).Voters
		for _, options := range []liquidpower.Options{{}, counted} {
			got := measure(t, relabelled, options).Voters
			for i, voter := range want {
				if moved := got[label[i]]; !within(moved.Low, voter.Power, moved.High) {
					t.Errorf("game %d: voter %d went from %v to %+v", seed, i, voter.Power, moved)
				}
			}
		}
	}
}

func TestScalingWeightsChangesNothing(t *testing.T) {
	random := testgame.Seeded(1)
	g := &game.Game{Weights: testgame.Weights(random, 10, false), Network: testgame.Network(random, 10, 3)}
	for _, exponent := range []string{"e-18", "e29"} {
		scaled := &game.Game{Network: g.Network}
		for _, weight := range g.Weights {
			scaled.Weights = append(scaled.Weights, testgame.Must(game.ParseWeight(weight.Add(weight).Add(weight).String()+exponent)))
		}
		for _, options := range []liquidpower.Options{{}, counted} {
			want, got := measure(t, g, options), measure(t, scaled, options)
			// The spread of the weights is found from their nearest float64s.
			a, b := want.Concentration.Weight, got.Concentration.Weight
			got.Concentration.Weight = a
			if !reflect.DeepEqual(want, got) || !within(a.Gini, b.Gini, a.Gini) || !within(a.HHI, b.HHI, a.HHI) {
				t.Errorf("weights times 3%s changed the %q result", exponent, options.Method)
			}
		}
	}
}

func TestCancellingGivesTheEstimateSoFar(t *testing.T) {
	g := &game.Game{Weights: game.Whole(slices.Repeat([]uint64{1}, 60)...), Network: testgame.Must(network.Layers(60, 6))}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := liquidpower.Measure(ctx, g, liquidpower.Options{Samples: 1e12, Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) || result == nil || !result.Partial || result.Samples == 0 || result.Voters[0].Low == result.Voters[0].High {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestRefusalsSayWhy(t *testing.T) {
	three := testgame.Must(network.Complete(3))
	large := &game.Game{Weights: game.Whole(slices.Repeat([]uint64{1}, 60)...), Network: testgame.Must(network.Layers(60, 6))}
	small := &game.Game{Weights: game.Whole(1, 2, 3), IDs: []string{"a", "b", "c"}, Network: three}
	for _, c := range []struct {
		g       *game.Game
		options liquidpower.Options
		want    string
	}{
		{&game.Game{}, liquidpower.Options{}, "no voters"},
		{&game.Game{Weights: game.Whole(0, 0)}, liquidpower.Options{}, "every weight is 0"},
		{&game.Game{Weights: game.Whole(1, 1), Network: three}, liquidpower.Options{}, "network has 3 voters"},
		{&game.Game{Weights: game.Whole(1), Abstain: math.NaN()}, liquidpower.Options{}, "no chance to abstain"},
		{&game.Game{Weights: game.Whole(1), MustDelegate: true}, liquidpower.Options{}, "needs a proxy network"},
		{large, liquidpower.Options{Method: liquidpower.Exact}, "Options.Method = Sample"},
		{large, liquidpower.Options{Epsilon: 1e-9}, "past the limit"},
		{small, liquidpower.Options{Samples: 10, Epsilon: 0.1}, "only one"},
		{small, liquidpower.Options{Confidence: 95}, "no confidence level"},
		{small, liquidpower.Options{Indices: []liquidpower.Index{"banzhaff"}}, "no index"},
		{small, liquidpower.Options{Indices: []liquidpower.Index{liquidpower.Delegative}}, `"a" has 2 delegates`},
		{small, liquidpower.Options{Indices: []liquidpower.Index{liquidpower.Johnston}}, "not defined where voters delegate"},
	} {
		if result, err := liquidpower.Measure(t.Context(), c.g, c.options); result != nil || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got the error %v; want one with %q", err, c.want)
		}
	}
}
