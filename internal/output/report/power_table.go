package report

import (
	"io"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// WriteTable writes the result for a person, with the strongest voters first. See Shown for top.
func (p Power) WriteTable(w io.Writer, top int) error {
	order := Ranking(p.Result)
	shown := Shown(top, len(order))
	s := NewSheet(w)
	s.Facts(p.Facts()...)
	s.Table(shown, p.columns(order)...)
	s.Rest(shown, len(order), "voter")
	s.Facts(p.concentrationFacts()...)
	s.Warnings(p.Result.Warnings)
	return s.Close()
}

func (p Power) columns(order []int) []Column {
	g, total := p.Game, TotalWeight(p.Game).Float64()
	voter := func(row int) result.Voter { return p.Result.Voters[order[row]] }
	columns := []Column{
		{"#", Right, func(row int) string { return strconv.Itoa(row + 1) }},
		{"voter", Left, func(row int) string { return g.ID(order[row]) }},
		{"weight", Point, func(row int) string { return ShortWeight(g.Weights[order[row]]) }},
	}
	columns = append(columns, FigureColumns("power", func(row int) Figure { return KnownPower(voter(row)) })...)
	for _, index := range p.Result.Indices {
		columns = append(columns, FigureColumns(string(index.Index), func(row int) Figure { return Known(index.Values[order[row]]) })...)
	}
	return append(columns,
		Column{"weight share", Point, func(row int) string { return Percent(g.Weights[order[row]].Float64() / total) }},
		Column{"power share", Point, func(row int) string { return KnownShare(voter(row)) }},
		Column{"", Left, func(row int) string { return Bar(voter(row).Share / voter(0).Share) }},
	)
}
