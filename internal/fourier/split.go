package fourier

import (
	"cmp"
	"math"
	"slices"
)

// split is the blocks whose sums are listed outright. Where one list would be long there are two, which
// meet in the middle.
type split struct {
	outer, inner listing
	lightest     int64 // math.MaxInt64 if there are no blocks
}

// pair is the distribution of the sum of two independent parts.
type pair struct{ outer, inner outcomes }

const (
	// mostSplitBlocks keeps every chance, and every product of two, within a float64.
	mostSplitBlocks = 500
	shortList       = 256
)

// choose takes classes in ascending order. It returns the work to build the lists and ask each of the
// given number of questions, which is infinite if a list would be longer than longest.
func (s *split) choose(classes []class, questions, longest int) (work float64) {
	s.lightest = math.MaxInt64
	s.outer.classes, s.inner.classes = s.outer.classes[:0], s.inner.classes[:0]
	var blocks int64
	for _, k := range classes {
		if blocks, s.lightest = blocks+k.count, min(s.lightest, k.weight); blocks > mostSplitBlocks {
			return math.Inf(1)
		}
	}
	s.inner.classes = append(s.inner.classes, classes...)
	single := s.work(questions, longest)
	if s.inner.size() <= shortList {
		return single
	}
	s.inner.classes = s.inner.classes[:0]
	halves, sizes := [...]*listing{&s.inner, &s.outer}, [...]float64{1, 1}
	for _, k := range classes {
		half := 0
		if sizes[1] < sizes[0] {
			half = 1
		}
		halves[half].classes, sizes[half] = append(halves[half].classes, k), sizes[half]*float64(k.count+1)
	}
	if double := s.work(questions, longest); double < single {
		return double
	}
	s.outer.classes, s.inner.classes = s.outer.classes[:0], append(s.inner.classes[:0], classes...)
	return single
}

func (s *split) work(questions, longest int) float64 {
	outer, inner := s.outer.size(), s.inner.size()
	kept := outer*float64(len(s.outer.classes)) + inner*float64(len(s.inner.classes))
	if max(outer, inner) > float64(longest) || kept > 36*float64(longest) {
		return math.Inf(1)
	}
	work := s.outer.work() + s.inner.work()
	if outer > 1 {
		work += 4 * float64(questions) * (outer + inner)
	}
	return work
}

func (s *split) whole() pair { return pair{s.outer.whole, s.inner.whole} }

// without leaves out one block of the given weight, if there is one.
func (s *split) without(weight int64) (rest pair, found bool) {
	if at, found := findWeight(s.inner.classes, weight); found {
		return pair{s.outer.whole, s.inner.without[at]}, true
	}
	if at, found := findWeight(s.outer.classes, weight); found {
		return pair{s.outer.without[at], s.inner.whole}, true
	}
	return pair{}, false
}

func findWeight(classes []class, weight int64) (int, bool) {
	return slices.BinarySearchFunc(classes, weight, func(k class, weight int64) int { return cmp.Compare(k.weight, weight) })
}

// work is that of one pass over the pair.
func (p pair) work() int {
	if len(p.outer) == 1 {
		return 8
	}
	return len(p.outer) + len(p.inner)
}

// slices calls visit with each outer outcome and the inner ones that put the sum from start up to end.
func (p pair) slices(start, end int64, visit func(outer outcome, first, stop int)) {
	first, stop := p.inner.from(start), p.inner.from(end)
	for _, outer := range p.outer {
		first, stop = p.inner.backTo(first, start-outer.weight), p.inner.backTo(stop, end-outer.weight)
		visit(outer, first, stop)
	}
}

// chance returns that of a sum from start up to end.
func (p pair) chance(start, end int64) (sum float64) {
	if start >= end {
		return 0
	}
	p.slices(start, end, func(outer outcome, first, stop int) { sum += outer.chance * p.inner.chance(first, stop) })
	return sum
}

// nearest returns a sum from start up to end, or else the one that misses by least, and by how much.
func (p pair) nearest(start, end int64) (best outcome, distance int64) {
	distance = math.MaxInt64
	p.slices(start, end, func(outer outcome, first, stop int) {
		// The likeliest outcome inside is that nearest the middle of the list.
		inside := min(max(len(p.inner)/2, first), stop-1)
		for _, i := range [...]int{inside, first - 1, stop} {
			if i < 0 || i >= len(p.inner) {
				continue
			}
			weight, chance := outer.weight+p.inner[i].weight, outer.chance*p.inner[i].chance
			if miss := max(start-weight, weight-end+1, 0); miss < distance || miss == distance && chance > best.chance {
				best, distance = outcome{weight: weight, chance: chance}, miss
			}
		}
	})
	return best, distance
}

// collect appends the sums from start up to end, unless that would make more than most.
func (p pair) collect(into outcomes, start, end int64, most int) (all outcomes, ok bool) {
	ok = true
	p.slices(start, end, func(outer outcome, first, stop int) {
		if ok = ok && len(into)+stop-first <= most; ok && first < stop {
			for _, inner := range p.inner[first:stop] {
				into = append(into, outcome{weight: outer.weight + inner.weight, chance: outer.chance * inner.chance})
			}
		}
	})
	return into, ok
}
