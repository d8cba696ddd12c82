package fourier

import (
	"math"
	"slices"
)

// errorModel estimates the error of a spectrum's sum for a window of any width, on the scale of its terms.
//
// A term of size g at the frequency f adds at most g * min(width, pi/f) to the sum, so errors are kept
// by octave of frequency.
type errorModel struct {
	// The sums of the sizes of the terms kept, and of their squares, by octave.
	sizes, squares [octaves + 1]float64
	bands          []band
	combs          []comb
	// rates holds slack/width at each power of two, once asked for.
	rates [narrowest + octaves + 2]float64
}

type band struct {
	widest float64
	// Errors that may add up, and the variance of those that have random signs.
	linear, variance float64
}

// comb is the error from a lattice whose returns were not reached. The sums then lie in teeth, one for each step.
// A window of whole steps holds as many teeth wherever it starts, so only the rest of its width counts.
type comb struct {
	step float64
	// tooth is the error of one tooth too many, rate that for each unit of a rest narrower than a tooth,
	// and slope the relative change of the teeth per unit.
	tooth, rate, slope float64
}

// rest is how far a width is from whole steps. Neither the width nor the step is exact beyond 52 bits.
func (c comb) rest(width float64) float64 {
	return math.Abs(width-c.step*math.RoundToEven(width/c.step)) + width*0x1p-51
}

func (c comb) slack(width, rest float64) float64 {
	return min(c.tooth, c.rate*rest+c.tooth*c.slope*width)
}

const (
	// No weight is as small as 2^-narrowest units, since weights have at most 80 digits.
	narrowest = 300
	// deviations turns the variance of unseen terms into an error. The variance itself errs on the high side.
	deviations = 4
)

// resolution describes the detail of the weights that the solver does not see: lost bits and fine lattices.
type resolution struct {
	// roundoff bounds the rounding in any sum of weights, in units, and lostBits is how many bits were rounded off.
	roundoff int64
	lostBits uint
	lattices []lattice
	// tiers is set where many voters are equal. It holds their damping, by octave for the voters above it.
	tiers *[octaves]damping
	// hasFollowers says that blocks may hold several voters.
	hasFollowers bool
	// isSampled says that the forest is one of many, over which errors of random sign average out.
	isSampled bool
	// allowsForTies says that the caller allows for a likely sum at the threshold.
	allowsForTies bool
}

// noteTiers takes the voters' own weights, each unit of which scores gain.
func (g *resolution) noteTiers(weights []int64, gain int64, voteVariance float64) {
	tiers := tiersAmong(weights, voteVariance)
	if tiers == nil {
		return
	}
	g.tiers = new([octaves]damping)
	for _, k := range tiers {
		logMeanSquare := logMeanSquareOf(k.count, voteVariance)
		for o := range octaveOf(k.weight * gain) {
			g.tiers[o].logMeanSquare += logMeanSquare
			g.tiers[o].logAtom += min(logMeanSquare+logPeak*min(float64(k.count-1), 1), logMeanSquare/2)
		}
	}
}

func (m *errorModel) addTerm(k int64, size float64) {
	m.sizes[octaveOf(k)] += size
	m.squares[octaveOf(k)] += size * size
}

