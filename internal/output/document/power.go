package document

import (
	"strings"
	"sync"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/finding"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Power describes a measurement.
func Power(p report.Power) Document {
	p = p.Prepared()
	shown := p
	shown.Game = report.Named(p.Game, p.Words)
	d := Document{
		Name: "power", Title: "Who holds the power?", Subtitle: subtitle(p.Game),
		Facts: shown.Facts(), Body: shown.LayOut, Totals: p.ConcentrationFacts(), Warnings: p.Result.Warnings, Notes: p.Result.Notes, Command: p.Command,
		Records: p.Records, JSON: p.AddTo, GraphML: p.WriteGraphML,
		plot:    func(o chart.Options, kind chart.Kind) (chart.Chart, error) { return o.Power(shown, kind) },
		caveat:  sync.OnceValue(func() string { return strings.TrimSpace(freeWords(p) + finding.Caveat(p)) }),
		summary: func(top int) page.Summary { return page.PowerSummary(shown, top) },
	}
	if p.Result.Partial {
		d.Partial = "the first " + english.Plural(p.Result.Samples, "sample")
		d.interruption = "This run was interrupted before it reached its goal. Its intervals are wider than was asked for."
	}
	return d
}

func freeWords(p report.Power) string {
	if len(p.Game.Assume) == 0 {
		return ""
	}
	return english.Capital(p.Standing().FreeWords()) + ". "
}
