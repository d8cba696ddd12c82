package fourier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/classic"
)

var shapleyRequest = model.Request{Task: model.Shapley, Threads: 1, Progress: func(float64) {}}

// checkShapley demands that each interval hold the truth, and be no wider than the tolerance. It reports whether there was an answer.
func checkShapley(t *testing.T, label string, g *model.Game, truth []float64, tolerance float64) (served bool) {
	t.Helper()
	answer, err := Engine.Run(t.Context(), g, shapleyRequest)
	if err != nil {
		t.Logf("%s: %v", label, err)
		return false
	}
	for voter, e := range answer.Values {
		const oracleRounding = 1e-11
		truth, value, low, high := truth[voter], e.Value.Float64(), e.Low.Float64(), e.High.Float64()
		if g.IsAssumed(voter) {
			continue
		}
		if !(low <= truth*(1+oracleRounding) && high >= truth*(1-oracleRounding) && low <= value && value <= high) {
			t.Errorf("%s: voter %d has %g, outside %g..%g (%g)", label, voter, truth, low, high, value)
			break
		}
		// An index far below an equal share is only known beside that share.
		if high-low > 2*tolerance*max(truth, 1e-2/float64(g.Size)) || truth == 0 && value > 0 {
			t.Errorf("%s: voter %d has %g, and %g..%g (%g) is too wide", label, voter, truth, low, high, value)
			break
		}
	}
	return true
}

func TestShapleyMatchesTheDefinition(t *testing.T) {
	answered := 0
	for seed := range 5 * *seeds {
		random := testgame.Seeded(seed)
		source := &game.Game{Weights: testgame.Weights(random, 1+random.IntN(7), seed%3 == 0), Rule: testgame.OneColumnRule(random)}
		withFixedDelegations(random, source, testgame.Pick(random, 0, 0.5))
		if seed%2 == 0 {
			testgame.Unlike(random, source)
		}
		g, err := model.Compile(source)
		if err != nil {
			continue
		}
		if _, applies := Engine.Offer(g.For(model.Shapley), shapleyRequest); applies {
			answered++
			if !checkShapley(t, fmt.Sprint("seed ", seed), g.For(model.Shapley), testgame.Enumerate(g).Shapley, 1e-6) {
				t.Errorf("seed %d: a game that can be listed was declined", seed)
			}
		}
	}
	if answered < 3**seeds {
		t.Errorf("only %d games were answered", answered)
	}
}

// exactShapley reports false where the exact engine would take longer than the given seconds.
func exactShapley(t *testing.T, g *model.Game, seconds float64) (truth []float64, isQuick bool) {
	convolution := classic.Engines[slices.IndexFunc(classic.Engines, func(e model.Engine) bool { return e.Name == "convolution" })]
	if cost, applies := convolution.Offer(g, shapleyRequest); !applies || cost.Seconds > seconds {
		return nil, false
	}
	for _, e := range testgame.Must(convolution.Run(t.Context(), g, shapleyRequest)).Values {
		truth = append(truth, e.Value.Float64())
	}
	return truth, true
}

func TestShapleyMatchesConvolutionOnAwkwardWeights(t *testing.T) {
	checked := 0
	for i, kind := range kinds {
		for seed := range *seeds / defaultSeeds {
			random := testgame.Seeded(seed*len(kinds) + i)
			l := awkward(random, kind)
			l.digits = 3
			source := withFixedDelegations(random, &game.Game{Weights: l.weights(), Rule: awkwardRule(random)}, testgame.Pick(random, 0, 0, 0.5))
			if behaviour := testgame.Pick(random, "", "", "", "abstention", "assumed"); behaviour != "" {
				behave(random, source, behaviour)
			}
			g := testgame.Compiled(source)
			if truth, isQuick := exactShapley(t, g, float64(*seeds)/defaultSeeds/10); isQuick && checkShapley(t, fmt.Sprint(kind, ", seed ", seed), g, truth, 1e-3) {
				checked++
			}
		}
	}
	t.Log(checked)
	if checked < *seeds/2 {
		t.Errorf("only %d games were checked", checked)
	}
}

