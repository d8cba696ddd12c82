package fourier

import (
	"math"
	"math/cmplx"
	"slices"
)

// parcel is a part of a block that a split follower takes back.
type parcel struct {
	block, weight int64
	law           *law
}

// follower is the question of a split follower. They are critical when the score of the blocks, less
// their parcels, is below the solver's threshold plus rise, by at most carried.
type follower struct {
	carried, rise int64
	// parcels leaves out those whose ballot is settled, which count in rise.
	parcels []parcel
	// anyYesPasses is as in solver, were the follower to vote.
	anyYesPasses bool
	// share is as in solver.member.
	share float64
}

func (f *follower) reset(carried int64, share float64) {
	*f = follower{carried: carried, parcels: f.parcels[:0], share: share}
}

// add takes a parcel at a delegate who is a root.
func (f *follower) add(p parcel) {
	if p.law.certain() {
		f.rise += p.law.score(p.law.best(), p.weight)
	} else if p.weight > 0 {
		f.parcels = append(f.parcels, p)
	}
}

// parcelRoom is the memory that the questions of split followers reuse.
type parcelRoom struct {
	listed, smooth []parcel
	classes        []class
	split          split
	mixture        mixture
	terms          []complex128
	magnified      []float64
	// afresh is the solver for the game without a follower.
	afresh *solver
}

// splitFollower returns a split follower's power, in the cheapest way that keeps its digits.
func (s *solver) splitFollower(f *follower) approx {
	if f.anyYesPasses {
		return s.nobody(nil)
	}
	if f.carried == 0 {
		return approx{}
	}
	room := &s.parcelRoom
	room.listed, room.smooth = room.listed[:0], room.smooth[:0]
	settled := f.carried
	for _, p := range f.parcels {
		settled -= p.weight
		if _, isListed := findClass(s.apart, p.block, p.law); isListed {
			room.listed = append(room.listed, p)
		} else {
			room.smooth = append(room.smooth, p)
		}
	}
	isNear := 0 <= f.rise && f.rise <= settled && len(s.mixture.parts) > 0
	if isNear && f.carried <= s.mixture.clearance {
		if power, ok := s.interpolated(f, settled); ok {
			return power
		}
	}
	listed := s.listedLess(room.listed)
	if s.failed {
		return approx{}
	}
	if len(room.smooth) == 0 {
		return s.between(listed, s.least+f.rise-f.carried, s.least+f.rise, f.share)
	}
	if isNear {
		m := &s.mixture
		if len(room.listed) > 0 {
			m = &room.mixture
			s.mix(m, listed, s.least)
		}
		if power, ok := s.changedFactors(m, f); ok || s.failed {
			return power
		}
	}
	return s.solvedAfresh(f)
}

// interpolated serves a light follower. Their delegates' votes move the window by the sum of the parcels'
// scores, which is a weighted mean of the moves if all the follower's weight lay with one delegate. So the
// power is that mean of the powers of plain members, but for the curvature of the density across the window.
func (s *solver) interpolated(f *follower, settled int64) (power approx, ok bool) {
	m, carried := &s.mixture, float64(f.carried)
	// The error of a chord is at most an eighth of this. The rest allows for the delegates' votes being given.
	curved := m.curvature * carried * carried
	if !(curved <= s.effort.goal/4*m.series.Power[0]) || slices.ContainsFunc(f.parcels, func(p parcel) bool {
		return p.block < f.carried && p.block > m.series.BlockLimit
	}) {
		return power, false
	}
	for _, p := range f.parcels {
		power = power.plus(s.member(question{block: p.block, carried: f.carried, law: p.law}, f.share).power.times(float64(p.weight) / carried))
	}
	for _, end := range [...]struct{ rise, weight int64 }{{f.carried, f.rise}, {0, settled - f.rise}} {
		if end.weight > 0 {
			power = power.plus(s.below(f.carried, s.least+end.rise, f.share).times(float64(end.weight) / carried))
		}
	}
	return power.plus(approx{slack: curved * carried * f.share, exponent: m.exponent}), true
}

// less returns the classes with the parcels taken out of their blocks. It reuses the room's memory.
func (room *parcelRoom) less(classes []class, parcels []parcel) []class {
	room.classes = append(room.classes[:0], classes...)
	for _, p := range parcels {
		at := slices.IndexFunc(room.classes, func(k class) bool { return k.weight == p.block && k.law == p.law && k.count > 0 })
		room.classes[at].count--
		room.classes = append(room.classes, class{p.block - p.weight, 1, p.law})
	}
	room.classes = slices.DeleteFunc(room.classes, func(k class) bool { return k.count == 0 || k.weight == 0 })
	return room.classes
}

