package document

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Sweep describes the runs over a range of one or two parameters.
func Sweep(s report.Sweep) Document {
	s = s.Prepared()
	shown := s
	shown.Runs = slices.Clone(s.Runs)
	// All runs have the same voters, and so can share one list of names.
	ids := report.Named(s.Runs[0].Game, s.Words).IDs
	for i, run := range s.Runs {
		g := *run.Game
		if s.Words.Names != nil {
			g.IDs = ids
		}
		shown.Runs[i].Game = &g
	}
	return Document{
		Name: "sweep", Title: "How does power depend on the " + s.Plan.Words() + "?",
		Subtitle: english.Plural(len(s.Runs[0].Game.Weights), "voter") + ", measured at " + s.Points(len(s.Runs)) + ".",
		Facts:    shown.Facts(), Body: shown.LayOut, Warnings: s.Warnings(), Notes: shown.Notes(), Partial: finishedIf(s.Partial()), Command: s.Command,
		Records: s.Records, JSON: s.AddTo,
		plot:    func(o chart.Options, kind chart.Kind) (chart.Chart, error) { return o.Sweep(shown, kind) },
		gallery: []chart.Kind{chart.PowerCurves, chart.Concentration, chart.Accept},
	}
}
