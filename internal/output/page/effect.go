package page

import (
	"html/template"

	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Effect returns the answer to a what-if as part of a page. It opens with a sentence on each featured voter.
func Effect(q report.WhatIf, featured []int) (template.HTML, error) {
	view := struct {
		report.WhatIf
		Leads  []template.HTML
		Figure template.HTML
	}{WhatIf: q, Figure: Figure(chart.WhatIf(q, chart.Change))}
	for _, voter := range featured {
		view.Leads = append(view.Leads, shiftSentence(q, voter))
	}
	return render("effect.html", view)
}

func shiftSentence(q report.WhatIf, voter int) template.HTML {
	shift, who := q.Effect.Voters[voter], name(q.Game, voter)
	before := escape(report.Known(q.Effect.Before.Voters[voter].Power).Value)
	if shift.Removed {
		return sentence("%s would leave, giving up a power of %s.", who, before)
	}
	after := escape(report.Known(q.Effect.After.Voters[shift.Place].Power).Value)
	switch {
	case result.Unclear(shift.Change):
		return sentence("%s would see a change in power that cannot be told from zero.", who)
	case shift.Change.Value.Fraction > 0:
		return sentence("%s would gain power: from %s to %s.", who, before, after)
	case shift.Change.Value.Fraction < 0:
		return sentence("%s would lose power: from %s to %s.", who, before, after)
	}
	return sentence("%s would keep a power of %s.", who, before)
}
