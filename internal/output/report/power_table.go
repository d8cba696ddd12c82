package report

import (
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/core/index"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// LayOut lists the voters, the strongest first, or without ranks if nothing was measured. See Shown for top.
func (p Power) LayOut(s Layout, top int) {
	standing := p.Standing()
	order := standing.Listing(standing.Ranking())
	shown := Shown(top, len(order))
	s.Table(shown, p.columns(standing, order)...)
	s.Rest(shown, len(order), "voter")
}

func (p Power) columns(s *Standing, order []int) []Column {
	g, stake, power := p.Game, "weight", "power"
	shown := func(row int) result.Voter { return s.Of(order[row]) }
	columns := []Column{
		{"#", Right, func(row int) string { return strconv.Itoa(row + 1) }},
		{"voter", Left, func(row int) string { return g.ID(order[row]) }},
		{"weight", Point, func(row int) string { return ShortWeight(g.Weights[order[row]]) }},
	}
	if s.IsCarried() {
		stake = "carries"
		columns = append(columns, Column{stake, Point, func(row int) string { return ShortWeight(s.Stake(order[row])) }})
	}
	columns = append(columns, FigureColumns(power, func(row int) Figure { return Known(p.Result.Voters[order[row]].Power) })...)
	if s.Observed {
		power = string(index.Exercised)
		columns = append(columns, FigureColumns(power, func(row int) Figure { return Known(shown(row).Power) })...)
	}
	for _, column := range p.FurtherIndices() {
		columns = append(columns, FigureColumns(string(column.Index), func(row int) Figure { return Known(column.Values[order[row]]) })...)
	}
	columns = append(columns, Column{stake + " share", Point, func(row int) string { return s.StakeShareWords(order[row]) }})
	if !s.IsMeasured {
		return columns[1:]
	}
	return append(columns,
		Column{power + " share", Point, func(row int) string { return KnownShare(shown(row)) }},
		Column{"", Left, func(row int) string { return Bar(shown(row).Share / shown(0).Share) }},
	)
}

// FurtherIndices are those that a table does not show anyway.
func (p Power) FurtherIndices() []result.IndexColumn {
	return slices.DeleteFunc(slices.Clone(p.Result.Indices), func(column result.IndexColumn) bool {
		return p.Words.Observed && column.Index == index.Exercised
	})
}
