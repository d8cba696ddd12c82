package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

func TestRangesAreExact(t *testing.T) {
	for text, want := range map[string]string{
		"delegate=0:0.9:0.3":          "[0 0.3 0.6 0.9]",
		"delegate=0.1:0.3:0.1":        "[0.1 0.2 0.3]",
		"abstain=0:1:0.4":             "[0 0.4 0.8]",
		"quota=1/3:1:1/3":             "[1/3 2/3 1]",
		"quota=50%:60%:5%, 270":       "[0.5 0.55 0.6 270]",
		"Proxies=1:3,10:30:10":        "[1 2 3 10 20 30]",
		"quota=100000000000000000001": "[100000000000000000001]",
	} {
		if v, err := ParseVariation(text); err != nil || fmt.Sprint(v.Values) != want {
			t.Errorf("%s gives %v and %v, want %s", text, v.Values, err, want)
		}
	}
}

func TestBadVariationsAreRefused(t *testing.T) {
	for text, words := range map[string]string{
		"weight=1":           "cannot be varied",
		"delegate":           "no values",
		"delegate=0,,1":      "not a number",
		"delegate=0:1":       "not a range",
		"delegate=0:1:0":     "step of 0",
		"delegate=1:0:0.1":   "ends before it starts",
		"delegate=0:0.1:0.9": "longer than the range",
		"delegate=0:1:1e-30": "limit of 1000 values",
		"abstain=0:2:0.5":    "1.5 is no chance to abstain",
		"quota=150%":         "not a share",
		"quota=1/0":          "not a share",
		"proxies=0,1":        "0 is no number of proxies",
		"proxies=1.5":        "1.5 is no number of proxies",
	} {
		_, err := ParseVariation(text)
		expectRefusal(t, err, words)
	}
}

func smallGameToSweep() *game.Game {
	return &game.Game{Weights: game.Whole(3, 2, 1, 1), Network: connected(4, 0, 1, 1, 0, 2, 1, 3, 2)}
}

func TestSweepMatchesTheDefinition(t *testing.T) {
	for text, last := range map[string]func(g *game.Game){
		"delegate=0,0.7": func(g *game.Game) { g.Delegate = game.SameChance(0.7) },
		"abstain=0,1/4":  func(g *game.Game) { g.Abstain = 0.25 },
		"quota=5,2/3":    func(g *game.Game) { g.Rule = testgame.Must(game.ParseRule("yes > 2/3 of cast")) },
		"proxies=4,2":    func(g *game.Game) { g.Network = connected(4, 2, 0, 2, 1, 3, 0, 3, 1) },
	} {
		runs := testgame.Must(Sweep(t.Context(), smallGameToSweep(), testgame.Must(ParseVariation(text)), measure.Options{}))
		g := smallGameToSweep()
		last(g)
		for voter, want := range byDefinition(g) {
			if got := runs[1].Result.Voters[voter].Power.Nearest().Value; math.Abs(got-want) > 1e-12 {
				t.Errorf("%s: voter %d has %v, want %v", text, voter, got, want)
			}
		}
	}
}

func TestSweepChecksEveryValueFirst(t *testing.T) {
	options := measure.Options{Progress: func(float64) { t.Error("a run began") }}
	for text, words := range map[string]string{"quota=2,8": "at quota=8", "quorum=2": "cannot be varied", "proxies=1,5": "more proxies than the 4 voters"} {
		_, err := Sweep(t.Context(), smallGameToSweep(), testgame.Must(ParseVariation(text)), options)
		expectRefusal(t, err, words)
	}
	_, err := Sweep(t.Context(), &game.Game{Weights: equalWeights(30_000)}, testgame.Must(ParseVariation("quota=1:1000")), options)
	expectRefusal(t, err, "limit of 25000000 powers")
}

// interruptedAfter returns options under which ctx ends once the progress passes a fraction.
func interruptedAfter(t *testing.T, fraction float64) (context.Context, measure.Options) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return ctx, measure.Options{Method: measure.Sample, Samples: 2000, Progress: func(done float64) {
		if done > fraction {
			cancel()
		}
	}}
}

func TestAnInterruptedSweepKeepsItsFinishedRuns(t *testing.T) {
	ctx, options := interruptedAfter(t, 0.45)
	runs, err := Sweep(ctx, smallGameToSweep(), testgame.Must(ParseVariation("delegate=0:0.9:0.1")), options)
	if !errors.Is(err, context.Canceled) || len(runs) < 4 || len(runs) > 5 {
		t.Fatalf("got %d runs and %v", len(runs), err)
	}
	for _, run := range runs {
		if run.Result.Partial || run.Result.Samples != options.Samples {
			t.Errorf("the run at %s is unfinished", run.Values)
		}
	}
}
