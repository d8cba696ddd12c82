package document

import (
	"fmt"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Tally describes one election.
func Tally(t report.Tally) Document {
	return Document{
		Name: "tally", Title: "The proposal is " + report.Verdict(t.Outcome.Accepted), Subtitle: subtitle(t.Game),
		Facts: t.Facts(), Body: t.LayOut, Warnings: t.Warnings, Records: t.Records, JSON: t.AddTo,
		Summary: func() page.Summary { return page.Summary{Charts: []chart.Chart{voteBars(t), carriedBars(t)}} },
	}
}

func weightBar(label chart.Label, weight game.Weight) chart.Bar {
	return chart.Bar{Label: label, Value: weight.Float64(), Text: report.ShortWeight(weight)}
}

func voteBars(t report.Tally) chart.Chart {
	return chart.Bars{
		Title: "The vote", Note: "Weight that is absent, idle or lost in a cycle of delegations abstains.", Axis: chart.Axis{Label: "Weight"},
		Bars: []chart.Bar{
			weightBar(chart.Label{Text: "yes"}, t.Outcome.Yes),
			weightBar(chart.Label{Text: "no"}, t.Outcome.No),
			weightBar(chart.Label{Text: "abstain"}, t.Outcome.Abstain),
		},
	}.Chart()
}

func carriedBars(t report.Tally) chart.Chart {
	c := chart.Bars{Title: "Who carried the weight", Note: "A voter carries all the weight that a ballot of theirs would take.", Axis: chart.Axis{Label: "Weight carried"}}
	order := t.Ranking()
	if len(order) > chart.MostBars {
		c.Note += fmt.Sprintf(" Shown are the %d of %s who carried most.", chart.MostBars, english.Plural(len(order), "voter"))
		order = order[:chart.MostBars]
	}
	for _, voter := range order {
		c.Bars = append(c.Bars, weightBar(chart.VoterLabel(t.Game, voter), t.Outcome.Voters[voter].Carries))
	}
	return c.Chart()
}
