// Package study asks questions of a game by measuring variants of it: over a range of
// parameters, after some edits, or with one more arc.
package study

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/network"
)

// maxEditedArcs bounds the arcs of a complete, proxy or layered network that an edit has to store.
const maxEditedArcs = 50_000_000

// Edits are changes to a game, made all at once.
type Edits result.Edits

// apply returns the edited game and, for each of its voters, their number in the game before.
func (e Edits) apply(before *game.Game) (after *game.Game, origin []int, err error) {
	if err := e.check(before); err != nil {
		return nil, nil, err
	}
	after, origin, err = e.applyBeforeMerges(before)
	if err != nil {
		return nil, nil, err
	}
	if len(e.Merges) > 0 {
		merges := make([][]int, len(e.Merges))
		for i, members := range e.Merges {
			for _, voter := range members {
				place, _ := slices.BinarySearch(origin, voter)
				merges[i] = append(merges[i], place)
			}
		}
		var kept []int
		after, kept, err = merge(after, merges)
		if err != nil {
			return nil, nil, err
		}
		origin = pick(origin, kept)
	}
	if _, err := model.Compile(after); err != nil {
		fault := problem.From(err)
		return nil, nil, problem.New("after the edits, %s", fault.Cause).Hint("%s", fault.Cure)
	}
	return after, origin, nil
}

func (e Edits) applyBeforeMerges(before *game.Game) (after *game.Game, origin []int, err error) {
	origin, place := placesWithout(len(before.Weights), e.RemoveVoters)
	edited := *before
	e.setWeights(&edited)
	if len(e.RemoveVoters) > 0 {
		keepVoters(&edited, origin, place)
	}
	fresh := 0
	if before.System == game.Liquid {
		edited.Network, err = e.network(before, origin, place)
	} else {
		edited.Delegations, fresh, err = e.delegations(before, place)
	}
	if err != nil {
		return nil, nil, err
	}
	return &edited, origin, checkNoCycle(&edited, fresh)
}

// placesWithout lists the voters who stay when some leave, and gives everyone's new number.
func placesWithout(voters int, leaving []int) (origin []int, place []int32) {
	place = make([]int32, voters)
	for _, voter := range leaving {
		place[voter] = gone
	}
	for voter := range place {
		if place[voter] != gone {
			place[voter] = int32(len(origin))
			origin = append(origin, voter)
		}
	}
	return origin, place
}

// gone is the place of a removed voter.
const gone = game.Nobody

func (e Edits) setWeights(g *game.Game) {
	if len(e.SetWeights) == 0 {
		return
	}
	aliases := weightAliases(g)
	g.Weights, g.Columns = slices.Clone(g.Weights), maps.Clone(g.Columns)
	for _, set := range e.SetWeights {
		g.Weights[set.Voter] = set.Weight
	}
	for _, name := range aliases {
		g.Columns[name] = g.Weights
	}
}

// weightAliases names the columns that repeat the weights, as when a rule calls them by their header.
func weightAliases(g *game.Game) (names []string) {
	for name, column := range g.Columns {
		if slices.EqualFunc(column, g.Weights, func(a, b game.Weight) bool { return a.Cmp(b) == 0 }) {
			names = append(names, name)
		}
	}
	return names
}

func keepVoters(g *game.Game, origin []int, place []int32) {
	old := *g
	g.Weights = pick(old.Weights, origin)
	g.IDs = make([]string, len(origin))
	for i, voter := range origin {
		g.IDs[i] = old.ID(voter)
	}
	g.Columns = map[string][]game.Weight{}
	for name, column := range old.Columns {
		g.Columns[name] = pick(column, origin)
	}
	g.OwnChance, g.OwnAbstain = renumbered(old.OwnChance, place), renumbered(old.OwnAbstain, place)
	g.OwnLean, g.Assume = renumbered(old.OwnLean, place), renumbered(old.Assume, place)
	g.Apart = renumberedPairs(old.Apart, place)
	if old.Blocs != nil {
		g.Blocs = pick(old.Blocs, origin)
	}
}

func renumberedPairs(pairs [][2]int, place []int32) (kept [][2]int) {
	for _, pair := range pairs {
		if a, b := place[pair[0]], place[pair[1]]; a != gone && b != gone {
			kept = append(kept, [2]int{int(a), int(b)})
		}
	}
	return kept
}

func renumbered[T float64 | game.Vote](byVoter map[int]T, place []int32) map[int]T {
	kept := map[int]T{}
	for voter, value := range byVoter {
		if place[voter] != gone {
			kept[int(place[voter])] = value
		}
	}
	return kept
}

func pick[T any](values []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = values[position]
	}
	return picked
}

// network stores arcs only where the edited network has no shorter form.
func (e Edits) network(before *game.Game, origin []int, place []int32) (*network.Network, error) {
	old := model.GraphOf(before)
	if !e.touchArcs() {
		switch {
		case len(origin) == len(place) || before.Network == nil:
			return before.Network, nil
		case old.Shape() == graph.Complete:
			return (*network.Network)(graph.NewComplete(len(origin))), nil
		case old.Shape() == graph.Proxy:
			isProxy := make([]bool, len(origin))
			for i, voter := range origin {
				isProxy[i] = old.OutDegree(voter) == 0
			}
			return (*network.Network)(graph.NewProxy(isProxy)), nil
		}
	}
	return e.storedNetwork(old, len(origin), place)
}

func (e Edits) storedNetwork(old *graph.Graph, voters int, place []int32) (*network.Network, error) {
	if err := checkStorable(old); err != nil {
		return nil, err
	}
	return (*network.Network)(e.storeArcs(old, voters, place)), nil
}

func (e Edits) touchArcs() bool { return len(e.AddArcs)+len(e.RemoveArcs)+len(e.Moves) > 0 }

func checkStorable(g *graph.Graph) error {
	if g.Shape() != graph.Stored && g.ArcCount() > maxEditedArcs {
		return problem.New("editing this network means storing its %d arcs, past the limit of %d", g.ArcCount(), maxEditedArcs).
			Hint("ask the question of a smaller network").For("network")
	}
	return nil
}

// storeArcs gives a new arc the mean strength of those that its voter had.
func (e Edits) storeArcs(old *graph.Graph, voters int, place []int32) *graph.Graph {
	cut := map[int][]int32{}
	for _, arc := range e.RemoveArcs {
		cut[arc.From] = append(cut[arc.From], int32(arc.To))
	}
	for _, move := range e.Moves {
		cut[move.From] = old.Neighbours(move.From)
	}
	var builder graph.Builder
	for from := range place {
		cutHere, strengths := cut[from], old.Strengths(from)
		for at, to := range old.Neighbours(from) {
			switch {
			case place[from] == gone || place[to] == gone || slices.Contains(cutHere, to):
			case strengths == nil:
				builder.Add(place[from], place[to])
			default:
				builder.AddWeighted(place[from], place[to], strengths[at])
			}
		}
	}
	for _, arc := range slices.Concat(e.AddArcs, e.Moves) {
		if strengths := old.Strengths(arc.From); len(strengths) > 0 {
			builder.AddWeighted(place[arc.From], place[arc.To], stat.Mean(strengths, nil))
		} else {
			builder.Add(place[arc.From], place[arc.To])
		}
	}
	edited, _ := builder.Build(voters)
	return edited
}
