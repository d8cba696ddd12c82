package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// WhatIf measures a game before and after the edits. When it samples, both share their random
// numbers. If ctx ends while it samples, it returns what it has together with ctx.Err().
func WhatIf(ctx context.Context, before *game.Game, edits Edits, options measure.Options) (*result.Effect, error) {
	after, origin, err := edits.apply(before)
	if err != nil {
		return nil, err
	}
	compared, err := measure.Compare(ctx, before, after, origin, options)
	if compared == nil {
		return nil, err
	}
	effect := &result.Effect{Edits: result.Edits(edits), Edited: after, Before: compared.Before, After: compared.After, Voters: make([]result.Shift, len(before.Weights))}
	for voter, v := range compared.Before.Voters {
		effect.Voters[voter] = result.Shift{Change: model.Estimate{}.Minus(v.Power), Removed: true}
	}
	for i, voter := range origin {
		effect.Voters[voter] = result.Shift{Change: compared.Change[i], Place: i}
	}
	for column, was := range effect.Before.Indices {
		changes := make([]model.Estimate, len(was.Values))
		for voter, value := range was.Values {
			changes[voter] = measure.Difference(value, effect.IndexAfter(column, voter), measure.EngineRounding)
		}
		effect.IndexChanges = append(effect.IndexChanges, changes)
	}
	effect.After.Notes = append(effect.After.Notes, overridingMergers(before, effect)...)
	return effect, err
}

// overridingMergers notes each merger that takes a follower's parcels from their delegates.
func overridingMergers(before *game.Game, effect *result.Effect) (notes []string) {
	if before.System == game.Liquid || len(effect.Edits.Merges) == 0 {
		return nil
	}
	was, is := model.HoldingsOf(before), model.HoldingsOf(effect.Edited)
	for _, members := range effect.Edits.Merges {
		if at := slices.IndexFunc(members, was.IsFollower); at >= 0 && !is.IsFollower(effect.Voters[members[0]].Place) {
			notes = append(notes, fmt.Sprintf("the merged voter %s casts their own ballot and keeps all their parcels, whereas %s was a follower",
				result.Quoted(before, members[0]), result.Quoted(before, members[at])))
		}
	}
	return notes
}
