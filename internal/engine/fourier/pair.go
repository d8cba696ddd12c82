package fourier

import "math"

// pair is the distribution of the sum of two independent parts.
type pair struct {
	outer, inner outcomes
	total        int64
	// The lists may hold their lower tail alone. If mirrored is set that stands for the upper tail,
	// as yes and no have traded places in them.
	mirrored bool
	// logScale and lost are as in listing, and logMean as in split.
	logScale, lost, logMean float64
}

// inLists restates a window.
func (p pair) inLists(start, end int64) (from, to int64) {
	if p.mirrored {
		return p.total + 1 - end, p.total + 1 - start
	}
	return start, end
}

func (p pair) sum(outer, inner outcome) outcome {
	sum := outcome{weight: outer.weight + inner.weight, chance: outer.chance * inner.chance}
	if p.mirrored {
		sum.weight = p.total - sum.weight
	}
	return sum
}

// work is that of one pass over the pair.
func (p pair) work() int {
	if len(p.outer) == 1 {
		return 8 // a binary search
	}
	return len(p.outer) + len(p.inner)
}

// slices calls visit with each outer outcome and the inner ones that put the sum from start up to end.
func (p pair) slices(start, end int64, visit func(outer outcome, first, stop int)) {
	start, end = p.inLists(start, end)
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
		// The middle of a list is a fair guess at its likeliest outcome.
		inside := min(max(len(p.inner)/2, first), stop-1)
		for _, i := range [...]int{inside, first - 1, stop} {
			if i < 0 || i >= len(p.inner) {
				continue
			}
			sum := p.sum(outer, p.inner[i])
			if miss := max(start-sum.weight, sum.weight-end+1, 0); miss < distance || miss == distance && sum.chance > best.chance {
				best, distance = sum, miss
			}
		}
	})
	return best, distance
}

// collect appends the sums from start up to end, unless that would make more than most.
func (p pair) collect(into outcomes, start, end int64, most int) (all outcomes, ok bool) {
	ok = true
	p.slices(start, end, func(outer outcome, first, stop int) {
		ok = ok && len(into)+stop-first <= most
		if ok && first < stop {
			for _, inner := range p.inner[first:stop] {
				into = append(into, p.sum(outer, inner))
			}
		}
	})
	return into, ok
}
