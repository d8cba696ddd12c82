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
	// moments and curvature are those of all parts, as in the function moments and in spectrum.
	moments   [seriesDegree + 1]float64
	curvature float64
	// clearance is the distance, in units, up to which no listed sum that was left out comes into play.
	clearance int64
}

type part struct {
	spectrum *spectrum
	// mirrored is set for thresholds below the mean, where yes and no trade places.
	mirrored bool
	terms    []complex128
	size     float64
}

func (m *mixture) reset() { *m = mixture{parts: m.parts[:0], series: noSeries, clearance: outOfReach} }

// mix sets m for a threshold, least, that the smooth part and the listed blocks must reach together.
func (s *solver) mix(m *mixture, listed pair, least int64) {
	c := &s.smooth
	m.reset()
	if c.blocks == 0 {
		return
	}
	floor := s.gather(listed, least-1, least+1, 0, 0)
	m.exponent = int((floor + listed.logScale + logCutoff) / math.Ln2)
	m.sharedError = s.trimmedError(listed, least-c.heaviest.weight*c.step, least+c.heaviest.weight*c.step)
	guardsEnds, reach, overhang := s.guardsEnds(), s.reach(), c.overhang*c.step
	if guardsEnds {
		m.clearance = reach
	}
	for _, o := range s.near {
		lacking, logChance := least-o.weight, math.Log(o.chance)
		if edge := s.edgeError(lacking); !edge.isZero() {
			m.sharedError = m.sharedError.plus(edge.times(o.chance).grown(listed.logScale))
		}
		threshold := s.inSteps(lacking)
		if bottom, top := c.weight-c.tops[1], c.tops[0]; threshold <= bottom || threshold > top {
			if distance := max(bottom*c.step-lacking, lacking-top*c.step-1); guardsEnds && logChance+s.logCeiling(lacking-reach, lacking+reach) > floor {
				m.clearance = min(m.clearance, distance)
			}
			continue
		}
		if logChance+s.logCeiling(lacking-1-overhang, lacking+1+overhang) <= floor {
			continue
		}
		mirrored := 2*threshold <= c.doubledMean
		if mirrored {
			threshold = c.weight + 1 - threshold
		}
		sp := s.spectrumFor(threshold, c.side(mirrored))
		if sp == nil {
			return
		}
		s.spend(sp.work())
		if s.failed {
			return
		}
		p, size := m.partFor(sp, mirrored), math.Exp(logChance+listed.logScale+sp.logCeiling(threshold)-float64(m.exponent)*math.Ln2)
		sp.shiftInto(p.terms, threshold, size)
		p.size, m.curvature = p.size+size, m.curvature+size*sp.curvature
	}
	var remainder float64
	m.moments, remainder = moments(m.parts, float64(c.step))
	m.series = seriesOf(&m.moments, remainder, s.effort.truncation)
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

// worstSlack is as in errorModel.
func (m *mixture) worstSlack(width float64) (sum float64) {
	for i := range m.parts {
		sum += m.parts[i].size * m.parts[i].spectrum.errors.worstSlack(width)
	}
	return sum
}

// mixedWindow returns share times the chance of a yes weight below the threshold plus rise, by at most width.
// It reports false where the series does not hold.
func (s *solver) mixedWindow(m *mixture, width, rise int64, share float64) (chance approx, ok bool) {
	if width > min(m.series.BlockLimit, m.clearance-1) || s.smooth.step > 1 || abs(rise) > width+1 {
		return chance, false
	}
	value := m.series.Abstainer(float64(width), float64(rise)) * share
	slack := m.slack(float64(width)*share) + math.Abs(value)*s.effort.truncation
	return approx{value, slack, m.exponent}.plus(m.sharedError), true
}

// smoothMember returns the chances of a voter whose block is in the smooth part.
func (s *solver) smoothMember(q question, share float64) sides {
	if q.law != nil {
		return s.smoothMemberByLaw(q, share)
	}
	m, step, block, carried := &s.mixture, s.smooth.step, q.block, q.carried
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

// smoothMemberByLaw is smoothMember for a block that has a law.
func (s *solver) smoothMemberByLaw(q question, share float64) sides {
	m, step := &s.mixture, s.smooth.step
	width := float64(q.carried) / float64(step) * share
	var at [choices]approx
	if q.block <= m.series.BlockLimit {
		slack := m.slack(width)
		for choice, chance := range m.memberByLaw(q.law, float64(q.block), float64(q.carried)*share) {
			at[choice] = approx{chance, slack*q.law.chance[choice] + math.Abs(chance)*s.effort.truncation, m.exponent}
		}
	} else {
		for i := range m.parts {
			for choice, chance := range s.memberOfPartByLaw(i, q.law, q.block/step, q.carried/step, share) {
				at[choice] = at[choice].plus(chance)
			}
		}
	}
	for choice, chance := range q.law.chance {
		if chance > 0 {
			// The shared error is a chance that all blocks are at one end. The others are there more often.
			at[choice] = at[choice].plus(m.sharedError.times(chance / max(min(q.law.chance[votesNo], q.law.chance[votesYes]), lopsided)))
		}
	}
	return sidesOf(at)
}

// memberOfPartByLaw is memberOfPart for a block that has a law.
func (s *solver) memberOfPartByLaw(index int, l *law, block, carried int64, share float64) (at [choices]approx) {
	m := &s.mixture
	p := &m.parts[index]
	sp := p.spectrum
	d := sp.departure(l.facing(p.mirrored), block, carried)
	critical, slack, ok := s.memberByTaylor(index, l, d, block, carried)
	if !ok {
		s.spend(3 * sp.work())
		if s.failed {
			return at
		}
		critical, slack = sp.memberByLaw(p.terms, d, block, carried)
	}
	slack = slack*share + p.size*sp.errors.slack(float64(carried)*share)
	for choice, chance := range d.after.chance {
		own := slack * chance
		// Beyond the margin the period may be too short for a window away from the block's likeliest score.
		drop := block - carried - d.after.score(choice, block-carried)
		if sp.tilt*float64(block) > logCutoff && (drop > sp.margin || d.before.chance[votesYes] < 0.5) {
			own += p.size * chance * min(float64(carried)*share/sp.deviation, 1)
		}
		at[choice] = approx{critical[choice] * share, own, m.exponent}.times(d.growth)
	}
	if p.mirrored {
		at[votesNo], at[votesYes] = at[votesYes], at[votesNo]
	}
	return at
}

// memberByTaylor is spectrum.memberByLaw for the many light followers of a heavy block.
func (s *solver) memberByTaylor(index int, l *law, d departure, block, carried int64) (critical [choices]float64, slack float64, ok bool) {
	p := &s.mixture.parts[index]
	sp, key := p.spectrum, question{block: block, carried: int64(index), law: l}
	if carried == block || !sp.isNear(carried) {
		return critical, 0, false
	}
	b := s.blocks.find(key)
	if b == nil {
		s.spend(6 * sp.work())
		b = s.blocks.keep(key, sp.expandBlockByLaw(p.terms, d.before, block))
	}
	width, sum := float64(carried), 0.0
	lost := -math.Expm1(-sp.tilt * width)
	for choice, chance := range d.after.chance {
		if chance > 0 {
			value, own := b.given[choice].window(float64(d.after.score(choice, carried))-width, width, lost)
			critical[choice], sum, slack = value*chance, sum+value*chance, max(slack, own)
		}
	}
	return critical, slack + b.rounding*width, slack <= s.effort.truncation*sum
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
		yes, slack = b.given[votesYes].window(0, width, lost)
		no, _ = b.given[votesNo].window(-width, width, lost)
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
