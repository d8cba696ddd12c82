package classic

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// blocs finds the indices of Owen (1977, 1981) and of Alonso-Meijide and Fiestras-Janeiro (2002) in a weighted
// game. Each is the chance that the other blocs, whole, and the other members of a voter's own bloc together
// weigh from q - w_i to q - 1.
//
// Those who come before someone in a random order are those who join on a coin whose chance t is drawn uniformly,
// so quadrature over t replaces a table by size. The two levels are independent. So the distribution of the
// other blocs' weight is averaged over its t first, and the members are then added to that average with a t of their own.
// Both levels leave each one out by halving, as leaveOut does, and nothing is subtracted.
var blocs = model.Engine{
	Name:  "blocs",
	Scope: model.BlocScope(plainGame),
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		b, ok := newBlocGame(g, request.Task)
		if !ok {
			return model.Cost{}, false
		}
		return b.workload().cost(), true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		b, _ := newBlocGame(g, request.Task)
		expected := b.workload()
		m := newMeter(ctx, request, expected.work)
		for _, floor := range b.floors() {
			chances := b.chances(newDense(newAlgebra(vectorised{floor}, m), 0), threadsWithin(request.Threads, expected))
			if b.isTrimmed() && b.underflows(chances, floor, m) {
				continue
			}
			values := make([]float64, g.Size)
			for voter, weight := range g.Rule.Columns[0].Units {
				values[voter] = chances[member{g.Bloc[voter], int(weight)}]
			}
			return answerOf(request.Task, values), ctx.Err()
		}
		return nil, cmp.Or[error](ctx.Err(), &model.Declined{Reason: "some voter's value is too small to be found exactly among so many voters"})
	},
}

// level is the blocs of a game, or the members of a bloc, without those who weigh nothing.
type level struct {
	weights, counts []int // rising, without repeats
	size            int
	byOrder         bool
}

func newLevel(weights []int, byOrder bool) level {
	counts := map[int]int{}
	for _, weight := range weights {
		counts[weight]++
	}
	l := level{size: len(weights) - counts[0]}
	// The chance of a swing is linear in t where there is at most one other, so its mean is that at 1/2.
	l.byOrder = byOrder && l.size > 2
	delete(counts, 0)
	l.weights = slices.Sorted(maps.Keys(counts))
	for _, weight := range l.weights {
		l.counts = append(l.counts, counts[weight])
	}
	return l
}

// tosses lists the chances to join, with their weights in the mean.
func (l level) tosses() []node {
	if !l.byOrder {
		return []node{{0.5, 1}}
	}
	return allNodes(l.size - 1)
}

// tossCount is about the length of tosses, and quick to find.
func (l level) tossCount() float64 {
	if !l.byOrder {
		return 1
	}
	return float64(l.size/2 + 1)
}

// leaveEachOut adds all but one to a table, each with the chance, and visits that for each class of equal weights. swing
// is the scores from which the one who is left out would reach the quota, and the table is right only there.
func (l level) leaveEachOut(start table, chance float64, quota int, visit func(class int, others table, swing closedRange)) {
	omissions, common := make([]omission, len(l.weights)), make([]part, len(l.weights))
	for class, weight := range l.weights {
		toss := tossOf(weight, chance)
		omissions[class] = omission{part: part{toss, 1}, class: class, window: closedRange{max(quota-weight, 0), quota - 1}}
		common[class] = part{toss, l.counts[class] - 1}
	}
	descend(with(start, common, neededBy(omissions)), omissions, func(v omission, others table) { visit(v.class, others, v.window) })
}

// blocGame is a weighted game on two levels.
type blocGame struct {
	quota int
	outer level
	inner []level // by bloc
	// ofWeight lists the blocs by their whole weight.
	ofWeight map[int][]int
	// size is the number of blocs and of the members of the largest. No chance that is not 0 is far below 2^-size.
	size int
}

// member stands for the voters of one weight in one bloc.
type member struct{ bloc, weight int }

func newBlocGame(g *model.Game, task model.Task) (*blocGame, bool) {
	units, quota, ok := wholeWeights(g)
	if !ok {
		return nil, false
	}
	othersByOrder, ownByOrder := task.ByOrder()
	b := &blocGame{quota: quota, ofWeight: map[int][]int{}}
	var totals []int
	for bloc, voters := range g.Blocs() {
		weights, total := make([]int, len(voters)), 0
		for i, voter := range voters {
			weights[i] = int(units[voter])
			total += weights[i]
		}
		totals, b.ofWeight[total] = append(totals, total), append(b.ofWeight[total], bloc)
		b.inner = append(b.inner, newLevel(weights, ownByOrder))
		b.size = max(b.size, b.inner[bloc].size)
	}
	b.outer = newLevel(totals, othersByOrder)
	b.size += b.outer.size
	return b, true
}

