package fourier

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

const defaultSeeds = 12

var seeds = flag.Int("seeds", defaultSeeds, "games of each kind in the property tests")

var fullRequest = model.Request{Task: model.Power, Sides: true, Threads: 1, Progress: func(float64) {}}

func claims(answer *model.Answer, voters []int) map[string]model.Estimate {
	all := map[string]model.Estimate{"accept": answer.Accept, "reject": answer.Reject}
	for _, voter := range voters {
		all[name("power", voter)] = answer.Values[voter]
		all[name("positive", voter)], all[name("negative", voter)] = answer.Positive[voter], answer.Negative[voter]
	}
	return all
}

// checkAnswer demands that each interval hold the truth, and be no wider than the tolerance.
func checkAnswer(t *testing.T, label string, tr trial, answer *model.Answer, tolerance float64) {
	t.Helper()
	for quantity, e := range claims(answer, tr.voters) {
		truth, value, low, high := tr.truth[quantity], e.Value.Float64(), e.Low.Float64(), e.High.Float64()
		const oracleRounding = 1e-12
		if low > truth*(1+oracleRounding) || high < truth*(1-oracleRounding) || value < low || value > high || high > 1 {
			t.Errorf("%s: %s is %g, outside %g..%g (%g)", label, quantity, truth, low, high, value)
		} else if scale := tr.scale(quantity); scale > 0 && high-low > 2*tolerance*scale || scale == 0 && value > 0 && tolerance < 1 {
			t.Errorf("%s: %s is %g, and %g..%g is too wide", label, quantity, truth, low, high)
		}
	}
}

func checkEngine(t *testing.T, label string, tr trial) {
	t.Helper()
	if _, applies := Engine.Offer(tr.g, fullRequest); !applies {
		t.Fatalf("%s: the engine does not apply", label)
	}
	if answer, err := Engine.Run(t.Context(), tr.g, fullRequest); err != nil {
		t.Errorf("%s: %v", label, err)
	} else {
		checkAnswer(t, label, tr, answer, 1e-6)
	}
}

// checkWithShortLists forces the smooth part on games that are small enough to list outright.
// It reports whether there was an answer to check.
func checkWithShortLists(t *testing.T, label string, tr trial) (served bool) {
	t.Helper()
	r := wholeGameOf(tr.g).rounded()
	s := r.solver(t.Context(), engineEfforts(tr.g.Size)[:1])
	s.efforts[0].listWork, s.efforts[0].longestList, s.efforts[0].terms = 0, 64, 1<<10
	relativeError := s.prepare(r.forest, r.thresholds[0], r.thresholds[1:])
	if relativeError <= 1 {
		if answer := r.answer(tr.g, s, true); answer != nil {
			checkAnswer(t, label+" with short lists", tr, answer, math.Inf(1))
			return true
		}
	}
	return false
}

func TestEngineMatchesTheDefinition(t *testing.T) {
	for seed := range 20 * *seeds {
		checkEngine(t, fmt.Sprint("seed ", seed), smallTrial(seed))
	}
}

// servedFloors says how many of the default games of each kind must get an answer, since the integrator
// and a solver with short lists may both decline. Each floor above 1 is one below what they serve on
// amd64, as another processor may round a borderline game the other way.
var servedFloors = map[string]struct{ integrated, summed int }{
	"equal":               {11, 11},
	"even spread":         {2, 10},
	"heavy tail":          {9, 11},
	"few blocks":          {6, 11},
	"dominant":            {11, 11},
	"large and tiny":      {9, 11},
	"lattice and misfits": {10, 11},
	"lattice and tiny":    {4, 11},
	"near a lattice":      {1, 9},
}

func TestEngineAndIntegratorMatchConvolutionOnAwkwardWeights(t *testing.T) {
	for _, kind := range kinds {
		t.Run(kind, func(t *testing.T) {
			integrated, summed := 0, 0
			for seed := range *seeds {
				tr, label := awkwardTrial(seed, kind), fmt.Sprint("seed ", seed)
				checkEngine(t, label, tr)
				if checkWithShortLists(t, label, tr) {
					summed++
				}
				if checkIntegrator(t, label, tr) {
					integrated++
				}
			}
			if floor := servedFloors[kind]; *seeds >= defaultSeeds && (integrated < floor.integrated || summed < floor.summed) {
				t.Errorf("the integrator served %d games and short lists %d, want at least %+v", integrated, summed, floor)
			}
		})
	}
}

