package page

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/finding"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// PowerSummary sums up a measurement. Its size hardly depends on the number of voters.
// The first picture shows the top voters, as far as it has room, and each further index gets one like it.
func PowerSummary(p report.Power, top int) Summary {
	p = p.Prepared()
	order := p.Standing().Ranking()
	s := Summary{
		Findings: finding.OfPower(p, order), Brief: brief(p),
		Voters:     func(top int) *table { return newTable(p, p.Standing().Listing(order), top) },
		AboutTitle: "Assumptions and accuracy", About: about(p),
	}
	if p.Standing().IsMeasured {
		s.Charts, _ = chart.Options{Top: top}.Gallery(p)
	}
	for _, column := range p.FurtherIndices() {
		c, err := chart.Options{Index: column.Index, Top: top}.Power(p, chart.Top)
		if err != nil {
			c, err = chart.Options{Index: column.Index}.Power(p, chart.Top)
		}
		if err == nil {
			s.Charts = append(s.Charts, c)
		}
	}
	return s
}

var spreadMeanings = map[string]string{
	"HHI":     "the sum of the squared shares, which is 1 when one voter holds everything",
	"Entropy": "0 when one voter holds everything, and one bit more for each doubling of equal voters",
}

func about(p report.Power) []report.Fact {
	s, g := p.Standing(), p.Game
	model := "voters act independently, and a direct vote is as likely yes as no; this measures the power that the rules give, and forecasts no actual vote"
	if g.Lean != nil || len(g.OwnLean)+len(g.Assume) > 0 {
		model = "voters act independently; this measures the power that the rules give under the behaviour above, and forecasts no actual vote"
	}
	facts := append(report.GameFacts(g, p.Words), s.CarriageFacts()...)
	facts = append(facts, report.Fact{Label: "Model", Text: model}, report.Fact{Label: "Accuracy", Text: report.Accuracy(p.Result)})
	if s.Observed {
		facts = append(facts, report.Fact{Label: "Power", Text: "the chance that a voter would decide the outcome by voting; exercised power is the chance that they vote and do"})
	}
	if !s.IsMeasured {
		return facts
	}
	gini := "0 when all voters hold the same, and near 1 when one holds everything"
	if s.Compared < len(g.Weights) {
		gini += "; here among the " + english.Plural(s.Compared, "voter") + " with a share of the " + s.WeightNoun() + " or of the " + s.PowerNoun()
	}
	facts = append(facts, report.Fact{Label: "Gini", Text: gini})
	for _, fact := range p.ConcentrationFacts() {
		if meaning, isShown := spreadMeanings[fact.Label]; isShown {
			facts = append(facts, report.Fact{Label: fact.Label, Text: fact.Text + "; " + meaning})
		}
	}
	return facts
}

func brief(p report.Power) []report.Fact {
	s := p.Standing()
	facts := []report.Fact{
		{Label: "Voters", Text: english.Count(len(p.Result.Voters))},
		{Label: "Chance to pass", Text: report.KnownAccept(p.Result).String()},
	}
	if s.IsMeasured {
		facts = append(facts,
			report.Fact{Label: "Gini of " + s.WeightNoun(), Text: report.Gini(s.Concentration.WeightGini, 2)},
			report.Fact{Label: "Gini of " + s.PowerNoun(), Text: report.Gini(s.Concentration.PowerGini, 2)})
	}
	return facts
}
