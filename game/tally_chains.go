package game

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
)

// chains are the ballots of an election, with their delegations resolved.
type chains struct {
	*chain.Chains
	ballots []Ballot
}

func followChains(ballots []Ballot) *chains {
	return &chains{ballots: ballots, Chains: chain.Follow(len(ballots), func(voter int) int32 {
		if !ballots[voter].delegates {
			return chain.Nobody
		}
		return int32(ballots[voter].delegate)
	})}
}

// count fills in all of an outcome that depends on neither the rule nor the total.
func (c *chains) count(weights []Weight) *Outcome {
	o := &Outcome{Voters: make([]VoterOutcome, len(weights))}
	carries := chain.Carried(c.Chains, func(voter int) Weight { return weights[voter] }, Weight.Add)
	for voter, ballot := range c.ballots {
		o.Voters[voter] = VoterOutcome{Vote: ballot.vote, Carries: carries[voter], End: voter}
		o.add(ballot, carries[voter])
	}
	for _, voter := range slices.Backward(c.Upward) {
		if delegate := c.Delegate[voter]; delegate != chain.Nobody {
			v, followed := &o.Voters[voter], &o.Voters[delegate]
			v.Vote, v.End, v.Steps = followed.Vote, followed.End, followed.Steps+1
		}
	}
	for _, cycle := range c.Cycles {
		voters := make([]int, len(cycle))
		for i, voter := range cycle {
			voters[i] = int(voter)
		}
		o.Cycles = append(o.Cycles, Cycle{voters, carries[cycle[0]]})
	}
	return o
}
