package fourier

import "math"

// run is a stretch of consecutive frequencies, counted in turns per period.
type run struct {
	first  int64
	length int
}

const (
	shortestRun = 8  // to examine fewer frequencies costs about as much as to keep them
	longestRun  = 64 // bounds the rounding that piles up in a recurrence
	// leastVoteVariance is a floor on 4p(1-p) for the blocks within smallArgument: 1/cosh^2(0.3/2) = 0.9778.
	leastVoteVariance = 0.977
	// settled is the tilt*weight from which a block votes yes for all purposes: e^-50 is 2e-22.
	settled = 50
	// sineFloor is a floor on (sin(a)/a)^2 up to half a radian, where it is 0.919.
	sineFloor = 0.9
)

// sieve finds the frequencies at which the smooth part's characteristic function G may matter. It bounds
// |G| over a whole interval at once, and halves the interval while the bound is too weak. So it finds
// the returns of G on a lattice, or near one, just as it finds the main lobe.
type sieve struct {
	smooth *smoothPart
	// voteVariance is 4p(1-p) under the tilt, for the classes from firstTilted on.
	voteVariance []float64
	firstTilted  int
	// By octave, for the blocks below it: the sum of voteVariance*weight^2, and as in powerSums.
	squares, logMeanSquare [octaves]float64
	// logAtom is as in damping.
	logAtom [octaves]float64
	// For blocks that have laws, pairVariances stands for voteVariance.
	pairVariances [][len(pairs)]float64
	// stretch is a block's weight over the least distance between two of its scores.
	stretch float64

	spectrum *spectrum
	effort   effort
	damping  float64 // the -log |G|^2 from which a term is dropped
	// idleWork is the work since a term was last kept, and cost that of the terms kept.
	idleWork, cost, terms int
}

// tiltBy prepares for a spectrum of fair coins under a tilt. It returns what then stands in for the sum of
// squared weights in Hoeffding's inequality, by that of Kearns and Saul.
func (s *sieve) tiltBy(c *smoothPart, tilt float64) (squares float64) {
	cut := octaveWithin(smallArgument / tilt)
	squares = c.below[cut].even[0]
	s.smooth, s.firstTilted, s.voteVariance, s.stretch = c, c.end[cut], s.voteVariance[:0], 1
	for o := 0; o <= cut; o++ {
		// At that floor a block damps by log(1 - 0.977/2) / log(1/2) = 0.967 of what a fair coin does.
		s.squares[o], s.logMeanSquare[o] = leastVoteVariance*c.below[o].even[0], 0.96*c.below[o].logMeanSquare
		s.logAtom[o] = s.logMeanSquare[o] + float64(c.below[o].repeated)*logPeak
	}
	for o := cut + 1; o < octaves; o++ {
		s.squares[o], s.logMeanSquare[o], s.logAtom[o] = s.squares[o-1], s.logMeanSquare[o-1], s.logAtom[o-1]
		for _, k := range c.octave(o) {
			weight := float64(k.weight)
			odds := math.Exp(-tilt * weight)
			if tilt*weight < settled {
				squares += float64(k.count) * weight * (1 - odds) / (1 + odds) * 2 / tilt
			}
			voteVariance := 4 * odds / ((1 + odds) * (1 + odds))
			s.voteVariance = append(s.voteVariance, voteVariance)
			s.squares[o] += voteVariance * float64(k.count) * float64(k.weight) * float64(k.weight)
			// The chance that all vote yes is at least e^(-odds*count), and is the likeliest under a strong tilt.
			logMeanSquare := logMeanSquareOf(k.count, voteVariance)
			s.logMeanSquare[o], s.logAtom[o] = s.logMeanSquare[o]+logMeanSquare, s.logAtom[o]+min(max(logMeanSquare+logPeak*min(float64(k.count-1), 1), -odds*float64(k.count)), logMeanSquare/2)
		}
	}
	return squares
}

