package exact

import (
	"context"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// span holds the whole numbers from low up to, but not including, high.
type span struct{ low, high int }

func (s span) size() int { return max(0, s.high-s.low) }

func (s span) within(other span) span { return span{max(s.low, other.low), min(s.high, other.high)} }

// plus holds every sum of a member of s and stride times a member of other.
func (s span) plus(other span, stride int) span {
	return span{s.low + stride*other.low, s.high + stride*(other.high-1)}
}

// spread gives a chance, or a count, to each score of a span. Every entry has an exponent of its
// own, so a far tail is as accurate as the middle, whatever the shape.
type spread struct {
	low     int
	chances []wide.Float
}

func newSpread(scores span) spread { return spread{scores.low, make([]wide.Float, scores.size())} }

func certainly(score int) spread { return spread{score, []wide.Float{one}} }

func (s spread) span() span { return span{s.low, s.low + len(s.chances)} }

// cut returns the part of s that lies in scores, without a copy.
func (s spread) cut(scores span) spread {
	scores = scores.within(s.span())
	if scores.size() == 0 {
		return spread{low: scores.low}
	}
	return spread{scores.low, s.chances[scores.low-s.low : scores.high-s.low]}
}

func (s spread) shifted(by int) spread { return spread{s.low + by, s.chances} }

// add adds factor times other, as far as it lies in the span of s.
func (s spread) add(other spread, factor wide.Float) {
	if other = other.cut(s.span()); len(other.chances) > 0 {
		vector.WideAddScaled(s.chances[other.low-s.low:], other.chances, factor)
	}
}

var ones = slices.Repeat([]wide.Float{one}, 1024)

func (s spread) total() (sum wide.Float) {
	for part := range slices.Chunk(s.chances, len(ones)) {
		sum = sum.Add(vector.WideFold(part, ones))
	}
	return sum
}

// meets is the chance that a score of s and one of other add up to the given score.
func (s spread) meets(other spread, score int) wide.Float {
	s = s.cut(span{score - other.span().high + 1, score - other.low + 1})
	return vector.WideFold(s.chances, other.cut(span{score - s.span().high + 1, score - s.low + 1}).chances)
}

// sum is the score base + stride*terms, for independent base and terms.
type sum struct {
	base, terms spread
	stride      int
}

// sumOf lets the longer spread be the base where it can, since the kernels run along the base.
func sumOf(base, terms spread, stride int) sum {
	if stride == 1 && len(terms.chances) > len(base.chances) {
		base, terms = terms, base
	}
	return sum{base, terms, stride}
}

func (s sum) span() span { return s.base.span().plus(s.terms.span(), s.stride) }

// in returns the distribution of the sum over some scores. If ctx ends, it is left unfinished.
func (s sum) in(ctx context.Context, scores span) spread {
	result := newSpread(scores.within(s.span()))
	s.addTo(ctx, result)
	return result
}

func (s sum) addTo(ctx context.Context, result spread) {
	for i, chance := range s.terms.chances {
		if i%64 == 0 && ctx.Err() != nil {
			return
		}
		if chance.Fraction != 0 {
			result.add(s.base.shifted(s.stride*(s.terms.low+i)), chance)
		}
	}
}

// below is the chance that the sum is less than bar.
func (s sum) below(bar int) (chance wide.Float) {
	var tail wide.Float
	edge := s.base.low
	for i, term := range slices.Backward(s.terms.chances) {
		if next := bar - s.stride*(s.terms.low+i); next > edge {
			tail, edge = tail.Add(s.base.cut(span{edge, next}).total()), next
		}
		chance = chance.Add(term.Mul(tail))
	}
	return chance
}

// atLeast is the chance that the sum reaches bar.
func (s sum) atLeast(bar int) (chance wide.Float) {
	var tail wide.Float
	edge := s.base.span().high
	for i, term := range s.terms.chances {
		if next := bar - s.stride*(s.terms.low+i); next < edge {
			tail, edge = tail.Add(s.base.cut(span{next, edge}).total()), next
		}
		chance = chance.Add(term.Mul(tail))
	}
	return chance
}

// smeared returns the sum of s shifted by each of shifts. It doubles its way there, since a sliding
// sum would have to subtract.
func (s spread) smeared(shifts span) spread {
	count := shifts.size()
	if count <= 1 {
		return spread{s.low + shifts.low, s.chances[:count*len(s.chances)]}
	}
	half := s.smeared(span{shifts.low, shifts.low + count/2})
	result := newSpread(s.span().plus(shifts, 1))
	copy(result.chances, half.chances)
	result.add(half.shifted(count/2), one)
	if count%2 == 1 {
		result.add(s.shifted(shifts.high-1), one)
	}
	return result
}
