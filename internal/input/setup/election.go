package setup

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// BallotSpec holds the flags that describe a file of ballots, as typed.
type BallotSpec struct {
	File, ChoiceColumn, Choices, ProposalColumn string
	// Bounds, if they are set, take the place of the stated limits, for the ballots and their game.
	Bounds limit.Bounds
}

// Args returns the flags that describe the same file, unquoted.
func (b BallotSpec) Args() (args []string) {
	for _, flag := range [][]string{{"--ballots", b.File}, {"--choice-column", b.ChoiceColumn}, {"--choices", b.Choices}, {"--proposal-column", b.ProposalColumn}} {
		if flag[1] != "" {
			args = append(args, flag...)
		}
	}
	return args
}

// Election is a game and a ballot for each of its voters.
type Election struct {
	*Loaded
	Ballots []game.Ballot
	// Warnings say why the rule may mislead.
	Warnings []string
}

// Forecasts names the inputs that say what voters may do, and so play no part once they have voted.
var Forecasts = []string{"delegate", "abstain", "lean", "assume"}

// LoadElection reads a game and its ballots. Without other voters, the ballots supply them.
// The game has a Network only if spec names one.
func LoadElection(ctx context.Context, spec Spec, ballots BallotSpec, open Opener) (*Election, error) {
	var idle []string
	for _, input := range Inputs {
		if slices.Contains(Forecasts, input.Name) && input.isGiven(&spec) {
			idle = append(idle, "--"+input.Name)
		}
	}
	spec.Delegate, spec.Abstain, spec.Lean, spec.Assume = "", "", "", nil
	l, err := newBallotLoader(spec, ballots, open)
	if err != nil {
		return nil, err
	}
	if err := l.readFiles(ctx); err != nil {
		return nil, err
	}
	l.onlyCast = len(l.voterList.Weights) == 0
	var cast *read.Election
	if err := l.read(ctx, read.Ballots, ballots.File, func(in *read.Input) (err error) {
		cast, err = in.Ballots(l.voterList)
		return err
	}); err != nil {
		return nil, err
	}
	l.dropForecasts(idle)
	e := new(Election)
	e.Loaded, err = l.finish()
	if err != nil {
		return nil, err
	}
	e.Ballots, err = l.completeBallots(cast)
	if err != nil {
		return nil, blame("ballots", err)
	}
	e.Warnings, err = l.reviewRule()
	return e, blame("rule", err)
}

func (in Input) isGiven(spec *Spec) bool {
	return in.Switch != nil && *in.Switch(spec) || len(in.values(spec)) > 0
}

func newBallotLoader(spec Spec, ballots BallotSpec, open Opener) (*loader, error) {
	if ballots.File == "" {
		return nil, problem.New("there are no ballots").Hint("give --ballots, a table of voter and choice").For("ballots")
	}
	l, err := newLoader(spec, open, ballots.File, cmp.Or(ballots.Bounds, limit.Stated()))
	if err != nil {
		return nil, err
	}
	l.options.Choice = read.Choice{Flag: "choice-column", Name: ballots.ChoiceColumn}
	l.options.Proposal = read.Choice{Flag: "proposal-column", Name: ballots.ProposalColumn}
	if ballots.Choices != "" {
		l.options.Choices, err = read.ParseChoices(ballots.Choices)
	}
	return l, err
}

// dropForecasts notes the given flags, and the columns of chances, which it takes out of the game.
func (l *loader) dropForecasts(idle []string) {
	for _, column := range slices.Sorted(maps.Keys(l.voterList.Chances)) {
		idle = append(idle, "the column "+column)
	}
	l.voterList.Chances = nil
	for _, name := range idle {
		l.note("%s plays no part in a tally, since the ballots say what each voter did", name)
	}
	if l.spec.BlocColumn != "" {
		l.note("--bloc-column plays no part in a tally, since the ballots say what each voter did")
	}
	if l.spec.ArcWeightColumn != "" {
		l.note("in a tally, --arc-weight-column only drops the arcs of strength 0")
	}
}

// completeBallots settles what becomes of the voters who cast none, and says so.
func (l *loader) completeBallots(cast *read.Election) ([]game.Ballot, error) {
	if l.spec.Delegations != "" && l.Game.System == game.Liquid {
		followers, err := cast.FollowDelegations(l.arcs)
		if err != nil {
			return nil, err
		}
		if followers > 0 {
			l.note("counted %s without a ballot as following their delegate", english.PlainPlural(followers, "voter"))
		}
	}
	ballots, err := cast.Check(l.arcs, l.spec.MustDelegate)
	first := slices.Index(ballots, game.Absent())
	if first < 0 || l.onlyCast {
		return ballots, err
	}
	absent := 0
	for _, ballot := range ballots {
		if ballot == game.Absent() {
			absent++
		}
	}
	fate := "as absent"
	if l.Game.System != game.Liquid {
		fate = "as absent, with their delegations in force"
	}
	l.note("counted %s without a ballot %s, such as %q", english.PlainPlural(absent, "voter"), fate, problem.Clip(l.Game.ID(first)))
	return ballots, nil
}

// reviewRule returns the rule's warnings. If the ballots supplied the voters it also gives the game a
// Total, under which a quorum that they miss is a rejection.
func (l *loader) reviewRule() ([]string, error) {
	g, written := l.Game, rule.Rule(l.Game.Rule)
	if l.spec.Quota == "" && l.spec.Rule == "" {
		return nil, nil
	}
	if !l.onlyCast {
		compiled, err := model.Compile(g)
		if err != nil {
			return nil, err
		}
		return compiled.Rule.Warnings(rule.Ballots, problem.AsFlag), nil
	}
	listed := game.Weight(decimal.Sum(g.Weights))
	if l.spec.Total == "" {
		g.Total = listed
	}
	l.noteTotalOfBallots("the rows of the ballots, which weigh " + listed.String())
	voters := rule.ElectorateOf(g.Weights, g.Columns)
	voters.Total = new(decimal.Number(g.Total))
	bound, err := written.BindUnchecked(voters)
	if err != nil {
		return nil, err
	}
	if !bound.CanPass() {
		l.note("the ballots weigh %s together, and would not pass the proposal even if all said yes", listed)
	}
	return bound.Warnings(rule.OnlyCast, problem.AsFlag), nil
}

// noteTotalOfBallots says what "of total" means where nothing but ballots gives the voters.
func (l *loader) noteTotalOfBallots(ballots string) {
	weight, others := rule.Rule(l.Game.Rule).RefersToTotal()
	switch {
	case weight && l.spec.Total == "":
		l.note(`without --total, "of total" means no more than %s`, ballots)
	case others:
		l.note(`for a column other than the weights, "of total" means no more than %s`, ballots)
	case !weight && l.spec.Total != "":
		l.note(`--total changes no outcome, since the rule has no "of total"`)
	}
}
