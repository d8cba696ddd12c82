package fourier

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func forestOf(g *model.Game) Forest {
	w := wholeGameOf(g)
	return Forest{Carried: chain.Sums(w.chains, g.Rule.Columns[0].Units), Block: w.chains.Root, Roots: w.roots}
}

func roomFor(voters int) *Chances {
	return &Chances{Power: make([]float64, voters), Positive: make([]float64, voters), Negative: make([]float64, voters)}
}

// checkIntegrator reports whether the integrator served the trial, which it must then get right.
func checkIntegrator(t *testing.T, label string, tr trial) (served bool) {
	t.Helper()
	return checkForest(t, label, tr, forestOf(tr.g))
}

func checkForest(t *testing.T, label string, tr trial, f Forest) (served bool) {
	t.Helper()
	out := roomFor(tr.g.Size)
	if !NewIntegrator(tr.g).Integrate(f, out) {
		return false
	}
	got := map[string]float64{"accept": out.Accept.Float64(), "reject": out.Reject.Float64()}
	for _, voter := range tr.voters {
		for quantity, chances := range map[string][]float64{"power": out.Power, "positive": out.Positive, "negative": out.Negative} {
			got[name(quantity, voter)] = math.Ldexp(chances[voter], out.Exponent)
		}
	}
	for quantity, value := range got {
		if truth := tr.truth[quantity]; !(math.Abs(value-truth) <= sampleTolerance*tr.scale(quantity)) {
			t.Errorf("%s: the integrator finds %g for %s, want %g", label, value, quantity, truth)
		}
	}
	return true
}

func TestIntegratorMatchesTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(100 * *seeds) {
		tr := smallTrial(seed)
		if !checkIntegrator(t, fmt.Sprint("seed ", seed), tr) && tr.g.Rule.Columns[0].Shift == 0 {
			t.Errorf("seed %d: declined a small game with exact weights", seed)
		}
	}
}

func TestThresholdsMatchTheRule(t *testing.T) {
	for seed := range 200 {
		random := testgame.Seeded(seed)
		rule := testgame.OneColumnRule(random)
		if seed%10 == 0 {
			rule = testgame.Must(game.Quota("0.66666666666666666666666667"))
		}
		g := testgame.Compiled(&game.Game{Weights: game.Whole(1, 1+random.Uint64N(1<<random.IntN(61))), Rule: rule})
		quick, total := newThresholds(g.Rule), g.Rule.Columns[0].UnitTotal
		cast := random.Int64N(total + 1)
		least, _ := quick.at(cast)
		if want := g.Rule.Threshold(big.NewInt(cast)).Int64(); min(least, cast+1) != want {
			t.Fatalf("%v with %d cast: got %d, want %d", rule, cast, least, want)
		}
		slope, offset, limit := quick.line(cast, least, min(total-cast, 1<<20))
		for _, more := range []int64{limit, limit / 2, limit / 3} {
			if want, _ := quick.at(cast + more); least > 0 && more > 0 && least+int64(float64(more)*slope+offset) != want {
				t.Fatalf("%v with %d + %d cast: the line misses %d", rule, cast, more, want)
			}
		}
	}
}

// withRandomDelegates draws blocks of about 6 voters, and leaves about a quarter in cycles.
func withRandomDelegates(random *rand.Rand, weights []game.Weight, rule string) *model.Game {
	source := &game.Game{Weights: weights, Rule: testgame.Must(game.ParseRule(rule))}
	voters := len(weights)
	targets := make([]int, voters)
	for voter := range targets {
		targets[voter] = -1
		if random.IntN(6) > 0 {
			targets[voter] = random.IntN(voters)
		}
	}
	for range voters / 40 {
		a, b := random.IntN(voters), random.IntN(voters)
		targets[a], targets[b] = b, a
	}
	return testgame.Compiled(delegating(source, targets))
}

var largeRules = []string{"yes > 1/2 of cast", "yes > 0.55 of cast", "yes > 2/3 of cast", "yes > 1/2 of cast and yes >= 35% of total"}

