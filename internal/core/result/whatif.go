package result

import (
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// Edits are changes to a game, made all at once. Voters are numbered as in the game before.
type Edits struct {
	AddArcs, RemoveArcs []network.Arc
	// Moves make To the one delegate of From, for all their weight.
	Moves        []network.Arc
	SetWeights   []NewWeight
	RemoveVoters []int
	// Merges each make some voters one, in the place of the first, once the other edits are made.
	Merges [][]int
}

// NewWeight is a voter's weight after an edit.
type NewWeight struct {
	Voter  int
	Weight game.Weight
}

// Words describes each edit of a game, such as `add the arc from "a" to "b"`.
func (e Edits) Words(g *game.Game) []string {
	arcs := func(verb string, arcs []network.Arc) (words []string) {
		for _, arc := range arcs {
			words = append(words, verb+ArcWords(g, arc))
		}
		return words
	}
	words := slices.Concat(arcs("add ", e.AddArcs), arcs("remove ", e.RemoveArcs))
	for _, move := range e.Moves {
		words = append(words, fmt.Sprintf("make %s the one delegate of %s", Quoted(g, move.To), Quoted(g, move.From)))
	}
	for _, set := range e.SetWeights {
		words = append(words, fmt.Sprintf("change the weight of %s from %s to %s", Quoted(g, set.Voter), g.Weights[set.Voter], set.Weight))
	}
	for _, voter := range e.RemoveVoters {
		words = append(words, "remove the voter "+Quoted(g, voter))
	}
	for _, members := range e.Merges {
		words = append(words, "merge "+QuotedAll(g, members))
	}
	return words
}

// Effect is what some edits do to the power of every voter.
type Effect struct {
	Edits Edits
	// Edited is the game after the edits.
	Edited        *game.Game
	Before, After *Result
	// Voters has one entry for each voter of the game before the edits.
	Voters []Shift
	// IndexChanges has, for each of the results' Indices, the change for each of those voters.
	IndexChanges [][]model.Estimate
}

// PowerAfter is the power after the edits of a voter of the game before them. It is 0 for a removed voter.
func (e *Effect) PowerAfter(voter int) model.Estimate {
	if shift := e.Voters[voter]; !shift.Removed {
		return e.After.Voters[shift.Place].Power
	}
	return model.Estimate{}
}

// IndexAfter is PowerAfter for the index in a column of the results.
func (e *Effect) IndexAfter(column, voter int) model.Estimate {
	if shift := e.Voters[voter]; !shift.Removed {
		return e.After.Indices[column].Values[shift.Place]
	}
	return model.Estimate{}
}

// Shift is what becomes of one voter. A removed voter loses all their power, as does one who is merged into another.
type Shift struct {
	Change  model.Estimate
	Removed bool
	// Place is the voter's number in the edited game, unless they were removed.
	Place int
}

// Unclear reports whether a change cannot be told from zero: it is not known exactly, and its
// interval holds zero.
func Unclear(change model.Estimate) bool {
	return change.Low != change.High && change.Low.Fraction <= 0 && change.High.Fraction >= 0
}

// ArcWords names an arc by the ids of its ends.
func ArcWords(g *game.Game, arc network.Arc) string {
	return "the arc from " + Quoted(g, arc.From) + " to " + Quoted(g, arc.To)
}

// Quoted is a voter's id as a sentence quotes it.
func Quoted(g *game.Game, voter int) string { return fmt.Sprintf("%q", problem.Clip(g.ID(voter))) }

// QuotedAll names some voters in a sentence.
func QuotedAll(g *game.Game, voters []int) string { return problem.List(IDs(g, voters), "and") }

// IDs returns those of some voters.
func IDs(g *game.Game, voters []int) (ids []string) {
	for _, voter := range voters {
		ids = append(ids, g.ID(voter))
	}
	return ids
}
