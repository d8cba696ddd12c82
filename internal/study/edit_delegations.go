package study

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/network"
)

// delegations returns the edited rows of a game under a system other than Liquid, with the voters in their
// new places. Rows that get a new delegate go last, as the latest, and fresh counts them.
//
// Removing an arc leaves its parcel undelegated. Adding one delegates what the holder's removed arcs
// set free or, without those, what they had not delegated.
func (e Edits) delegations(before *game.Game, place []int32) (rows []game.Delegation, fresh int, err error) {
	rows = slices.Clone(before.Delegations)
	for _, move := range e.Moves {
		rows = slices.DeleteFunc(rows, func(row game.Delegation) bool { return row.From == move.From })
	}
	var added []game.Delegation
	for _, arc := range e.AddArcs {
		frees := slices.ContainsFunc(e.RemoveArcs, func(removed network.Arc) bool { return removed.From == arc.From })
		isTaken := func(row game.Delegation) bool {
			return row.From == arc.From && (frees && e.removes(row) || !frees && row.To == game.Nobody)
		}
		taken := game.Delegation{From: arc.From, To: arc.To}
		for _, row := range rows {
			if isTaken(row) {
				taken.Share = taken.Share.Add(row.Share)
			}
		}
		ofHolder := func(row game.Delegation) bool { return row.From == arc.From }
		if slices.ContainsFunc(added, ofHolder) || slices.ContainsFunc(rows, ofHolder) && !slices.ContainsFunc(rows, isTaken) {
			return nil, 0, problem.New("%s has no undelegated weight left for %s", result.Quoted(before, arc.From), result.Quoted(before, arc.To)).
				Hint("move all of it with --%s, or one parcel with one --%s beside --%s", moveFlag, addArcFlag, removeArcFlag).For(addArcFlag)
		}
		rows, added = slices.DeleteFunc(rows, isTaken), append(added, taken)
	}
	for at, row := range rows {
		if e.removes(row) {
			rows[at].To = game.Nobody
		}
	}
	for _, move := range e.Moves {
		added = append(added, game.Delegation{From: move.From, To: move.To})
	}
	return renumberedRows(append(rows, added...), place), len(added), nil
}

// renumberedRows changes the rows in place, and drops those of removed voters.
func renumberedRows(rows []game.Delegation, place []int32) []game.Delegation {
	rows = slices.DeleteFunc(rows, func(row game.Delegation) bool { return place[row.From] == gone })
	for at, row := range rows {
		rows[at].From = int(place[row.From])
		if row.To != game.Nobody {
			// The place of a removed delegate is that of nobody.
			rows[at].To = int(place[row.To])
		}
	}
	return rows
}

func (e Edits) removes(row game.Delegation) bool {
	return slices.Contains(e.RemoveArcs, network.Arc{From: row.From, To: row.To})
}

// checkNoCycle refuses a new delegation, among the last few, that the system would drop.
func checkNoCycle(after *game.Game, fresh int) error {
	if after.System != game.Split || fresh == 0 {
		return nil
	}
	for _, number := range model.HoldingsOf(after).Dropped {
		if row := after.Delegations[number]; number >= len(after.Delegations)-fresh {
			return problem.New("a delegation from %s to %s would close a cycle, which the system split does not allow",
				result.Quoted(after, row.From), result.Quoted(after, row.To)).Hint("choose another delegate, or remove an arc of the cycle too")
		}
	}
	return nil
}

// hasArc reports whether a voter may delegate to another or, under a system, has done so.
func hasArc(g *game.Game, from, to int) bool {
	if g.System == game.Liquid {
		return g.Network != nil && model.GraphOf(g).HasArc(from, to)
	}
	return slices.ContainsFunc(g.Delegations, func(row game.Delegation) bool { return row.From == from && row.To == to })
}
