package quorum

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/classic"
)

var (
	games     = flag.Int("games", 4, "how many games of each shape to hold to exact answers")
	work      = flag.Float64("work", mostWork/50, "the effort of the sums; a low one strains their error estimates more")
	firstSeed = flag.Int("first", 0, "the seed of the first of them")
)

var withSides = model.Request{Task: model.Power, Sides: true, Threads: 1, Progress: func(float64) {}}

func isDeclined(t *testing.T, err error) bool {
	t.Helper()
	_, declined := errors.AsType[*model.Declined](err)
	if err != nil && !declined {
		t.Fatal(err)
	}
	return declined
}

// miss names the first true value that lies outside its interval.
func miss(g *model.Game, got, want *model.Answer) string {
	for _, list := range []struct {
		name      string
		got, want []model.Estimate
	}{
		{"power", got.Values, want.Values}, {"positive", got.Positive, want.Positive}, {"negative", got.Negative, want.Negative},
		{"outcome", []model.Estimate{got.Accept, got.Reject}, []model.Estimate{want.Accept, want.Reject}},
	} {
		for i, truth := range list.want {
			e := list.got[i]
			if (list.name == "outcome" || !g.IsAssumed(i)) && (truth.Value.Times(1+1e-9).Less(e.Low) || e.High.Less(truth.Value.Times(1-1e-9))) {
				return fmt.Sprintf("%s[%d] is %v, want %v", list.name, i, e.Nearest(), truth.Value.Float64())
			}
		}
	}
	return ""
}

func byDefinition(g *model.Game) *model.Answer {
	exactly := func(values []float64) (estimates []model.Estimate) {
		for _, value := range values {
			estimates = append(estimates, testgame.Exactly(value))
		}
		return estimates
	}
	truth := testgame.Enumerate(g)
	return &model.Answer{Values: exactly(truth.Power), Positive: exactly(truth.Positive), Negative: exactly(truth.Negative),
		Accept: testgame.Exactly(truth.Accept), Reject: testgame.Exactly(truth.Reject)}
}

func TestListAndSumsFollowTheDefinition(t *testing.T) {
	listed, summed := 0, 0
	for seed := range 40 * *games {
		random := testgame.Seeded(*firstSeed + seed)
		source := draw(random, 2+random.IntN(5), func(int) uint64 { return random.Uint64N(6) })
		if seed%4 == 0 {
			source.Weights = testgame.Weights(random, len(source.Weights), true)
		}
		g, err := model.Compile(source)
		if err != nil {
			continue
		} else if _, offered := Engine.Offer(g, withSides); !offered {
			continue
		}
		want := byDefinition(g)
		listed++
		if missed := miss(g, testgame.Must(Engine.Run(t.Context(), g, withSides)), want); missed != "" {
			t.Errorf("list, seed %d: %s", seed, missed)
		}
		if seed%4 == 0 {
			continue
		}
		if got, err := bySums(t.Context(), g, withSides, *work); !isDeclined(t, err) {
			summed++
			if missed := miss(g, got, want); missed != "" {
				t.Errorf("sums, seed %d: %s", seed, missed)
			}
		}
	}
	if listed < 16**games || summed < 8**games {
		t.Errorf("only %d games were listed and %d summed", listed, summed)
	}
}

func TestSplitFollowersFollowTheDefinition(t *testing.T) {
	split := 0
	for seed := range 40 * *games {
		random := testgame.Seeded(*firstSeed + seed)
		source := testgame.Observed(random, 6, game.Snapshot, game.Cosmos)
		source.Rule, source.Abstain, source.Delegate, source.OwnChance = drawRule(random), 0.3, game.SameChance(1), nil
		g, err := model.Compile(source)
		if err != nil || g.Parcels == nil {
			continue
		} else if _, offered := Engine.Offer(g, withSides); !offered {
			continue
		}
		split++
		if missed := miss(g, testgame.Must(Engine.Run(t.Context(), g, withSides)), byDefinition(g)); missed != "" {
			t.Errorf("seed %d: %s", seed, missed)
		}
	}
	if split < 2**games {
		t.Errorf("only %d games had split followers", split)
	}
}

func byConvolution(ctx context.Context, g *model.Game) *model.Answer {
	engine := classic.Engines[slices.IndexFunc(classic.Engines, func(e model.Engine) bool { return e.Name == "convolution" })]
	if cost, offered := engine.Offer(g, withSides); !offered || cost.Seconds > 0.04 {
		return nil
	}
	return testgame.Must(engine.Run(ctx, g, withSides))
}

func byList(ctx context.Context, g *model.Game) *model.Answer {
	return testgame.Must(listOf(g).answer(ctx, withSides))
}

