package liquidpower

import (
	"context"
	"io"
	"os"
	"strconv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// Source names some files and says how to read them. Formats and columns are recognised, so a name is often
// enough. A field means what the command's flag of that name does, as docs/input.md describes.
type Source struct {
	// Voters is a table of voters and weights. Network is a file of arcs, or a family such as "complete" or
	// "gnp:p=0.1". Delegations is a table of observed delegations, and Ballots one of voters and their choices.
	Voters, Network, Delegations, Ballots string
	// Open, if it is set, opens each file in place of os.Open. Without it, "-" is standard input.
	Open func(name string) (io.ReadCloser, error)

	// These four become the fields of the game, and bear on what is read: a Rule may name further columns.
	Rule        game.Rule
	System      game.System
	Undelegated game.Undelegated
	Total       game.Weight
	// Rest, unless it is 0, gives the part of Total that is not listed to new voters of that weight each.
	Rest game.Weight

	// Sheet picks one of a workbook, and the others pick a column by its name or its number from 1.
	Sheet, IDColumn, WeightColumn, BlocColumn          string
	FromColumn, ToColumn, ShareColumn, ArcWeightColumn string
	ChoiceColumn, ProposalColumn, NameColumn           string
	// Choices is the key to coded ballots, such as "yes=1,no=2,abstain=3".
	Choices string
	// Where keeps the rows that pass all its tests, such as "rating>0".
	Where []string
	// Undirected takes each listed pair as an arc both ways.
	Undirected bool
	// Decimal is "point" or "comma", for numbers such as 1,234 that could be read both ways.
	Decimal string
	// Decimals says that the weights in the files are in units of 10^-Decimals.
	Decimals int
	// DefaultWeight, if it is set, is for blank cells and for voters whom only the network names.
	DefaultWeight *game.Weight
	// Duplicates is "sum", "first" or "last", for rows that name the same voter. If it is empty, they are refused.
	Duplicates string
}

// Reading is a game as it was read. Change the Game freely, for instance to set its chances.
type Reading struct {
	Game *game.Game
	// Ballots is nil without Source.Ballots. It has one for each voter, for Game.Tally.
	Ballots []game.Ballot
	// Names is nil without Source.NameColumn. It gives by id the name to show for a voter.
	Names map[string]string
	// Notes say which columns were used and what was dropped, and Warnings why the rule may mislead in a
	// tally. Show both to the reader.
	Notes, Warnings []string
}

// Read builds a game from any files that the command reads. With Source.Delegations, whoever has a
// delegate follows them, until Game.Delegate is changed.
func Read(ctx context.Context, source Source) (*Reading, error) {
	e, err := source.load(ctx)
	if err != nil {
		return nil, problem.Export[Error](err, asSourceField)
	}
	return &Reading{Game: e.Game, Ballots: e.Ballots, Names: e.Words.Names, Notes: inSourceTerms(e.Notes), Warnings: inSourceTerms(e.Warnings)}, nil
}

func (s Source) load(ctx context.Context) (*setup.Election, error) {
	spec, ballots := s.internal()
	switch {
	case ballots != setup.BallotSpec{}:
		return setup.LoadElection(ctx, spec, ballots, s.open)
	case s.Voters+s.Network+s.Delegations == "":
		return nil, problem.New("there are no voters").Hint("give Source.Voters, Network, Delegations or Ballots").For("voters")
	}
	loaded, err := setup.Load(ctx, spec, s.open)
	return &setup.Election{Loaded: loaded}, err
}

func (s Source) open(name string) (io.ReadCloser, error) {
	switch {
	case s.Open != nil:
		return s.Open(name)
	case name == "-":
		return io.NopCloser(os.Stdin), nil
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return nil, problem.New("this is a folder").At(name, 0).Hint("name a file in it")
	}
	return os.Open(name)
}

func (s Source) internal() (setup.Spec, setup.BallotSpec) {
	spec := setup.Spec{
		Voters: s.Voters, Network: s.Network, Delegations: s.Delegations,
		Rule: unlessZero(s.Rule), System: unlessZero(s.System), Total: unlessZero(s.Total), Rest: unlessZero(s.Rest),
		Sheet: s.Sheet, IDColumn: s.IDColumn, WeightColumn: s.WeightColumn, BlocColumn: s.BlocColumn, NameColumn: s.NameColumn,
		FromColumn: s.FromColumn, ToColumn: s.ToColumn, ShareColumn: s.ShareColumn, ArcWeightColumn: s.ArcWeightColumn,
		Where: s.Where, Undirected: s.Undirected, Decimal: s.Decimal, Duplicates: s.Duplicates,
	}
	switch s.Undelegated {
	case 0:
	case game.UndelegatedVotes:
		spec.Undelegated = "vote"
	case game.UndelegatedIdle:
		spec.Undelegated = "idle"
	default:
		spec.Undelegated = "unknown"
	}
	if s.Decimals != 0 {
		spec.Decimals = strconv.Itoa(s.Decimals)
	}
	if s.DefaultWeight != nil {
		spec.DefaultWeight = s.DefaultWeight.String()
	}
	return spec, setup.BallotSpec{File: s.Ballots, ChoiceColumn: s.ChoiceColumn, Choices: s.Choices, ProposalColumn: s.ProposalColumn}
}

// unlessZero returns a value as it would be typed, or nothing for the default.
func unlessZero[T interface{ String() string }](value T) string {
	var zero T
	if value.String() == zero.String() {
		return ""
	}
	return value.String()
}

// asSourceField words an option as a field of Source, if it has one.
func asSourceField(setting problem.Setting) string {
	switch setting.Option {
	case "delegate", "must-delegate", "abstain", "lean", "assume", "apart":
		return problem.AsField(setting)
	case "weights":
		setting.Option = "voters"
	case "quota":
		setting.Option = "rule"
	}
	field := "Source." + problem.FieldName(setting.Option)
	if setting.Value == "" {
		return field
	}
	return field + " = " + setting.Value
}

func inSourceTerms(sentences []string) (worded []string) {
	for _, sentence := range sentences {
		worded = append(worded, problem.Wording(asSourceField).Reword(sentence))
	}
	return worded
}
