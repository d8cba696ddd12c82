package page

import (
	"html/template"

	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/finding"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Effect returns the answer to a what-if as part of a page. It opens with a sentence on each merger and featured voter.
func Effect(q report.WhatIf, featured []int) (template.HTML, error) {
	q = q.Named()
	view := struct {
		report.WhatIf
		Leads  []template.HTML
		Figure template.HTML
	}{WhatIf: q, Figure: Figure(chart.WhatIf(q, chart.Change))}
	for _, sentence := range Mergers(q) {
		view.Leads = append(view.Leads, markup(sentence))
	}
	for _, voter := range featured {
		view.Leads = append(view.Leads, markup(shiftSentence(q, voter)))
	}
	return render("effect.html", view)
}

// Mergers says what each merger does to its members' share of the power.
func Mergers(q report.WhatIf) (sentences []finding.Sentence) {
	for _, phrase := range q.MergeWords() {
		sentences = append(sentences, finding.Say("%s.", phrase).Of(q.Game))
	}
	return sentences
}

func shiftSentence(q report.WhatIf, voter int) finding.Sentence {
	shift := q.Effect.Voters[voter]
	before := report.Known(q.Effect.Before.Voters[voter].Power).Value
	if shift.Removed {
		return finding.Say("@ would leave, giving up a power of %s.", before).Of(q.Game, voter)
	}
	after := report.Known(q.Effect.After.Voters[shift.Place].Power).Value
	switch {
	case result.Unclear(shift.Change):
		return finding.Say("@ would see a change in power that cannot be told from zero.").Of(q.Game, voter)
	case shift.Change.Value.Fraction > 0:
		return finding.Say("@ would gain power: from %s to %s.", before, after).Of(q.Game, voter)
	case shift.Change.Value.Fraction < 0:
		return finding.Say("@ would lose power: from %s to %s.", before, after).Of(q.Game, voter)
	}
	return finding.Say("@ would keep a power of %s.", before).Of(q.Game, voter)
}
