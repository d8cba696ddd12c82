package read

import (
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Election is the ballots of a file, before they are checked against a network.
type Election struct {
	file      string
	voterList *VoterList
	ballots   []game.Ballot
	lines     []int32 // 0 for a voter without a ballot
}

// Ballots reads one election. An empty voterList is filled from the file.
func (in *Input) Ballots(voterList *VoterList) (*Election, error) {
	if len(in.table.Sample) == 0 {
		return nil, in.table.Empty("ballots")
	}
	id, choice, err := in.ballotColumns(len(voterList.Weights) == 0)
	if err != nil {
		return nil, err
	}
	if weights := in.named(heading.Weight); len(weights) > 0 && (len(voterList.Weights) > 0 || in.options.Weight.Name == "") {
		in.note("ignored column %q; ballots give weights only without other voters, and with --weight-column", in.table.Label(weights[0]))
	}
	r, err := in.linkedRows(voterList, id, choice, false)
	if err != nil {
		return nil, err
	}
	e := &Election{in.file.Name, voterList, make([]game.Ballot, len(voterList.Weights)), make([]int32, len(voterList.Weights))}
	var blanks table.Tally
	for row, voter := range r.voters {
		if voter == none {
			continue
		}
		choice, line := r.linked.Names()[r.links[row]], int(r.lines[row])
		ballot, blank, fault := readChoice(choice, int(voter), voterList)
		if fault != nil {
			return nil, fault.At(in.file.Name, line)
		}
		e.ballots[voter], e.lines[voter] = ballot, int32(line)
		if blank {
			blanks.Add(line, []byte(voterList.IDs()[voter]))
		}
	}
	if blanks.Count > 0 {
		in.note("read %s", blanks.Phrase("blank choice as an abstention", "blank choices as abstentions"))
	}
	if absent := slices.Index(e.lines, 0); absent >= 0 {
		count := len(slices.DeleteFunc(slices.Clone(e.lines), func(line int32) bool { return line != 0 }))
		in.note("counted %s without a ballot as abstaining, such as %q", english.PlainPlural(count, "voter"), problem.Clip(voterList.IDs()[absent]))
	}
	return e, nil
}

func (in *Input) ballotColumns(suppliesVoters bool) (id, choice int, err error) {
	t := in.table
	id = none
	// With a table of voters, --id-column is meant for that, and need not fit this one.
	if own, _ := t.Column(in.options.ID.Name); in.options.ID.Name != "" && (suppliesVoters || own != none && t.HasHeader) {
		if id, err = in.chosen(&in.options.ID); err != nil {
			return none, none, err
		}
	}
	hasVotes := func(column int) bool {
		return column != id && slices.ContainsFunc(t.Sample, func(row table.Row) bool { return isAnyOf(row.Cell(column), "yes", "no", "abstain") })
	}
	choices := in.named(heading.Choice)
	if len(choices) == 0 {
		choices = in.free(hasVotes)
	}
	if len(choices) != 1 && len(t.Header) == 2 {
		choices = []int{1 - max(id, 0)}
	}
	if len(choices) != 1 || len(t.Header) < 2 {
		return none, none, in.fault(0, "it is not clear which column holds the choices; there are %s", problem.List(in.allLabels(), "and")).
			Hint("give the table a header with the columns voter and choice")
	}
	choice = choices[0]
	if id == none {
		others := in.free(func(column int) bool { return column != choice && (len(t.Header) == 2 || !in.isAside(column)) })
		if named := in.best(others, heading.Voter, heading.Partial); len(named) > 0 {
			others = named
		}
		if id, err = in.only(others, "the voters", &in.options.ID); err != nil {
			return none, none, err
		}
	}
	if id == none || id == choice {
		return none, none, in.fault(0, "no column holds the voters").Hint("choose with --id-column").For(in.options.ID.Flag, in.allLabels()...)
	}
	in.take(id, "voter")
	in.take(choice, "choice")
	return id, choice, nil
}

var voteWords = map[string]game.Vote{
	"yes": game.Yes, "for": game.Yes, "aye": game.Yes, "yea": game.Yes,
	"no": game.No, "against": game.No, "nay": game.No,
	"abstain": game.Abstain, "abstention": game.Abstain,
}

func readChoice(choice string, voter int, voterList *VoterList) (ballot game.Ballot, blank bool, fault *problem.Error) {
	vote, isVote := voteWords[strings.ToLower(choice)]
	switch delegate := voterList.lookUp([]byte(choice)); {
	case isVote && delegate != none:
		return ballot, false, problem.New("%q may be a vote, or the voter of that name", choice).
			Hint("rename the voter, or write the vote in another letter case")
	case isVote:
		return game.Direct(vote), false, nil
	case delegate == voter:
		return ballot, false, problem.New("%q delegates to themselves", problem.Clip(choice)).Hint("give their vote, or another voter")
	case delegate != none:
		return game.DelegateTo(delegate), false, nil
	case number.IsMissing([]byte(choice)):
		return ballot, true, nil
	}
	return ballot, false, problem.New("%q is not yes, no, abstain or one of the voters", problem.Clip(choice)).
		Hint("%s", voterList.suggestion(choice, len(voterList.Weights)))
}

// Check returns the ballots, one for each voter, if their delegations follow the arcs. Without arcs, all do.
func (e *Election) Check(arcs *graph.Graph, mustDelegate bool) ([]game.Ballot, error) {
	for voter := 0; arcs != nil && voter < len(e.ballots); voter++ {
		id, line := problem.Clip(e.voterList.IDs()[voter]), int(e.lines[voter])
		if to, delegates := e.ballots[voter].Delegate(); delegates && !arcs.HasArc(voter, to) {
			return nil, problem.New("%q delegates to %q, which the network does not allow", id, problem.Clip(e.voterList.IDs()[to])).
				Hint("correct the ballot, or add the arc").At(e.file, line)
		} else if !delegates && mustDelegate && arcs.OutDegree(voter) > 0 {
			return nil, problem.New("%q must delegate, and does not", id).Hint("name one of the proxies").At(e.file, line)
		}
	}
	return e.ballots, nil
}
