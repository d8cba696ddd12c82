package fourier

import "math"

// run is a stretch of consecutive frequencies, counted in turns per period.
type run struct {
	first  int64
	length int
}

const (
	shortestRun = 8
	longestRun  = 64 // bounds the rounding that piles up in a recurrence
	// smallOpenness is a floor on 4p(1-p) for the blocks within smallArgument.
	smallOpenness = 0.977
	// settled is the tilt*weight from which a block votes yes for all purposes.
	settled = 50
)

// sieve finds the frequencies at which the crowd's characteristic function G may matter. It bounds
// |G| over a whole interval at once, and halves the interval while the bound is too weak. So it finds
// the returns of G on a lattice, or near one, just as it finds the main lobe.
type sieve struct {
	crowd *crowd
	// openness is 4p(1-p) under the tilt, for the classes from firstTilted on.
	openness    []float64
	firstTilted int
	// By octave, for the blocks below it: the sum of openness*weight^2, and as in powerSums.
	squares, scatter [octaves]float64

	spectrum *spectrum
	effort   effort
	damping  float64 // the -log |G|^2 from which a term is dropped
	// quiet is the work since a term was last kept, and cost that of the terms kept.
	quiet, cost, terms int
}

// tiltBy prepares for a spectrum of fair coins under a tilt. It returns what then stands in for the sum of
// squared weights in Hoeffding's inequality, by that of Kearns and Saul.
func (s *sieve) tiltBy(c *crowd, tilt float64) (squares float64) {
	cut := octaveWithin(smallArgument / tilt)
	squares = c.below[cut].even[0]
	s.open(c, cut, func(k class) (openness float64) {
		weight := float64(k.weight)
		odds := math.Exp(-tilt * weight)
		if tilt*weight < settled {
			squares += float64(k.count) * weight * (1 - odds) / (1 + odds) * 2 / tilt
		}
		return 4 * odds / ((1 + odds) * (1 + odds))
	})
	return squares
}

// open asks for the openness of each class above an octave. The others have at least smallOpenness.
func (s *sieve) open(c *crowd, cut int, opennessOf func(class) float64) {
	s.crowd, s.firstTilted, s.openness = c, c.end[cut], s.openness[:0]
	for o := 0; o <= cut; o++ {
		s.squares[o], s.scatter[o] = smallOpenness*c.below[o].even[0], 0.96*c.below[o].scatter
	}
	for o := cut + 1; o < octaves; o++ {
		s.squares[o], s.scatter[o] = s.squares[o-1], s.scatter[o-1]
		for _, k := range c.octave(o) {
			openness := opennessOf(k)
			s.openness = append(s.openness, openness)
			s.squares[o] += openness * float64(k.count) * float64(k.weight) * float64(k.weight)
			s.scatter[o] += scatterOf(k.count, openness)
		}
	}
}

// sift sets the spectrum's runs, and its reach: the first frequency that effort did not suffice to examine.
func (s *sieve) sift(sp *spectrum, e effort) {
	s.spectrum, s.effort, s.quiet, s.cost, s.terms = sp, e, 0, 0, 0
	s.damping = -2 * math.Log(e.negligible/10) // leaving one block out gains at most a factor of 10
	sp.runs, sp.reach = sp.runs[:0], 0
	for s.scan(sp.reach, max(sp.reach, shortestRun)) && !sp.isComplete() {
	}
}

// scan examines count frequencies, a power of two, and reports whether effort is left.
func (s *sieve) scan(first, count int64) bool {
	last := min(first+count-1, s.spectrum.period()/2)
	switch {
	case first > last:
	case first > 0 && s.isNegligible(first, last):
	case count > shortestRun:
		return s.scan(first, count/2) && s.scan(first+count/2, count/2)
	default:
		s.keep(first, int(last-first+1))
	}
	s.spectrum.reach = first + count
	size := len(s.crowd.classes)
	return s.quiet < s.effort.patience+size/4 && s.cost < s.effort.termWork+256*size && s.terms < s.effort.terms
}

func (s *sieve) keep(first int64, length int) {
	sp := s.spectrum
	direct := len(s.crowd.classes) - s.crowd.end[sp.cutAt(first+int64(length))]
	s.quiet, s.terms, s.cost = 0, s.terms+length, s.cost+length*direct
	if n := len(sp.runs) - 1; n >= 0 && sp.runs[n].first+int64(sp.runs[n].length) == first && sp.runs[n].length+length <= longestRun {
		sp.runs[n].length += length
		return
	}
	sp.runs = append(sp.runs, run{first, length})
}

// isNegligible bounds |G|^2, the product of 1 - openness * sin^2(frequency*weight/2), over an interval.
func (s *sieve) isNegligible(first, last int64) bool {
	c, sp := s.crowd, s.spectrum
	s.quiet += 8
	// Up to half a radian, sin^2 is at least 0.9 of its argument squared.
	small, lowest := octaveWithin(1/sp.frequency(last)), sp.frequency(first)
	lacking := s.damping - 0.9*s.squares[small]*lowest*lowest/4
	if lacking <= 0 {
		return true
	}
	// A heavier block passes through a whole turn within the interval.
	end := c.end[min(max(sp.periodBits-octaveOf(last-first), small), octaves-1)]
	product, enough := 1.0, math.Exp(-lacking)
	for i := c.end[small]; i < end; i++ {
		k := c.classes[i]
		from, to := sp.phase(first, k.weight), sp.phase(last, k.weight)
		if to < from {
			continue
		}
		turns := float64(int64(min(from, -to)>>1)) * 0x1p-63
		sine, openness := turns*(3-4*turns*turns), smallOpenness // at most sin(pi*turns)
		if i >= s.firstTilted {
			openness = min(s.openness[i-s.firstTilted], 0.99)
		}
		factor := 1 - openness*sine*sine
		if k.count > 1 {
			factor = raised(factor, min(k.count, 1<<20))
		}
		if product *= factor; product < enough {
			s.quiet += i - c.end[small]
			return true
		}
	}
	s.quiet += end - c.end[small]
	return false
}

func raised[T float64 | complex128](base T, exponent int64) T {
	result := T(1)
	for ; exponent > 1; exponent >>= 1 {
		if exponent&1 == 1 {
			result *= base
		}
		base *= base
	}
	return result * base
}

// meanSquare is the mean of |G|^2 in the octave above a frequency, were the phases of the blocks that
// are heavy enough to have turned independent and uniform.
func (s *sieve) meanSquare(frequency float64) float64 {
	small, turned := octaveWithin(1/frequency), octaveWithin(4/frequency)
	// The blocks in between damp at least as the weakest of them would.
	between := 0.04 * (s.scatter[turned] - s.scatter[small])
	return math.Exp(-0.9*s.squares[small]*frequency*frequency/4 + between + s.scatter[octaves-1] - s.scatter[turned])
}
