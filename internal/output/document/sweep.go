package document

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Sweep describes the runs over a range of one or two parameters.
func Sweep(s report.Sweep) Document {
	s = s.Prepared()
	plot := func(kind chart.Kind) chart.Chart { return chart.Sweep(s, kind) }
	return Document{
		Name: "sweep", Title: "How does power depend on the " + s.Plan.Words() + "?",
		Subtitle: english.Plural(len(s.Runs[0].Game.Weights), "voter") + ", measured at " + s.Points(len(s.Runs)) + ".",
		Facts:    s.Facts(), Body: s.LayOut, Warnings: s.Warnings(), Notes: s.Notes(), Partial: finishedIf(s.Partial()), Command: s.Command,
		Records: s.Records, JSON: s.AddTo, Plot: plot,
		Summary: func() page.Summary {
			return page.Summary{Charts: []chart.Chart{plot(chart.PowerCurves), plot(chart.Concentration), plot(chart.Accept)}}
		},
	}
}