// largeHolders draws weights whose spectra are cut short at low leans. The largest may tie with the quota.
func largeHolders(random *rand.Rand) *model.Game {
	weights := make([]int64, 45+random.IntN(20))
	exponent := testgame.Pick(random, 0.7, 1, 1.5)
	var quota, total int64
	for rank := range weights {
		weights[rank] = 1 + int64(3e3*(1+random.Float64()/4)/math.Pow(float64(rank+1), exponent))
		if rank > 0 && rank < 6 && random.IntN(3) == 0 {
			weights[rank] = weights[rank-1]
		}
		total += weights[rank]
	}
	for _, weight := range weights[:2+random.IntN(3)] {
		quota += weight
	}
	quota = testgame.Pick(random, quota+1, total-quota, total/2, total*2/3)
	source := &game.Game{Rule: testgame.Must(game.ParseRule(fmt.Sprint("yes >= ", quota)))}
	for _, weight := range weights {
		source.Weights = append(source.Weights, testgame.Must(game.ParseWeight(fmt.Sprint(weight))))
	}
	return testgame.Compiled(source)
}

func TestShapleyIntervalsCoverTheTermsLeftOut(t *testing.T) {
	for seed := range *seeds / defaultSeeds {
		g := largeHolders(testgame.Seeded(seed))
		truth, _ := exactShapley(t, g, math.Inf(1))
		if !checkShapley(t, fmt.Sprint("seed ", seed), g, truth, 1e-2) {
			t.Errorf("seed %d was declined", seed)
		}
	}
}

func TestBundlesRestateTheSmoothPart(t *testing.T) {
	random := testgame.Seeded(1)
	source := &game.Game{Weights: awkward(random, "heavy tail").weights()}
	behave(random, source, "abstention")
	s := newLeaningSolver(t.Context(), testgame.Compiled(source))
	for _, yes := range []float64{1e-5, 0.3} {
		s.setLaws(lean{yes, 1 - yes})
		s.try(s.plans[0], 8, 1)
		var loaded smoothPart
		loaded.load(s.smooth.classes, 1)
		summary := func(c *smoothPart) []float64 {
			sums := c.cumulants[octaves-1]
			return append(sums.cumulant[:], sums.logMeanSquare, sums.logAtom, c.logEnd[0], c.logEnd[1], c.deviation,
				float64(c.overhang), float64(c.tops[0]), float64(c.tops[1]))
		}
		if got, want := summary(&s.smooth), summary(&loaded); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }) {
			t.Errorf("at the lean %g, the bundles give %v, and the classes %v", yes, got, want)
		}
	}
}

func TestShapleyOfTokenHoldersSumsToOne(t *testing.T) {
	g := testgame.Compiled(&game.Game{Weights: tokens(testgame.Seeded(1), 5000)})
	var low, high float64
	for voter, e := range testgame.Must(Engine.Run(t.Context(), g, shapleyRequest)).Values {
		low, high = low+e.Low.Float64(), high+e.High.Float64()
		if exceeds(e, 1e-6) {
			t.Fatalf("voter %d has only %v", voter, e)
		}
	}
	if low > 1 || high < 1 {
		t.Errorf("the sum is from %g to %g", low, high)
	}
}

func TestShapleyStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Engine.Run(ctx, testgame.Compiled(&game.Game{Weights: tokens(testgame.Seeded(1), 500)}), shapleyRequest); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkShapley(b *testing.B) {
	for _, holders := range []int{1000, 100_000} {
		g := testgame.Compiled(&game.Game{Weights: tokens(testgame.Seeded(1), holders)})
		b.Run(fmt.Sprint(holders), func(b *testing.B) {
			for b.Loop() {
				testgame.Must(Engine.Run(b.Context(), g, shapleyRequest))
			}
		})
	}
}
