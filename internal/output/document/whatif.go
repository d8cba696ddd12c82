package document

import (
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// WhatIf describes the effect of some edits.
func WhatIf(q report.WhatIf) Document {
	plot := func(kind chart.Kind) chart.Chart { return chart.WhatIf(q, kind) }
	return Document{
		Name: "whatif", Title: "What would the edits change?", Subtitle: subtitle(q.Game),
		Facts: q.Facts(), Body: q.LayOut, Conclusion: q.Summary, Warnings: q.Warnings(), Notes: q.Notes(), Partial: finishedIf(q.Partial()), Command: q.Command,
		Records: q.Records, JSON: q.AddTo, Plot: plot,
		Summary: func() page.Summary {
			return page.Summary{Charts: []chart.Chart{plot(chart.Change), plot(chart.Compare)}}
		},
	}
}