// complete turns the sizes of the terms into errors, and adds those of the terms left out.
func (m *errorModel) complete(sp *spectrum, s *sieve, g *resolution) {
	m.bands, m.combs = m.bands[:0], m.combs[:0]
	clear(m.rates[:])
	// The first part allows for the series and recurrences; each block, and each unit of the exponent, adds
	// about ten roundings.
	rounding := 1e-11 + 2e-15*(float64(s.smooth.blocks)+math.Abs(sp.logScale))
	reached, period := octaveOf(sp.reach-1), float64(sp.period())
	// logExcess is the logarithm of the mean of |G|^2 that was last seen over that at random phases, where a lattice goes on.
	density, logExcess := 0.0, math.Inf(-1)
	for o, size := range m.sizes[:min(reached, sp.periodBits)+1] {
		lowest := math.Ldexp(math.Pi/period, o)
		share := rounding + float64(g.roundoff)*(sp.tilt+2*lowest)
		// If the last three octaves examined hold eight times the squares that random phases would give, a
		// lattice goes on beyond them. Its further terms are taken as four times those seen.
		if byChance := math.Ldexp(4*s.meanSquare(lowest)/(period*period), o-1); !sp.isComplete() && o >= reached-2 && m.squares[o] > 8*byChance {
			share += 4
			logExcess = max(logExcess, math.Log(math.Ldexp(m.squares[o]*period*period/4, 1-o))-s.logMeanSquareAt(lowest))
		}
		if size > 0 {
			m.add(sp, lowest, size*share, 0)
		}
		density += size
	}
	// A term is 2G/period. Neighbouring terms move together over a lobe of |G|^2, which for a normal law
	// holds period / (2 sqrt(pi) deviation) of them; 2 sqrt(pi) is about 3.5.
	perTerm := 4 / period / (3.5 * max(sp.deviation, 0.5))
	// A single sum errs by about its own chance, over however many octaves it lasts. So it is charged only
	// to its last three, which hold seven eighths of its frequencies.
	var lasting [3]float64
	kept := len(m.bands)
	for o := sp.periodBits + int(g.lostBits); o >= 1; o-- {
		lowest := math.Ldexp(math.Pi/period, o)
		square, atom := s.meanSquare(lowest), s.atom(lowest)
		if g.allowsForTies {
			atom = 0
		}
		if o < reached || sp.isComplete() && o <= sp.periodBits {
			square, atom = min(square, s.effort.negligible*s.effort.negligible), min(atom, s.effort.negligible)
			if s.smooth.isFair {
				atom = 0 // the terms dropped lie on the flanks of the lobes, and change sign
			}
		} else {
			square, atom = g.floored(s, lowest, square, atom)
			if !math.IsInf(logExcess, -1) {
				// The sums are as few as that mean says, as where each weight is a sum of the same few amounts.
				// With four such amounts the likeliest sum has four times its chance.
				seen := math.Exp(min(logExcess+s.logMeanSquareAt(lowest), 0))
				square, atom = max(square, seen), max(atom, 4*seen)
			}
			above := &lasting[o%len(lasting)]
			atom, *above = max(atom-*above, 0), max(atom, *above)
		}
		if square > 1e-200 { // anything less is no error to speak of, and might underflow
			m.add(sp, lowest, math.Ldexp(atom/period, o), math.Ldexp(square*perTerm, o-1))
		}
	}
	slices.Reverse(m.bands[kept:])
	for _, l := range g.lattices {
		// The sum takes care of a lattice on which the whole smooth part is counted.
		if step := l.step / float64(s.smooth.step); !sp.isComplete() && !(l.isWhole && s.smooth.step%int64(l.step) == 0) {
			m.addComb(sp, step, l.strengths, density)
		}
	}
	clear(m.sizes[:])
	clear(m.squares[:])
}

// floored raises the mean square and the atom of the blocks to those of the tiers that they are made of.
func (g *resolution) floored(s *sieve, frequency, square, atom float64) (float64, float64) {
	if g.tiers == nil || !g.hasFollowers {
		return square, atom
	}
	tierSquare, tierAtom := s.followed(frequency, g.tiers)
	if g.isSampled {
		tierSquare, tierAtom = 0, tierAtom*sampleLeniency
	}
	return max(square, tierSquare), max(atom, tierAtom)
}

// addComb allows for the returns beyond the reach. Each repeats the main lobe, whose terms add up to density, at its own strength.
func (m *errorModel) addComb(sp *spectrum, step float64, strengths []float64, density float64) {
	c, reached := comb{step: step, slope: sp.tilt + nearby/sp.deviation}, sp.frequency(sp.reach)*step/(2*math.Pi)
	for o, strength := range strengths {
		// This octave holds the returns from first up to twice that.
		if first := math.Ldexp(1, o); 2*first-1 > reached {
			c.tooth, c.rate = max(c.tooth, 2*density*strength*min(step/first, 4+4/sp.tilt)), c.rate+4*density*strength*first
		}
	}
	if c.rate > 0 {
		m.combs = append(m.combs, c)
	}
}

func (m *errorModel) add(sp *spectrum, frequency, linear, variance float64) {
	// Under a tilt a window counts for no more than about 2/tilt, however wide it is.
	m.bands = append(m.bands, band{min(math.Pi/frequency, 2+2/sp.tilt), linear, variance})
}

// slack returns the error for a window.
func (m *errorModel) slack(width float64) float64 {
	sum := m.bandSlack(width)
	for _, c := range m.combs {
		sum += c.slack(width, c.rest(width))
	}
	return sum
}

// worstSlack is slack for a window that may end anywhere within a step of a lattice.
func (m *errorModel) worstSlack(width float64) float64 {
	sum := m.bandSlack(width)
	for _, c := range m.combs {
		sum += c.slack(width, width)
	}
	return sum
}

// bandSlack grows no faster than the width, so one rate serves an octave.
func (m *errorModel) bandSlack(width float64) float64 {
	_, exponent := math.Frexp(width)
	rate := &m.rates[max(exponent+narrowest, 0)]
	if *rate == 0 {
		floor := math.Ldexp(0.5, exponent)
		var variance float64
		for _, b := range m.bands {
			part := min(1, b.widest/floor)
			*rate, variance = *rate+b.linear*part, variance+b.variance*part*part
		}
		*rate += deviations * math.Sqrt(variance)
	}
	return *rate * width
}
