package model

import (
	"strconv"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// IsBystander reports whether a voter is proved to have no part in any outcome: in a game without arcs,
// their ballot weighs nothing. Under a governor, every holder who has delegated all they own is one.
func (g *Game) IsBystander(voter int) bool {
	// A second column is there whenever a weightless yes could pass a proposal.
	return g.Rule != nil && len(g.Rule.Columns) == 1 && g.Graph.ArcCount() == 0 && g.Rule.Columns[0].IsZero(voter)
}

// Among returns the game of the listed voters, which leave out only bystanders, under a rule on the main column.
func (g *Game) Among(voters []int) (*Game, error) {
	pick := func(chances []float64) []float64 {
		return picked(voters, func(voter int) float64 { return chances[voter] })
	}
	among := *g
	among.Size, among.Graph = len(voters), graph.NewEmpty(len(voters))
	among.Delegate, among.Abstain, among.Yes, among.No = pick(g.Delegate), pick(g.Abstain), pick(g.Yes), pick(g.No)
	if g.Assumed != nil {
		among.Assumed = picked(voters, g.IsAssumed)
	}
	if g.Bloc != nil {
		among.Bloc = numberBlocs(picked(voters, func(voter int) string { return strconv.Itoa(g.Bloc[voter]) }))
	}
	among.ID = func(voter int) string { return g.ID(voters[voter]) }
	among.electorate = rule.ElectorateOf(picked[decimal.Number](voters, g.electorate.Main), nil)
	among.electorate.Total = g.electorate.Total
	return &among, among.bind()
}

func picked[T any](voters []int, value func(voter int) T) []T {
	values := make([]T, len(voters))
	for i, voter := range voters {
		values[i] = value(voter)
	}
	return values
}
