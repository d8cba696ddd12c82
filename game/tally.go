package game

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Outcome is the result of one election.
type Outcome struct {
	Accepted bool
	// Yes, No and Abstain are the weights behind each final vote. They add up to the total, so Abstain
	// includes what is absent, idle or lost in cycles.
	Yes, No, Abstain Weight
	// AbstainCast is the part of Abstain that follows ballots which say abstain.
	AbstainCast Weight
	// Voters has one entry per voter.
	Voters []VoterOutcome
	// Cycles are in the order of their first voters.
	Cycles []Cycle
}

// VoterOutcome is what became of one voter's ballot.
type VoterOutcome struct {
	Vote Vote
	// Critical is set if the proposal passes when this voter votes yes and fails when they vote no,
	// all other ballots kept.
	Critical bool
	// Carries is the weight that would follow the voter's direct vote, their own included.
	Carries Weight
	// End is the first voter on the chain of delegations who votes directly or lies on a cycle, and
	// Steps counts the delegations to there. Such voters are their own End.
	//
	// Under a System other than Liquid, only absent voters follow anyone. If their weight is divided, or
	// passed on under Split, End is Nobody and Vote says nothing.
	End, Steps int
}

// Cycle is a ring of delegations. Nobody on it votes, so all who follow it abstain.
type Cycle struct {
	// Voters starts with the lowest number. Each delegates to the next, and the last to the first.
	Voters []int
	// Lost is the weight of the cycle's voters and of all whose chains lead into it.
	Lost Weight
}

// Tally resolves one election, given a ballot for each voter. If the game has a Network, delegations
// must follow its arcs; if it has none, anyone may delegate to anyone else. Under a System other than Liquid
// the game's Delegations apply, and no ballot may delegate. Chances, leans and assumed votes play no part.
// A game with pairs who are Apart is refused.
//
// A Rule that the voters together cannot meet is an error, unless the game has a Total: its voters may
// then be just those who turned out, and the proposal is rejected.
//
// The time is linear in the number of voters and delegations, but Accept is called twice for each voter.
func (g *Game) Tally(ballots []Ballot) (*Outcome, error) {
	outcome, err := g.tally(ballots)
	return outcome, exported(err)
}

func (g *Game) tally(ballots []Ballot) (*Outcome, error) {
	if err := g.validate(); err != nil {
		return nil, err
	}
	if len(g.Apart) > 0 {
		return nil, problem.New("a tally counts the ballots as they were cast, whoever would not act together").Hint("leave out %s", problem.Option("apart")).For("apart")
	}
	if err := g.checkBallots(ballots); err != nil {
		return nil, err
	}
	if g.System != Liquid {
		return g.tallyParcels(ballots)
	}
	chains := followChains(ballots)
	outcome := chains.count(g.Weights)
	outcome.fillAbstain(Weight(decimal.Sum(g.Weights)), g.Total)
	if g.Accept != nil {
		judgeByFunction(g.Accept, chains, outcome)
	} else if err := judgeByRule(g, chains, outcome); err != nil {
		return nil, err
	}
	if g.MustDelegate && !(slices.Contains(ballots, Direct(Yes)) && slices.Contains(ballots, Direct(No))) {
		// A delegator has no proxy on the other side to change to.
		for voter, ballot := range ballots {
			outcome.Voters[voter].Critical = outcome.Voters[voter].Critical && !ballot.delegates
		}
	}
	return outcome, nil
}

// add counts the weight that takes a ballot.
func (o *Outcome) add(ballot Ballot, weight Weight) {
	if sum := [...]*Weight{rule.Yes: &o.Yes, rule.No: &o.No, rule.Abstain: &o.AbstainCast, rule.Away: nil}[ballot.side()]; sum != nil {
		*sum = sum.Add(weight)
	}
}

// fillAbstain takes the greater of two totals, since the given one may be 0.
func (o *Outcome) fillAbstain(total, given Weight) {
	if given.Cmp(total) > 0 {
		total = given
	}
	o.Abstain = Weight(decimal.Number(total).Sub(decimal.Number(o.Yes.Add(o.No))))
}

func (g *Game) checkBallots(ballots []Ballot) error {
	if len(ballots) != len(g.Weights) {
		return problem.New("there are %d ballots for %d voters", len(ballots), len(g.Weights)).Hint("give one for each voter")
	}
	arcs := (*graph.Graph)(g.Network)
	for voter, ballot := range ballots {
		to, delegates := ballot.Delegate()
		switch {
		case ballot.vote != Yes && ballot.vote != No && ballot.vote != Abstain:
			return problem.New("voter %q has the unknown vote %d", g.ID(voter), ballot.vote).Hint("use Yes, No or Abstain")
		case !delegates && g.MustDelegate && arcs.OutDegree(voter) > 0:
			return problem.New("voter %q must delegate, and does not", g.ID(voter)).Hint("name one of the proxies")
		case !delegates:
		case g.System != Liquid:
			return problem.New("voter %q delegates by ballot, which the system %s does not allow", g.ID(voter), g.System).
				Hint("add it to the delegations, and give the voter no ballot")
		case to < 0 || to >= len(ballots):
			return problem.New("voter %q delegates to number %d, who is not in the game", g.ID(voter), to).Hint("number the voters from 0")
		case to == voter:
			return problem.New("voter %q delegates to themselves", g.ID(voter)).Hint("give their vote, or another voter")
		case arcs != nil && !arcs.HasArc(voter, to):
			return problem.New("voter %q delegates to %q, which the network does not allow", g.ID(voter), g.ID(to)).
				Hint("correct the ballot, or add the arc")
		}
	}
	return nil
}
