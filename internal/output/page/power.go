package page

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// PowerSummary sums up a measurement. Its size hardly depends on the number of voters.
func PowerSummary(p report.Power) Summary {
	order := report.Ranking(p.Result)
	return Summary{
		Findings: findings(p, order), Brief: brief(p), Charts: chart.Gallery(p), Voters: newTable(p, order),
		AboutTitle: "Assumptions and accuracy",
		About: append(report.GameFacts(p.Game, p.Words),
			report.Fact{Label: "Model", Text: "voters act independently, and a direct vote is as likely yes as no; " +
				"this measures the power that the rules give, and forecasts no actual vote"},
			report.Fact{Label: "Accuracy", Text: report.Accuracy(p.Result)},
			report.Fact{Label: "Gini", Text: "0 when all voters hold the same, and near 1 when one holds everything"}),
	}
}

func brief(p report.Power) []report.Fact {
	spread := p.Result.Concentration
	facts := []report.Fact{
		{Label: "Voters", Text: english.Count(len(p.Result.Voters))},
		{Label: "Chance to pass", Text: report.KnownAccept(p.Result).String()},
		{Label: "Gini of weight", Text: report.Gini(spread.WeightGini, 2)},
	}
	if spread.PowerTop1 > 0 {
		facts = append(facts, report.Fact{Label: "Gini of power", Text: report.Gini(spread.PowerGini, 2)})
	}
	return facts
}
