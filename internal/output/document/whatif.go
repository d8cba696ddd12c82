package document

import (
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// WhatIf describes the effect of some edits.
func WhatIf(q report.WhatIf) Document {
	shown := q.Named()
	return Document{
		Name: "whatif", Title: "What would the edits change?", Subtitle: subtitle(q.Game),
		Facts: shown.Facts(), Body: shown.LayOut, Conclusion: shown.Summary, Warnings: q.Warnings(), Notes: shown.Notes(), Partial: finishedIf(q.Partial()), Command: q.Command,
		Records: q.Records, JSON: q.AddTo,
		plot:    func(o chart.Options, kind chart.Kind) (chart.Chart, error) { return o.WhatIf(shown, kind) },
		summary: func(int) page.Summary { return page.Summary{Findings: page.Mergers(shown)} },
		gallery: []chart.Kind{chart.Change, chart.Compare},
	}
}
