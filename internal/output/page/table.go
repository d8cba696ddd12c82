package page

import (
	"cmp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// mostRows keeps a report small enough to mail and quick to open.
const mostRows = 2000

type table struct {
	Titles []string // of the columns after rank and name
	Rows   []row
	// Shown and Of count the rows and the voters, if they differ.
	Shown, Of string
}

type row struct {
	Rank  int
	Voter int
	Name  string
	Cells []cell
}

// cell has its Place in the ascending order of its column, since Text is rounded and may lie beyond the
// range of JavaScript's numbers.
type cell struct {
	Text  string
	Place int
}

func newTable(p report.Power, order []int) *table {
	t := &table{}
	if len(order) > mostRows {
		t.Shown, t.Of, order = english.Count(mostRows), english.Count(len(order)), order[:mostRows]
	}
	for place, voter := range order {
		t.Rows = append(t.Rows, row{Rank: place + 1, Voter: voter, Name: safetext.Line(problem.Clip(p.Game.ID(voter)))})
	}
	weights, voters, total := p.Game.Weights, p.Result.Voters, report.TotalWeight(p.Game).Float64()
	byWeight := func(a, b row) int { return weights[a.Voter].Cmp(weights[b.Voter]) }
	byPower := func(a, b row) int { return b.Rank - a.Rank }

	t.addColumn("Power", byPower, func(voter int) string { return report.Known(voters[voter].Power).String() })
	t.addColumn("Weight", byWeight, func(voter int) string { return report.ShortWeight(weights[voter]) })
	t.addColumn("Share of power", byPower, func(voter int) string { return report.KnownShare(voters[voter]) })
	t.addColumn("Share of weight", byWeight, func(voter int) string { return report.Percent(weights[voter].Float64() / total) })
	for _, column := range p.Result.Indices {
		t.addColumn(column.Index.Title(),
			func(a, b row) int {
				return cmp.Compare(column.Values[a.Voter].Value.Float64(), column.Values[b.Voter].Value.Float64())
			},
			func(voter int) string { return report.KnownIndex(column.Values[voter]).String() })
	}
	return t
}

func (t *table) addColumn(title string, compare func(a, b row) int, text func(voter int) string) {
	t.Titles = append(t.Titles, title)
	sorted, place := slices.SortedFunc(slices.Values(t.Rows), compare), 0
	for i, r := range sorted {
		if i > 0 && compare(sorted[i-1], r) != 0 {
			place++
		}
		t.Rows[r.Rank-1].Cells = append(r.Cells, cell{text(r.Voter), place})
	}
}
