package study

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/network"
)

func (e Edits) checkMerges(g *game.Game, removed map[int]bool) error {
	seen := map[int]bool{}
	for _, members := range e.Merges {
		for _, voter := range members {
			own, isAssumed := g.Assume[voter]
			first, firstIsAssumed := g.Assume[members[0]]
			switch who := result.Quoted(g, voter); {
			case len(members) < 2:
				return problem.New("%s is merged with nobody", who).Hint("name two voters or more, as in A,B").For(mergeFlag)
			case seen[voter]:
				return problem.New("%s is merged twice", who).Hint("name all who become one voter in one list, each once").For(mergeFlag)
			case removed[voter]:
				return problem.New("%s is both removed and merged", who).Hint("drop one of the two edits").For(mergeFlag)
			case own != first || isAssumed != firstIsAssumed:
				return problem.New("%s and %s are merged, but not assumed to vote alike", result.Quoted(g, members[0]), who).
					Hint("assume the same choice of both, or of neither").For(mergeFlag)
			}
			seen[voter] = true
		}
		for _, pair := range g.Apart {
			if slices.Contains(members, pair[0]) && slices.Contains(members, pair[1]) {
				return problem.New("%s and %s are merged, but will not act together", result.Quoted(g, pair[0]), result.Quoted(g, pair[1])).
					Hint("leave out their %s", problem.Option("apart")).For(mergeFlag)
			}
		}
	}
	return nil
}

// merge makes each list of voters one voter, in the place of the first. It returns as apply does.
func merge(before *game.Game, merges [][]int) (after *game.Game, origin []int, err error) {
	var absorbed []int
	for _, members := range merges {
		absorbed = append(absorbed, members[1:]...)
	}
	origin, place := placesWithout(len(before.Weights), absorbed)
	merged := *before
	keepVoters(&merged, origin, place)
	for _, members := range merges {
		into := place[members[0]]
		for _, voter := range members[1:] {
			place[voter], merged.Weights[into] = into, merged.Weights[into].Add(before.Weights[voter])
			for name, column := range merged.Columns {
				column[into] = column[into].Add(before.Columns[name][voter])
			}
		}
	}
	merged.Apart = renumberedPairs(before.Apart, place)
	if before.System == game.Liquid {
		merged.Network, err = mergedNetwork(before, merges, origin, place)
		return &merged, origin, err
	}
	merged.Delegations = mergedDelegations(before, slices.Concat(merges...), place)
	if before.System == game.Split && len(model.HoldingsOf(&merged).Dropped) > 0 {
		return nil, nil, problem.New("the merger would close a cycle of delegations, which the system split does not allow").
			Hint("merge those in between too, or remove an arc of the cycle").For(mergeFlag)
	}
	return &merged, origin, nil
}

func mergedNetwork(before *game.Game, merges [][]int, origin []int, place []int32) (*network.Network, error) {
	old := model.GraphOf(before)
	mixesRoles := func(members []int) bool {
		return slices.ContainsFunc(members, func(voter int) bool { return old.OutDegree(voter) != old.OutDegree(members[0]) })
	}
	if old.Shape() == graph.Proxy && slices.ContainsFunc(merges, mixesRoles) {
		return Edits{}.storedNetwork(old, len(origin), place)
	}
	return Edits{}.network(before, origin, place)
}

// mergedDelegations restates the members' rows as amounts, since each member's shares are of their own weight.
func mergedDelegations(before *game.Game, members []int, place []int32) (rows []game.Delegation) {
	isMember := map[int]bool{}
	for _, voter := range members {
		isMember[voter] = true
	}
	valid := *before
	if before.System == game.Split {
		valid.Delegations = slices.Clone(before.Delegations)
		for _, number := range slices.Backward(slices.Sorted(slices.Values(model.HoldingsOf(before).Dropped))) {
			valid.Delegations = slices.Delete(valid.Delegations, number, number+1)
		}
	}
	// Under a governor, a holder's parcels are just their rows as amounts.
	inAmounts := &game.Game{System: game.Governor, Weights: amountsToDivide(&valid, members), Delegations: valid.Delegations}
	holdings := model.HoldingsOf(inAmounts)
	rows = slices.DeleteFunc(slices.Clone(valid.Delegations), func(row game.Delegation) bool { return isMember[row.From] })
	for _, voter := range members {
		undelegated := decimal.Number(inAmounts.Weights[voter])
		for _, p := range holdings.Of(voter) {
			undelegated = undelegated.Sub(p.Amount)
			// Under split, what one member passes to another is among the amounts of that other.
			if to := int(p.Delegate); before.System != game.Split || to == voter || place[to] != place[voter] {
				rows = append(rows, game.Delegation{From: voter, To: to, Share: game.Weight(p.Amount)})
			}
		}
		if !undelegated.IsZero() {
			rows = append(rows, game.Delegation{From: voter, To: game.Nobody, Share: game.Weight(undelegated)})
		}
	}
	return renumberedRows(rows, place)
}

// amountsToDivide is the weights, but under split a member's rows divide what they receive too.
func amountsToDivide(g *game.Game, members []int) []game.Weight {
	if g.System != game.Split {
		return g.Weights
	}
	amounts := slices.Clone(g.Weights)
	for _, voter := range members {
		keeping := *g
		keeping.Delegations = slices.DeleteFunc(slices.Clone(g.Delegations), func(row game.Delegation) bool { return row.From == voter })
		amounts[voter] = game.Weight(model.HoldingsOf(&keeping).Own(voter))
	}
	return amounts
}
