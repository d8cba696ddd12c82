package design

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// star lets the voters from 1 to leaves delegate to voter 0.
func star(voters, leaves int, chance float64) *game.Game {
	var arcs []network.Arc
	for leaf := range leaves {
		arcs = append(arcs, network.Arc{From: leaf + 1})
	}
	return &game.Game{Weights: game.Whole(slices.Repeat([]uint64{1}, voters)...), Network: must(network.New(voters, arcs)), Delegate: game.SameChance(chance)}
}

// swingShares counts swings over all coalitions of whole weights under a simple majority.
func swingShares(weights []game.Weight) []float64 {
	swings := make([]float64, len(weights))
	for coalition := range 1 << len(weights) {
		lead := 0.0
		for i, weight := range weights {
			lead += weight.Float64() * float64(coalition>>i&1*2-1)
		}
		for i, weight := range weights {
			if coalition>>i&1 == 1 && lead > 0 && lead <= 2*weight.Float64() {
				swings[i]++
			}
		}
	}
	return normalised(swings)
}

func largestMiss(weights []game.Weight, targets []float64) float64 {
	shares := swingShares(weights)
	floats.Div(shares, targets)
	return max(slices.Max(shares)-1, 1-slices.Min(shares))
}

func TestWholeWeightsAreTheBestOfAllInASmallGame(t *testing.T) {
	const sum = 13
	g := &game.Game{Weights: game.Whole(9, 7, 4, 3, 2)}
	targets, least := targetsOf(g.Weights, result.Linear), math.Inf(1)
	var visit func(weights []uint64, left uint64)
	visit = func(weights []uint64, left uint64) {
		if len(weights) == len(targets)-1 {
			least = min(least, largestMiss(game.Whole(append(weights, left)...), targets))
			return
		}
		for weight := range left + 1 {
			visit(append(weights, weight), left-weight)
		}
	}
	visit(nil, sum)
	d := must(Run(t.Context(), g, Options{Sum: sum}))
	if math.Abs(d.Error-least) > 1e-12 {
		t.Errorf("the error is %v with %v, but %v is possible", d.Error, d.Game.Weights, least)
	}
	total := 0
	for i, share := range swingShares(d.Game.Weights) {
		total += must(strconv.Atoi(d.Game.Weights[i].String()))
		if math.Abs(share-d.Voters[i].Share.Value) > 1e-12 {
			t.Errorf("voter %d has the share %v, not %v", i, share, d.Voters[i].Share.Value)
		}
	}
	if total != sum {
		t.Errorf("the weights sum to %d", total)
	}
}

func TestDecimalWeightsAreTheBestOfAllInTinyGames(t *testing.T) {
	for _, given := range [][]uint64{{60, 25, 15}, {59, 56, 53, 41}, {60, 54, 39, 17}, {49, 36, 28, 19, 13}} {
		g := &game.Game{Weights: game.Whole(given...)}
		targets, least := targetsOf(g.Weights, result.Linear), math.Inf(1)
		var visit func(weights []uint64, most uint64)
		visit = func(weights []uint64, most uint64) {
			if len(weights) == len(targets) {
				least = min(least, largestMiss(game.Whole(weights...), targets))
				return
			}
			for weight := uint64(1); weight <= most; weight++ {
				visit(append(weights, weight), weight)
			}
		}
		visit(nil, 9)
		d := must(Run(t.Context(), g, Options{}))
		// The printed weights are counted in millionths, since a sum of floats would lose their ties.
		var printed []uint64
		for _, weight := range d.Game.Weights {
			printed = append(printed, must(strconv.ParseUint(must(decimal.Parse(weight.String()+"e6")).String(), 10, 64)))
		}
		if miss := largestMiss(game.Whole(printed...), targets); math.Abs(miss-least) > 1e-12 || math.Abs(d.Error-least) > 1e-12 {
			t.Errorf("%v: %v miss by %v and are said to miss by %v, but the best is %v", given, d.Game.Weights, miss, d.Error, least)
		}
	}
}

func TestWeightsUnderWhichNobodyCanWinArePassedOver(t *testing.T) {
	g := &game.Game{Weights: game.Whole(5, 4, 3, 2, 1), Apart: [][2]int{{0, 1}}}
	if d := must(Run(t.Context(), g, Options{})); d.Error > 0.7 {
		t.Errorf("the error is %v with %v", d.Error, d.Game.Weights)
	}
}

func TestDustKeepsItsWeight(t *testing.T) {
	for _, dust := range []string{"3e-18", "1e-" + strconv.Itoa(limit.Digits)} {
		g := &game.Game{Weights: append(game.Whole(6e8, 4e8, 0), game.Weight(must(decimal.Parse(dust))))}
		targets := targetsOf(g.Weights, result.Linear)
		r := newRounding(must(model.Compile(g)), targets, 0)
		weights := r.weights(r.units(targets))
		want := max(100*targets[3], math.Pow10(-limit.Digits))
		if got := must(decimal.Parse(weights[3].String())).Float64(); math.Abs(got/want-1) > 1e-4 || weights[2].Float64() != 0 {
			t.Errorf("with dust of %s the weights are %v", dust, weights)
		}
	}
}

// upTo interrupts a run once so many sets of weights have been measured.
func upTo(t *testing.T, trials int, options Options) (context.Context, Options) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	options.Measure.Progress = func(float64) {
		trials--
		if trials == 0 {
			cancel()
		}
	}
	return ctx, options
}

