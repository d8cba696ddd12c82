package page

import (
	"fmt"
	"html/template"
	"io"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// WriteReport writes the report of a measurement. Its size hardly depends on the number of voters.
func WriteReport(w io.Writer, p report.Power) error {
	body, err := Body(p)
	if err != nil {
		return err
	}
	subtitle := english.Plural(len(p.Result.Voters), "voter") + "; " + report.RuleWords(p.Game) + "."
	return Document{Title: "Who holds the power?", Subtitle: subtitle, Body: body}.Write(w)
}

// Body returns the report without the page around it.
func Body(p report.Power) (template.HTML, error) {
	order := report.Ranking(p.Result)
	view := struct {
		Findings    []template.HTML
		Brief       []report.Fact
		Figures     []template.HTML
		Table       table
		Assumptions []report.Fact
		Accuracy    string
		Result      *result.Result
		Command     string
	}{
		Findings: findings(p, order), Brief: brief(p), Table: newTable(p, order),
		Assumptions: report.GameFacts(p.Game, p.Words), Accuracy: report.Accuracy(p.Result), Result: p.Result, Command: p.Command,
	}
	for _, picture := range chart.Gallery(p) {
		view.Figures = append(view.Figures, Figure(picture))
	}
	return render("report.html", view)
}

func brief(p report.Power) []report.Fact {
	spread := p.Result.Concentration
	facts := []report.Fact{
		{Label: "Voters", Text: english.Count(len(p.Result.Voters))},
		{Label: "Chance to pass", Text: report.KnownAccept(p.Result).String()},
		{Label: "Gini of weight", Text: fmt.Sprintf("%.2f", max(0, spread.WeightGini))},
	}
	if spread.PowerTop1 > 0 {
		facts = append(facts, report.Fact{Label: "Gini of power", Text: fmt.Sprintf("%.2f", max(0, spread.PowerGini))})
	}
	return facts
}
