package document

import (
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Design describes the weights that a search found.
func Design(q report.Design) Document {
	plot := func(kind chart.Kind) chart.Chart { return chart.Design(q, kind) }
	d := Document{
		Name: "design", Title: "Which weights give the wanted power?", Subtitle: subtitle(q.Found.Game),
		Facts: q.Facts(), Body: q.LayOut, Conclusion: q.Summary, Warnings: q.Found.Measured.Warnings, Notes: q.Notes(), Command: q.Command,
		Records: q.Records, JSON: q.AddTo, Plot: plot,
		Summary: func() page.Summary {
			return page.Summary{Charts: []chart.Chart{plot(chart.NewWeights), plot(chart.Misses)}}
		},
	}
	if q.Found.Partial {
		d.Partial = "the best weights so far"
	}
	return d
}
