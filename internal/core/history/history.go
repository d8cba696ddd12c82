// Package history tallies many proposals under one rule, and finds who made the difference how often.
package history

import (
	"context"
	"math/big"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Log is the ballots that were cast on some proposals.
type Log struct {
	IDs []string
	// Weights holds each voter's weight on their last row.
	Weights   []game.Weight
	Proposals []Proposal

	// Rule may weigh the ballots or count them, but names no other column.
	Rule rule.Rule
	// Total is all the weight there is. If it is 0, a proposal's total is the weight of its ballots.
	Total game.Weight
}

// Proposal has at most one ballot for each voter.
type Proposal struct {
	ID      string
	Ballots []Ballot
}

// Ballot has the weight that the voter had on that proposal. A blank one has the side rule.Away.
type Ballot struct {
	Voter  int32
	Side   rule.Side
	Weight game.Weight
}

// Result has an entry for each proposal and each voter of its Log.
type Result struct {
	*Log
	Outcomes []Outcome
	Voters   []Voter
	Warnings []string
}

// Outcome is how one proposal ended.
type Outcome struct {
	Accepted             bool
	Yes, No, AbstainCast game.Weight
	// Voters counts all who cast a ballot. Critical and Decisive count them as Voter does.
	Voters, Critical, Decisive int
}

// Voter counts proposals.
type Voter struct {
	// Cast counts those with a ballot of the voter, Voted those with a yes or no, and Yes those with a yes.
	Cast, Voted, Yes int
	// Critical counts those of Voted that pass if the voter says yes, and fail if they say no.
	Critical int
	// Decisive counts those of Cast that would have ended otherwise without the ballot, under the same total.
	Decisive int
}

// AbstainChance is the share of the proposals on which a voter said neither yes nor no.
func (r *Result) AbstainChance(voter int) float64 {
	return float64(len(r.Proposals)-r.Voters[voter].Voted) / float64(len(r.Proposals))
}

// YesChance follows Laplace's rule of succession, so that a few ballots never make a vote certain.
func (r *Result) YesChance(voter int) float64 {
	return float64(r.Voters[voter].Yes+1) / float64(r.Voters[voter].Voted+2)
}

// Tally takes time linear in the ballots, since each proposal's rule is bound to its own ballots alone.
func (l *Log) Tally(ctx context.Context, wording problem.Wording) (*Result, error) {
	r := &Result{Log: l, Outcomes: make([]Outcome, len(l.Proposals)), Voters: make([]Voter, len(l.IDs))}
	var heaviest *rule.Bound
	var most game.Weight
	canPass := false
	for at, proposal := range l.Proposals {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		bound, weight, err := l.bind(proposal)
		if err != nil {
			return nil, err
		}
		if heaviest == nil || weight.Cmp(most) > 0 {
			heaviest, most = bound, weight
		}
		canPass = canPass || bound.CanPass()
		r.Outcomes[at] = r.judge(bound, proposal.Ballots)
	}
	// A thin turnout would hide a quorum that is far too small.
	r.Warnings = heaviest.Warnings(rule.OnlyCast, wording)
	if !canPass {
		r.Warnings = append(r.Warnings, "no proposal would pass even if all its ballots said yes: they weigh "+most.String()+" at most; check the units of the rule")
	}
	return r, nil
}

// bind also returns the weight of the proposal's ballots.
func (l *Log) bind(p Proposal) (*rule.Bound, game.Weight, error) {
	weights := make([]game.Weight, len(p.Ballots))
	for at, ballot := range p.Ballots {
		weights[at] = ballot.Weight
	}
	voters, sum := rule.ElectorateOf(weights, nil), decimal.Sum(weights)
	if total := decimal.Number(l.Total); !total.IsZero() {
		if total.Cmp(sum) < 0 {
			return nil, game.Weight{}, problem.New("the ballots on proposal %q weigh %s together, which is more than the total of %s", problem.Clip(p.ID), sum, total).
				Hint("raise %s, or give %s if the ballots are in a token's smallest units", problem.Option("total"), problem.Option("decimals")).For("total")
		}
		voters.Total = &total
	}
	bound, err := l.Rule.BindUnchecked(voters)
	return bound, game.Weight(sum), err
}

// judge decides one proposal, and adds it to the counts of its voters.
func (r *Result) judge(bound *rule.Bound, ballots []Ballot) (o Outcome) {
	count, trial, whole := bound.NewCount(), bound.NewCount(), new(big.Int)
	recast := func(c *rule.Count, at int, from, to rule.Side) {
		c.Recast(from, to)
		for number, column := range bound.Columns {
			c.Move(number, column.Exact(whole, at), from, to)
		}
	}
	for at, ballot := range ballots {
		recast(count, at, rule.Away, ballot.Side)
	}
	passes := func(at int, side rule.Side) bool {
		trial.Set(count)
		recast(trial, at, ballots[at].Side, side)
		return trial.Passes()
	}
	o.Accepted = count.Passes()
	for at, ballot := range ballots {
		v := &r.Voters[ballot.Voter]
		switch ballot.Side {
		case rule.Away:
			continue
		case rule.Abstain:
			o.AbstainCast = o.AbstainCast.Add(ballot.Weight)
		case rule.Yes:
			o.Yes, v.Voted, v.Yes = o.Yes.Add(ballot.Weight), v.Voted+1, v.Yes+1
		case rule.No:
			o.No, v.Voted = o.No.Add(ballot.Weight), v.Voted+1
		}
		o.Voters, v.Cast = o.Voters+1, v.Cast+1
		if ballot.Side != rule.Abstain && passes(at, rule.Yes) && !passes(at, rule.No) {
			o.Critical, v.Critical = o.Critical+1, v.Critical+1
		}
		if passes(at, rule.Away) != o.Accepted {
			o.Decisive, v.Decisive = o.Decisive+1, v.Decisive+1
		}
	}
	return o
}
