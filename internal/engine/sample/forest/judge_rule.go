package forest

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// ruleJudge serves any rule of the language, with weights of any size. It works in Units, and turns
// to exact sums only for a tie that is too close for those.
type ruleJudge struct {
	g       *model.Game
	carried [][]int64 // by column
	scratch []int64
	reach   []int64 // by column: a voter who carries less changes no test
	yes, no []int64
	exact   exactSums
}

func newRuleJudge(g *model.Game) *ruleJudge {
	columns := len(g.Rule.Columns)
	j := &ruleJudge{
		g: g, carried: make([][]int64, columns), exact: exactSums{g: g},
		reach: make([]int64, columns), yes: make([]int64, columns), no: make([]int64, columns),
	}
	if columns > 1 {
		j.scratch = NewSums(g.Size)
	}
	for column := 1; column < columns; column++ {
		j.carried[column] = NewSums(g.Size)
	}
	return j
}

func (j *ruleJudge) Count(f *Forest, counts []int64) bool {
	f.Settle()
	j.carried[0], j.exact.current = f.Carried, false
	for column := 1; column < len(j.carried); column++ {
		f.Carry(j.g.Rule.Columns[column].Units, j.carried[column], j.scratch)
	}
	// Voter 0 keeping their own vote is the election as it stands.
	accepted := j.passes(f, 0, game.Vote(f.Vote[0]))
	j.findReach()
	stuck := delegatorsStuck(j.g, f)
	for voter := range j.g.Size {
		if !j.withinReach(voter) || stuck && j.g.Graph.OutDegree(voter) > 0 {
			continue
		}
		var critical bool
		switch vote := game.Vote(f.Vote[voter]); {
		case f.isFollowing(voter):
			critical = j.overrides(f, voter)
		case vote == game.Yes:
			critical = accepted && !j.passes(f, voter, game.No)
		case vote == game.No:
			critical = !accepted && j.passes(f, voter, game.Yes)
		default:
			critical = j.passes(f, voter, game.Yes) && !j.passes(f, voter, game.No)
		}
		if critical {
			counts[voter]++
		}
	}
	return accepted
}

// findReach expects yes and no to hold the election's own totals.
func (j *ruleJudge) findReach() {
	for column := range j.reach {
		j.reach[column] = math.MaxInt64
	}
	for i := range j.g.Rule.Tests {
		test := &j.g.Rule.Tests[i]
		lead := math.Abs(test.Rough.Score(j.yes[test.Column], j.no[test.Column])) - 2*test.Rough.Slack
		gain := max(1, test.Rough.Yes+math.Abs(test.Rough.No))
		j.reach[test.Column] = min(j.reach[test.Column], int64(min(max(lead/gain, 0), 1<<62)))
	}
}

func (j *ruleJudge) withinReach(voter int) bool {
	for column, reach := range j.reach {
		if j.carried[column][voter] >= reach {
			return true
		}
	}
	return false
}

// move sets yes and no to the totals when the voter, and all who follow them, cast the given vote.
func (j *ruleJudge) move(f *Forest, voter int, vote game.Vote) {
	for column, carried := range j.carried {
		totals := [sentinels]int64(carried[len(f.Parent):])
		totals[f.Vote[voter]] -= carried[voter]
		totals[vote] += carried[voter]
		j.yes[column], j.no[column] = totals[game.Yes], totals[game.No]
	}
}

// passes decides the election after that move.
func (j *ruleJudge) passes(f *Forest, voter int, vote game.Vote) bool {
	j.move(f, voter, vote)
	if accepted, sure := j.g.Rule.Decide(j.yes, j.no); sure {
		return accepted
	}
	j.exact.move(f, voter, vote)
	return j.exact.passes()
}

// overrides reports whether a split follower who follows is critical, by taking all their parcels back.
func (j *ruleJudge) overrides(f *Forest, voter int) bool {
	p, others := f.parcels, [sentinels]int64(f.Carried[len(f.Parent):])
	for at := p.Start[voter]; at < p.Start[voter+1]; at++ {
		others[f.Vote[p.Delegate[at]]] -= p.column.Parts.Units[at]
	}
	passes := func(vote game.Vote) bool {
		// A second column only tells whether anyone votes yes, so there the follower may count for any one delegate.
		j.move(f, voter, vote)
		totals := others
		totals[vote] += f.Carried[voter]
		j.yes[0], j.no[0] = totals[game.Yes], totals[game.No]
		if accepted, sure := j.g.Rule.Decide(j.yes, j.no); sure {
			return accepted
		}
		j.exact.move(f, voter, vote)
		j.exact.takeParcelsBack(f, voter)
		return j.exact.passes()
	}
	return passes(game.Yes) && !passes(game.No)
}
