package study

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Effect is what some edits do to the power of every voter.
type Effect struct {
	// Edited is the game after the edits.
	Edited        *game.Game
	Before, After *measure.Result
	// Voters has one entry for each voter of the game before the edits.
	Voters []Shift
}

// Shift is one voter's power before and after. A removed voter ends with none.
type Shift struct {
	Before, After float64
	Change        measure.Estimate
	Removed       bool
	// Place is the voter's number in the edited game, unless they were removed.
	Place int
}

// Unclear reports whether a change cannot be told from zero: it is not known exactly, and its
// interval holds zero.
func Unclear(change measure.Estimate) bool {
	return change.Low < change.High && change.Low <= 0 && change.High >= 0
}

// WhatIf measures a game before and after the edits. When it samples, both share their random
// numbers. If ctx ends while it samples, it returns what it has together with ctx.Err().
func WhatIf(ctx context.Context, before *game.Game, edits Edits, options measure.Options) (*Effect, error) {
	after, origin, err := edits.apply(before)
	if err != nil {
		return nil, err
	}
	compared, err := measure.Compare(ctx, before, after, origin, options)
	if compared == nil {
		return nil, err
	}
	effect := &Effect{Edited: after, Before: compared.Before, After: compared.After, Voters: make([]Shift, len(before.Weights))}
	for _, voter := range edits.RemoveVoters {
		had := compared.Before.Voters[voter]
		lost := measure.Estimate{Value: 0 - had.Power, Low: 0 - had.High, High: 0 - had.Low} // 0 - 0 is not -0
		effect.Voters[voter] = Shift{Before: had.Power, Change: lost, Removed: true}
	}
	for i, voter := range origin {
		effect.Voters[voter] = Shift{Before: compared.Before.Voters[voter].Power, After: compared.After.Voters[i].Power, Change: compared.Change[i], Place: i}
	}
	return effect, err
}
