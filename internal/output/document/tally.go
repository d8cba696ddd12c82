package document

import (
	"fmt"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/finding"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

const carriedPlot chart.Kind = "carried"

// TallyKinds lists the plots of an election, the default first.
var TallyKinds = []chart.Kind{"vote", carriedPlot}

// Tally describes one election.
func Tally(t report.Tally) Document {
	shown := t
	shown.Game = report.Named(t.Game, t.Words)
	var system string
	if t.Game.System != game.Liquid {
		system = fmt.Sprintf("Delegations count under the system %s.", t.Game.System)
	}
	return Document{
		Name: "tally", Title: "The proposal is " + report.Verdict(t.Outcome.Accepted), Subtitle: strings.TrimSpace(subtitle(t.Game) + " " + system),
		Facts: shown.Facts(), Body: shown.LayOut, Warnings: t.Warnings, Records: t.Records, JSON: t.AddTo,
		gallery: TallyKinds, caveat: func() string { return system },
		summary: func(int) page.Summary {
			return page.Summary{Findings: []finding.Sentence{{{Text: outcomeWords(t)}}}}
		},
		plot: func(o chart.Options, kind chart.Kind) (chart.Chart, error) {
			if kind == carriedPlot {
				return carriedBars(shown, o)
			}
			if o.Top > 0 {
				return chart.Chart{}, problem.New("the %s plot shows no single voters", kind).Hint("leave out %s, or choose another plot", problem.Option("top")).For("top")
			}
			return voteBars(t), nil
		},
	}
}

// outcomeWords stands apart from the titles, which the user may replace.
func outcomeWords(t report.Tally) string {
	return "The proposal is " + report.Verdict(t.Outcome.Accepted) + "."
}

func weightBar(label chart.Label, weight game.Weight) chart.Bar {
	return chart.Bar{Label: label, Value: weight.Float64(), Text: report.ShortWeight(weight)}
}

func voteBars(t report.Tally) chart.Chart {
	return chart.Bars{
		Title: "The vote", Note: outcomeWords(t) + " Weight that is absent, idle or lost in a cycle of delegations abstains.", Axis: chart.Axis{Label: "Weight"},
		Bars: []chart.Bar{
			weightBar(chart.Label{Text: "yes"}, t.Outcome.Yes),
			weightBar(chart.Label{Text: "no"}, t.Outcome.No),
			weightBar(chart.Label{Text: "abstain"}, t.Outcome.Abstain),
		},
	}.Chart()
}

func carriedBars(t report.Tally, o chart.Options) (chart.Chart, error) {
	c := chart.Bars{Title: "Who carried the weight", Note: "A voter carries all the weight that a ballot of theirs would take.", Axis: chart.Axis{Label: "Weight carried"}}
	order := t.Ranking()
	rows, err := o.Rows(chart.MostBars, len(order))
	if len(order) > rows {
		c.Note += fmt.Sprintf(" Shown are the %d of %s who carried most.", rows, english.Plural(len(order), "voter"))
		order = order[:rows]
	}
	for _, voter := range order {
		c.Bars = append(c.Bars, weightBar(chart.VoterLabel(t.Game, voter), t.Outcome.Voters[voter].Carries))
	}
	return c.Chart(), err
}
