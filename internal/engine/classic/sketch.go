package classic

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Work other than adding cells, in units of that.
const (
	workPerCall     = 200
	workPerNewCell  = 6
	workPerBinomial = 150
)

// bill is the work of a computation, and the most cells that it holds at once.
type bill struct{ work, cells float64 }

func (b bill) plus(other bill) bill     { return bill{b.work + other.work, max(b.cells, other.cells)} }
func (b bill) times(count float64) bill { return bill{b.work * count, b.cells} }

// cost allows as much memory again for garbage.
func (b bill) cost() model.Cost {
	return model.Cost{Seconds: b.work * secondsPerCell, Bytes: 2 * 8 * b.cells}
}

// declineUnbounded returns an error if redoing the work in unbounded arithmetic would take too much.
func (b bill) declineUnbounded() error {
	const patience, memory = 30, 1 << 30
	if cost := b.cost(); cost.Seconds*unboundedSlowdown > patience || cost.Bytes > memory {
		return &model.Declined{Reason: "some voter's power is too small beside the others' to be found exactly in a game this large"}
	}
	return nil
}

// sketch is a table without cells, which runs up the bill that a dense one would.
type sketch struct {
	*bill
	scores  span
	trimmed bool
	squares float64 // of the reaches of its blocks
	held    float64 // cells, with those of the tables that it came from
}

func newSketch(trimmed bool) sketch { return sketch{bill: &bill{}, trimmed: trimmed} }

// within bounds a number of cells by the width outside which Hoeffding's inequality puts every
// chance below trimFloor.
func (s sketch) within(cells int, squares float64) float64 {
	if !s.trimmed {
		return float64(cells)
	}
	return min(float64(cells), 1+math.Sqrt(-2*math.Log(trimFloor)*squares))
}

func (s sketch) width() float64 { return s.within(s.scores.length(), s.squares) }

func (s *sketch) grow(blocks part, keep span) {
	if s.scores.length() > 0 {
		s.scores = keep.meet(span{s.scores.low, s.scores.high + blocks.count*blocks.reach()})
	}
	s.squares += float64(blocks.count) * float64(blocks.reach()) * float64(blocks.reach())
}

func (s *sketch) allocate(cells float64) {
	s.held += cells
	*s.bill = s.plus(bill{cells * workPerNewCell, s.held})
}

func (s sketch) oneByOne(parts []part, keep span) table {
	ahead := reachOf(parts)
	s.allocate(float64(span{max(s.scores.low, keep.low-ahead), min(s.scores.high+ahead, keep.high)}.length()))
	for _, p := range parts {
		passes := 1.0
		if len(p.step) > 2 {
			passes = 4
		}
		for range p.count {
			ahead -= p.reach()
			s.grow(part{p.step, 1}, span{keep.low - ahead, keep.high})
			s.work += passes * (s.width() + workPerCall)
		}
	}
	return s
}

func (s sketch) inBulk(blocks part, keep span) table {
	strides := blocks.reach() / blocks.stride()
	terms := s.within(blocks.count*strides+1, float64(blocks.count)*float64(strides*strides))
	if s.work += terms * workPerBinomial; strides > 1 {
		s.work += terms * terms
	}
	before := s.width()
	s.grow(blocks, keep)
	s.work += terms * (min(before, s.width()) + workPerCall)
	s.allocate(s.width() + terms)
	return s
}

func (s sketch) sum(scores span, _ int) wide.Float {
	s.work += min(float64(scores.meet(s.scores).length()), s.width()) + workPerCall
	return wide.Float{}
}

// threadsWithin limits the threads that each hold the cells of the bill, so that they stay below 1 GiB.
func threadsWithin(threads int, each bill) int {
	const sharedBytes = 768 << 20
	return max(min(threads, int(sharedBytes/(each.cost().Bytes+1))), 1)
}
