package finding

import (
	"flag"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

var folder = flag.String("data", "", "a folder of real input files, on each of which the findings are checked")

// judge checks all claims on a run, and returns their kinds and their text.
func judge(t *testing.T, name string, p report.Power, truth *result.Result) (kinds []string, text string) {
	t.Helper()
	p = p.Prepared()
	order := p.Standing().Ranking()
	o, sentences := newOracle(p.Game, p.Words.Observed, p.Result, truth), OfPower(p, order)
	for i, claim := range powerClaims(p, order) {
		sentence, kind := sentences[i].String(), fmt.Sprintf("%T", claim)
		if !o.holds(claim) || strings.Contains(sentence, "NaN") {
			t.Errorf("%s: this is false: %s\n%.300v", name, sentence, fmt.Sprintf("%+v", claim))
		}
		if spread, isSpread := claim.(Spread); isSpread {
			kind += fmt.Sprint(spread.Verdict)
		}
		kinds, text = append(kinds, strings.TrimPrefix(kind, "finding.")), text+sentence+"\n"
	}
	return kinds, text
}

func crowd(random *rand.Rand, voters int, most uint64) []game.Weight {
	weights := make([]uint64, voters)
	for i := range weights {
		weights[i] = 1 + random.Uint64N(most)
	}
	return game.Whole(weights...)
}

// families draw games that are small enough to be measured exactly, and say whether their delegations are observed.
var families = map[string]func(*rand.Rand) (*game.Game, bool){
	"varied": func(r *rand.Rand) (*game.Game, bool) { g := testgame.Varied(r); return g, g.System != game.Liquid },
	"systems": func(r *rand.Rand) (*game.Game, bool) {
		return testgame.Observed(r, 5, game.Governor, game.Snapshot, game.Cosmos, game.Split), true
	},
	"chains": func(r *rand.Rand) (*game.Game, bool) {
		return &game.Game{Weights: crowd(r, 6, 9), Network: testgame.Network(r, 6, 1), Delegate: game.SameChance(testgame.Pick(r, 1, 0.7))}, true
	},
	"equals on a network": func(r *rand.Rand) (*game.Game, bool) {
		return &game.Game{Weights: crowd(r, 6, 1), Network: testgame.Network(r, 6, 2)}, false
	},
	"a dominant holder": func(r *rand.Rand) (*game.Game, bool) {
		return &game.Game{Weights: append(game.Whole(20+r.Uint64N(100)), crowd(r, 30, 6)...), Abstain: testgame.Pick(r, 0, 0.9)}, false
	},
	"an assumed voter among followers": func(r *rand.Rand) (*game.Game, bool) {
		g := testgame.Observed(r, 5, game.Governor, game.Cosmos, game.Split)
		if r.IntN(2) == 0 {
			g = &game.Game{Weights: crowd(r, 6, 9), Network: testgame.Network(r, 6, 1), Delegate: game.SameChance(1)}
		}
		g.Assume = map[int]game.Vote{0: game.Abstain, r.IntN(len(g.Weights)): game.No}
		return g, true
	},
	"quorums": func(r *rand.Rand) (*game.Game, bool) {
		text := testgame.Pick(r, "yes > no and cast >= 2/3 of total", "yes > no and cast >= 85% of total", "yes >= 1/4 of cast and cast >= 1/2 of total")
		return &game.Game{Weights: crowd(r, 3+r.IntN(4), 30), Abstain: 0.2, Rule: testgame.Must(game.ParseRule(text))}, false
	},
	"ties": func(r *rand.Rand) (*game.Game, bool) {
		return &game.Game{Weights: crowd(r, 3+r.IntN(20), 2), Abstain: testgame.Pick(r, 0, 0, 0.9), Rule: testgame.Must(game.Quota(testgame.Pick(r, "1/2", "3/4", "1")))}, false
	},
}

func TestEveryClaimHoldsOnRandomGames(t *testing.T) {
	seen := map[string]int{}
	for family, draw := range families {
		for seed := range 40 {
			random := testgame.Seeded(seed)
			g, observed := draw(random)
			truth, err := measure.Run(t.Context(), g, measure.Options{Method: result.Exact, Threads: 1})
			if err != nil {
				continue
			}
			// At this confidence, no interval in all these runs is likely to miss.
			sampled := testgame.Must(measure.Run(t.Context(), g, measure.Options{
				Method: result.Sample, Estimator: measure.Count, Samples: testgame.Pick[int64](random, 30, 300, 3000), Confidence: 0.99999, Seed: uint64(seed), Threads: 1,
			}))
			for _, run := range []*result.Result{truth, sampled} {
				kinds, _ := judge(t, fmt.Sprint(family, " ", seed, " ", run.Method), report.Power{Game: g, Words: result.Words{Observed: observed}, Result: run}, truth)
				for _, kind := range kinds {
					seen[kind]++
				}
			}
		}
	}
	for kind := range strings.FieldsSeq(`Alone Together Powerless Unmeasured Decisive Strongest Contenders Greatest Receives Gathers Idle
		Reach Gap Assumed Dummies Spread0 Spread1 Spread2 Spread3 Spread4 Spread5`) {
		if seen[kind] == 0 {
			t.Errorf("no game gave the claim %s", kind)
		}
	}
}

func TestADominantHolderIsNeverCalledEven(t *testing.T) {
	// The Gini coefficients of weight and of power are both near 1.
	weights := slices.Concat(game.Whole(3900), slices.Repeat(game.Whole(300), 19), slices.Repeat(game.Whole(1), 400))
	for abstain, want := range map[float64]string{0: "Power is more concentrated than weight: the strongest voter holds", 0.9: "Others can be decisive in the same election"} {
		g := &game.Game{Weights: weights, Abstain: abstain}
		r := testgame.Must(measure.Run(t.Context(), g, measure.Options{}))
		if _, text := judge(t, want, report.Power{Game: g, Result: r}, r); !strings.Contains(text, want) || strings.Contains(text, "even") {
			t.Errorf("at an abstention of %v the findings are:\n%s", abstain, text)
		}
		if caveat := Caveat(report.Power{Game: g, Result: r}); abstain > 0 && !strings.Contains(caveat, want) {
			t.Errorf("the caveat for pictures is %q", caveat)
		}
	}
}

func TestSentencesNameWhoCanDecideAndOnWhatTerms(t *testing.T) {
	quorum := testgame.Must(game.ParseRule("yes > no and cast >= 2/3 of total"))
	for want, g := range map[string]*game.Game{
		"Voter 1 can block a proposal alone by staying away.\nAs few as 2 voters (such as Voter 1 and Voter 2) can pass a proposal if everyone votes": {Weights: game.Whole(40, 25, 20, 15), Rule: quorum},
		"can block one by voting no, or 3 (such as":                                          {Weights: game.Whole(1, 1, 1, 1, 1, 1, 1, 1), Rule: quorum},
		"and block one alone if everyone votes.":                                             {Weights: game.Whole(60, 20, 20), Rule: quorum},
		"Each of 3 voters can pass a proposal alone: voters":                                 {Weights: game.Whole(5, 5, 5, 1), Rule: testgame.Must(game.Quota("4"))},
		"Voter 2 has less say than weight: 33.3% of the power from 44.4% of the free weight": {Weights: game.Whole(90, 4, 3, 2), Assume: map[int]game.Vote{0: game.Abstain}},
		"Voter 2 and Voter 3 have no power at all":                                           {Weights: game.Whole(5, 1, 1)},
	} {
		r := testgame.Must(measure.Run(t.Context(), g, measure.Options{}))
		if _, text := judge(t, want, report.Power{Game: g, Result: r}, r); !strings.Contains(text, want) {
			t.Errorf("the findings lack %q:\n%s", want, text)
		}
	}
}

func TestASharesWordsKeepWithinItsBounds(t *testing.T) {
	for share, want := range map[Share]string{
		exactly(0.25): "25%", exactly(46.0 / 160): "28.8%", exactly(58.0 / 160): "36.3%", exactly(1): "100%", exactly(0): "0%", exactly(0.99999): "more than 99.9%", {0.231, 0.234, 0.238}: "about 23%",
		{0.1199, 0.2, 0.3101}: "between 11% and 32%", {0, 0.001, 0.00451}: "at most 0.46%", {0.972, 0.996, 0.999}: "between 97% and 100%",
	} {
		if got := share.String(); got != want {
			t.Errorf("%v is worded %q, not %q", []float64{share.Low, share.High}, got, want)
		}
	}
}

// TestEveryClaimHoldsOnFiles reads each file in every way that works. With -v it prints the findings.
func TestEveryClaimHoldsOnFiles(t *testing.T) {
	if *folder == "" {
		t.Skip("needs -data FOLDER")
	}
	open := func(name string) (io.ReadCloser, error) { return os.Open(name) }
	err := filepath.WalkDir(*folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		specs := []setup.Spec{{Voters: path}, {Network: path}, {Delegations: path, System: "cosmos"}, {Delegations: path, Duplicates: "last"}, {Voters: path, Duplicates: "first"}}
		read := false
		for _, spec := range specs {
			if loaded, err := setup.Load(t.Context(), spec, open); err == nil {
				judgeFile(t, fmt.Sprint(entry.Name(), " as ", spec.Args()[0]), loaded)
				read = true
			}
		}
		if !read {
			t.Logf("%s cannot be read without further flags", entry.Name())
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func judgeFile(t *testing.T, name string, loaded *setup.Loaded) {
	for _, abstain := range []float64{0, 0.9} {
		loaded.Game.Abstain = abstain
		r, err := measure.Run(t.Context(), loaded.Game, measure.Options{Samples: 2000, Seed: 1})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			return
		}
		_, text := judge(t, name, report.Power{Game: loaded.Game, Words: loaded.Words, Result: r}, r)
		t.Logf("%s, abstention %v, %s:\n%s", name, abstain, r.Method, text)
	}
}