// tiltLaws is tiltBy for blocks that have laws.
func (s *sieve) tiltLaws(c *smoothPart, sp *spectrum) {
	cut := sp.cutAt(0)
	s.smooth, s.firstTilted, s.pairVariances, s.stretch = c, c.end[cut], s.pairVariances[:0], 1
	if v := c.heaviest.law.scoring; 0 < v.middle && v.middle < v.gain {
		s.stretch = float64(v.gain) / float64(min(v.middle, v.gain-v.middle))
	}
	for o := 1; o < octaves; o++ {
		s.squares[o], s.logMeanSquare[o], s.logAtom[o] = s.squares[o-1], s.logMeanSquare[o-1], s.logAtom[o-1]
		if o <= cut {
			upTo, before, kept := &c.cumulants[o], &c.cumulants[o-1], keptUnder(sp.tilt, 1<<o)
			s.squares[o] += kept * 8 * (upTo.cumulant[2] - before.cumulant[2])
			s.logMeanSquare[o] += kept * (upTo.logMeanSquare - before.logMeanSquare)
			s.logAtom[o] += kept * (upTo.logAtom - before.logAtom)
			continue
		}
		for _, k := range c.octave(o) {
			under, _ := k.law.facing(sp.flipped).tilted(sp.tilt, k.weight)
			under = under.facing(sp.flipped)
			variances, _ := under.pairVariances()
			d := dampingOf(under, k.count)
			s.pairVariances = append(s.pairVariances, variances)
			s.squares[o] += 4 * under.variance() * float64(k.count) * float64(k.weight) * float64(k.weight)
			s.logMeanSquare[o], s.logAtom[o] = s.logMeanSquare[o]+d.logMeanSquare, s.logAtom[o]+d.logAtom
		}
	}
}

// keptUnder is a floor on the part of a product of two chances that a small tilt leaves: each keeps e^(-tilt*weight).
func keptUnder(tilt float64, weight int64) float64 { return 1 - 2*tilt*float64(weight) }

// sift sets the spectrum's runs, and its reach: the first frequency that effort did not suffice to examine.
func (s *sieve) sift(sp *spectrum, e effort) {
	s.spectrum, s.effort, s.idleWork, s.cost, s.terms = sp, e, 0, 0, 0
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
	size := len(s.smooth.classes)
	// The allowances grow with the classes, so that a large game can afford its main lobe.
	return s.idleWork < s.effort.searchWork+size/4 && s.cost < s.effort.termWork+256*size && s.terms < s.effort.terms
}

func (s *sieve) keep(first int64, length int) {
	sp := s.spectrum
	direct := len(s.smooth.classes) - s.smooth.end[sp.cutAt(first+int64(length))]
	s.idleWork, s.terms, s.cost = 0, s.terms+length, s.cost+length*direct
	if n := len(sp.runs) - 1; n >= 0 && sp.runs[n].first+int64(sp.runs[n].length) == first && sp.runs[n].length+length <= longestRun {
		sp.runs[n].length += length
		return
	}
	sp.runs = append(sp.runs, run{first, length})
}

// isNegligible bounds |G|^2, the product of 1 - voteVariance * sin^2(frequency*weight/2), over an interval.
func (s *sieve) isNegligible(first, last int64) bool {
	c, sp := s.smooth, s.spectrum
	s.idleWork += 8 // the work outside the loop
	// The small blocks have turned by at most half a radian, and 1 - z is at most e^-z.
	small, lowest := octaveWithin(1/sp.frequency(last)), sp.frequency(first)
	lacking := s.damping - sineFloor*s.squares[small]*lowest*lowest/4
	if lacking <= 0 {
		return true
	}
	// A heavier block passes through a whole turn within the interval.
	end := c.end[min(max(sp.periodBits-octaveOf(last-first), small), octaves-1)]
	product, enough := 1.0, math.Exp(-lacking)
	for i := c.end[small]; i < end; i++ {
		k := c.classes[i]
		var factor float64
		// The caps keep a factor of |G| above 1/10, which sift relies on.
		if c.isFair {
			sine, voteVariance := sp.leastSine(first, last, k.weight), leastVoteVariance
			if i >= s.firstTilted {
				voteVariance = min(s.voteVariance[i-s.firstTilted], 0.99)
			}
			factor = 1 - voteVariance*sine*sine
		} else {
			factor = max(s.squaredFactor(i, first, last), 0.01)
		}
		if k.count > 1 {
			factor = raised(factor, min(k.count, 1<<20))
		}
		product *= factor
		if product < enough {
			s.idleWork += (i - c.end[small]) * c.workPerFactor()
			return true
		}
	}
	s.idleWork += (end - c.end[small]) * c.workPerFactor()
	return false
}

