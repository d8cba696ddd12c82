package classic

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// newDecider returns the rule as a function of the set that votes yes, when all others vote no. The
// function is for one goroutine.
func newDecider(g *model.Game) func(yes uint32) bool {
	if g.Rule != nil {
		return newRuleDecider(g.Rule).accepts
	}
	votes := make([]game.Vote, g.Size)
	return func(yes uint32) bool {
		for voter := range votes {
			votes[voter] = [2]game.Vote{game.No, game.Yes}[yes>>voter&1]
		}
		return g.Accept(votes)
	}
}

// secondsToDecide is the time for one coalition. A function gets every vote, and a written rule sums each column
// and makes each test.
func secondsToDecide(g *model.Game) float64 {
	if g.Rule == nil {
		return 5e-9 * float64(g.Size)
	}
	return 12e-9 + 5e-9*float64(len(g.Rule.Columns)+len(g.Rule.Tests))
}

// ruleDecider applies a written rule in whole units, and to the exact weights where those leave the
// outcome open.
type ruleDecider struct {
	*rule.Bound
	// units holds, for each column, the weight of every pattern in each byte of a set.
	units             [][4][256]int64
	yes, no           []int64
	exactYes, exactNo []*big.Int
	weight            big.Int
}

func newRuleDecider(bound *rule.Bound) *ruleDecider {
	// A spare capacity of 128 bytes keeps the sums of two threads off one cache line.
	columns := len(bound.Columns)
	sums := func() []int64 { return make([]int64, columns, columns+16) }
	j := &ruleDecider{Bound: bound, units: make([][4][256]int64, columns), yes: sums(), no: sums()}
	j.exactYes, j.exactNo = bigs(j.yes), bigs(j.no)
	for i, column := range bound.Columns {
		for voter, weight := range column.Units {
			patterns, bit := &j.units[i][voter/8], 1<<(voter%8)
			for pattern := range bit {
				patterns[bit|pattern] = patterns[pattern] + weight
			}
		}
	}
	return j
}

func (j *ruleDecider) accepts(yes uint32) bool {
	for i, column := range j.Columns {
		units := &j.units[i]
		j.yes[i] = units[0][uint8(yes)] + units[1][uint8(yes>>8)] + units[2][uint8(yes>>16)] + units[3][yes>>24]
		j.no[i] = column.UnitTotal - j.yes[i]
	}
	if accepted, sure := j.Decide(j.yes, j.no); sure {
		return accepted
	}
	for i, column := range j.Columns {
		sum := j.exactYes[i].SetInt64(0)
		for rest := yes; rest != 0; rest &= rest - 1 {
			sum.Add(sum, column.Exact(&j.weight, bits.TrailingZeros32(rest)))
		}
		j.exactNo[i].Sub(column.Total, sum)
	}
	return j.Accepts(j.exactYes, j.exactNo)
}

// arcsAsDelegations treats every arc as a fixed delegation, whatever the chance to delegate.
func arcsAsDelegations(g *model.Game) *chain.Chains {
	return chain.Follow(g.Size, func(voter int) int32 {
		if g.Graph.OutDegree(voter) == 0 {
			return chain.Nobody
		}
		return g.Graph.Neighbours(voter)[0]
	})
}

// chainsWithin returns a function that keeps the members whose whole chain is in the coalition.
func chainsWithin(g *model.Game) func(members uint32) uint32 {
	f := arcsAsDelegations(g)
	var voting uint32
	chains := make([]uint32, g.Size)
	for _, voter := range slices.Backward(f.Upward) {
		chains[voter] = 1 << voter
		if f.Delegate[voter] != chain.Nobody {
			chains[voter] |= chains[f.Delegate[voter]]
		}
		if f.Votes(int(voter)) {
			voting |= 1 << voter
		}
	}
	// silenced holds, for each pattern in each byte of a set of absent voters, all whose chain it breaks.
	var silenced [4][256]uint32
	for voter, chain := range chains {
		for at := range silenced {
			for pattern := range uint32(256) {
				if chain>>(8*at)&pattern != 0 {
					silenced[at][pattern] |= 1 << voter
				}
			}
		}
	}
	return func(members uint32) uint32 {
		absent := ^members
		return voting &^ (silenced[0][uint8(absent)] | silenced[1][uint8(absent>>8)] | silenced[2][uint8(absent>>16)] | silenced[3][absent>>24])
	}
}
