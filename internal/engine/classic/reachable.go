package classic

import (
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// reachable is a table that knows only which scores can occur, in one bit each. It tells a dummy from
// a voter whose power has underflowed.
type reachable struct {
	*meter
	scores *big.Int
}

func (r reachable) after(outcomes step) reachable {
	union, moved := new(big.Int), new(big.Int)
	for _, o := range outcomes {
		r.spend(len(r.scores.Bits()))
		if !r.cancelled() {
			union.Or(union, moved.Lsh(r.scores, uint(o.shift)))
		}
	}
	return reachable{r.meter, union}
}

func (r reachable) oneByOne(parts []part, _ closedRange) table {
	for _, p := range parts {
		for range p.count {
			r = r.after(p.step)
		}
	}
	return r
}

// allAtOnce gives every outcome to only as many blocks as the step has strides: among more blocks at the
// middle outcome, some can be replaced by blocks at the two extremes with the same sum. The others take
// only the extremes, and are added in lots of 1, 2, 4 and so on.
func (r reachable) allAtOnce(blocks part, keep closedRange) table {
	few := min(blocks.reach()/blocks.stride(), blocks.count)
	r = r.oneByOne([]part{{blocks.step, few}}, keep).(reachable)
	for left, lot := blocks.count-few, 1; left > 0; left, lot = left-lot, 2*lot {
		lot = min(lot, left)
		r = r.after(step{{shift: lot * blocks.step[0].shift}, {shift: lot * blocks.reach()}})
	}
	return r
}

// sum is 0 only if none of the scores can occur.
func (r reachable) sum(scores closedRange, _ int) wide.Float {
	for score := scores.low; score <= min(scores.high, r.scores.BitLen()); score++ {
		if r.scores.Bit(score) == 1 {
			return wide.Of(1)
		}
	}
	return wide.Float{}
}
