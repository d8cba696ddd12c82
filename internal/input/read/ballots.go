package read

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Election is the ballots of a file, before they are checked against a network.
type Election struct {
	file      string
	voterList *VoterList
	ballots   []game.Ballot
	lines     []int32 // 0 for a voter without a row
}

// Ballots reads one election. An empty voterList is filled from the file.
func (in *Input) Ballots(voterList *VoterList) (*Election, error) {
	b, err := in.readBallotRows(voterList)
	if err != nil {
		return nil, err
	}
	if names := b.proposals.Names(); len(names) > 1 {
		label := in.table.Label(b.proposal)
		return nil, in.fault(0, "column %q names %s, such as %s", label, english.PlainPlural(len(names), "proposal"), problem.List(names[:2], "and")).
			Hint("pick one with --where '%s=%s', or tally them all with the command history", label, problem.Clip(names[0])).For("where")
	}
	if err := in.foldLinked(voterList, b.rows); err != nil {
		return nil, err
	}
	e := &Election{in.file.Name, voterList, slices.Repeat([]game.Ballot{game.Absent()}, len(voterList.Weights)), make([]int32, len(voterList.Weights))}
	if err := in.readChoices(b, voterList, func(row int, ballot game.Ballot) *problem.Error {
		voter := b.voters[row]
		e.ballots[voter], e.lines[voter] = ballot, b.lines[row]
		if to, delegates := ballot.Delegate(); delegates && to == int(voter) {
			return problem.New("%q delegates to themselves", problem.Clip(voterList.IDs()[to])).
				Hint("give their vote, or another voter; if the choices are codes, say what they mean with --choices")
		} else if delegates && in.options.System != game.Liquid {
			return problem.New("the choice %q is a voter, but under the system %s no ballot can delegate", problem.Clip(voterList.IDs()[to]), in.options.System).
				Hint("move the row to the file of delegations")
		}
		return nil
	}); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(b.linked.Names(), b.isVote) && slices.ContainsFunc(e.ballots, isDelegation) {
		in.note("every choice was read as a delegation, so nobody votes; if they are codes, give a key such as --choices yes=1,no=2")
	}
	return e, nil
}

func (b *ballotRows) isVote(choice string) bool {
	_, isVote := b.codes.vote(choice)
	return isVote
}

func isDelegation(ballot game.Ballot) bool {
	_, delegates := ballot.Delegate()
	return delegates
}

// FollowDelegations lets whoever has no ballot follow their one delegate, and counts those who do.
func (e *Election) FollowDelegations(arcs *graph.Graph) (followers int, err error) {
	for from, to := range arcs.Arcs() {
		if e.ballots[from] != game.Absent() {
			continue
		}
		if degree := arcs.OutDegree(from); degree > 1 {
			return 0, problem.New("%q has no ballot and %d delegates, but under the system liquid a voter follows one", problem.Clip(e.voterList.IDs()[from]), degree).
				Hint("give a --system that divides their weight, or a ballot that names the delegate").At(e.file, int(e.lines[from])).For("system")
		}
		e.ballots[from] = game.DelegateTo(to)
		followers++
	}
	return followers, nil
}

// Check returns the ballots, one for each voter, if their delegations follow the arcs. Without arcs, all do.
func (e *Election) Check(arcs *graph.Graph, mustDelegate bool) ([]game.Ballot, error) {
	for voter := 0; arcs != nil && voter < len(e.ballots); voter++ {
		id, line := problem.Clip(e.voterList.IDs()[voter]), int(e.lines[voter])
		if to, delegates := e.ballots[voter].Delegate(); delegates && !arcs.HasArc(voter, to) {
			return nil, problem.New("%q delegates to %q, which the network does not allow", id, problem.Clip(e.voterList.IDs()[to])).
				Hint("correct the ballot, or add the arc").At(e.file, line)
		} else if !delegates && mustDelegate && arcs.OutDegree(voter) > 0 {
			return nil, problem.New("%q must delegate, and does not", id).Hint("name one of the proxies").At(e.file, line)
		}
	}
	return e.ballots, nil
}