// byWindows finds the powers of the first and the last voter from all the sums of the others.
// It suits few different sums of any size, without delegation.
func byWindows(g *model.Game) map[int]float64 {
	type sums struct{ yes, no [2]int64 }
	add := func(to [2]int64, voter int) [2]int64 {
		for i, column := range g.Rule.Columns {
			to[i] += column.Units[voter]
		}
		return to
	}
	accepts := func(yes, no [2]int64) bool {
		accepted, _ := g.Rule.Decide(yes[:], no[:])
		return accepted
	}
	powers := map[int]float64{}
	for _, voter := range []int{0, g.Size - 1} {
		law := map[sums]float64{{}: 1}
		for other := g.Size - 1; other >= 0; other-- {
			if other == voter {
				continue
			}
			next := make(map[sums]float64, 2*len(law))
			for s, p := range law {
				for choice, to := range [...]sums{s, {add(s.yes, other), s.no}, {s.yes, add(s.no, other)}} {
					if q := chancesOf(g, other)[choice]; q > 0 {
						next[to] += p * q
					}
				}
			}
			law = next
		}
		powers[voter] = 0
		for s, p := range law {
			if accepts(add(s.yes, voter), s.no) && !accepts(s.yes, add(s.no, voter)) {
				powers[voter] += p
			}
		}
	}
	return powers
}

func TestIntervalsHoldExactAnswers(t *testing.T) {
	for _, shape := range shapes {
		t.Run(shape.name, func(t *testing.T) {
			tried, answered, precise := 0, 0, 0
			for seed := *firstSeed; tried < *games; seed++ {
				source := shape.draw(testgame.Seeded(seed))
				g, err := model.Compile(source)
				if err != nil {
					continue
				} else if _, offered := Engine.Offer(g, withSides); !offered {
					continue
				}
				var want *model.Answer
				if shape.exact != nil {
					want = shape.exact(t.Context(), g)
					if want == nil {
						continue
					}
				}
				tried++
				got, err := bySums(t.Context(), g, withSides, *work)
				if isDeclined(t, err) {
					continue
				}
				if want == nil {
					want = &model.Answer{Values: slices.Clone(got.Values), Accept: got.Accept, Reject: got.Reject}
					for voter, power := range byWindows(g) {
						want.Values[voter] = testgame.Exactly(power)
					}
				}
				if missed := miss(g, got, want); missed != "" {
					t.Errorf("seed %d (%v, %v): %s", seed, source.Rule, source.Abstain, missed)
				}
				answered++
				if !slices.ContainsFunc(got.Values, func(e model.Estimate) bool { return e.Value.Times(1.01).Less(e.High) }) {
					precise++
				}
			}
			t.Logf("%d games, %d answered, %d of them within 1%% for every voter", tried, answered, precise)
			if float64(answered) < math.Floor(shape.floor*float64(tried)) {
				t.Errorf("only %d of %d games were answered", answered, tried)
			}
		})
	}
}

func TestLineHoldsThePowerUnderTheQuorumAlone(t *testing.T) {
	lines, precise := 0, 0
	for seed := range 10 * *games {
		random := testgame.Seeded(*firstSeed + seed)
		step, size := testgame.Pick[uint64](random, 1, 1, 50), testgame.Pick(random, 5.0, 500)
		source := draw(random, 20+random.IntN(60), func(voter int) uint64 {
			return uint64(voter%2) + step*uint64(size/float64(step)*math.Exp(1.5*random.NormFloat64()))
		})
		quorum := fmt.Sprintf("yes >= %d%% of total", 2+random.IntN(30))
		source.Abstain, source.Rule = testgame.Pick(random, 0.5, 0.9), testgame.Must(game.ParseRule(quorum))
		alone, err := model.Compile(source)
		if err != nil {
			continue
		}
		source.Rule = testgame.Must(game.ParseRule(quorum + " and yes > no"))
		g := testgame.Compiled(source)
		want, scored := byConvolution(t.Context(), alone), scoredRuleOf(g)
		if want == nil || scored == nil || !g.HasFixedDelegations() {
			continue
		}
		e := electorateOf(g, scored, *work/50)
		edge := newLaw(e, region{[2]int{0, 1}, pair{scored.scores[0].steps[1], math.Inf(-1)}, pair{scored.scores[0].steps[1], math.Inf(1)}})
		l := newLine(&part{spectrum: newSpectrum(edge, [2]int{1, 1}), octaves: [2][]octave{edge.roughness(0)}}, 8)
		if l == nil {
			continue
		}
		powers, got := make([]approx, len(e.members)), &model.Answer{}
		if err := l.crossings(t.Context(), func(i, member, choice int, c chance) { powers[member].add(c, e.classes[i].share(choice)) }); err != nil {
			t.Fatal(err)
		}
		for _, member := range e.memberOf {
			got.Values = append(got.Values, powers[member].estimate())
		}
		if missed := miss(g, got, &model.Answer{Values: want.Values}); missed != "" {
			t.Errorf("seed %d, cells of %v: %s", seed, l.step, missed)
		}
		lines++
		if !slices.ContainsFunc(got.Values, isRough) {
			precise++
		}
	}
	t.Logf("%d lines, %d of them within 5%% for every voter", lines, precise)
	if precise < 2**games {
		t.Errorf("only %d of %d lines were precise", precise, lines)
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	source := &game.Game{Abstain: 0.2, Rule: testgame.Must(game.ParseRule("yes > 1/2 of cast and yes >= 1/4 of total"))}
	for rank := range 100 {
		source.Weights = append(source.Weights, game.Whole(1e12/uint64(rank+5)+random.Uint64N(1000))...)
	}
	g, threaded := testgame.Compiled(source), withSides
	threaded.Threads = 3
	if !reflect.DeepEqual(testgame.Must(Engine.Run(t.Context(), g, withSides)), testgame.Must(Engine.Run(t.Context(), g, threaded))) {
		t.Error("three threads give another answer than one")
	}
}
