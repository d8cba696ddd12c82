package game

import "slices"

// chains orders an election's delegations so that plain loops can follow them.
type chains struct {
	ballots []Ballot
	// delegators lists those who delegate and are on no cycle, each before the voter they follow.
	delegators []int
	cycles     [][]int
}

// followChains peels off voters whom nobody left follows. Those who remain lie on cycles.
func followChains(ballots []Ballot) *chains {
	c := &chains{ballots: ballots}
	followers := make([]int32, len(ballots))
	for _, ballot := range ballots {
		if ballot.delegates {
			followers[ballot.delegate]++
		}
	}
	const placed = -1
	for first := range ballots {
		for voter := first; followers[voter] == 0 && ballots[voter].delegates; voter = ballots[voter].delegate {
			c.delegators = append(c.delegators, voter)
			followers[voter] = placed
			followers[ballots[voter].delegate]--
		}
	}
	for first := range ballots {
		var cycle []int
		for voter := first; followers[voter] > 0; voter = ballots[voter].delegate {
			cycle = append(cycle, voter)
			followers[voter] = placed
		}
		if cycle != nil {
			c.cycles = append(c.cycles, cycle)
		}
	}
	return c
}

// carried returns, for each voter, the sum of own over all who would follow their direct vote.
func carried[Amount any](c *chains, own func(voter int) Amount, add func(a, b Amount) Amount) []Amount {
	sums := make([]Amount, len(c.ballots))
	for voter := range sums {
		sums[voter] = own(voter)
	}
	for _, voter := range c.delegators {
		to := c.ballots[voter].delegate
		sums[to] = add(sums[to], sums[voter])
	}
	// Whoever leaves a cycle to vote is followed by all the rest of it.
	for _, cycle := range c.cycles {
		total := sums[cycle[0]]
		for _, voter := range cycle[1:] {
			total = add(total, sums[voter])
		}
		for _, voter := range cycle {
			sums[voter] = total
		}
	}
	return sums
}

// count fills in all of an outcome that does not depend on the rule.
func (c *chains) count(weights []Weight) *Outcome {
	o := &Outcome{Voters: make([]VoterOutcome, len(weights))}
	carries := carried(c, func(voter int) Weight { return weights[voter] }, Weight.Add)
	totals := [...]*Weight{Yes: &o.Yes, No: &o.No, Abstain: &o.Abstain}
	for voter, ballot := range c.ballots {
		o.Voters[voter] = VoterOutcome{Vote: ballot.vote, Carries: carries[voter], End: voter}
		if !ballot.delegates {
			*totals[ballot.vote] = totals[ballot.vote].Add(carries[voter])
		}
	}
	for _, voter := range slices.Backward(c.delegators) {
		v, followed := &o.Voters[voter], &o.Voters[c.ballots[voter].delegate]
		v.Vote, v.End, v.Steps = followed.Vote, followed.End, followed.Steps+1
	}
	for _, cycle := range c.cycles {
		o.Cycles = append(o.Cycles, Cycle{cycle, carries[cycle[0]]})
		o.Abstain = o.Abstain.Add(carries[cycle[0]])
	}
	return o
}