func TestPenrosesLawIsMetWithinAFewSteps(t *testing.T) {
	// Millions of people, as in a union of 24 states.
	g := &game.Game{Weights: game.Whole(830, 650, 590, 475, 410, 199, 176, 117, 106, 105, 103, 102, 101, 90, 67, 59, 58, 55, 51, 40, 27, 21, 18, 5)}
	ctx, options := upTo(t, 40, Options{Target: result.Sqrt})
	d, err := Run(ctx, g, options)
	if !errors.Is(err, context.Canceled) || !d.Partial || d.Tried != 40 {
		t.Fatalf("after the interruption: %v, %+v", err, d)
	}
	if d.PlainError < 0.04 || d.Error > 0.0002 {
		t.Errorf("the error went from %v to %v", d.PlainError, d.Error)
	}
}

func TestFreeQuotaReachesWhatAMajorityCannot(t *testing.T) {
	// A voter with a veto beside two without has the Shapley-Shubik index 2/3.
	g := &game.Game{Weights: game.Whole(4, 1, 1)}
	d := must(Run(t.Context(), g, Options{FreeQuota: true, Measure: measure.Options{Indices: []index.Name{index.Shapley}}}))
	if d.Error > 1e-12 || d.PlainError != 1 || d.Index != index.Shapley || d.Measured.Rule != d.Game.Rule.String() {
		t.Errorf("found %v under %v with the error %v", d.Game.Weights, d.Game.Rule, d.Error)
	}
}

func TestSampledDesignReportsFreshSamplesAndRepeats(t *testing.T) {
	how := measure.Options{Method: measure.Sample, Estimator: measure.Count, Samples: 40_000, Seed: 7, Threads: 1}
	d := must(Run(t.Context(), star(14, 7, 0.3), Options{Target: result.Equal, Measure: how}))
	if again := must(measure.Run(t.Context(), d.Game, how)); !reflect.DeepEqual(again.Voters, d.Measured.Voters) {
		t.Error("the shares are not those of a measurement under the user's seed")
	}
	exact := votersOf(targetsOf(star(14, 7, 0.3).Weights, result.Equal), must(measure.Run(t.Context(), d.Game, measure.Options{Method: measure.Exact})))
	for i, v := range exact {
		if v.MissSize() > d.ErrorHigh || v.MissSize() > d.PlainError/2 {
			t.Errorf("voter %d misses by %v, with a bound of %v and a start of %v", i, v.MissSize(), d.ErrorHigh, d.PlainError)
		}
	}
	if d.Voters[0].Cause != result.Receives || d.Game.Weights[0].Float64() != 0 || d.Voters[1].Cause != result.Feeds {
		t.Errorf("the hub weighs %v, and the voters are %+v", d.Game.Weights[0], d.Voters[:2])
	}
	for _, v := range d.Voters[8:] {
		if v.Cause != result.Remainder {
			t.Errorf("a voter without arcs has the cause %q", v.Cause)
		}
	}
	how.Threads = 3
	if again := must(Run(t.Context(), star(14, 7, 0.3), Options{Target: result.Equal, Measure: how})); !reflect.DeepEqual(again.Voters, d.Voters) {
		t.Error("a second run gave another result")
	}
}

func TestInterruptedSampledDesignDrawsFreshSamples(t *testing.T) {
	how := measure.Options{Method: measure.Sample, Estimator: measure.Count, Samples: 8000, Seed: 7}
	ctx, options := upTo(t, 3, Options{Target: result.Equal, Measure: how})
	d, err := Run(ctx, star(14, 7, 0.3), options)
	if !errors.Is(err, context.Canceled) || !d.Partial {
		t.Fatalf("after the interruption: %v, %+v", err, d)
	}
	how.Samples = d.Measured.Samples
	if fresh := must(measure.Run(t.Context(), d.Game, how)); !reflect.DeepEqual(fresh.Voters, d.Measured.Voters) {
		t.Error("the shares are those of the search")
	}
}

func TestEqualTargetsGetEqualWeightsInTheirOrder(t *testing.T) {
	g := &game.Game{Weights: game.Whole(5, 2, 9, 2, 0, 5)}
	r := newRounding(must(model.Compile(g)), targetsOf(g.Weights, result.Linear), 0)
	units := r.units([]float64{4, 3, 5, 2, 0, 6})
	if units[0] != units[5] || units[1] != units[3] || !(units[2] > units[0] && units[0] > units[1]) || units[4] != 0 {
		t.Errorf("the units are %v", units)
	}
}

func TestNoDictatorIsMadeToLowerTheLargestMiss(t *testing.T) {
	// The hub has at least the power of its follower, whose target is a hundred times its own.
	g := star(7, 1, 1)
	g.Weights = game.Whole(1, 100, 60, 30, 30, 20, 10)
	s := must(newSearch(g, Options{Target: result.Linear}))
	plain := must(s.try(t.Context(), s.rounding.units(s.targets), 0))
	dictator := must(s.try(t.Context(), []float64{0, 0, 1, 0, 0, 0, 0}, 0))
	if dictator.largest >= plain.largest || s.best != plain {
		t.Errorf("the largest misses are %v and %v, and the best weights are %v", plain.largest, dictator.largest, s.best.game.Weights)
	}
}

func TestMisfitHasItsGradient(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	f := misfit{carriage: newCarriage(must(model.Compile(star(9, 6, 0.5)))), wanted: normalised([]float64{1, 2, 3, 1, 2, 3, 1, 2, 3})}
	logs := make([]float64, len(f.wanted))
	for i := range logs {
		logs[i] = random.NormFloat64() / 4
	}
	want := fd.Gradient(nil, f.value, logs, &fd.Settings{Formula: fd.Central})
	f.value(logs)
	if !floats.EqualApprox(f.gradient, want, 1e-6) {
		t.Errorf("the gradient is %v, not %v", f.gradient, want)
	}
}