// listedLess lists the sums of the split blocks anew, without some parcels.
func (s *solver) listedLess(parcels []parcel) pair {
	if len(parcels) == 0 {
		return s.split.whole()
	}
	anew := &s.parcelRoom.split
	anew.lookAt(s.split.mirrored, s.split.inner.horizon)
	anew.outer.wholeOnly, anew.inner.wholeOnly = true, true
	// A parcel may take a block off the lattice of the others, so these lists get more room.
	s.spend(int(min(anew.choose(s.parcelRoom.less(s.apart, parcels), 1, 4*s.effort.longestList), math.MaxInt32)))
	if s.failed {
		return pair{}
	}
	anew.outer.build()
	anew.inner.build()
	return anew.whole()
}

// changedFactors replaces the factor of G for each delegate in the smooth part by that of the block less
// the parcel. It reports false where the mixture's spectra do not reach far enough.
func (s *solver) changedFactors(m *mixture, f *follower) (power approx, ok bool) {
	room := &s.parcelRoom
	outside := f.carried
	for _, p := range room.smooth {
		outside -= p.weight
	}
	if len(m.parts) == 0 || outside > m.clearance {
		return power, false
	}
	power.exponent = m.exponent
	for i := range m.parts {
		p := &m.parts[i]
		sp := p.spectrum
		// With the smooth parcels at the better vote, the window starts this far below the threshold.
		early := outside - f.rise
		if p.mirrored {
			early = f.rise
		}
		// The period has room for a margin. Beyond e^4, the sums that the mixture left out might count.
		if f.carried > max(sp.margin, int64(sp.deviation)) || sp.tilt*float64(outside) > 4 {
			return power, false
		}
		s.spend(2 * (len(room.smooth) + 1) * sp.work())
		if s.failed {
			return power, false
		}
		sum, rounding, growth, unseen := room.sum(p, early, f.carried)
		// Further growth would cost more digits than a game of its own.
		if growth*unseen > 1e4 {
			return power, false
		}
		power.value += sum * growth * f.share
		power.slack += (rounding*f.share + unseen*p.size*sp.errors.slack(float64(f.carried)*f.share)) * growth
	}
	return power.plus(m.sharedError), true
}

// sum adds up a part's terms with the changed factors. The sum and its rounding are to be multiplied by
// growth, and the terms left out may have grown by unseen beyond that.
func (room *parcelRoom) sum(of *part, early, carried int64) (sum, rounding, growth, unseen float64) {
	sp := of.spectrum
	room.terms = append(room.terms[:0], of.terms...)
	room.magnified = slices.Grow(room.magnified[:0], len(of.terms))[:len(of.terms)]
	clear(room.magnified)
	growth, unseen = math.Exp(sp.tilt*float64(early)), 1
	for _, p := range room.smooth {
		d, at := sp.departure(p.law.orFair().facing(of.mirrored), p.block, p.weight), 0
		// At random phases a factor is 1/sqrt(2) in the mean square, so to change it gains less than 2.
		growth, unseen = growth*d.growth, unseen*min(1+sp.highest*float64(p.weight), 2)
		for _, r := range sp.runs {
			before, after := sp.factor(r.first, p.block, d.before), sp.factor(r.first, p.block-p.weight, d.after)
			for range r.length {
				divisor := before.next()
				inverse := 1 / norm(divisor)
				room.terms[at] *= scaled(after.next()*cmplx.Conj(divisor), inverse)
				room.magnified[at] += inverse
				at++
			}
		}
	}
	opening, at := gap(0, sp.phase(1, carried)), 0
	for _, r := range sp.runs {
		shift, open := sp.phasor(r.first, -early, 1), gap(sp.tilt*float64(carried), sp.phase(r.first, carried))
		for range r.length {
			term := room.terms[at] * open * shift.next()
			sum, rounding = sum+real(term), rounding+math.Sqrt(norm(term)*room.magnified[at])
			open, at = open+opening*(1-open), at+1
		}
	}
	return sum, rounding * divisionRounding, growth, unseen
}

// solvedAfresh serves a heavy follower by a plan of their own, for the blocks less their parcels.
func (s *solver) solvedAfresh(f *follower) approx {
	room := &s.parcelRoom
	if room.afresh == nil {
		room.afresh = new(solver)
	}
	own := room.afresh
	own.ctx, own.ever, own.resolution, own.efforts, own.laws = s.ctx, 0, s.resolution, s.efforts, s.laws
	own.histogram.set(room.less(s.histogram.classes, f.parcels))
	power := own.solveWindow(s.least+f.rise-f.carried, s.least+f.rise, f.share, s.plan)
	// Loading a class takes about 16 steps.
	s.spend(int(min(own.ever, math.MaxInt32)) + 16*len(s.histogram.classes))
	s.failed = s.failed || own.failed
	return power
}
