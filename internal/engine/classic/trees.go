package classic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// trees finds Zhang and Grossi's delegative index, which Appendix A.2 of the paper describes. A subtree
// yields nothing if its head is outside the coalition, and otherwise the head's weight and what the
// subtrees below yield. With the head v inside, the yield Y_v has the generating function
//
//	Y_v(x) = x^w_v prod_(c delegates to v) (1 + Y_c(x)) / 2
//
// A voter is critical when the d voters of the chain above are in the coalition, the yield R_v of the
// rest of the forest falls short of the quota q, and the voter's own subtree makes up for it:
//
//	index(v) = 2^-d sum_(r<q) P(R_v = r) P(Y_v >= q - r)
//
// Chains that run into a cycle yield nothing, and their voters have no power.
var trees = model.Engine{
	Name:  "trees",
	Scope: model.Scope{model.Delegative: anyBehaviour},
	Cost: func(g *model.Game, _ model.Request) (model.Cost, bool) {
		w, ok := newDelegationForest(g)
		if !ok {
			return model.Cost{}, false
		}
		return w.workload.cost(), true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		w, _ := newDelegationForest(g)
		m := newMeter(ctx, request, w.work)
		powers, sure := forestPowers(w, newAlgebra(vectorised{}, m))
		if !sure && ctx.Err() == nil {
			if err := w.declineUnbounded(); err != nil {
				return nil, err
			}
			powers, _ = forestPowers(w, newAlgebra(unbounded{}, m))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return &model.Answer{Values: powers}, nil
	},
}

// delegationForest is the trees whose roots vote, under one more root that stands for the electorate.
type delegationForest struct {
	workload
	weights  []int64
	quota    int
	upward   []int32
	children [][]int32 // by rising weight of their subtrees; the last entry lists the roots
	carried  []int
}

func newDelegationForest(g *model.Game) (*delegationForest, bool) {
	weights, quota, ok := wholeWeights(g)
	if !ok {
		return nil, false
	}
	f := arcsAsDelegations(g)
	w := &delegationForest{weights: weights, quota: quota, children: make([][]int32, g.Size+1)}
	w.carried = chain.Carried(f, func(voter int) int { return int(weights[voter]) }, func(a, b int) int { return a + b })
	w.upward = slices.DeleteFunc(f.Upward, func(voter int32) bool { return !f.Votes(int(voter)) || w.carried[voter] == 0 })
	for _, voter := range w.upward {
		parent := int(f.Delegate[voter])
		if parent == chain.Nobody {
			parent = g.Size
		}
		w.children[parent] = append(w.children[parent], voter)
	}
	yields := make([]float64, g.Size) // how many different weights each subtree can yield
	for _, voter := range w.upward {
		yields[voter] = min(1+w.orderSiblings(w.children[voter], yields), float64(w.carried[voter]+1))
		// A subtree makes about four new rows, and keeps one. The descent holds about four up to the quota.
		w.work += 4 * workPerNewCell * float64(w.carried[voter]+workPerCall)
		w.cells += float64(w.carried[voter])
	}
	w.orderSiblings(w.children[g.Size], yields)
	w.cells += 4 * float64(quota)
	return w, true
}

// orderSiblings sorts a set of siblings, adds their work, and returns how many different weights they can yield.
func (w *delegationForest) orderSiblings(siblings []int32, yields []float64) float64 {
	slices.SortFunc(siblings, func(a, b int32) int { return cmp.Compare(w.carried[a], w.carried[b]) })
	total, combinations := w.weightOf(siblings), 1.0
	for _, voter := range siblings {
		const timesAdded = 3 // roughly: once going up, and again at the halvings going down
		w.work += timesAdded * (yields[voter] + workPerNewCell) * float64(total-w.carried[voter]+workPerCall)
		combinations = min(combinations*yields[voter], maxScore)
	}
	return combinations
}

func (w *delegationForest) weightOf(siblings []int32) (total int) {
	for _, voter := range siblings {
		total += w.carried[voter]
	}
	return total
}

// forestSolver tabulates the yields up each tree, and the yield of everything else down it.
type forestSolver[C any] struct {
	*delegationForest
	*algebra[C]
	// yield is the distribution of what each subtree yields when its head is in the coalition.
	yield  []row[C]
	half   C
	powers []model.Estimate
	// nearUnderflow is set once some power is so small that underflow could have changed it.
	nearUnderflow bool
}

// forestPowers returns the powers, and whether they are safe from a float64's underflow.
func forestPowers[C any](w *delegationForest, rows *algebra[C]) (powers []model.Estimate, sure bool) {
	voters := len(w.weights)
	c := forestSolver[C]{
		delegationForest: w, algebra: rows, half: rows.of(wide.Of(0.5)),
		yield: make([]row[C], voters), powers: make([]model.Estimate, voters),
	}
	for _, voter := range w.upward {
		c.yield[voter] = c.with(c.certain(int(w.weights[voter])), w.children[voter], everything)
	}
	if roots := w.children[voters]; w.weightOf(roots) >= w.quota {
		c.descend(c.certain(0), roots, 0)
	}
	return c.powers, !c.nearUnderflow || len(w.upward) <= floatBits
}

// with adds to a distribution what some subtrees yield, and is right within keep.
func (c *forestSolver[C]) with(sum row[C], heads []int32, keep closedRange) row[C] {
	ahead := c.weightOf(heads)
	for _, head := range heads {
		ahead -= c.carried[head]
		subtree := newRow[C](c.yield[head].support().join(closedRange{0, 0}))
		c.add(subtree, c.yield[head], c.half)
		c.add(subtree, c.certain(0), c.half)
		sum = sum.crop(closedRange{keep.low - ahead - c.carried[head], keep.high})
		if len(sum.cells) == 1 {
			sum, subtree = subtree, sum
		}
		sum = c.convolve(sum, subtree, 1, closedRange{keep.low - ahead, keep.high})
	}
	return sum
}

// descend finds the powers below some siblings, given the yield of all else when the depth voters
// above them are in the coalition.
func (c *forestSolver[C]) descend(outer row[C], siblings []int32, depth int) {
	for len(siblings) == 1 && c.ctx.Err() == nil {
		head := siblings[0]
		c.setPower(head, outer, depth)
		outer, siblings, depth = outer.shifted(int(c.weights[head])), c.children[head], depth+1
	}
	if len(siblings) == 0 || c.ctx.Err() != nil {
		return
	}
	light, heavy := siblings[:len(siblings)/2], siblings[len(siblings)/2:]
	c.descend(c.with(outer, heavy, closedRange{c.quota - c.weightOf(light), c.quota - 1}), light, depth)
	c.descend(c.with(outer, light, closedRange{c.quota - c.weightOf(heavy), c.quota - 1}), heavy, depth)
}

func (c *forestSolver[C]) setPower(head int32, outer row[C], depth int) {
	short := outer.crop(closedRange{c.quota - c.carried[head], c.quota - 1})
	// enough[x] is the chance that the subtree yields at least quota-x, summed from its largest yield down.
	enough := newRow[C](closedRange{c.quota - c.carried[head], c.quota - 1})
	for i := range enough.cells {
		if yield := c.yield[head].crop(closedRange{c.carried[head] - i, c.carried[head] - i}); len(yield.cells) > 0 {
			enough.cells[i] = yield.cells[0]
		}
	}
	c.accumulate(enough.cells)
	chance := c.overlap(short, enough)
	// Underflow drops terms below 2^-floatBits, which cannot matter to a sum that is 1/trimFloor times
	// larger.
	c.nearUnderflow = c.nearUnderflow || chance.Float64() < math.Ldexp(1, -floatBits)/trimFloor
	c.powers[head] = model.Exactly(chance.Mul(wide.New(1, -depth)))
}
