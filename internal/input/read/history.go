package read

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/history"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
)

// History reads the ballots on many proposals, each with the weight on its row.
func (in *Input) History() (*history.Log, error) {
	voterList := new(VoterList)
	b, err := in.readBallotRows(voterList)
	if err != nil {
		return nil, err
	}
	if b.proposal == none {
		return nil, in.fault(0, "no column names the proposals").
			Hint("choose with --proposal-column, or count a single one with the command tally").For(in.options.Proposal.Flag, in.allLabels()...)
	}
	for _, c := range b.chances {
		in.note("the column %s plays no part, since the ballots say what each voter did", c.name)
	}
	if err := in.numberRows(b.rows, voterList); err != nil {
		return nil, err
	}
	log := &history.Log{IDs: voterList.IDs(), Weights: make([]game.Weight, len(voterList.IDs()))}
	for _, id := range b.proposals.Names() {
		log.Proposals = append(log.Proposals, history.Proposal{ID: id})
	}
	places, err := in.numberBallots(b, log)
	if err != nil {
		return nil, err
	}
	ballotAt := func(number int32) *history.Ballot {
		return &log.Proposals[places[number].proposal].Ballots[places[number].ballot]
	}
	if err := in.checkRepeats(b.rows, func(number int32) string { return log.IDs[ballotAt(number).Voter] }); err != nil {
		return nil, err
	}
	sides := map[game.Ballot]rule.Side{
		game.Direct(game.Yes): rule.Yes, game.Direct(game.No): rule.No, game.Direct(game.Abstain): rule.Abstain, game.Absent(): rule.Away,
	}
	in.noteTwins(voterList)
	if first, second, found := ids.Twins(b.proposals.Names()); found {
		in.note("%q and %q look alike, but are two proposals", problem.Clip(first), problem.Clip(second))
	}
	return log, in.readChoices(b, nil, func(row int, choice game.Ballot) *problem.Error {
		ballot, weight := ballotAt(b.voters[row]), in.soleWeight()
		if amounts := b.mainAmounts(); amounts != nil {
			weight = ballot.Weight.Add(game.Weight(amounts.Values[row]))
		}
		ballot.Side, ballot.Weight, log.Weights[ballot.Voter] = sides[choice], weight, weight
		return nil
	})
}

// ballotPlace finds a ballot in a history.Log.
type ballotPlace struct{ proposal, ballot int32 }

// numberBallots gives the log a ballot for each voter on each of their proposals, and puts its number
// in place of each row's voter, so that --duplicates applies within a proposal.
func (in *Input) numberBallots(b *ballotRows, log *history.Log) (places []ballotPlace, err error) {
	numbers := make(map[[2]int32]int32, len(b.voters))
	for row, voter := range b.voters {
		at := b.proposalOf[row]
		if voter == none {
			continue
		} else if at == none {
			return nil, in.fault(int(b.lines[row]), "the ballot names no proposal in column %q", in.table.Label(b.proposal)).
				Hint("fill it in, remove the row, or choose another column with --proposal-column")
		}
		number, seen := numbers[[2]int32{at, voter}]
		if proposal := &log.Proposals[at]; !seen {
			number, numbers[[2]int32{at, voter}] = int32(len(places)), int32(len(places))
			places = append(places, ballotPlace{at, int32(len(proposal.Ballots))})
			proposal.Ballots = append(proposal.Ballots, history.Ballot{Voter: voter})
		}
		b.voters[row] = number
	}
	return places, nil
}
