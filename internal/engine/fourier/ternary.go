package fourier

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ternaryVote lists the three choices of a block that may abstain, from the best for a score to the worst.
type ternaryVote struct {
	// drop is how far each unit of weight then falls short of the best.
	drop   [3]int64
	chance [3]float64
}

// tilted returns the choices' chances for a block under a tilt, and what they were divided by.
func (b *ternaryVote) tilted(tilt float64, weight int64) (chance [3]float64, sum float64) {
	for i := range chance {
		chance[i] = b.chance[i]
		if b.drop[i] > 0 {
			chance[i] *= math.Exp(-tilt * float64(b.drop[i]*weight))
		}
		sum += chance[i]
	}
	return [...]float64{chance[0] / sum, chance[1] / sum, chance[2] / sum}, sum
}

// phasor yields size * e^(-i*frequency*amount) for each frequency of a run, by one rotation each.
type phasor struct{ value, rotation complex128 }

// phasors returns those of a block that abstains and of one that makes the worst choice.
func (b *ternaryVote) phasors(sp *spectrum, first, weight int64, size [3]float64) (phasors [2]phasor) {
	for i := range phasors {
		amount := b.drop[i+1] * weight
		phasors[i] = phasor{scaled(turn(sp.phase(first, amount)), size[i+1]), turn(sp.phase(1, amount))}
	}
	return phasors
}

func (w *phasor) next() (value complex128) {
	value, w.value = w.value, w.value*w.rotation
	return value
}

// ternaryBlocks is blocks with the same three choices. A proposal passes while the score falls short of
// its best by at most leeway.
type ternaryBlocks struct {
	ternaryVote
	classes []class
	leeway  int64
}

// moments returns the mean and variance of the total drop under a tilt.
func (e *ternaryBlocks) moments(tilt float64) (mean, variance float64) {
	for _, k := range e.classes {
		p, _ := e.tilted(tilt, k.weight)
		weight, middle, worst := float64(k.weight), float64(e.drop[1]), float64(e.drop[2])
		spread := p[0]*p[1]*middle*middle + p[0]*p[2]*worst*worst + p[1]*p[2]*(worst-middle)*(worst-middle)
		mean += float64(k.count) * weight * (p[1]*middle + p[2]*worst)
		variance += float64(k.count) * weight * weight * spread
	}
	return mean, variance
}

// centre returns the tilt that brings the mean drop down to the leeway, and the deviation under it.
func (e *ternaryBlocks) centre() (tilt, deviation float64) {
	_, variance := e.moments(0)
	// A tilt of 0 would put a pole on the first term. This one moves the mean by a sixteenth of a deviation.
	least := 1 / (16 * math.Sqrt(variance))
	low, high := least, math.Inf(1)
	tilt = least
	for range mostNewtonSteps {
		mean, variance := e.moments(tilt)
		excess := mean - float64(e.leeway) - 0.5
		deviation = math.Sqrt(variance)
		if math.Abs(excess) <= deviation/10 || excess < 0 && tilt == least {
			break
		}
		if excess > 0 {
			low = tilt
		} else {
			high = tilt
		}
		// Where Newton's step leaves the bracket, bisect on a log scale, growing at most fourfold.
		tilt += excess / variance
		if !(low < tilt && tilt < high) {
			tilt = math.Sqrt(low * min(high, 16*low))
		}
	}
	return tilt, deviation
}

// logCeiling is Chernoff's bound on the logarithm of the chance to pass, for a positive tilt.
func (e *ternaryBlocks) logCeiling(tilt float64) float64 {
	logs := append(make([]float64, 0, len(e.classes)+1), tilt*float64(e.leeway))
	for _, k := range e.classes {
		_, sum := e.tilted(tilt, k.weight)
		logs = append(logs, float64(k.count)*math.Log(sum))
	}
	return floats.SumCompensated(logs)
}

// extent returns a distance that the drop hardly ever strays from the leeway under a spectrum's tilt.
func (e *ternaryBlocks) extent(sp *spectrum) (extent float64) {
	for _, side := range [...]float64{-1, 1} {
		best := math.Inf(1)
		// Any nudge gives a Chernoff bound. For a normal law the best is sqrt(2*logCutoff) = 8 over the deviation;
		// heavy blocks call for less, down to the reciprocal of the largest drop.
		for nudge := 8 / sp.deviation; nudge > 0x1p-70; nudge /= 2 {
			distance := (e.logCeiling(sp.tilt+side*nudge) - sp.logScale + logCutoff) / nudge
			if distance > best {
				break
			}
			if distance < best { // an overflow leaves it as it is
				best = distance
			}
		}
		extent = max(extent, best)
	}
	return extent
}

// characteristic is spectrum.characteristic for blocks with three choices.
func (e *ternaryBlocks) characteristic(sp *spectrum, r run, into []complex128) {
	for i := range into {
		into[i] = turn(-sp.phase(r.first+int64(i), e.leeway))
	}
	for _, k := range e.classes {
		p, _ := e.tilted(sp.tilt, k.weight)
		phasors := e.phasors(sp, r.first, k.weight, p)
		for i := range into {
			into[i] *= raised(complex(p[0], 0)+phasors[0].next()+phasors[1].next(), k.count)
		}
	}
}

// member is spectrum.member for blocks with three choices. It returns the chance to be critical at each.
func (e *ternaryBlocks) member(sp *spectrum, block, carried int64) (critical [3]float64, rounding float64) {
	p, sum := e.tilted(sp.tilt, block)
	width := e.drop[2] * carried
	opening, terms := gap(0, sp.phase(1, width)), sp.terms
	for _, r := range sp.runs {
		own, rest := e.phasors(sp, r.first, block, p), e.phasors(sp, r.first, block-carried, [...]float64{1, 1, 1})
		open := gap(sp.tilt*float64(width), sp.phase(r.first, width))
		for _, term := range terms[:r.length] {
			factor := complex(p[0], 0) + own[0].next() + own[1].next()
			inverse := 1 / norm(factor)
			part := scaled(term*open*complex(real(factor), -imag(factor)), inverse)
			critical[0] += real(part)
			critical[1] += real(part * rest[0].next())
			critical[2] += real(part * rest[1].next())
			rounding += math.Sqrt(norm(part) * inverse)
			open += opening * (1 - open)
		}
		terms = terms[r.length:]
	}
	for i := range critical {
		critical[i] *= e.chance[i] / sum * math.Exp(-sp.tilt*float64(e.drop[i]*(block-carried)))
	}
	return critical, rounding * divisionRounding
}
