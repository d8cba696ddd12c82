package document

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/history"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

const (
	decisivePlot chart.Kind = "decisive"
	criticalPlot chart.Kind = "critical"
)

// HistoryKinds lists the plots of a history, the default first.
var HistoryKinds = []chart.Kind{decisivePlot, criticalPlot}

type historyView struct {
	*history.Result
	// voters holds the names, the last weights and the rule.
	voters *game.Game
	// accepted and hinged count the proposals that passed, and those with a decisive voter.
	accepted, hinged, ballots int
}

// History describes the tallies of many proposals.
func History(r *history.Result, command string) Document {
	h := historyView{Result: r, voters: &game.Game{IDs: r.IDs, Weights: r.Weights, Rule: game.Rule(r.Rule)}}
	for _, o := range r.Outcomes {
		h.ballots, h.hinged = h.ballots+o.Voters, h.hinged+min(o.Decisive, 1)
		if o.Accepted {
			h.accepted++
		}
	}
	return Document{
		Name: "voters", Title: "Who was decisive, and how often?", Subtitle: subtitle(h.voters),
		Facts: h.facts(), Body: h.layOut, Conclusion: h.conclusion, Warnings: r.Warnings, Command: command,
		Records: h.voterRecords, JSON: h.addTo, plot: h.plot, gallery: HistoryKinds,
		summary: func(int) page.Summary {
			return page.Summary{
				Brief: []report.Fact{
					{Label: "Proposals", Text: english.Count(len(r.Outcomes))}, {Label: "Accepted", Text: english.Count(h.accepted)},
					{Label: "Hinged on one ballot", Text: english.Count(h.hinged)}, {Label: "Voters", Text: english.Count(len(r.Voters))},
				},
			}
		},
	}
}

func (h historyView) facts() []report.Fact {
	facts := []report.Fact{
		{Label: "Proposals", Text: fmt.Sprintf("%s: %s accepted and %s rejected", english.Count(len(h.Outcomes)), english.Count(h.accepted), english.Count(len(h.Outcomes)-h.accepted))},
		{Label: "Ballots", Text: english.Count(h.ballots)}, {Label: "Voters", Text: english.Count(len(h.Voters))},
		{Label: report.RuleLabel, Text: report.RuleWords(h.voters)},
	}
	if h.Total.Cmp(game.Weight{}) > 0 {
		facts = append(facts, report.Fact{Label: "Total", Text: report.ShortWeight(h.Total)})
	}
	return facts
}

// ranking lists the voters by a count, the greatest first.
func (h historyView) ranking(count func(history.Voter) int) []int {
	return sortedNumbers(len(h.Voters), func(i, j int) int {
		a, b := h.Voters[i], h.Voters[j]
		return cmp.Or(count(b)-count(a), b.Critical-a.Critical, b.Voted-a.Voted)
	})
}

// sortedNumbers sorts the numbers below count, and keeps ties in order.
func sortedNumbers(count int, compare func(i, j int) int) []int {
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
	return order
}

func timesDecisive(v history.Voter) int { return v.Decisive }

func (h historyView) conclusion() string {
	if h.hinged == 0 {
		return "No proposal would have ended otherwise for the lack of any one ballot."
	}
	order := h.ranking(timesDecisive)
	first, how := h.Voters[order[0]], "was decisive most often"
	if len(order) > 1 && h.Voters[order[1]].Decisive == first.Decisive {
		how = "is one of those who were decisive most often"
	}
	return fmt.Sprintf("%s of %s would have ended otherwise for the lack of one ballot. %s %s: with %s of their %s.",
		english.Count(h.hinged), english.Plural(len(h.Outcomes), "proposal"), h.IDs[order[0]], how, english.Count(first.Decisive), english.Plural(first.Cast, "ballot"))
}

func countColumn(title string, count func(row int) int) report.Column {
	return report.Column{Title: title, Align: report.Point, Cell: func(row int) string { return english.Count(count(row)) }}
}

func weightColumn(title string, weight func(row int) game.Weight) report.Column {
	return report.Column{Title: title, Align: report.Point, Cell: func(row int) string { return report.ShortWeight(weight(row)) }}
}

func (h historyView) layOut(s report.Layout, top int) {
	order := h.ranking(timesDecisive)
	shown := report.Shown(top, len(order))
	s.Table(shown,
		report.Column{Title: "voter", Align: report.Left, Cell: func(row int) string { return h.IDs[order[row]] }},
		weightColumn("last weight", func(row int) game.Weight { return h.Weights[order[row]] }),
		countColumn("voted", func(row int) int { return h.Voters[order[row]].Voted }),
		countColumn("critical", func(row int) int { return h.Voters[order[row]].Critical }),
		countColumn("decisive", func(row int) int { return h.Voters[order[row]].Decisive }),
	)
	s.Rest(shown, len(order), "voter")

	h.layOutProposals(s, top)
}

