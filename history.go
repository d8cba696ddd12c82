package liquidpower

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/setup"
)

// History is the tally of many proposals under one rule.
type History struct {
	Proposals []Proposal
	Voters    []VotingRecord
	// Notes and Warnings are as in a Reading.
	Notes, Warnings []string
}

// Proposal is how one proposal ended.
type Proposal struct {
	ID       string
	Accepted bool
	// Yes, No and AbstainCast are the weights of the ballots that say so.
	Yes, No, AbstainCast game.Weight
	// Voters counts all who cast a ballot. Critical and Decisive count those who were so, as a VotingRecord defines it.
	Voters, Critical, Decisive int
}

// VotingRecord counts the proposals in which one voter took part.
type VotingRecord struct {
	ID string
	// Weight is that on the voter's last row.
	Weight game.Weight
	// Cast counts those with a ballot of the voter, Voted those with a yes or no, and Yes those with a yes.
	Cast, Voted, Yes int
	// Critical counts those of Voted that pass if the voter says yes, and fail if they say no.
	Critical int
	// Decisive counts those of Cast that would have ended otherwise without the ballot.
	Decisive int
	// Abstain and Lean are the chances that the record suggests, for Game.OwnAbstain and Game.OwnLean.
	Abstain, Lean float64
}

// ReadHistory reads Source.Ballots, a table of proposal, voter, choice and weight, and tallies each
// proposal with the weights on its rows. It takes no other file.
func ReadHistory(ctx context.Context, source Source) (*History, error) {
	spec, ballots := source.internal()
	log, notes, err := setup.LoadHistory(ctx, spec, ballots, source.open)
	if err != nil {
		return nil, problem.Export[Error](err, asSourceField)
	}
	found, err := log.Tally(ctx, asSourceField)
	if err != nil {
		return nil, problem.Export[Error](err, asSourceField)
	}
	h := &History{Notes: inSourceTerms(notes), Warnings: found.Warnings}
	for i, o := range found.Outcomes {
		h.Proposals = append(h.Proposals, Proposal{
			ID: log.Proposals[i].ID, Accepted: o.Accepted, Yes: o.Yes, No: o.No, AbstainCast: o.AbstainCast,
			Voters: o.Voters, Critical: o.Critical, Decisive: o.Decisive,
		})
	}
	for i, v := range found.Voters {
		h.Voters = append(h.Voters, VotingRecord{
			ID: log.IDs[i], Weight: log.Weights[i], Cast: v.Cast, Voted: v.Voted, Yes: v.Yes, Critical: v.Critical, Decisive: v.Decisive,
			Abstain: found.AbstainChance(i), Lean: found.YesChance(i),
		})
	}
	return h, nil
}
