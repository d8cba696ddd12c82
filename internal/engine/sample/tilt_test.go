package sample

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample/tilt"
	"github.com/liquidpower/liquidpower/network"
)

func ruleOf(text string) game.Rule { return testgame.Must(game.ParseRule(text)) }

// farGame has anyone delegate to anyone, under a quota of the weight cast.
func farGame(weights []game.Weight, delegate float64, quota string) game.Game {
	return game.Game{
		Weights: weights, Network: testgame.Must(network.Complete(len(weights))),
		Delegate: game.SameChance(delegate), Rule: testgame.Must(game.Quota(quota)),
	}
}

func tiltedPlan(t testing.TB, g *model.Game, request Request) *Plan {
	t.Helper()
	plan := planFor(t, g, request)
	if !plan.Tilt {
		t.Fatalf("%+v: the game is not tilted", request)
	}
	return plan
}

func TestTiltingAgreesWithTheDefinition(t *testing.T) {
	rules := []string{
		"yes >= 90% of total", "yes > 1/2 of cast and cast >= 90% of total", "yes >= 80% of total and yes(voters) >= 5",
		"yes >= 95% of total or yes(voters) >= 5", "yes > 1/10 of total", "yes > 1/10 of total and yes(voters) >= 2",
	}
	tilted, rejections, mixtures, traits := 0, 0, 0, model.Traits(0)
	for seed := range 3 * *runs {
		random := testgame.Seeded(seed)
		source := &game.Game{
			Weights: testgame.Weights(random, 6, seed%7 == 0), Rule: ruleOf(rules[seed%len(rules)]), Abstain: testgame.Pick(random, 0, 0.3, 0.6),
			Network: testgame.Network(random, 6, 2), Delegate: game.SameChance(testgame.Pick(random, 0, 0.2, 0.5)),
		}
		testgame.Unlike(random, source)
		if strings.HasPrefix(rules[seed%len(rules)], "yes > 1/10") {
			source.Lean, source.Abstain = new(0.8), 0.05
		}
		g, err := model.Compile(source)
		if err != nil {
			continue
		}
		plan := planFor(t, g, Request{Sides: true, Samples: 2000, Seed: uint64(seed)})
		if !plan.Tilt {
			continue
		}
		tilted, traits = tilted+1, traits|g.Traits()
		if plan.tilting.rejection {
			rejections++
		}
		if len(plan.tilting.tilts) > 1 {
			mixtures++
		}
		got, truth, what := plan.Answers(complete(t, plan))[0], testgame.Enumerate(g), fmt.Sprint("seed ", seed)
		for voter, assumed := range g.Assumed {
			if assumed {
				truth.Power[voter], truth.Positive[voter], truth.Negative[voter] = 0, 0, 0
			}
		}
		expectWithin(t, what+": power", got.Values, truth.Power, 1)
		expectWithin(t, what+": positive", got.Positive, truth.Positive, 1)
		expectWithin(t, what+": negative", got.Negative, truth.Negative, 1)
		expectWithin(t, what+": outcome", []model.Estimate{got.Accept, got.Reject}, []float64{truth.Accept, truth.Reject}, 0.1)
	}
	t.Logf("%d games were tilted, %d towards rejection and %d in several ways", tilted, rejections, mixtures)
	if missing := tilt.Scope[model.Power] &^ traits; rejections == 0 || mixtures == 0 || missing != 0 {
		t.Errorf("too few kinds of game were tilted; none had %q", missing)
	}
}