// spareBits lie between 2^-size and what a table may drop without changing any value: 20 for the weights of the
// coalitions in a random order, 52 for rounding, and 60 for the number of cells dropped, as in trimmedChance.
const spareBits = 132

// isTrimmed reports whether tables may drop a chance that matters.
func (b *blocGame) isTrimmed() bool { return b.size+spareBits > floatBits }

// floors lists the chances to drop from the tables. A lower one takes longer, and is tried only if some value is tiny.
func (b *blocGame) floors() []float64 {
	if b.isTrimmed() {
		return []float64{trimFloor, math.Ldexp(1, -floatBits)}
	}
	return []float64{math.Ldexp(1, -b.size-spareBits)}
}

// eachBloc visits each bloc with a table of the others on fair coins. That has the scores and the cost of any other coins.
func (b *blocGame) eachBloc(empty table, visit func(bloc int, others table)) {
	b.outer.leaveEachOut(empty, 0.5, b.quota, func(class int, others table, _ closedRange) {
		for _, bloc := range b.ofWeight[b.outer.weights[class]] {
			visit(bloc, others)
		}
	})
}

func (b *blocGame) workload() workload {
	outer := newCostTable(b.isTrimmed())
	var inner workload
	var means float64 // the cells of the means of the other blocs' weight
	b.eachBloc(outer, func(bloc int, others table) {
		own := others.(costTable)
		own.workload, own.trimmed = &workload{}, own.trimmed && !b.outer.byOrder
		b.inner[bloc].leaveEachOut(own, 0.5, b.quota, func(_ int, all table, swing closedRange) { all.sum(swing, 0) })
		inner = inner.plus(own.times(b.inner[bloc].tossCount()))
	})
	for _, weight := range b.outer.weights {
		means += float64(min(weight, b.quota))
	}
	outer.work += workPerNewCell * means
	total := outer.times(b.outer.tossCount()).plus(inner)
	total.cells += 2 * means
	return total
}

func (b *blocGame) chances(empty dense[float64], threads int) map[member]float64 {
	means := b.outer.mean(empty, b.quota, threads, func(others table, swing closedRange) row[float64] {
		kept := others.(dense[float64]).crop(swing)
		return row[float64]{kept.first, slices.Clone(kept.cells)}
	})
	chances := map[member]float64{}
	for class, mean := range means {
		others := empty
		others.row = mean
		for _, bloc := range b.ofWeight[b.outer.weights[class]] {
			own := b.inner[bloc]
			sums := own.mean(others, b.quota, threads, func(all table, swing closedRange) row[float64] {
				return row[float64]{0, []float64{all.sum(swing, 0).Float64()}}
			})
			for i, sum := range sums {
				chances[member{bloc, own.weights[i]}] = sum.cells[0]
			}
		}
	}
	return chances
}

// mean averages, for each class, what read takes from the table of the others. It adds the tosses in order, whichever thread took them,
// and returns nil if it is cancelled.
func (l level) mean(start dense[float64], quota, threads int, read func(others table, swing closedRange) row[float64]) []row[float64] {
	means := make([]row[float64], len(l.weights))
	for batch := range slices.Chunk(l.tosses(), threads) {
		found := make([][]row[float64], len(batch))
		err := parallel.For(start.ctx, threads, len(batch), func(_, i int) error {
			found[i] = make([]row[float64], len(means))
			l.leaveEachOut(start, batch[i].at, quota, func(class int, others table, swing closedRange) { found[i][class] = read(others, swing) })
			return nil
		})
		if err != nil {
			return nil
		}
		for i, toss := range batch {
			for class, term := range found[i] {
				if mean := means[class]; mean.support().join(term.support()).length() > len(mean.cells) {
					means[class] = start.sumOf(mean, term, toss.weight, everything)
				} else {
					start.add(mean, term, toss.weight)
				}
			}
		}
	}
	return means
}

// underflows reports whether trimming may have cost digits to anyone but a voter who is never critical.
func (b *blocGame) underflows(chances map[member]float64, floor float64, m *meter) (found bool) {
	isDoubtful := func(chance float64) bool { return chance*rounding < floor*(trimmedChance/trimFloor) }
	if !slices.ContainsFunc(slices.Collect(maps.Values(chances)), isDoubtful) {
		return false
	}
	b.eachBloc(reachable{m, big.NewInt(1)}, func(bloc int, others table) {
		b.inner[bloc].leaveEachOut(others, 0.5, b.quota, func(class int, all table, swing closedRange) {
			found = found || isDoubtful(chances[member{bloc, b.inner[bloc].weights[class]}]) && all.sum(swing, 0).Fraction > 0
		})
	})
	return found
}
