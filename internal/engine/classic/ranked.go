package classic

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// ranked finds the Deegan-Packel, Johnston and Public Good indices of a weighted game by taking the
// voters from the heaviest down. In that order a minimal winning coalition is one that reaches the quota
// with its last member, and the critical members of any winning coalition come first.
//
// A share of 1/k is the integral of t^(k-1) over (0, 1). So each other member who shares counts as a
// factor t, and quadrature over t replaces a table by size. At one t, the voter of rank r gets
//
//	sum_x before_r(x) onward_(r+1)(x + w_r)
//
// where before_r has the generating function prod_(j<r) (1 + t z^w_j), and onward_r(x) sums the ways to
// complete a weight of x with the ranks from r on. For minimal winning coalitions, which end as soon as
// they reach the quota q,
//
//	onward_r(x) = onward_(r+1)(x) + t onward_(r+1)(x + w_r)   for x < q, and 1 from q on.
//
// For Johnston's index, rank r is the last critical one when the surplus over q lies in [w_(r+1), w_r),
// and the later members carry no factor. Nothing is subtracted.
var ranked = model.Engine{
	Name:  "ranked",
	Scope: model.Scope{model.DeeganPackel: plainGame, model.Johnston: plainGame, model.PublicGood: plainGame},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		r, ok := newRanking(g, request.Task)
		if !ok {
			return model.Cost{}, false
		}
		return r.workload().cost(), true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		r, _ := newRanking(g, request.Task)
		factors, expected := r.factors(), r.workload()
		credits := make([][]float64, len(factors))
		rows := newAlgebra(vectorised{}, newMeter(ctx, request, expected.work))
		err := parallel.For(ctx, threadsWithin(request.Threads, expected), len(factors), func(_, i int) error {
			credits[i] = r.credits(rows, factors[i].at)
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		// Voters of equal weight all take the value of the first, so that rounding cannot set them apart.
		byWeight := map[int]float64{}
		for rank, weight := range r.weights {
			for i := 0; (rank == 0 || weight != r.weights[rank-1]) && i < len(factors); i++ {
				byWeight[weight] += factors[i].weight * credits[i][rank]
			}
		}
		values := make([]float64, g.Size)
		for voter, weight := range g.Rule.Columns[0].Units {
			values[voter] = byWeight[min(int(weight), r.quota)]
		}
		return answerOf(request.Task, values), nil
	},
}

// ranking is a weighted game without the voters who weigh nothing.
type ranking struct {
	// allWinning counts every winning coalition, and not just the minimal ones.
	allWinning bool
	// shared divides each coalition among its critical members.
	shared  bool
	weights []int // falling, and cut down to the quota
	quota   int
	// rest is the weight from each rank on.
	rest []int
}

func newRanking(g *model.Game, task model.Task) (*ranking, bool) {
	weights, quota, ok := wholeWeights(g)
	if !ok {
		return nil, false
	}
	r := &ranking{quota: quota}
	switch task {
	case model.DeeganPackel:
		r.shared = true
	case model.Johnston:
		r.shared, r.allWinning = true, true
	case model.PublicGood: // counts the minimal winning coalitions whole
	default:
		panic(noFormula(task))
	}
	r.weights = fallingWeights(weights, quota)
	if len(r.weights) > floatBits { // the counts of coalitions could overflow
		return nil, false
	}
	r.rest = make([]int, len(r.weights)+1)
	for rank, weight := range slices.Backward(r.weights) {
		r.rest[rank] = r.rest[rank+1] + weight
	}
	return r, true
}

// factors lists the values of t, with their weights in the integral.
func (r *ranking) factors() []node {
	if !r.shared {
		return []node{{1, 1}}
	}
	return allNodes(len(r.weights) - 1)
}

// open returns the weights of the voters before a rank that fall short, yet can still win.
func (r *ranking) open(rank int) closedRange {
	return closedRange{max(r.quota-r.rest[rank], 0), min(r.rest[0]-r.rest[rank], r.quota-1)}
}

// workload counts, for each rank, the passes of visit at half of its depths and the new rows of take.
// Johnston's index adds the rows of endingAfter, whose window sum doubles its way up to the weight. One
// table is held for each depth, beside the four rows of take.
func (r *ranking) workload() (total workload) {
	depth := float64(bits.Len(uint(len(r.weights))))
	for rank, weight := range r.weights {
		width, passes := float64(r.open(rank).length()+weight), depth/2+5*workPerNewCell
		if r.allWinning {
			width = float64(min(r.rest[rank], r.quota+r.weights[0]) + weight)
			passes += 3*workPerNewCell + workPerNewCell*math.Log2(float64(weight))
		}
		total = total.plus(workload{passes * (width + workPerCall), (depth + 4) * width})
	}
	return total.times(float64(len(r.factors())))
}

// rankSweep goes through the ranks from the last to the first, for one value of t.
type rankSweep struct {
	*ranking
	*algebra[float64]
	factor float64
	// onward counts the ways to go on to a coalition that counts, from each weight held before the rank.
	onward row[float64]
	// exact counts the ways to go on to exactly the quota. Only Johnston's index needs it.
	exact  row[float64]
	credit []float64
}

func (r *ranking) credits(rows *algebra[float64], factor float64) []float64 {
	d := rankSweep{ranking: r, algebra: rows, factor: factor, exact: rows.certain(r.quota), credit: make([]float64, len(r.weights))}
	d.visit(newDense(rows, 0), 0, len(r.weights))
	return d.credit
}

// visit takes the ranks from to-1 down to from, given the coalitions of those before from. It keeps
// only the tables at which it halved the ranks, and remakes the others.
func (d *rankSweep) visit(before table, from, to int) {
	if d.ctx.Err() != nil {
		return
	}
	if to-from == 1 {
		d.take(from, before.(dense[float64]).row)
		return
	}
	middle := (from + to) / 2
	parts := make([]part, middle-from)
	for i := range parts {
		parts[i] = part{step{{0, 1}, {d.weights[from+i], d.factor}}, 1}
	}
	d.visit(before.oneByOne(parts, d.open(middle)), middle, to)
	d.visit(before, from, middle)
}

func (d *rankSweep) take(rank int, before row[float64]) {
	weight, needed := d.weights[rank], d.open(rank)
	var joined, passed row[float64] // the ways on, by the weight held after this voter joins or not
	if d.allWinning {
		passed = d.sumOf(d.onward, d.endingAfter(rank), 1, everything)
		joined, needed.high = passed, everything.high
	} else {
		reached := row[float64]{d.quota, slices.Repeat([]float64{1}, weight)}
		passed, joined = d.onward, d.sumOf(d.onward, reached, 1, everything)
	}
	d.credit[rank] = d.overlap(before.shifted(weight), joined).Float64()
	d.onward = d.sumOf(passed, joined.shifted(-weight), d.factor, needed)
}

// endingAfter counts the ways for later voters to leave a surplus that makes this rank critical, and
// not the next. It also moves exact up by one rank.
func (d *rankSweep) endingAfter(rank int) row[float64] {
	weight, next := d.weights[rank], 0
	if rank+1 < len(d.weights) {
		next = d.weights[rank+1]
	}
	ending := d.windowSum(d.exact.shifted(next), weight-next)
	d.exact = d.sumOf(d.exact, d.exact.shifted(-weight), 1, closedRange{-d.weights[0], d.quota})
	return ending
}

// windowSum returns the sum of the row shifted by 0, 1, ... count-1.
func (d *rankSweep) windowSum(r row[float64], count int) row[float64] {
	switch {
	case count == 0:
		return row[float64]{}
	case count%2 == 1:
		return d.sumOf(r, d.windowSum(r, count-1).shifted(1), 1, everything)
	}
	half := d.windowSum(r, count/2)
	return d.sumOf(half, half.shifted(count/2), 1, everything)
}
