package forest

import (
	"math"
	"math/big"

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
		switch game.Vote(f.Vote[voter]) {
		case game.Yes:
			critical = accepted && !j.passes(f, voter, game.No)
		case game.No:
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

// passes decides the election in which the voter, and all who follow them, cast the given vote.
func (j *ruleJudge) passes(f *Forest, voter int, vote game.Vote) bool {
	for column, carried := range j.carried {
		totals := [sentinels]int64(carried[len(f.Parent):])
		totals[f.Vote[voter]] -= carried[voter]
		totals[vote] += carried[voter]
		j.yes[column], j.no[column] = totals[game.Yes], totals[game.No]
	}
	if accepted, sure := j.g.Rule.Decide(j.yes, j.no); sure {
		return accepted
	}
	return j.exact.passes(f, voter, vote)
}

// exactSums repeats a forest's sums in whole weights of any size, when first asked.
type exactSums struct {
	g       *model.Game
	current bool
	carried [][]big.Int
	totals  [sentinels][]*big.Int
	closed  []bool
}

func (e *exactSums) passes(f *Forest, voter int, vote game.Vote) bool {
	if !e.current {
		e.carry(f)
	}
	for column, carried := range e.carried {
		for side := range e.totals {
			e.totals[side][column].Set(&carried[f.Sentinel(game.Vote(side))])
		}
		from, to := e.totals[f.Vote[voter]][column], e.totals[vote][column]
		from.Sub(from, &carried[voter])
		to.Add(to, &carried[voter])
	}
	return e.g.Rule.Accepts(e.totals[game.Yes], e.totals[game.No])
}

func (e *exactSums) carry(f *Forest) {
	if e.carried == nil {
		e.closed = make([]bool, len(f.Parent))
		for range e.g.Rule.Columns {
			e.carried = append(e.carried, make([]big.Int, len(f.Carried)))
			for side := range e.totals {
				e.totals[side] = append(e.totals[side], new(big.Int))
			}
		}
	}
	for column, carried := range e.carried {
		for voter := range carried {
			carried[voter].SetInt64(0)
			if voter < e.g.Size {
				e.g.Rule.Columns[column].Exact(&carried[voter], voter)
			}
		}
		for _, voter := range f.peeled {
			above := &carried[f.Parent[voter]]
			above.Add(above, &carried[voter])
		}
		e.closeCycles(f, carried)
	}
	e.current = true
}

func (e *exactSums) closeCycles(f *Forest, carried []big.Int) {
	clear(e.closed)
	for _, first := range f.OnCycles {
		if e.closed[first] {
			continue
		}
		whole := &carried[first]
		for voter := f.Parent[first]; voter != first; voter = f.Parent[voter] {
			whole.Add(whole, &carried[voter])
		}
		for voter := f.Parent[first]; voter != first; voter = f.Parent[voter] {
			carried[voter].Set(whole)
			e.closed[voter] = true
		}
	}
}