func TestTiltedIntervalsCoverAndEstimatesAreUnbiased(t *testing.T) {
	equal, holder := farGame(withHub(150, 1, 1), 0.7, "0.9"), farGame(withHub(100, 25, 2, 1), 0.4, "0.9")
	holder.Rule = ruleOf("yes >= 90% of total")
	leaning := farGame(withHub(200, 6, 1), 0.6, "0.5")
	leaning.Lean = new(0.9)
	proxy := game.Game{
		Weights: withHub(120, 9, 3, 1), Network: testgame.Must(network.Proxy(120, []int{0, 1, 2})), Delegate: game.SameChance(0.2),
		Rule: testgame.Must(game.Quota("0.85")),
	}
	quorum := game.Game{Weights: withHub(200, 30, 2, 1), Abstain: 0.9, Rule: ruleOf("yes > 1/2 of cast and cast >= 40% of total")}
	heads := game.Game{Weights: withHub(60, 20, 2, 1), Rule: ruleOf("yes >= 85% of total and yes(voters) >= 80% of total")}
	either := game.Game{Weights: withHub(40, 20, 6, 1), Rule: ruleOf("yes >= 90% of total or yes(voters) >= 80% of total")}
	for name, c := range map[string]struct {
		known, sampled *game.Game
		samples        int64
	}{
		"equal": {&equal, &equal, 128}, "stored": {&equal, disguised(equal), 256}, "heavy holder": {&holder, &holder, 256},
		"rare rejection": {&leaning, &leaning, 128}, "proxy": {&proxy, &proxy, 128}, "quorum": {&quorum, &quorum, 256},
		"heads and weight": {&heads, &heads, 2000}, "heads or weight": {&either, &either, 2000},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			truth, g := exactly(t, testgame.Compiled(c.known)).Values, testgame.Compiled(c.sampled)
			var total wide.Float
			for _, power := range truth {
				total = total.Add(power.Value)
			}
			last, seeds := len(truth)-1, *runs/6
			want := []wide.Float{truth[0].Value, truth[last].Value, truth[0].Value.Div(total), truth[last].Value.Div(total)}
			errors, covered := make([][]float64, len(want)), make([]float64, len(want))
			for seed := range seeds {
				plan := tiltedPlan(t, g, Request{Samples: c.samples, Seed: uint64(seed), Confidence: 0.95})
				answer := plan.Answers(complete(t, plan))[0]
				for k, got := range []model.Estimate{answer.Values[0], answer.Values[last], answer.Shares[0], answer.Shares[last]} {
					errors[k] = append(errors[k], got.Value.Div(want[k]).Float64()-1)
					if holds(got, want[k].Float64()) {
						covered[k] += 1 / float64(seeds)
					}
				}
			}
			for k, what := range []string{"first power", "last power", "first share", "last share"} {
				bias, spread := stat.MeanStdDev(errors[k], nil)
				t.Logf("%s: coverage %.3f, bias %+.4f, spread %.4f", what, covered[k], bias, spread)
				// Both bounds are three and a half standard errors of this test's own sampling. A share is a quotient, and so has some bias.
				if noise := 3.5 / math.Sqrt(float64(seeds)); covered[k] < 0.95-noise*math.Sqrt(0.95*0.05) || k < 2 && math.Abs(bias) > noise*spread {
					t.Errorf("the %s is biased, or its intervals fall short", what)
				}
			}
		})
	}
}

