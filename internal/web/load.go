package web

import (
	"context"
	"errors"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// load builds a game within the limits, and words a refusal for someone who uses the page.
func (l limits) load(ctx context.Context, spec setup.Spec, files uploads) (*setup.Loaded, error) {
	var total int64
	for _, content := range files {
		total += int64(len(content))
	}
	if total > l.uploadBytes {
		return nil, l.tooLarge()
	}
	bounds := limit.Bounds{Voters: l.voters, Arcs: l.arcs, Bytes: l.unpackedBytes, HeldBytes: l.unpackedBytes}
	loaded, err := setup.LoadWithin(ctx, spec, files.open, bounds)
	if fault, ok := errors.AsType[*problem.Error](err); ok {
		switch fault.Past {
		case problem.VoterLimit:
			return nil, gamePast(fault.Flag, l.voters, "voter")
		case problem.ArcLimit:
			return nil, gamePast(fault.Flag, l.arcs, "arc")
		case problem.ByteLimit:
			return nil, l.tooPacked(fault.Flag, problem.Clip(fault.File))
		}
	}
	return loaded, err
}
