package model

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/parcel"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Compile validates a game and prepares it for the engines.
func Compile(source *game.Game) (*Game, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	g := &Game{
		Size: len(source.Weights), Graph: GraphOf(source), MustDelegate: source.MustDelegate, Accept: source.Accept, ID: source.ID,
		written: rule.Rule(source.Rule), electorate: rule.ElectorateOf(source.Weights, source.Columns),
	}
	if source.System != game.Liquid {
		if err := g.takeHoldings(source, HoldingsOf(source)); err != nil {
			return nil, err
		}
	}
	if total := decimal.Number(source.Total); !total.IsZero() {
		g.electorate.Total = &total
	}
	g.setChances(source)
	g.Bloc = numberBlocs(source.Blocs)
	if err := g.bind(); err != nil || len(source.Apart) == 0 {
		return g, err
	}
	return g, g.keepApart(source.Apart)
}

func numberBlocs(names []string) (blocs []int) {
	numbers, count := map[string]int{}, 0
	for _, name := range names {
		if _, known := numbers[name]; !known || name == "" {
			numbers[name] = count
			count++
		}
		blocs = append(blocs, numbers[name])
	}
	return blocs
}

func (g *Game) bind() (err error) {
	if g.Accept == nil {
		g.Rule, err = g.written.Bind(g.electorate)
	}
	return err
}

// HoldingsOf resolves the delegations of a valid game under any system but Liquid.
func HoldingsOf(source *game.Game) *parcel.Holdings {
	return parcel.Resolve(parcel.System(source.System).Terms(parcel.Undelegated(source.Undelegated)), source.Weights, source.Delegations)
}

// takeHoldings gives each voter the weight of their own ballot, and each follower an arc to each of their delegates.
func (g *Game) takeHoldings(source *game.Game, holdings *parcel.Holdings) error {
	own, parcels := make([]decimal.Number, g.Size), &Parcels{Start: make([]int32, g.Size+1)}
	var arcs graph.Builder
	var amounts []decimal.Number
	for voter := range own {
		own[voter] = holdings.Own(voter)
		if held := holdings.Of(voter); holdings.IsFollower(voter) {
			isSplit := len(held) > 1 && ChanceToDelegate(source, voter, len(held)) > 0
			for _, p := range held {
				arcs.Add(int32(voter), p.Delegate)
				if isSplit {
					parcels.Delegate, amounts = append(parcels.Delegate, p.Delegate), append(amounts, p.Amount)
				}
			}
		}
		parcels.Start[voter+1] = int32(len(amounts))
	}
	if !slices.ContainsFunc(own, func(weight decimal.Number) bool { return !weight.IsZero() }) {
		return problem.New("under the system %s all the weight is idle, since none is delegated", source.System).
			Hint("check the delegations, or use %s", problem.Set("undelegated", "vote")).For("system")
	}
	g.Graph, _ = arcs.Build(g.Size)
	g.electorate = rule.ElectorateOf(own, nil)
	g.electorate.Total = &holdings.Total
	if amounts != nil {
		g.Parcels, g.electorate.Parts = parcels, amounts
	}
	return nil
}

func (g *Game) setChances(source *game.Game) {
	g.Delegate, g.Abstain = make([]float64, g.Size), make([]float64, g.Size)
	g.Yes, g.No = make([]float64, g.Size), make([]float64, g.Size)
	usualLean, firstAbstention := 0.5, -1.0
	if source.Lean != nil {
		usualLean = *source.Lean
	}
	for voter := range g.Size {
		g.Delegate[voter] = ChanceToDelegate(source, voter, g.Graph.OutDegree(voter))
		direct := 1 - g.Delegate[voter]
		abstention, lean := ownOr(source.OwnAbstain, voter, source.Abstain), ownOr(source.OwnLean, voter, usualLean)
		g.Abstain[voter], g.Yes[voter], g.No[voter] = direct*abstention, direct*(1-abstention)*lean, direct*(1-abstention)*(1-lean)
		if _, assumed := source.Assume[voter]; direct > 0 && !assumed {
			if firstAbstention < 0 {
				firstAbstention = abstention
			}
			g.unlikeAbstention = g.unlikeAbstention || abstention != firstAbstention
		}
	}
	if len(source.Assume) > 0 {
		g.Assumed = make([]bool, g.Size)
	}
	chances := [...][]float64{game.Abstain: g.Abstain, game.Yes: g.Yes, game.No: g.No}
	for voter, vote := range source.Assume {
		g.Assumed[voter], g.Abstain[voter], g.Yes[voter], g.No[voter] = true, 0, 0, 0
		chances[vote][voter] = 1
	}
}

func ownOr(own map[int]float64, voter int, usual float64) float64 {
	if chance, isOwn := own[voter]; isOwn {
		return chance
	}
	return usual
}

// GraphOf returns the game's Network in its internal form, never nil.
func GraphOf(source *game.Game) *graph.Graph {
	if source.Network == nil {
		return graph.NewEmpty(len(source.Weights))
	}
	return (*graph.Graph)(source.Network)
}

// ChanceToDelegate is that of a voter who has so many neighbours.
func ChanceToDelegate(source *game.Game, voter, degree int) float64 {
	own, hasOwn := source.OwnChance[voter]
	_, assumed := source.Assume[voter]
	switch {
	case degree == 0 || assumed:
		return 0
	case source.MustDelegate:
		return 1
	case hasOwn:
		return own
	case source.Delegate != nil:
		return source.Delegate(degree)
	case source.System != game.Liquid:
		return 1
	}
	return float64(degree) / float64(degree+2)
}
