package game

import (
	"math/big"

	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/parcel"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// parcelElection is an election under a System other than Liquid.
type parcelElection struct {
	*parcel.Holdings
	ballots []Ballot
	// The parcels of holder i have the numbers from first[i] up to first[i+1].
	first   []int
	amounts []decimal.Number
	// takers holds the voter whose ballot each parcel takes.
	takers []int32
}

func (g *Game) tallyParcels(ballots []Ballot) (*Outcome, error) {
	terms := parcel.System(g.System).Terms(parcel.Undelegated(g.Undelegated))
	e := &parcelElection{Holdings: parcel.Resolve(terms, g.Weights, g.Delegations), ballots: ballots, first: make([]int, len(ballots)+1)}
	own := make([]decimal.Number, len(ballots))
	for holder, ballot := range ballots {
		for _, p := range e.Of(holder) {
			taker := p.Delegate
			if e.Overrides && !ballot.absent {
				taker = int32(holder)
			}
			e.amounts, e.takers = append(e.amounts, p.Amount), append(e.takers, taker)
		}
		own[holder], e.first[holder+1] = e.Own(holder), len(e.amounts)
	}
	voters := rule.ElectorateOf(own, nil)
	voters.Total, voters.Parts = &e.Total, e.amounts
	bound, err := g.bind(voters)
	if err != nil {
		return nil, err
	}
	o := e.count()
	o.fillAbstain(Weight(e.Total), g.Total)
	e.follow(g.Delegations, o)
	e.judge(bound, o)
	return o, nil
}

// recallable visits the parcels that a holder's ballot would take back from others.
func (e *parcelElection) recallable(holder int, visit func(number int)) {
	for number := e.first[holder]; e.Overrides && number < e.first[holder+1]; number++ {
		if int(e.takers[number]) != holder {
			visit(number)
		}
	}
}

func (e *parcelElection) count() *Outcome {
	o := &Outcome{Voters: make([]VoterOutcome, len(e.ballots))}
	for number, taker := range e.takers {
		o.Voters[taker].Carries = o.Voters[taker].Carries.Add(Weight(e.amounts[number]))
	}
	for voter, ballot := range e.ballots {
		v := &o.Voters[voter]
		v.Vote, v.End = ballot.vote, voter
		o.add(ballot, v.Carries)
		e.recallable(voter, func(number int) { v.Carries = v.Carries.Add(Weight(e.amounts[number])) })
	}
	return o
}

// follow says whom the voters without a ballot follow.
func (e *parcelElection) follow(rows []Delegation, o *Outcome) {
	seen, dropped := make([]bool, len(e.ballots)), e.Dropped
	for number, row := range rows {
		if len(dropped) > 0 && dropped[0] == number {
			dropped = dropped[1:]
			continue
		}
		if row.To == Nobody {
			row.To = row.From
		}
		switch v := &o.Voters[row.From]; {
		case !e.ballots[row.From].absent:
		case seen[row.From] && v.End != row.To, e.Travels && row.To != row.From:
			v.Vote, v.End, v.Steps = Abstain, Nobody, 0
		case row.To != row.From:
			v.Vote, v.End, v.Steps = e.ballots[row.To].vote, row.To, 1
		}
		seen[row.From] = true
	}
}

// judge needs the first column alone, since such a game's rule names no other.
func (e *parcelElection) judge(bound *rule.Bound, o *Outcome) {
	parts, whole := bound.Columns[0].Parts, new(big.Int)
	count, taken := bound.NewCount(), make([]big.Int, len(e.ballots))
	for number, taker := range e.takers {
		taken[taker].Add(&taken[taker], parts.Exact(whole, number))
	}
	for voter, ballot := range e.ballots {
		count.Move(0, &taken[voter], rule.Away, ballot.side())
	}
	judge(bound, count, e.ballots, o, func(trial *rule.Count, voter int, to rule.Side) {
		trial.Move(0, &taken[voter], e.ballots[voter].side(), to)
		e.recallable(voter, func(number int) {
			trial.Move(0, parts.Exact(whole, number), e.ballots[e.takers[number]].side(), to)
		})
	})
}
