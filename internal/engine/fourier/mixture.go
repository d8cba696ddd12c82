package fourier

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// mixture is the law of the threshold that the smooth part must reach, which has one value for each sum of the
// split blocks. The thresholds that one spectrum serves add up to one set of terms.
type mixture struct {
	parts    []part
	exponent int
	// sharedError is an error that every member shares.
	sharedError approx
	series      vector.Series
}

type part struct {
	spectrum *spectrum
	// mirrored is set for thresholds below the mean, where yes and no trade places.
	mirrored bool
	terms    []complex128
	size     float64
}

func (m *mixture) reset() { *m = mixture{parts: m.parts[:0], series: noSeries} }

// mix sets m for a threshold, least, that the smooth part and the listed blocks must reach together.
func (s *solver) mix(m *mixture, listed pair, least int64) {
	c := &s.smooth
	m.reset()
	if c.blocks == 0 {
		return
	}
	floor := s.gather(listed, least-1, least+1, 0, 0)
	m.exponent = int((floor + logCutoff) / math.Ln2)
	for _, o := range s.near {
		lacking, logChance := least-o.weight, math.Log(o.chance)
		m.sharedError = m.sharedError.plus(s.edgeError(lacking).times(o.chance))
		threshold := s.inSteps(lacking)
		if threshold == 0 || threshold > c.weight || logChance+s.logCeiling(lacking-1, lacking+1) <= floor {
			continue
		}
		mirrored := 2*threshold <= c.weight
		if mirrored {
			threshold = c.weight + 1 - threshold
		}
		sp := s.spectrumFor(threshold)
		if sp == nil {
			return
		}
		s.spend(sp.work())
		if s.failed {
			return
		}
		p, size := m.partFor(sp, mirrored), math.Exp(logChance+sp.logCeiling(threshold)-float64(m.exponent)*math.Ln2)
		sp.shiftInto(p.terms, threshold, size)
		p.size += size
	}
	m.series = seriesOf(m.parts, float64(c.step), s.effort.truncation)
}

func (m *mixture) partFor(sp *spectrum, mirrored bool) *part {
	for i := range m.parts {
		if p := &m.parts[i]; p.spectrum == sp && p.mirrored == mirrored {
			return p
		}
	}
	m.parts = slices.Grow(m.parts, 1)[:len(m.parts)+1]
	p := &m.parts[len(m.parts)-1]
	*p = part{spectrum: sp, mirrored: mirrored, terms: slices.Grow(p.terms[:0], len(sp.terms))[:len(sp.terms)]}
	clear(p.terms)
	return p
}

// slack is the error of the sums for a window of the given width, in steps.
func (m *mixture) slack(width float64) (sum float64) {
	for i := range m.parts {
		sum += m.parts[i].size * m.parts[i].spectrum.errors.slack(width)
	}
	return sum
}

// mixedWindow returns share times the chance of a yes weight below the threshold plus rise, by at most width.
// It reports false where the series does not hold.
func (s *solver) mixedWindow(m *mixture, width, rise int64, share float64) (chance approx, ok bool) {
	if width > m.series.BlockLimit || s.smooth.step > 1 || abs(rise) > width+1 {
		return chance, false
	}
	value := m.series.Abstainer(float64(width), float64(rise)) * share
	slack := m.slack(float64(width)*share) + math.Abs(value)*s.effort.truncation
	return approx{value, slack, m.exponent}.plus(m.sharedError), true
}

// smoothMember returns the chances of a voter whose block is in the smooth part.
func (s *solver) smoothMember(block, carried int64, share float64) sides {
	m, step := &s.mixture, s.smooth.step
	yes, no := approx{exponent: m.exponent}, approx{exponent: m.exponent}
	width := float64(carried) / float64(step) * share
	if block <= m.series.BlockLimit {
		power, asymmetry := m.series.Member(float64(block), float64(carried)*share)
		yes.value, no.value = (power+asymmetry)/2, (power-asymmetry)/2
		yes.slack = (m.slack(width) + math.Abs(power)*s.effort.truncation) / 2
		no.slack = yes.slack
		return voting(yes.plus(m.sharedError), no.plus(m.sharedError))
	}
	if step > 1 {
		block, carried = block/step, carried/step
	}
	for i := range m.parts {
		p := &m.parts[i]
		sp := p.spectrum
		above, below, slack := s.memberOfPart(i, block, carried)
		slack = slack*share + p.size*sp.errors.slack(width)
		faded := math.Exp(-sp.tilt * float64(block-carried))
		below *= faded
		if block-carried > sp.margin {
			faded = math.Exp(-sp.tilt * float64(sp.margin)) // beyond the margin the period may be too short
		}
		outward, inward := &yes, &no
		if p.mirrored {
			outward, inward = inward, outward
		}
		outward.value, outward.slack = outward.value+above*share, outward.slack+slack
		inward.value, inward.slack = inward.value+below*share, inward.slack+slack*faded
	}
	return voting(yes.plus(m.sharedError), no.plus(m.sharedError))
}

// memberOfPart is spectrum.member, by the block's Taylor polynomial where that is precise enough.
func (s *solver) memberOfPart(index int, block, carried int64) (yes, no, slack float64) {
	m := &s.mixture
	sp, terms := m.parts[index].spectrum, m.parts[index].terms
	if key := (question{block: block, carried: int64(index)}); sp.isNear(carried) {
		b := s.blocks.find(key)
		if b == nil {
			s.spend(3 * sp.work())
			b = s.blocks.keep(key, sp.expandBlock(terms, block))
		}
		width := float64(carried)
		lost := -math.Expm1(-sp.tilt * width)
		yes, slack = b.yes.window(0, width, lost)
		no, _ = b.no.window(-width, width, lost)
		if slack <= s.effort.truncation*yes {
			return yes, no, 2*slack + b.rounding*width
		}
	}
	s.spend(2 * sp.work())
	if s.failed {
		return 0, 0, 0
	}
	return sp.member(terms, block, carried)
}
