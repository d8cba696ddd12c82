package fourier

import (
	"math"
	"math/cmplx"
	"slices"
)

// This file has the smooth part's generating function for blocks that are no fair coins. Their law is not
// symmetric, so the lower tail is taken as the upper tail of the flipped part, in which yes and no trade places.

// damping says how far some blocks lower |G| at frequencies where their phases are as good as random.
type damping struct {
	// logMeanSquare is the logarithm of the mean of |G|^2, and logAtom that of the chance of their likeliest sum.
	logMeanSquare, logAtom float64
}

func dampingOf(v vote, count int64) damping {
	_, voteVariance := v.pairVariances()
	d := damping{logMeanSquare: logMeanSquareOf(count, voteVariance), logAtom: math.Log(slices.Max(v.chance[:]))}
	if count > 1 {
		d.logAtom = min(d.logMeanSquare/2, d.logMeanSquare+logPeak) // no chance exceeds the root of the sum of the squares
	}
	return d
}

// cumulantSums describe a set of blocks that have laws.
type cumulantSums struct {
	// cumulant[j] is the coefficient of x^j in log G.
	cumulant [cumulantOrder + 1]float64
	damping
}

func (p *cumulantSums) add(classes []class) {
	var sums [cumulantOrder + 1]float64
	for _, k := range classes {
		weight, power := float64(k.weight), float64(k.count)
		for j := 1; j <= cumulantOrder; j++ {
			power *= weight
			sums[j] += power * k.law.cumulant[j]
		}
		d := k.law.damping
		if k.count > 1 {
			d = dampingOf(k.law.vote, k.count)
		}
		p.logMeanSquare, p.logAtom = p.logMeanSquare+d.logMeanSquare, p.logAtom+d.logAtom
	}
	for j, sum := range sums {
		p.cumulant[j] += sum
	}
}

// centralAt returns log G(x) less its linear part.
func (p *cumulantSums) centralAt(x complex128, flipped bool) (sum complex128) {
	if flipped {
		x = -x
	}
	for j := cumulantOrder; j >= 2; j-- {
		sum = sum*x + complex(p.cumulant[j], 0)
	}
	return sum * x * x
}

// lopsided is the chance of yes or no below which a member's vote may lead far from what the block does.
const lopsided = 1e-3

// loadLaws completes load.
func (c *smoothPart) loadLaws() {
	for o := 1; o < octaves; o++ {
		c.cumulants[o] = c.cumulants[o-1]
		c.cumulants[o].add(c.octave(o))
	}
	c.logEnd = [2]float64{}
	for _, k := range c.classes {
		for side := range c.logEnd {
			c.logEnd[side] += float64(k.count) * k.law.logEnd[side]
		}
		if min(k.law.chance[votesNo], k.law.chance[votesYes]) < lopsided {
			c.overhang = max(c.overhang, k.weight)
			for side, v := range [...]vote{k.law.vote, k.law.facing(true)} {
				c.tops[side] -= k.count * (k.weight - v.score(v.best(), k.weight))
			}
		}
	}
	c.centre()
}

// centre sets the mean and the deviation from the cumulants.
func (c *smoothPart) centre() {
	all := &c.cumulants[octaves-1]
	c.doubledMean = min(max(int64(2*all.cumulant[1]), 2*(c.weight-c.tops[1])+1), 2*c.tops[0]-1)
	c.deviation = math.Sqrt(2 * all.cumulant[2])
}

// smallMean is the mean score of the blocks up to an octave.
func (c *smoothPart) smallMean(cut int, flipped bool) float64 {
	if flipped {
		return float64(c.below[cut].weight) - c.cumulants[cut].cumulant[1]
	}
	return c.cumulants[cut].cumulant[1]
}

// tiltedScore describes the score less a centre under a tilt.
type tiltedScore struct {
	// logScale is log E e^(tilt (score - centre)).
	logScale, mean, variance float64
}

// under takes a tilt of either sign.
func (c *smoothPart) under(tilt float64, centre int64, flipped bool) (t tiltedScore) {
	if tilt < 0 {
		t = c.under(-tilt, c.weight-centre, !flipped)
		return tiltedScore{t.logScale, -t.mean, t.variance}
	}
	cut, lead := octaveWithin(smallArgument/tilt), -centre
	for _, k := range c.classes[c.end[cut]:] {
		v := k.law.facing(flipped)
		under, sum := v.tilted(tilt, k.weight)
		count, best := float64(k.count), v.score(v.best(), k.weight)
		lead += k.count * best
		for choice, chance := range under.chance {
			t.mean -= count * chance * float64(best-v.score(choice, k.weight))
		}
		t.logScale, t.variance = t.logScale+count*math.Log(sum), t.variance+count*under.variance()*float64(k.weight)*float64(k.weight)
	}
	linear, power, signed := float64(lead)+c.smallMean(cut, flipped), 1.0, tilt
	if flipped {
		signed = -tilt
	}
	t.logScale, t.mean = t.logScale+tilt*linear, t.mean+linear
	for j := 2; j <= cumulantOrder; j++ {
		term, order := c.cumulants[cut].cumulant[j]*power, float64(j)
		t.logScale, t.mean, t.variance = t.logScale+term*tilt*tilt, t.mean+order*term*tilt, t.variance+order*(order-1)*term
		power *= signed
	}
	return t
}

