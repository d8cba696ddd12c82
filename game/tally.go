package game

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Outcome is the result of one election.
type Outcome struct {
	Accepted bool
	// Yes, No and Abstain are the weights behind each final vote. Abstain includes what cycles lose.
	Yes, No, Abstain Weight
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
// must follow its arcs; if it has none, anyone may delegate to anyone else. The chances to delegate
// and to abstain play no part.
//
// Its time is linear in the number of voters, but with Accept it makes two calls for each of them.
func (g *Game) Tally(ballots []Ballot) (*Outcome, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if err := g.checkBallots(ballots); err != nil {
		return nil, err
	}
	chains := followChains(ballots)
	outcome := chains.count(g.Weights)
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
