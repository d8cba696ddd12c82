package study

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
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
	for _, voter := range edits.RemoveVoters {
		had := compared.Before.Voters[voter]
		lost := result.Estimate{Value: 0 - had.Power, Low: 0 - had.High, High: 0 - had.Low} // 0 - 0 is not -0
		effect.Voters[voter] = result.Shift{Before: had.Power, Change: lost, Removed: true}
	}
	for i, voter := range origin {
		effect.Voters[voter] = result.Shift{Before: compared.Before.Voters[voter].Power, After: compared.After.Voters[i].Power, Change: compared.Change[i], Place: i}
	}
	return effect, err
}
