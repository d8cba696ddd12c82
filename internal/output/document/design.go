package document

import (
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Design describes the weights that a search found.
func Design(q report.Design) Document {
	shown, found := q, *q.Found
	found.Game = report.Named(found.Game, q.Words)
	shown.Given, shown.Found = report.Named(q.Given, q.Words), &found
	d := Document{
		Name: "design", Title: "Which weights give the wanted power?", Subtitle: subtitle(q.Found.Game),
		Facts: shown.Facts(), Body: shown.LayOut, Conclusion: shown.Summary, Warnings: q.Found.Measured.Warnings, Notes: shown.Notes(), Command: q.Command,
		Records: q.Records, JSON: q.AddTo,
		plot:    func(o chart.Options, kind chart.Kind) (chart.Chart, error) { return o.Design(shown, kind) },
		gallery: []chart.Kind{chart.NewWeights, chart.Misses},
	}
	if q.Found.Partial {
		d.Partial = "the best weights so far"
	}
	return d
}
