package setup

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// LoadElection also reads a ballot for each voter. Without other voters, the ballots supply them.
// The game has a Network only if spec names one.
func LoadElection(ctx context.Context, spec Spec, ballotsFile string, open Opener) (*Loaded, []game.Ballot, error) {
	if ballotsFile == "" {
		return nil, nil, problem.New("there are no ballots").Hint("give --ballots, a table of voter and choice").For("ballots")
	}
	l, err := newLoader(spec, open, ballotsFile, limit.Stated())
	if err != nil {
		return nil, nil, err
	}
	if err := l.readFiles(ctx); err != nil {
		return nil, nil, err
	}
	var election *read.Election
	if err := l.read(ctx, read.Ballots, ballotsFile, func(in *read.Input) (err error) {
		election, err = in.Ballots(l.voterList)
		return err
	}); err != nil {
		return nil, nil, err
	}
	loaded, err := l.finish()
	if err != nil {
		return nil, nil, err
	}
	ballots, err := election.Check(l.arcs, spec.MustDelegate)
	if err != nil {
		return nil, nil, blame("ballots", err)
	}
	return loaded, ballots, nil
}
