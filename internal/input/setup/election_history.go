package setup

import (
	"context"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/history"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// historyInputs are those that bear on a history.
var historyInputs = []string{
	"total", "quota", "rule", "sheet", "id-column", "weight-column", "where", "decimal", "decimals", "default-weight", "duplicates",
}

// NotForHistory names the inputs that LoadHistory refuses.
func NotForHistory() (names []string) {
	for _, input := range Inputs {
		if !slices.Contains(historyInputs, input.Name) {
			names = append(names, input.Name)
		}
	}
	return names
}

// LoadHistory reads the ballots on many proposals, and returns notes on how it did.
func LoadHistory(ctx context.Context, spec Spec, ballots BallotSpec, open Opener) (log *history.Log, notes []string, err error) {
	for _, input := range Inputs {
		if input.isGiven(&spec) && !slices.Contains(historyInputs, input.Name) {
			return nil, nil, problem.New("--%s plays no part in a history, whose rows give each ballot with the weight that it had", input.Name).
				Hint("leave it out; the command tally counts one proposal with other files of voters or delegations").For(input.Name)
		}
	}
	l, err := newBallotLoader(spec, ballots, open)
	if err != nil {
		return nil, nil, err
	}
	written := rule.Rule(l.Game.Rule)
	for _, name := range written.Columns() {
		if !strings.EqualFold(name, rule.MainColumn) {
			return nil, nil, problem.New("a history has one weight for each ballot, but the rule names the column %q", problem.Clip(name)).
				Hint("give the column as --weight-column, and write the rule without it").For("rule")
		}
	}
	if err := l.read(ctx, read.Ballots, ballots.File, func(in *read.Input) (err error) {
		log, err = in.History()
		return err
	}); err != nil {
		return nil, nil, err
	}
	log.Rule, log.Total = written, l.Game.Total
	l.noteTotalOfBallots("each proposal's own ballots")
	return log, l.Notes, checkUsed(l.options)
}
