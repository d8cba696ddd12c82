package game

import (
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// bind lets a rule be out of reach if the game has a Total, since its voters may be just those who turned out.
func (g *Game) bind(voters rule.Electorate) (*rule.Bound, error) {
	total := decimal.Number(g.Total)
	if total.IsZero() {
		return rule.Rule(g.Rule).Bind(voters)
	}
	voters.Total = &total
	return rule.Rule(g.Rule).BindUnchecked(voters)
}

// judge decides the proposal, and again for each voter turned to yes and to no. The count holds the
// weight as it was cast, and turn moves all that a voter's ballot would take.
func judge(bound *rule.Bound, count *rule.Count, ballots []Ballot, o *Outcome, turn func(trial *rule.Count, voter int, to rule.Side)) {
	for _, ballot := range ballots {
		count.Recast(rule.Away, ballot.side())
	}
	trial := bound.NewCount()
	passes := func(voter int, side rule.Side) bool {
		trial.Set(count)
		trial.Recast(ballots[voter].side(), side)
		turn(trial, voter, side)
		return trial.Passes()
	}
	o.Accepted = count.Passes()
	for voter := range o.Voters {
		o.Voters[voter].Critical = passes(voter, rule.Yes) && !passes(voter, rule.No)
	}
}

func judgeByRule(g *Game, c *chains, o *Outcome) error {
	bound, err := g.bind(rule.ElectorateOf(g.Weights, g.Columns))
	if err != nil {
		return err
	}
	count, carried := bound.NewCount(), make([]func(voter int) *big.Int, len(bound.Columns))
	for at, column := range bound.Columns {
		carried[at] = c.carried(column)
		for voter, ballot := range c.ballots {
			count.Move(at, carried[at](voter), rule.Away, ballot.side())
		}
	}
	judge(bound, count, c.ballots, o, func(trial *rule.Count, voter int, to rule.Side) {
		from := c.ballots[o.Voters[voter].End].side()
		for at := range carried {
			trial.Move(at, carried[at](voter), from, to)
		}
	})
	return nil
}

// carried gives the whole weight that would follow each voter. A result is valid until the next call.
func (c *chains) carried(column *rule.Column) func(voter int) *big.Int {
	if column.Shift == 0 {
		sums, whole := chain.Sums(c.Chains, column.Units), new(big.Int)
		return func(voter int) *big.Int { return whole.SetInt64(sums[voter]) }
	}
	sums := chain.Carried(c.Chains, func(voter int) *big.Int { return column.Exact(new(big.Int), voter) },
		func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) })
	return func(voter int) *big.Int { return sums[voter] }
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
