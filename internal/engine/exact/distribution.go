package exact

import (
	"context"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// halfOpenRange holds the whole numbers from low up to, but not including, high.
type halfOpenRange struct{ low, high int }

func (s halfOpenRange) size() int { return max(0, s.high-s.low) }

func (s halfOpenRange) within(other halfOpenRange) halfOpenRange {
	return halfOpenRange{max(s.low, other.low), min(s.high, other.high)}
}

// plus holds every sum of a member of s and stride times a member of other.
func (s halfOpenRange) plus(other halfOpenRange, stride int) halfOpenRange {
	return halfOpenRange{s.low + stride*other.low, s.high + stride*(other.high-1)}
}

// distribution gives a chance, or a count, to each score of a range. Every entry has an exponent of its
// own, so a far tail is as accurate as the middle, whatever the shape.
type distribution struct {
	low     int
	chances []wide.Float
}

func newDistribution(scores halfOpenRange) distribution {
	return distribution{scores.low, make([]wide.Float, scores.size())}
}

func certainly(score int) distribution { return distribution{score, []wide.Float{one}} }

func (s distribution) support() halfOpenRange { return halfOpenRange{s.low, s.low + len(s.chances)} }

// cut returns the part of s that lies in scores, without a copy.
func (s distribution) cut(scores halfOpenRange) distribution {
	scores = scores.within(s.support())
	if scores.size() == 0 {
		return distribution{low: scores.low}
	}
	return distribution{scores.low, s.chances[scores.low-s.low : scores.high-s.low]}
}

func (s distribution) shifted(by int) distribution { return distribution{s.low + by, s.chances} }

// add adds factor times other, as far as it lies in the support of s.
func (s distribution) add(other distribution, factor wide.Float) {
	other = other.cut(s.support())
	if len(other.chances) > 0 {
		vector.WideAddScaled(s.chances[other.low-s.low:], other.chances, factor)
	}
}

// ones lets the kernel for products add up a distribution, in chunks that stay in the cache.
var ones = slices.Repeat([]wide.Float{one}, 1024)

func (s distribution) total() (sum wide.Float) {
	for part := range slices.Chunk(s.chances, len(ones)) {
		sum = sum.Add(vector.WideFold(part, ones))
	}
	return sum
}

// chanceOfSum is the chance that a score of s and one of other add up to the given score.
func (s distribution) chanceOfSum(other distribution, score int) wide.Float {
	s = s.cut(halfOpenRange{score - other.support().high + 1, score - other.low + 1})
	return vector.WideFold(s.chances, other.cut(halfOpenRange{score - s.support().high + 1, score - s.low + 1}).chances)
}

// sum is the score base + stride*terms, for independent base and terms.
type sum struct {
	base, terms distribution
	stride      int
}

// sumOf lets the longer distribution be the base where it can, since the kernels run along the base.
func sumOf(base, terms distribution, stride int) sum {
	if stride == 1 && len(terms.chances) > len(base.chances) {
		base, terms = terms, base
	}
	return sum{base, terms, stride}
}

func (s sum) support() halfOpenRange { return s.base.support().plus(s.terms.support(), s.stride) }

// in returns the distribution of the sum over some scores. If ctx ends, it is left unfinished.
func (s sum) in(ctx context.Context, scores halfOpenRange) distribution {
	result := newDistribution(scores.within(s.support()))
	s.addTo(ctx, result)
	return result
}

func (s sum) addTo(ctx context.Context, result distribution) {
	const checkEvery = 64 // terms, since one may be quicker than the check
	for i, chance := range s.terms.chances {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		if chance.Fraction != 0 {
			result.add(s.base.shifted(s.stride*(s.terms.low+i)), chance)
		}
	}
}

// below is the chance that the sum is less than the threshold.
func (s sum) below(threshold int) (chance wide.Float) {
	var tail wide.Float
	edge := s.base.low
	for i, term := range slices.Backward(s.terms.chances) {
		if next := threshold - s.stride*(s.terms.low+i); next > edge {
			tail, edge = tail.Add(s.base.cut(halfOpenRange{edge, next}).total()), next
		}
		chance = chance.Add(term.Mul(tail))
	}
	return chance
}

// atLeast is the chance that the sum reaches the threshold.
func (s sum) atLeast(threshold int) (chance wide.Float) {
	var tail wide.Float
	edge := s.base.support().high
	for i, term := range s.terms.chances {
		if next := threshold - s.stride*(s.terms.low+i); next < edge {
			tail, edge = tail.Add(s.base.cut(halfOpenRange{next, edge}).total()), next
		}
		chance = chance.Add(term.Mul(tail))
	}
	return chance
}

// windowSums returns the sum of s shifted by each of shifts. It doubles its way there, since a sliding
// sum would have to subtract.
func (s distribution) windowSums(shifts halfOpenRange) distribution {
	count := shifts.size()
	if count <= 1 {
		return distribution{s.low + shifts.low, s.chances[:count*len(s.chances)]}
	}
	half := s.windowSums(halfOpenRange{shifts.low, shifts.low + count/2})
	result := newDistribution(s.support().plus(shifts, 1))
	copy(result.chances, half.chances)
	result.add(half.shifted(count/2), one)
	if count%2 == 1 {
		result.add(s.shifted(shifts.high-1), one)
	}
	return result
}