// layOutProposals puts the close ones first, so that a table which is cut still has them.
func (h historyView) layOutProposals(s report.Layout, top int) {
	order := sortedNumbers(len(h.Outcomes), func(i, j int) int { return h.Outcomes[j].Decisive - h.Outcomes[i].Decisive })
	shown := report.Shown(top, len(order))
	s.Table(shown,
		report.Column{Title: "proposal", Align: report.Left, Cell: func(row int) string { return h.Proposals[order[row]].ID }},
		report.Column{Title: "outcome", Align: report.Left, Cell: func(row int) string { return report.Verdict(h.Outcomes[order[row]].Accepted) }},
		weightColumn("yes", func(row int) game.Weight { return h.Outcomes[order[row]].Yes }),
		weightColumn("no", func(row int) game.Weight { return h.Outcomes[order[row]].No }),
		weightColumn("abstain", func(row int) game.Weight { return h.Outcomes[order[row]].AbstainCast }),
		countColumn("voters", func(row int) int { return h.Outcomes[order[row]].Voters }),
		countColumn("critical", func(row int) int { return h.Outcomes[order[row]].Critical }),
		countColumn("decisive", func(row int) int { return h.Outcomes[order[row]].Decisive }),
	)
	// Layout.Rest would point to the CSV, which has the voters alone.
	if hidden := len(h.Outcomes) - shown; hidden > 0 {
		s.Paragraph("… and %s. See them with --all, --top N or --format json.", english.Plural(hidden, "more proposal"))
	}
}

func countField(name string, count func(row int) int) report.Field {
	return report.Field{Name: name, Number: func(row int) float64 { return float64(count(row)) }}
}

// voterRecords is a table of voters as the other commands read it.
func (h historyView) voterRecords() report.Records {
	return report.Records{Rows: len(h.Voters), Fields: []report.Field{
		{Name: "id", Text: h.voters.ID},
		{Name: "weight", Weight: func(i int) game.Weight { return h.Weights[i] }},
		countField("voted", func(i int) int { return h.Voters[i].Voted }),
		countField("critical", func(i int) int { return h.Voters[i].Critical }),
		countField("decisive", func(i int) int { return h.Voters[i].Decisive }),
		{Name: "p_abstain", Number: h.AbstainChance},
		{Name: "p_yes", Number: h.YesChance},
	}}
}

func (h historyView) addTo(j *report.JSON) {
	j.Text("rule", h.Rule.String())
	j.Texts("warnings", h.Warnings)
	j.Records("proposals", report.Records{Rows: len(h.Outcomes), Fields: []report.Field{
		{Name: "id", Text: func(i int) string { return h.Proposals[i].ID }},
		{Name: "accepted", Flag: func(i int) bool { return h.Outcomes[i].Accepted }},
		{Name: "yes", Weight: func(i int) game.Weight { return h.Outcomes[i].Yes }},
		{Name: "no", Weight: func(i int) game.Weight { return h.Outcomes[i].No }},
		{Name: "abstain_cast", Weight: func(i int) game.Weight { return h.Outcomes[i].AbstainCast }},
		countField("voter_count", func(i int) int { return h.Outcomes[i].Voters }),
		countField("critical_count", func(i int) int { return h.Outcomes[i].Critical }),
		countField("decisive_count", func(i int) int { return h.Outcomes[i].Decisive }),
	}})
	j.Records("voters", h.voterRecords())
}

func (h historyView) plot(o chart.Options, kind chart.Kind) (chart.Chart, error) {
	count, outOf := timesDecisive, func(v history.Voter) int { return v.Cast }
	note := "Proposals that would have ended otherwise without the voter's ballot, out of those on which they cast one."
	if kind == criticalPlot {
		count, outOf = func(v history.Voter) int { return v.Critical }, func(v history.Voter) int { return v.Voted }
		note = "Proposals that pass if the voter says yes and fail if they say no, out of those on which they said either."
	}
	order := slices.DeleteFunc(h.ranking(count), func(voter int) bool { return count(h.Voters[voter]) == 0 })
	rows, err := o.Rows(chart.MostBars, len(order))
	switch {
	case len(order) == 0:
		note += fmt.Sprintf(" Nobody was ever %s.", kind)
	case len(order) > rows:
		note += fmt.Sprintf(" Shown are the first %d of the %s who ever were %s.", rows, english.Plural(len(order), "voter"), kind)
		order = order[:rows]
	case len(order) < len(h.Voters):
		note += fmt.Sprintf(" Nobody else was ever %s.", kind)
	}
	c := chart.Bars{Title: fmt.Sprintf("Who was %s how often", kind), Note: note, Axis: chart.Axis{Label: "Proposals", Scale: chart.Whole, Include: []float64{0, 1}}}
	for _, voter := range order {
		v := h.Voters[voter]
		c.Bars = append(c.Bars, chart.Bar{Label: chart.VoterLabel(h.voters, voter), Value: float64(count(v)), Text: english.Count(count(v)) + " of " + english.Count(outOf(v))})
	}
	return c.Chart(), err
}
