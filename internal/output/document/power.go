package document

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Power describes a measurement.
func Power(p report.Power) Document {
	p = p.Prepared()
	d := Document{
		Name: "power", Title: "Who holds the power?", Subtitle: subtitle(p.Game),
		Facts: p.Facts(), Body: p.LayOut, Totals: p.ConcentrationFacts(), Warnings: p.Result.Warnings, Notes: p.Result.Notes, Command: p.Command,
		Records: p.Records, JSON: p.AddTo, GraphML: p.WriteGraphML,
		Plot:    func(kind chart.Kind) chart.Chart { return chart.Power(p, kind) },
		Summary: func() page.Summary { return page.PowerSummary(p) },
	}
	if p.Result.Partial {
		d.Partial = "the first " + english.Plural(p.Result.Samples, "sample")
		d.interruption = "This run was interrupted before it reached its goal. Its intervals are wider than was asked for."
	}
	return d
}