// leastSine is a floor on |sin(frequency*distance/2)| over an interval that spans less than a turn.
func (sp *spectrum) leastSine(first, last, distance int64) float64 {
	from, to := sp.phase(first, distance), sp.phase(last, distance)
	if to < from {
		return 0
	}
	turns := float64(int64(min(from, -to)>>1)) * 0x1p-63
	return turns * (3 - 4*turns*turns) // at most sin(pi*turns)
}

// squaredFactor bounds that of a block of the class at an index, which has a law, over an interval.
func (s *sieve) squaredFactor(index int, first, last int64) float64 {
	k := s.smooth.classes[index]
	variances, _ := k.law.pairVariances()
	kept, middle, lost := keptUnder(s.spectrum.tilt, k.weight), k.law.score(abstains, k.weight), 0.0
	if index >= s.firstTilted {
		variances, kept = s.pairVariances[index-s.firstTilted], 1
	}
	for i, distance := range [len(pairs)]int64{k.weight, middle, k.weight - middle} {
		if variances[i] > 0 {
			sine := s.spectrum.leastSine(first, last, distance)
			lost += variances[i] * sine * sine
		}
	}
	return 1 - kept*lost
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
func (s *sieve) meanSquare(frequency float64) float64 { return math.Exp(s.logMeanSquareAt(frequency)) }

func (s *sieve) logMeanSquareAt(frequency float64) float64 {
	small, turned := octaveWithin(1/frequency), octaveWithin(4/frequency)
	// A block in between has a frequency*weight of at least 1/2. There it takes sin^2(1/4) = 0.06 from
	// log |G|^2, which is 0.09 of the log 2 that it takes at a random phase. Under half of that is credited.
	const weakestShare = 0.04
	between := weakestShare * (s.logMeanSquare[turned] - s.logMeanSquare[small]) / (s.stretch * s.stretch)
	turned = octaveWithin(4 * s.stretch / frequency)
	return -sineFloor*s.squares[small]*frequency*frequency/4 + between + s.logMeanSquare[octaves-1] - s.logMeanSquare[turned]
}

// followed is meanSquare and atom for blocks that are made of a few tiers. However many their weights, the
// blocks have about as few sums as the voters would have by themselves.
func (s *sieve) followed(frequency float64, tiers *[octaves]damping) (square, atom float64) {
	small, turned := octaveWithin(1/frequency), octaveWithin(4*s.stretch*float64(s.smooth.step)/frequency)
	unturned := -sineFloor * s.squares[small] * frequency * frequency / 8
	return math.Exp(2*unturned + tiers[turned].logMeanSquare), math.Exp(unturned + tiers[turned].logAtom)
}

// atom is the part of |G| above a frequency that does not average out: that of the likeliest sum of the blocks
// that have turned. It may well lie at the threshold, as when all abstain or each tier splits evenly.
func (s *sieve) atom(frequency float64) float64 {
	small, turned := octaveWithin(1/frequency), octaveWithin(4*s.stretch/frequency)
	return math.Exp(-sineFloor*s.squares[small]*frequency*frequency/8 + s.logAtom[octaves-1] - s.logAtom[turned])
}
