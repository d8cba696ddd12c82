package fourier

import (
	"math"
	"slices"
)

// split is the blocks whose sums are listed outright. Where one list would be long there are two, which
// meet in the middle.
type split struct {
	outer, inner listing
	lightest     int64 // math.MaxInt64 if there are no blocks
	total        int64
	mirrored     bool
	// logMean is log E e^(-tilt score) for all blocks, listed or not, where tiers are trimmed.
	logMean float64
	// beside, if set, takes the place of the outer list. It is that of further voters, of the weight besideTotal.
	beside      outcomes
	besideTotal int64
}

const (
	// mostSplitBlocks keeps every chance, and every product of two, within a float64. A block whose
	// rarest choice has the chance 2^-b counts as b of them.
	mostSplitBlocks = 500
	// shortList is a length up to which a list is too cheap to be worth halving or measuring.
	shortList = 256
)

// lookAt says which tail the windows lie in, and how far they reach into it.
func (s *split) lookAt(upperTail bool, horizon int64) {
	s.mirrored, s.outer.horizon, s.inner.horizon = upperTail, horizon, horizon
	s.outer.mirrored, s.inner.mirrored = upperTail, upperTail
}

// trim says which sums of the tiers are kept.
func (s *split) trim(t trimming) { s.outer.trimming, s.inner.trimming = t, t }

// choose takes classes, in ascending order if blocks are to be left out.
// It returns the work to build the lists and ask each of the
// given number of questions, which is infinite if a list would be longer than longest.
func (s *split) choose(classes []class, questions, longest int) (work float64) {
	s.lightest, s.total = math.MaxInt64, s.besideTotal
	s.outer.classes, s.inner.classes = s.outer.classes[:0], s.inner.classes[:0]
	var blocks float64
	for _, k := range classes {
		s.lightest = min(s.lightest, k.weight)
		if !s.inner.trims(k) {
			blocks += float64(k.count) * k.law.rarestBits()
		}
		if blocks > mostSplitBlocks {
			return math.Inf(1)
		}
		s.total += k.weight * k.count
	}
	s.inner.classes = append(s.inner.classes, classes...)
	single := s.work(questions, longest)
	if s.beside != nil {
		return single + float64(questions)*(float64(len(s.beside))+s.inner.size)
	}
	if s.inner.size <= shortList {
		return single
	}
	s.inner.classes = s.inner.classes[:0]
	halves, sizes := [...]*listing{&s.inner, &s.outer}, [...]float64{1, 1}
	for _, k := range classes {
		half := 0
		if sizes[1] < sizes[0] {
			half = 1
		}
		halves[half].classes, sizes[half] = append(halves[half].classes, k), sizes[half]*s.inner.sums(k)
	}
	if double := s.work(questions, longest); double < single {
		return double
	}
	s.outer.classes, s.inner.classes = s.outer.classes[:0], append(s.inner.classes[:0], classes...)
	return single
}

func (s *split) work(questions, longest int) float64 {
	s.outer.measure()
	s.inner.measure()
	outer, inner := s.outer.size, s.inner.size
	kept := outer*float64(len(s.outer.classes)) + inner*float64(len(s.inner.classes))
	if s.inner.isOn() {
		// Tiers are few, so their lists may be longer. About five more are in use while they are built.
		kept, outer, inner = (kept+5*(outer+inner))/2, 0, 0
	}
	// A list is kept for each class, so the memory of all is bounded too, by that of 64 longest lists.
	if max(outer, inner) > float64(longest) || !s.inner.wholeOnly && kept > 64*float64(longest) {
		return math.Inf(1)
	}
	work := s.outer.work() + s.inner.work()
	if s.outer.size > 1 {
		// A question takes about four passes over both lists.
		work += 4 * float64(questions) * (s.outer.size + s.inner.size)
	}
	return work
}

func (s *split) whole() pair {
	outer := s.outer.whole
	if s.beside != nil {
		outer = s.beside
	}
	return pair{outer, s.inner.whole, s.total, s.mirrored, s.outer.logScale + s.inner.logScale, s.outer.lost + s.inner.lost, s.logMean}
}

// without leaves out one block of the given weight and law, if there is one.
func (s *split) without(weight int64, l *law) (rest pair, found bool) {
	if at, found := findClass(s.inner.classes, weight, l); found {
		rest = s.whole()
		rest.inner = s.inner.without[at]
	} else if at, found := findClass(s.outer.classes, weight, l); found {
		rest = s.whole()
		rest.outer = s.outer.without[at]
	} else {
		return rest, false
	}
	rest.total -= weight
	if rest.lost > 0 {
		_, own := s.inner.lowered(class{weight, 1, l}, s.mirrored)
		rest.logMean -= own
	}
	return rest, true
}

func findClass(classes []class, weight int64, l *law) (int, bool) {
	return slices.BinarySearchFunc(classes, class{weight: weight, law: l}, compareClasses)
}