// A solver that may neither list sums nor look far must rely on its estimate of what it has not seen.
func TestIntervalsCoverTheTermsLeftOut(t *testing.T) {
	for seed := range 2 * *seeds {
		random := testgame.Seeded(seed)
		l := new(layered).add(16+random.IntN(12), func() int64 { return 1 + random.Int64N(30000) }, always(0))
		l.add(2, func() int64 { return 1 + random.Int64N(30) }, always(0))
		rule := testgame.Must(game.Quota(testgame.Pick(random, "1/2", "0.6", "2/3")))
		g := testgame.Compiled(&game.Game{Weights: l.weights(), Rule: rule})
		tr := trial{g: g, voters: []int{0, 1, g.Size - 2, g.Size - 1}}
		tr.truth = newOracle(l, g).truth(tr.voters)

		r := wholeGameOf(g).rounded()
		s := r.solver(t.Context(), engineEfforts(g.Size))
		s.resolution, s.forest, s.least = resolution{}, r.forest, r.thresholds[0]
		s.efforts[0].terms = 64 << random.IntN(7)
		s.aim(nil)
		s.adopt(plan{})
		checkAnswer(t, fmt.Sprint("seed ", seed), tr, r.answer(tr.g, s, true), math.Inf(1))
	}
}

func mustRun(t testing.TB, weights []game.Weight, quota string) *model.Answer {
	t.Helper()
	g := testgame.Compiled(&game.Game{Weights: weights, Rule: testgame.Must(game.Quota(quota))})
	answer, err := Engine.Run(context.Background(), g, fullRequest)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestEngineReachesBelowFloat64(t *testing.T) {
	const voters, othersNeeded = 31728, 21152
	logGamma := func(n float64) float64 { value, _ := math.Lgamma(n); return value }
	want := (logGamma(voters) - logGamma(othersNeeded+1) - logGamma(voters-othersNeeded) - (voters-1)*math.Ln2) / math.Ln10
	got := mustRun(t, slices.Repeat(game.Whole(1), voters), "2/3").Values[0].Value.Log10()
	if math.Abs(got-want) > 1e-8 {
		t.Errorf("log10 of the power is %.10f, want %.10f", got, want)
	}
}

// tokens draws heavy-tailed holdings with 18 decimals.
func tokens(random *rand.Rand, holders int) []game.Weight {
	weights := make([]game.Weight, holders)
	for i := range weights {
		whole := int64(10 / math.Pow(1-random.Float64(), 1/1.2))
		weights[i] = testgame.Must(game.ParseWeight(fmt.Sprintf("%d.%018d", whole, random.Int64N(1e18))))
	}
	return weights
}

func TestTinyWeightsHavePowerInProportion(t *testing.T) {
	weights := tokens(testgame.Seeded(1), 2000)
	weights[0], weights[1] = testgame.Must(game.ParseWeight("0.000000000000000003")), testgame.Must(game.ParseWeight("0.001"))
	answer := mustRun(t, weights, "0.6")
	if ratio := answer.Values[0].Value.Div(answer.Values[1].Value).Float64(); math.Abs(ratio/3e-15-1) > 1e-8 {
		t.Errorf("the ratio of the powers is %g, want that of the weights", ratio)
	}
	if exceeds(answer.Values[0], 1e-6) || answer.Warnings != nil {
		t.Errorf("the lightest holder has %v, with the warnings %q", answer.Values[0], answer.Warnings)
	}
}

func TestAWeightBelowTheGranularityBringsAWarning(t *testing.T) {
	weights := tokens(testgame.Seeded(2), 50)
	weights[0] = testgame.Must(game.ParseWeight("0.000000000000000001"))
	if answer := mustRun(t, weights, "1/2"); len(answer.Warnings) != 1 || exceeds(answer.Values[1], 1e-5) {
		t.Errorf("an ordinary holder has %v, with the warnings %q", answer.Values[1], answer.Warnings)
	}
}

func TestEngineLeavesChanceDelegationsAlone(t *testing.T) {
	g := withFixedDelegations(testgame.Seeded(1), &game.Game{Weights: game.Whole(1, 2, 3, 4, 5)}, 1)
	g.Delegate = game.SameChance(0.5)
	if _, applies := Engine.Offer(testgame.Compiled(g), fullRequest); applies {
		t.Error("the engine claims a game that needs sampling")
	}
}

func TestEngineStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := testgame.Compiled(&game.Game{Weights: tokens(testgame.Seeded(1), 100)})
	if _, err := Engine.Run(ctx, g, fullRequest); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkEngine(b *testing.B) {
	for _, holders := range []int{50, 200, 50_000, 1_000_000} {
		for _, quota := range []string{"0.5", "0.9"} {
			b.Run(fmt.Sprintf("holders=%d/quota=%s", holders, quota), func(b *testing.B) {
				g := testgame.Compiled(&game.Game{Weights: tokens(testgame.Seeded(1), holders), Rule: testgame.Must(game.Quota(quota))})
				for b.Loop() {
					testgame.Must(Engine.Run(b.Context(), g, model.Request{Threads: 1, Progress: fullRequest.Progress}))
				}
			})
		}
	}
}
