package document

import (
	"errors"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
	"github.com/liquidpower/liquidpower/network"
)

const markup = "<b>a</b>"

// examples has a Document of each kind that a report is offered for, with markup for a voter's name.
func examples(t *testing.T) map[string]Document {
	g := &game.Game{
		Weights: game.Whole(3, 2, 2, 1), IDs: []string{markup, "b", "c", "d"},
		Network: testgame.Must(network.New(4, []network.Arc{{From: 1, To: 0}})),
	}
	ctx, options := t.Context(), measure.Options{}
	variation := testgame.Must(study.ParseVariation("delegate=0,0.5"))
	runs := testgame.Must(study.Sweep(ctx, g, variation, options))
	effect := testgame.Must(study.WhatIf(ctx, g, study.Edits{RemoveVoters: []int{3}}, options))
	ballots := []game.Ballot{game.Direct(game.Yes), game.DelegateTo(0), game.Direct(game.No), game.Direct(game.No)}
	return map[string]Document{
		"sweep":   Sweep(report.Sweep{Plan: result.Plan{Variations: []result.Variation{variation}}, Runs: runs}),
		"whatif":  WhatIf(report.WhatIf{Game: g, Effect: effect}),
		"suggest": Suggest(report.Suggest{Game: g, Advice: testgame.Must(study.Suggest(ctx, g, 0, 5, options))}),
		"tally":   Tally(report.Tally{Game: g, Ballots: ballots, Outcome: testgame.Must(g.Tally(ballots))}),
	}
}

var tags = regexp.MustCompile(`<[^>]*>`)

func TestAReportSaysAllThatTheTerminalDoes(t *testing.T) {
	for name, d := range examples(t) {
		var text, page strings.Builder
		if err := errors.Join(d.WriteTable(&text, 0), d.WriteHTML(&page, 0)); err != nil {
			t.Fatal(err)
		}
		shown := strings.Fields(html.UnescapeString(tags.ReplaceAllString(page.String(), " ")))
		for word := range strings.FieldsSeq(text.String()) {
			if !report.IsBar(word) && !slices.Contains(shown, word) {
				t.Errorf("%s: the report lacks %q", name, word)
			}
		}
		if !slices.Contains(shown, markup) || strings.Contains(page.String(), markup) {
			t.Errorf("%s: the name %s is not shown as text", name, markup)
		}
		if !strings.Contains(page.String(), "<svg") || !strings.Contains(page.String(), "<table>") {
			t.Errorf("%s: the report lacks a plot or a table", name)
		}
	}
}

func TestPicturesAndReportsStateUnusualBehaviour(t *testing.T) {
	for abstain, want := range map[float64]string{0: "", 0.9: "Behaviour: each voter abstains with chance 0.9"} {
		loaded := testgame.Must(setup.Load(t.Context(), setup.Spec{Weights: "3,2,2"}, nil))
		loaded.Game.Abstain = abstain
		loaded.Words.Behaviour = loaded.BehaviourWords(result.Plan{})
		d := Power(report.Power{Game: loaded.Game, Words: loaded.Words, Result: testgame.Must(measure.Run(t.Context(), loaded.Game, measure.Options{}))})
		var text strings.Builder
		if err := d.WriteMarkdown(&text, 0); err != nil {
			t.Fatal(err)
		}
		for _, line := range []string{d.Plot(chart.Top).Rule, strings.Split(text.String(), "\n")[2]} {
			if !strings.Contains(line, want) || want == "" && strings.Contains(line, ":") {
				t.Errorf("at an abstention of %v, the line under the title is %q", abstain, line)
			}
		}
	}
}

func TestATallyStatesItsOutcomeUnderAnyTitle(t *testing.T) {
	d := examples(t)["tally"]
	d.Style.Title = "Mine"
	const want = "The proposal is accepted."
	if !strings.Contains(string(testgame.Must(d.HTML(0))), `<p class="lead">`+want) || !strings.Contains(d.Plot("vote").Note, want) {
		t.Errorf("the report or the picture lacks %q", want)
	}
}

func TestAReportOwnsUpToWhatItLeavesOut(t *testing.T) {
	d := examples(t)["whatif"]
	d.Partial, d.Warnings = finishedIf(true), []string{"beware"}
	body := string(testgame.Must(d.HTML(1)))
	for _, want := range []string{"interrupted", "beware", "and 3 more voters"} {
		if !strings.Contains(body, want) {
			t.Errorf("the report does not say %q", want)
		}
	}
}
