package forest

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// functionJudge serves a caller's own rule. It can only ask it about whole elections, twice for each
// voter, so a sample costs O(voters^2).
type functionJudge struct {
	g       *model.Game
	votes   []game.Vote
	follows []bool
}

func newFunctionJudge(g *model.Game) *functionJudge {
	return &functionJudge{g: g, votes: make([]game.Vote, g.Size), follows: make([]bool, Padded(g.Size)+sentinels)}
}

func (j *functionJudge) Count(f *Forest, counts []int64) bool {
	f.Settle()
	stuck := delegatorsStuck(j.g, f)
	for voter := range j.g.Size {
		if stuck && j.g.Graph.OutDegree(voter) > 0 {
			continue
		}
		j.findFollowers(f, int32(voter))
		if j.passes(f, game.Yes) && !j.passes(f, game.No) {
			counts[voter]++
		}
	}
	clear(j.follows)
	return j.passes(f, game.Abstain)
}

func (j *functionJudge) findFollowers(f *Forest, leader int32) {
	clear(j.follows)
	for _, voter := range f.OnCycles {
		for member := voter; voter == leader && !j.follows[member]; member = f.Parent[member] {
			j.follows[member] = true
		}
	}
	for at := len(f.peeled) - 1; at >= 0; at-- {
		voter := f.peeled[at]
		j.follows[voter] = voter == leader || j.follows[f.Parent[voter]]
	}
}

// passes asks the rule about the election in which the followers cast the given vote.
func (j *functionJudge) passes(f *Forest, vote game.Vote) bool {
	for voter := range j.votes {
		j.votes[voter] = game.Vote(f.Vote[voter])
		if j.follows[voter] {
			j.votes[voter] = vote
		}
	}
	return j.g.Accept(j.votes)
}
