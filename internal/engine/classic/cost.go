package classic

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Work other than adding cells, in units of that.
const (
	workPerCall     = 200 // to crop the rows and enter a kernel
	workPerNewCell  = 6   // to allocate and clear a cell
	workPerBinomial = 150 // to find one term of a binomial distribution in wide arithmetic
)

// workload is the work of a computation, and the most cells that it holds at once.
type workload struct{ work, cells float64 }

func (b workload) plus(other workload) workload {
	return workload{b.work + other.work, max(b.cells, other.cells)}
}
func (b workload) times(count float64) workload { return workload{b.work * count, b.cells} }

// cost takes 8 bytes for a cell, and allows as much memory again for garbage.
func (b workload) cost() model.Cost {
	return model.Cost{Seconds: b.work * secondsPerCell, Bytes: 2 * 8 * b.cells, Garbage: 8 * b.cells}
}

// farExceeds reports whether the work is too much more than the Cost by which the engine was chosen.
func (b workload) farExceeds(expected workload) bool {
	const moreSeconds, moreBytes = 30, 1 << 30
	cost, allowed := b.cost(), expected.cost()
	return cost.Seconds > allowed.Seconds+moreSeconds || cost.Bytes > allowed.Bytes+moreBytes
}

// declineUnbounded returns an error if redoing the work in unbounded arithmetic would take too much.
func (b workload) declineUnbounded() error {
	if b.times(unboundedSlowdown).farExceeds(workload{}) {
		return &model.Declined{Reason: "some voter's power is too small beside the others' to be found exactly in a game this large"}
	}
	return nil
}

// costTable is a table without cells, which adds up the workload that a dense one would have.
type costTable struct {
	*workload
	scores  closedRange
	trimmed bool
	squares float64 // of the reaches of its blocks
	held    float64 // cells, with those of the tables that it came from
}

func newCostTable(trimmed bool) costTable { return costTable{workload: &workload{}, trimmed: trimmed} }

// within bounds a number of cells by the width outside which Hoeffding's inequality puts every
// chance below trimFloor: exp(-2 d^2 / squares) = trimFloor at a distance d on either side of the mean.
func (s costTable) within(cells int, squares float64) float64 {
	if !s.trimmed {
		return float64(cells)
	}
	return min(float64(cells), 1+math.Sqrt(-2*math.Log(trimFloor)*squares))
}

func (s costTable) width() float64 { return s.within(s.scores.length(), s.squares) }

func (s *costTable) grow(blocks part, keep closedRange) {
	if s.scores.length() > 0 {
		s.scores = keep.meet(closedRange{s.scores.low, s.scores.high + blocks.count*blocks.reach()})
	}
	s.squares += float64(blocks.count) * float64(blocks.reach()) * float64(blocks.reach())
}

func (s *costTable) allocate(cells float64) {
	s.held += cells
	*s.workload = s.plus(workload{cells * workPerNewCell, s.held})
}

func (s costTable) oneByOne(parts []part, keep closedRange) table {
	ahead := reachOf(parts)
	s.allocate(float64(closedRange{max(s.scores.low, keep.low-ahead), min(s.scores.high+ahead, keep.high)}.length()))
	for _, p := range parts {
		passes := 1.0
		if len(p.step) > 2 {
			passes = 4 // one for each of three outcomes, and one to copy their sum back
		}
		for range p.count {
			ahead -= p.reach()
			s.grow(part{p.step, 1}, closedRange{keep.low - ahead, keep.high})
			s.work += passes * (s.width() + workPerCall)
		}
	}
	return s
}

func (s costTable) allAtOnce(blocks part, keep closedRange) table {
	strides := blocks.reach() / blocks.stride()
	terms := s.within(blocks.count*strides+1, float64(blocks.count)*float64(strides*strides))
	s.work += terms * workPerBinomial
	if strides > 1 {
		s.work += terms * terms
	}
	before := s.width()
	s.grow(blocks, keep)
	s.work += terms * (min(before, s.width()) + workPerCall)
	s.allocate(s.width() + terms)
	return s
}

func (s costTable) sum(scores closedRange, _ int) wide.Float {
	s.work += min(float64(scores.meet(s.scores).length()), s.width()) + workPerCall
	return wide.Float{}
}

// threadsWithin limits the threads that each hold the cells of the workload, so that they stay below 1 GiB.
func threadsWithin(threads int, each workload) int {
	const sharedBytes = 768 << 20 // leaves a quarter for the game and the answer
	return max(min(threads, int(sharedBytes/(each.cost().Bytes+1))), 1)
}