func TestOnlyRareOutcomesAreTilted(t *testing.T) {
	far, near := farGame(withHub(300, 1, 1), 0.7, "0.9"), farGame(withHub(300, 1, 1), 0.7, "0.55")
	// Without delegation or abstention, integrating needs no tilt of the forest.
	direct := game.Game{Weights: far.Weights, Rule: far.Rule}
	// The tilt would hardly ever show the first voter's delegate abstaining.
	follower := game.Game{
		Weights: withHub(200, 60, 1), Network: testgame.Must(network.New(200, []network.Arc{{From: 0, To: 1}})), Delegate: game.SameChance(1),
		Abstain: 0.9, Rule: ruleOf("yes > 1/2 of cast and cast >= 60% of total"),
	}
	for name, c := range map[string]struct {
		source  *game.Game
		request Request
		want    string
	}{
		"far": {&far, Request{}, "tilt"}, "near": {&near, Request{}, "integrate"}, "direct": {&direct, Request{}, "integrate"},
		"counted": {&far, Request{Count: true}, "count"}, "guaranteed": {&far, Request{Epsilon: 0.1}, "count"},
		"heavy follower": {&follower, Request{}, "integrate"},
	} {
		if got := planFor(t, testgame.Compiled(c.source), c.request).Engine(model.Power); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestTiltedRunsDependOnTheSeedAlone(t *testing.T) {
	g := testgame.Compiled(new(farGame(withHub(200, 25, 2, 1), 0.6, "0.9")))
	request := Request{Sides: true, Samples: 100}
	plan := tiltedPlan(t, g, request)
	whole, joined := complete(t, plan), testgame.Must(plan.Design.NewSums(g))
	request.Threads = 3
	for _, part := range []int64{2, 0, 1} {
		other := testgame.Must(plan.Design.Resume(t.Context(), g, filled(request)))
		sums := other.NewSums()
		if err := other.RunPart(t.Context(), sums, other.Part(part, 3), unwatched); err != nil {
			t.Fatal(err)
		}
		if err := joined.Absorb(bytes.NewReader(encoded(t, sums))); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(encoded(t, whole), encoded(t, joined)) || !reflect.DeepEqual(joined.Answers(nearlySure), plan.Answers(whole)) {
		t.Error("resumed parts on three threads differ from the whole on one")
	}
}

func TestTiltedRunsMeetTheirGoals(t *testing.T) {
	g := testgame.Compiled(new(farGame(withHub(150, 1, 1), 0.7, "0.9")))
	truth := exactly(t, g).Values[0].Value.Float64()
	plan := tiltedPlan(t, g, Request{Relative: 0.3})
	expectWithin(t, "power", plan.Answers(complete(t, plan))[0].Values[:1], []float64{truth}, 0.7*truth)
	if sums := complete(t, tiltedPlan(t, g, Request{Time: time.Nanosecond})); sums.Blocks() != 2 {
		t.Errorf("a run without time took %d blocks", sums.Blocks())
	}
}

func TestUnevenWeightsAreWarnedOf(t *testing.T) {
	g := testgame.Compiled(new(farGame(withHub(1000, 1, 1), 0.8, "0.9")))
	plan := tiltedPlan(t, g, Request{Samples: 32})
	plan.tilting.annealing, plan.tilting.fewestSteps = 0, 8
	answer := plan.Answers(complete(t, plan))[0]
	if !slices.ContainsFunc(answer.Warnings, func(w string) bool { return strings.Contains(w, "batches of tilted samples weigh as about") }) {
		t.Errorf("got the warnings %q", answer.Warnings)
	}
	expectWithin(t, "share", answer.Shares[:1], []float64{0.001}, 1e-9)
}

// BenchmarkTiltedBlock is for profiling. It runs whole blocks on a random network of mean degree 10, at two thirds.
func BenchmarkTiltedBlock(b *testing.B) {
	const voters = 10_000
	benchmarkBlocks(b, Request{}, testgame.Compiled(&game.Game{
		Weights: withHub(voters, 1, 1), Network: testgame.Must(network.Gnp(voters, 10.0/(voters-1), 1)), Rule: testgame.Must(game.Quota("2/3")),
	}))
}

func TestRejectionForWantOfAnyYesIsNotTiltedAway(t *testing.T) {
	board := game.Whole(slices.Concat(slices.Repeat([]uint64{1}, 10), make([]uint64, 90))...)
	for text, source := range map[string]game.Game{
		"no < 100":                      {Weights: withHub(200, 1, 1), Abstain: 0.8},
		"cast >= 20":                    {Weights: withHub(100, 1, 1), Abstain: 0.3, Lean: new(0.05)},
		"yes(board) >= 1 and yes >= 15": {Weights: withHub(100, 1, 1), Columns: map[string][]game.Weight{"board": board}},
	} {
		source.Rule = ruleOf(text)
		if planFor(t, testgame.Compiled(&source), Request{Samples: 64}).Tilt {
			t.Errorf("%s is tilted", text)
		}
	}
	// Here some yes is far surer than the quorum.
	tiltedPlan(t, testgame.Compiled(&game.Game{Weights: withHub(1000, 1, 1), Abstain: 0.5, Rule: ruleOf("cast >= 430")}), Request{Samples: 64})
}
