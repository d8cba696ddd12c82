package report

import (
	"strconv"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// LayOut lists the voters, the strongest first. See Shown for top.
func (p Power) LayOut(s Layout, top int) {
	order := Ranking(p.Result)
	shown := Shown(top, len(order))
	s.Table(shown, p.columns(order)...)
	s.Rest(shown, len(order), "voter")
}

func (p Power) columns(order []int) []Column {
	g, total := p.Game, TotalWeight(p.Game).Float64()
	voter := func(row int) result.Voter { return p.Result.Voters[order[row]] }
	columns := []Column{
		{"#", Right, func(row int) string { return strconv.Itoa(row + 1) }},
		{"voter", Left, func(row int) string { return g.ID(order[row]) }},
		{"weight", Point, func(row int) string { return ShortWeight(g.Weights[order[row]]) }},
	}
	columns = append(columns, FigureColumns("power", func(row int) Figure { return Known(voter(row).Power) })...)
	for _, index := range p.Result.Indices {
		columns = append(columns, FigureColumns(string(index.Index), func(row int) Figure { return KnownIndex(index.Values[order[row]]) })...)
	}
	return append(columns,
		Column{"weight share", Point, func(row int) string { return Percent(g.Weights[order[row]].Float64() / total) }},
		Column{"power share", Point, func(row int) string { return KnownShare(voter(row)) }},
		Column{"", Left, func(row int) string { return Bar(voter(row).Share / voter(0).Share) }},
	)
}
