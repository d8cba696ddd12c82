package page

import (
	"cmp"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// usualRows keeps a report small enough to mail and quick to open.
const usualRows = 2000

type table struct {
	Titles []string // of the columns after rank and name
	Rows   []row
	// IsRanked is false where the rows go by weight, for want of a measured power.
	IsRanked bool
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

func newTable(p report.Power, order []int, top int) *table {
	t := &table{IsRanked: p.Standing().IsMeasured}
	if rows := cmp.Or(top, usualRows); len(order) > rows {
		t.Shown, t.Of, order = english.Count(rows), english.Count(len(order)), order[:rows]
	}
	for place, voter := range order {
		t.Rows = append(t.Rows, row{Rank: place + 1, Voter: voter, Name: safetext.Line(report.ShortName(p.Game.ID(voter)))})
	}
	s, weights, voters := p.Standing(), p.Game.Weights, p.Result.Voters
	byRank := func(a, b row) int { return b.Rank - a.Rank }
	stake := "weight"

	if !t.IsRanked {
		byRank = func(row, row) int { return 0 }
	}
	t.addColumn(english.Capital(s.PowerNoun()), byRank, func(voter int) string { return report.Known(s.Of(voter).Power).String() })
	if s.IsCarried() {
		stake = "carries"
	}
	t.addWeights(english.Capital(stake), s.Stake)
	if t.IsRanked {
		t.addColumn("Share of "+s.PowerNoun(), byRank, func(voter int) string { return report.KnownShare(s.Of(voter)) })
	}
	t.addColumn("Share of "+s.WeightNoun(), func(a, b row) int { return cmp.Compare(s.StakeShare(a.Voter), s.StakeShare(b.Voter)) }, s.StakeShareWords)
	if s.Observed {
		t.addEstimates("Power", func(voter int) model.Estimate { return voters[voter].Power })
	}
	if s.IsCarried() {
		t.addWeights("Weight", func(voter int) game.Weight { return weights[voter] })
	}
	for _, column := range p.FurtherIndices() {
		t.addEstimates(column.Index.Title(), func(voter int) model.Estimate { return column.Values[voter] })
	}
	return t
}

func (t *table) addWeights(title string, of func(voter int) game.Weight) {
	t.addColumn(title, func(a, b row) int { return of(a.Voter).Cmp(of(b.Voter)) }, func(voter int) string { return report.ShortWeight(of(voter)) })
}

func (t *table) addEstimates(title string, of func(voter int) model.Estimate) {
	t.addColumn(title, func(a, b row) int { return cmp.Compare(of(a.Voter).Minus(of(b.Voter)).Value.Fraction, 0) },
		func(voter int) string { return report.Known(of(voter)).String() })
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