// placeByLaws is place for blocks that have laws.
func (sp *spectrum) placeByLaws(c *smoothPart, s *sieve) {
	least := c.leastTilt()
	low, high, next := least, math.Inf(1), least
	for range mostNewtonSteps {
		t := c.under(next, sp.centre, sp.flipped)
		sp.tilt, sp.deviation, sp.logScale = next, math.Sqrt(t.variance), t.logScale
		shortfall := -0.5 - t.mean
		if math.Abs(shortfall) <= sp.deviation/10 || shortfall < 0 && next == least {
			break
		}
		if shortfall > 0 {
			low = next
		} else {
			high = next
		}
		// Where Newton's step leaves the bracket or grows too fast, bisect on a log scale.
		next += shortfall / t.variance
		if ceiling := min(high, 64*low); !(low < next && next < ceiling) {
			next = math.Sqrt(low * ceiling)
		}
	}
	sp.cover(sp.chernoffExtent(c), c.heaviest.weight, c.weight)
	s.tiltLaws(c, sp)
}

// chernoffExtent returns a distance that the score hardly ever strays from the centre under the tilt.
func (sp *spectrum) chernoffExtent(c *smoothPart) (extent float64) {
	for _, side := range [...]float64{-1, 1} {
		best := math.Inf(1)
		// Any nudge gives a bound. For a normal law the best is sqrt(2*logCutoff) = 8 over the deviation;
		// heavy blocks call for less, down to the reciprocal of the largest weight.
		for nudge := min(8/sp.deviation, logCutoff); nudge > 0x1p-70; nudge /= 2 {
			distance := (c.under(sp.tilt+side*nudge, sp.centre, sp.flipped).logScale - sp.logScale + logCutoff) / nudge
			if distance > best {
				break
			}
			best = distance
		}
		extent = max(extent, best)
	}
	return max(extent, nearby*sp.deviation)
}

// phasor yields size * e^(-i*frequency*amount) for each frequency of a run, by one rotation each.
type phasor struct{ value, rotation complex128 }

func (sp *spectrum) phasor(first, amount int64, size float64) phasor {
	switch {
	case size == 0:
		return phasor{}
	case first == 0:
		return phasor{complex(size, 0), turn(sp.phase(1, amount))}
	}
	return phasor{scaled(turn(sp.phase(first, amount)), size), turn(sp.phase(1, amount))}
}

func (w *phasor) next() (value complex128) {
	value, w.value = w.value, w.value*w.rotation
	return value
}

// factor yields a block's factor of G, over e^(x weight), along a run.
type factor struct {
	yes            float64
	no, abstention phasor
}

// factor takes the chances under the tilt.
func (sp *spectrum) factor(first, weight int64, v vote) factor {
	return factor{
		v.chance[votesYes], sp.phasor(first, weight, v.chance[votesNo]),
		sp.phasor(first, weight-v.score(abstains, weight), v.chance[abstains]),
	}
}

func (f *factor) next() complex128 { return complex(f.yes, 0) + f.no.next() + f.abstention.next() }

// characteristicByLaws is characteristic for blocks that have laws.
func (sp *spectrum) characteristicByLaws(c *smoothPart, r run, into []complex128) {
	cut := sp.cutAt(r.first + int64(r.length))
	small, mean, lead := &c.cumulants[cut], c.smallMean(cut, sp.flipped), c.weight-c.below[cut].weight-sp.centre
	untilted := small.centralAt(sp.x(0), sp.flipped)
	for i := range into {
		k := r.first + int64(i)
		into[i] = cmplx.Exp(small.centralAt(sp.x(k), sp.flipped) - untilted + complex(0, radians(sp.phase(k, lead))+sp.frequency(k)*mean))
	}
	for _, k := range c.classes[c.end[cut]:] {
		under, _ := k.law.facing(sp.flipped).tilted(sp.tilt, k.weight)
		f := sp.factor(r.first, k.weight, under)
		if k.count == 1 && under.chance[abstains] == 0 {
			// The commonest case keeps its one phasor in registers.
			no, rotation := f.no.value, f.no.rotation
			for i := range into {
				into[i] *= complex(f.yes+real(no), imag(no))
				no *= rotation
			}
			continue
		}
		for i := range into {
			value := f.next()
			if k.count > 1 {
				value = raised(value, k.count)
			}
			into[i] *= value
		}
	}
}

// departure is a block under a spectrum's tilt, before and after some of its weight has left to vote yes.
type departure struct {
	before, after vote
	// growth is what the departure multiplies G by at the frequency 0.
	growth float64
}

func (sp *spectrum) departure(v vote, block, leaving int64) departure {
	before, sumBefore := v.tilted(sp.tilt, block)
	after, sumAfter := v.tilted(sp.tilt, block-leaving)
	// The cap keeps the growth finite. Its rounding error swamps any result long before.
	gained := min(sp.tilt*float64(leaving-v.score(v.best(), leaving)), 200)
	return departure{before, after, sumAfter / sumBefore * math.Exp(gained)}
}

// memberByLaw is member for a block that has a law. It returns the chance to be critical at each choice,
// to be multiplied by the departure's growth.
func (sp *spectrum) memberByLaw(terms []complex128, d departure, block, carried int64) (critical [choices]float64, rounding float64) {
	opening := gap(0, sp.phase(1, carried))
	for _, r := range sp.runs {
		own, rest := sp.factor(r.first, block, d.before), sp.factor(r.first, block-carried, d.after)
		open := gap(sp.tilt*float64(carried), sp.phase(r.first, carried))
		for _, term := range terms[:r.length] {
			divisor := own.next()
			inverse := 1 / norm(divisor)
			part := scaled(term*open*cmplx.Conj(divisor), inverse)
			critical[votesYes] += real(part) * rest.yes
			critical[abstains] += real(part * rest.abstention.next())
			critical[votesNo] += real(part * rest.no.next())
			rounding += math.Sqrt(norm(part) * inverse)
			open += opening * (1 - open)
		}
		terms = terms[r.length:]
	}
	return critical, rounding * divisionRounding
}
