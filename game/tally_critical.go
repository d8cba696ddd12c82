package game

import (
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// judgeByRule decides the proposal, and again for each voter turned to yes and to no.
func judgeByRule(g *Game, c *chains, o *Outcome) error {
	bound, err := rule.Rule(g.Rule).Bind(rule.ElectorateOf(g.Weights, g.Columns))
	if err != nil {
		return err
	}
	rough := newScales(c, bound, func(column *rule.Column, voter int) int64 { return column.Units[voter] },
		func(a, b int64) int64 { return a + b }, func(a, b int64) int64 { return a - b })
	var exact *scales[*big.Int]
	passes := func(voter int, vote Vote) bool {
		if accepted, sure := bound.Decide(rough.turned(voter, o.Voters[voter].Vote, vote)); sure {
			return accepted
		}
		if exact == nil {
			exact = newScales(c, bound, func(column *rule.Column, voter int) *big.Int { return column.Exact(new(big.Int), voter) },
				func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }, func(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) })
		}
		return bound.Accepts(exact.turned(voter, o.Voters[voter].Vote, vote))
	}
	o.Accepted = passes(0, o.Voters[0].Vote)
	for voter := range o.Voters {
		o.Voters[voter].Critical = passes(voter, Yes) && !passes(voter, No)
	}
	return nil
}

// scales weighs the two sides of an election in each of a rule's columns.
type scales[Amount any] struct {
	carried       [][]Amount  // by column, then voter
	totals, trial [3][]Amount // by Vote, then column
	add, subtract func(a, b Amount) Amount
}

func newScales[Amount any](c *chains, bound *rule.Bound, weight func(*rule.Column, int) Amount, add, subtract func(a, b Amount) Amount) *scales[Amount] {
	s := &scales[Amount]{add: add, subtract: subtract}
	for _, column := range bound.Columns {
		sums := chain.Carried(c.Chains, func(voter int) Amount { return weight(column, voter) }, add)
		zero := subtract(sums[0], sums[0])
		totals := [3]Amount{zero, zero, zero}
		for voter, ballot := range c.ballots {
			if !ballot.delegates {
				totals[ballot.vote] = add(totals[ballot.vote], sums[voter])
			}
		}
		s.carried = append(s.carried, sums)
		for vote, total := range totals {
			s.totals[vote] = append(s.totals[vote], total)
		}
	}
	return s
}

// turned returns the totals once a voter's followers have moved. They are valid until the next call.
func (s *scales[Amount]) turned(voter int, from, to Vote) (yes, no []Amount) {
	for vote, totals := range s.totals {
		s.trial[vote] = append(s.trial[vote][:0], totals...)
	}
	for column, sums := range s.carried {
		s.trial[from][column] = s.subtract(s.trial[from][column], sums[voter])
		s.trial[to][column] = s.add(s.trial[to][column], sums[voter])
	}
	return s.trial[Yes], s.trial[No]
}

// judgeByFunction is judgeByRule for a caller's own rule, which has to see every vote each time.
func judgeByFunction(accept func([]Vote) bool, c *chains, o *Outcome) {
	actual := make([]Vote, len(o.Voters))
	for voter := range actual {
		actual[voter] = o.Voters[voter].Vote
	}
	o.Accepted = accept(actual)
	cycleOf := make([][]int32, len(actual))
	for _, cycle := range c.Cycles {
		for _, voter := range cycle {
			cycleOf[voter] = cycle
		}
	}
	votes := make([]Vote, len(actual))
	passes := func(turned int, vote Vote) bool {
		copy(votes, actual)
		votes[turned] = vote
		for _, voter := range cycleOf[turned] {
			votes[voter] = vote
		}
		for _, voter := range slices.Backward(c.Upward) {
			if delegate := c.Delegate[voter]; int(voter) != turned && delegate != chain.Nobody {
				votes[voter] = votes[delegate]
			}
		}
		return accept(votes)
	}
	for voter := range o.Voters {
		o.Voters[voter].Critical = passes(voter, Yes) && !passes(voter, No)
	}
}
