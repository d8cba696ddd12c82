package document

import (
	"fmt"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// SuggestKinds lists the plots of new arcs.
var SuggestKinds = []chart.Kind{"gains"}

// Suggest describes the new arcs that would raise one voter's power.
func Suggest(q report.Suggest) Document {
	shown := q
	shown.Game = report.Named(q.Game, q.Words)
	d := Document{
		Name: "suggest", Title: "Which new arcs would help " + result.Quoted(shown.Game, q.Advice.Voter) + " most?", Subtitle: subtitle(q.Game),
		Facts: shown.Facts(), Body: shown.LayOut, Warnings: q.Advice.Before.Warnings, Notes: q.Advice.Before.Notes,
		Partial: finishedIf(q.Advice.Partial), Command: q.Command,
		Records: q.Records, JSON: q.AddTo,
		plot: func(o chart.Options, _ chart.Kind) (chart.Chart, error) { return gainBars(shown, o) },
	}
	if len(q.Advice.Arcs) > 0 {
		d.gallery = SuggestKinds
	}
	return d
}

func gainBars(q report.Suggest, o chart.Options) (chart.Chart, error) {
	c := chart.Bars{
		Title: "Gain from each new arc", Axis: chart.Axis{Label: "Power with the arc, minus power without"},
		Note: "The power of " + result.Quoted(q.Game, q.Advice.Voter) + " is " + report.Known(q.Advice.Before.Voters[q.Advice.Voter].Power).String() + " without any of them.",
	}
	arcs := q.Advice.Arcs
	rows, err := o.Rows(chart.MostBars, len(arcs))
	if len(arcs) > rows {
		c.Note += fmt.Sprintf(" The best %d of %s are shown.", rows, english.Count(len(arcs)))
		arcs = arcs[:rows]
	}
	if before := q.Advice.Before; before.Method == result.Sample {
		c.Note += " Whiskers mark " + report.ConfidenceLevel(before) + " confidence intervals."
	}
	var changes []model.Estimate
	for _, s := range arcs {
		changes = append(changes, s.Change)
	}
	gains := c.Axis.InUnits(changes)
	for i, s := range arcs {
		from, to, gain := chart.VoterLabel(q.Game, s.Arc.From), chart.VoterLabel(q.Game, s.Arc.To), gains[i]
		text := report.KnownChange(s.Change).Value
		if result.Unclear(s.Change) {
			text = "unclear"
		}
		c.Bars = append(c.Bars, chart.Bar{
			Label: chart.Label{Text: from.Text + " to " + to.Text, Fallback: from.Fallback + " to " + to.Fallback},
			Value: gain.Value, Low: gain.Low, High: gain.High, Text: text,
		})
	}
	return c.Chart(), err
}