func TestIntegratorServesLargeGames(t *testing.T) {
	for seed := range *seeds {
		random := testgame.Seeded(seed)
		weights := slices.Repeat(game.Whole(1), 3000)
		if seed%3 > 0 {
			weights = tokens(random, len(weights))
		}
		if seed%3 == 2 {
			weights[0] = testgame.Must(game.ParseWeight("40000.000000000000000001"))
		}
		g := withRandomDelegates(random, weights, largeRules[seed%len(largeRules)])
		out := roomFor(g.Size)
		if !NewIntegrator(g).Integrate(forestOf(g), out) {
			t.Errorf("seed %d: declined", seed)
			continue
		}
		for voter, want := range testgame.Must(Engine.Run(t.Context(), g, fullRequest)).Values {
			if got, want := out.Power[voter], want.Value.Scaled(out.Exponent); !(math.Abs(got-want) <= sampleTolerance*want) {
				t.Fatalf("seed %d: voter %d has %g, and %g from the engine", seed, voter, got, want)
			}
		}
	}
}

func TestIntegratorNeitherRemembersNorAllocates(t *testing.T) {
	random := testgame.Seeded(1)
	for _, weights := range [][]game.Weight{game.Whole(3, 1, 4, 1, 5, 9, 2, 6), slices.Repeat(game.Whole(1), 900), append(tokens(random, 900), game.Whole(30000)...)} {
		g := withRandomDelegates(random, weights, "yes > 0.55 of cast")
		used, out, served := NewIntegrator(g), roomFor(g.Size), 0
		for range 10 {
			forest, fresh := forestOf(withRandomDelegates(random, weights, "yes > 0.55 of cast")), roomFor(g.Size)
			ok := used.Integrate(forest, out)
			if ok != NewIntegrator(g).Integrate(forest, fresh) || ok && !reflect.DeepEqual(out, fresh) {
				t.Fatalf("with %d voters, a used integrator differs from a new one", g.Size)
			}
			if ok {
				served++
			}
			if count := testing.AllocsPerRun(2, func() { used.Integrate(forest, out) }); count > 0 {
				t.Fatalf("with %d voters, a call allocates %v times", g.Size, count)
			}
		}
		if served == 0 {
			t.Errorf("with %d voters, no forest was served, so no chances were compared", g.Size)
		}
	}
}

func BenchmarkIntegrate(b *testing.B) {
	for _, voters := range []int{100, 1000, 10_000, 100_000} {
		for _, kind := range []string{"equal", "tokens"} {
			for _, quota := range []string{"0.5", "0.6"} {
				for _, lean := range []float64{0.5, 0.55} {
					b.Run(fmt.Sprintf("voters=%d/weights=%s/quota=%s/lean=%v", voters, kind, quota, lean), func(b *testing.B) {
						random, weights := testgame.Seeded(1), slices.Repeat(game.Whole(1), voters)
						if kind == "tokens" {
							weights = tokens(random, voters)
						}
						benchmarkIntegrate(b, random, weights, "yes > "+quota+" of cast", lean)
					})
				}
			}
		}
	}
}

func benchmarkIntegrate(b *testing.B, random *rand.Rand, weights []game.Weight, rule string, lean float64) {
	var forests [8]Forest
	for i := range forests {
		forests[i] = forestOf(withRandomDelegates(random, weights, rule))
	}
	g := withRandomDelegates(random, weights, rule)
	for voter := range g.Size {
		g.Yes[voter], g.No[voter] = lean, 1-lean
	}
	in, out := NewIntegrator(g), &Chances{Power: make([]float64, len(weights))}
	calls, declined := 0, 0
	for ; b.Loop(); calls++ {
		if !in.Integrate(forests[calls%len(forests)], out) {
			declined++
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(calls*len(weights)), "ns/voter")
	b.ReportMetric(float64(declined)/float64(calls), "declined/op")
}
