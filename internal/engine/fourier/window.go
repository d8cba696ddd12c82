package fourier

import "math"

// listRounding is the relative error allowed for a chance taken from lists: twelve digits are left
// after a subtraction, less two for the roundings of the merges.
const listRounding = 1e-10

// between returns share times the chance that the yes weight of the smooth part and the listed blocks
// together is from start up to end.
func (s *solver) between(listed pair, start, end int64, share float64) approx {
	if start >= end {
		return approx{}
	}
	chance := s.overLists(listed, start, end, share)
	if listed.lost == 0 && listed.logScale == 0 {
		return chance
	}
	return chance.grown(listed.logScale).plus(s.trimmedError(listed, start, end))
}

// overLists is between on the scale of the lists, for the sums that they hold.
func (s *solver) overLists(listed pair, start, end int64, share float64) approx {
	// Some listed sums land in the window whatever the smooth part does.
	least, most := s.smoothRange(s.smooth.beyond(logCutoff))
	sureStart, sureEnd := start-least, end-most
	sure := listed.chance(sureStart, sureEnd) * share
	sum := approx{value: sure, slack: sure * listRounding}
	s.spend(listed.work())
	if s.failed || s.smooth.blocks == 0 && s.roundoff == 0 {
		return sum
	}
	floor := s.gather(listed, start, end, sureStart, sureEnd)
	sum = sum.plus(s.overNear(start, end, share, floor))
	if sum.isZero() {
		// The nearest windows fell between the steps of a lattice, so nothing is negligible beside them.
		return s.overNear(start, end, share, math.Log(s.ignored))
	}
	return sum
}

// overNear adds up the smooth part's windows for the sums gathered, but for those below e^floor.
func (s *solver) overNear(start, end int64, share, floor float64) (sum approx) {
	for _, o := range s.near {
		if from, to := start-o.weight, end-o.weight; !s.failed && math.Log(o.chance)+s.logCeiling(from, to) > floor {
			part := s.smoothBetween(from, to, share).plus(s.edgeError(from)).plus(s.edgeError(to))
			sum = sum.plus(part.times(o.chance))
		}
	}
	return sum
}

// smoothRange returns the yes weights, in units, within a distance of the smooth part's mean, in steps.
func (s *solver) smoothRange(distance float64) (least, most int64) {
	c := &s.smooth
	most = c.weight
	if lower := c.side(false).doubledMean / 2; distance < float64(lower) {
		least = max(lower-int64(distance)-1, 0)
	}
	if upper := c.side(true).doubledMean / 2; distance < float64(upper) {
		most -= max(upper-int64(distance)-1, 0)
	}
	return least*c.step - s.roundoff, most*c.step + s.roundoff
}

// gather sets s.near to the listed sums with which the smooth part has a chance worth counting to land from
// start up to end, other than those from skipStart up to skipEnd. It returns the logarithm of a chance
// that is negligible beside the best of them.
func (s *solver) gather(listed pair, start, end, skipStart, skipEnd int64) (floor float64) {
	c := &s.smooth
	mean := c.doubledMean * c.step / 2
	best, miss := listed.nearest(start-mean, end-mean)
	// The horizon may have cut off every sum. A member's window reaches further than the threshold by their block at most.
	if best.chance == 0 || s.ignored > 0 && float64(miss/c.step-c.heaviest.weight)-1 > c.beyond(-math.Log(s.ignored)) {
		s.near = s.near[:0]
		return 0
	}
	floor = s.logCeilingMadeTight(best, start, end) - logCutoff
	// The exponent of a tail grows at least as fast as in Hoeffding's bound.
	distance := math.Hypot(float64(miss/c.step+1), c.beyond(logCutoff-math.Log(best.chance)-listed.logScale))
	if !c.isFair {
		// The tail on the other side may be far heavier than that of the nearest sum.
		distance = c.beyond(-floor-listed.logScale) + float64(c.overhang)
	}
	// A sum that cannot lead into the window sets no floor, though a lopsided smooth part is nearly sure to end beside it.
	hasFloor := c.isFair || s.canLand(best, start, end)
	if !hasFloor {
		distance = math.Inf(1)
	}
	least, most := s.smoothRange(distance)
	if s.guardsEnds() {
		least, most = least-s.reach(), most+s.reach()
	}
	ok := true
	s.near = s.near[:0]
	if skipStart < skipEnd {
		s.near, ok = listed.collect(s.near, start-most, skipStart, s.effort.longestList)
		start = skipEnd + most
	}
	if ok {
		s.near, ok = listed.collect(s.near, start-most, end-least, s.effort.longestList)
	}
	s.failed = s.failed || !ok
	// The work is three passes over the lists, and a logarithm and a bound for each sum found.
	s.spend(3*listed.work() + 8*len(s.near))
	if s.built > 0 {
		s.failIfShortOf(float64(len(s.near)) * float64(s.spectra[0].work()) * float64(s.windowsLeft))
	}
	if s.failed {
		s.near = s.near[:0]
	}
	if !c.isFair && (len(s.near) > 1 || !hasFloor) {
		if likeliest, found := s.likeliest(start, end); found && (!hasFloor || likeliest-logCutoff > floor) {
			floor = likeliest - logCutoff
		}
	}
	if s.ignored > 0 {
		floor = max(floor, math.Log(s.ignored))
	}
	return floor
}

// guardsEnds reports whether listed sums just beyond the smooth part's range may matter to a mixture.
func (s *solver) guardsEnds() bool {
	return !s.smooth.isFair || s.laws.hasCertain || len(s.forest.Following) > 0
}

// reach is how far from the threshold, in units, a mixture is then asked about.
func (s *solver) reach() int64 {
	return max(s.smooth.overhang, int64(s.smooth.deviation)) * s.smooth.step
}

// logCeilingMadeTight bounds the logarithm of the chance that a listed sum leads into a window, by a spectrum at that place.
func (s *solver) logCeilingMadeTight(o outcome, start, end int64) float64 {
	if from, _, on := s.upperSide(start-o.weight, end-o.weight); 2*from > on.doubledMean && from <= on.top {
		s.spectrumFor(from, on)
	}
	return math.Log(o.chance) + s.logCeiling(start-o.weight, end-o.weight)
}

// canLand reports whether some score of the smooth part takes a listed sum into a window, or within roundoff of it.
func (s *solver) canLand(o outcome, start, end int64) bool {
	c := &s.smooth
	return start-o.weight <= c.tops[0]*c.step+s.roundoff && end-o.weight > (c.weight-c.tops[1])*c.step-s.roundoff
}

// likeliest returns the highest such bound among the sums gathered that can land in the window. Unless the coins
// are fair, it need not be the nearest sum's.
func (s *solver) likeliest(start, end int64) (logChance float64, found bool) {
	for built := -1; built != s.built && !s.failed; {
		best, highest := outcome{}, math.Inf(-1)
		for _, o := range s.near {
			if ceiling := math.Log(o.chance) + s.logCeiling(start-o.weight, end-o.weight); ceiling > highest && s.canLand(o, start, end) {
				best, highest = o, ceiling
			}
		}
		s.spend(8 * len(s.near))
		if best.chance == 0 {
			return 0, false
		}
		built = s.built
		logChance, found = s.logCeilingMadeTight(best, start, end), true
	}
	return logChance, found
}

// upperSide restates a window in steps, within what the smooth part can give. A window that lies mostly
// below the mean is mirrored.
func (s *solver) upperSide(start, end int64) (from, to int64, on side) {
	c := &s.smooth
	from, to = s.inSteps(start), s.inSteps(end)
	mirrored := from+to <= c.doubledMean
	if mirrored {
		from, to = c.weight+1-to, c.weight+1-from
	}
	on = c.side(mirrored)
	return min(from, on.top+1), min(to, on.top+1), on
}

// inSteps rounds up, to between 0 and one more than the smooth part's weight.
func (s *solver) inSteps(units int64) int64 {
	if s.smooth.step > 1 && units > 0 {
		units = (units-1)/s.smooth.step + 1
	}
	return min(max(units, 0), s.smooth.weight+1)
}

// logCeiling bounds the logarithm of the smooth part's chance to land in a window, or within roundoff of it.
func (s *solver) logCeiling(start, end int64) (ceiling float64) {
	from, _, on := s.upperSide(start, end)
	if from > on.top {
		return on.logEnd
	}
	for _, sp := range s.spectra[:s.built] {
		if sp.flipped == on.flipped {
			ceiling = min(ceiling, sp.logCeiling(from))
		}
	}
	if distance := float64(from) - float64(on.doubledMean)/2; distance > 0 && s.smooth.blocks > 0 {
		ceiling = min(ceiling, -2*distance*distance/s.smooth.even[0])
	}
	return max(ceiling, on.logEnd)
}

// edgeError is the chance of a unanimous smooth part, if rounding may have put it on the wrong side of a bound.
func (s *solver) edgeError(bound int64) approx {
	c := &s.smooth
	if s.roundoff == 0 {
		return approx{}
	}
	atTop, atBottom := abs(bound-c.tops[0]) <= s.roundoff, abs(c.weight-bound-c.tops[1]) <= s.roundoff
	switch {
	case !atTop && !atBottom:
		return approx{}
	case c.isFair:
		return approx{slack: 1, exponent: -int(c.blocks)}
	case atTop && (!atBottom || c.logEnd[0] > c.logEnd[1]):
		return approx{slack: 1}.grown(c.logEnd[0])
	}
	return approx{slack: 1}.grown(c.logEnd[1])
}

func abs(n int64) int64 { return max(n, -n) }

// smoothBetween is between for the smooth part alone.
func (s *solver) smoothBetween(start, end int64, share float64) approx {
	c := &s.smooth
	from, to, on := s.upperSide(start, end)
	switch {
	case from >= to:
		return approx{}
	case 2*from > on.doubledMean || from > 0 && float64(to-from) < c.deviation:
		return s.spectralWindow(from, to, on, share)
	}
	inside, other := certain, c.side(!on.flipped)
	for i, tail := range [...]int64{to, c.weight + 1 - from} {
		if on := [...]side{on, other}[i]; tail <= on.top && float64(tail)-float64(on.doubledMean)/2 < c.beyond(logCutoff) {
			inside = inside.minus(s.spectralWindow(tail, on.top+1, on, 1))
		}
	}
	inside.slack += math.Ldexp(listRounding, -inside.exponent)
	return inside.times(share)
}

func (s *solver) spectralWindow(from, to int64, on side, share float64) approx {
	sp := s.spectrumFor(from, on)
	if sp == nil {
		return approx{}
	}
	offset, width := from-sp.centre, min(to, sp.centre+sp.extent)-from
	sum, slack := 0.0, math.Inf(1)
	if sp.isNear(max(-offset, offset+width)) {
		sum, slack = sp.taylor.window(float64(offset), float64(width), -math.Expm1(-sp.tilt*float64(width)))
	}
	if slack > s.effort.truncation*sum {
		s.spend(sp.work())
		if !s.failed {
			sum, slack = sp.window(offset, width), 0
		}
	}
	return approx{value: sum * share, slack: slack*share + sp.errors.slack(float64(width)*share)}.grown(sp.logCeiling(from))
}

// spectrumFor returns a spectrum that serves windows from the given step on, or nil if effort has run out.
func (s *solver) spectrumFor(start int64, on side) *spectrum {
	for _, sp := range s.spectra[:s.built] {
		if sp.flipped == on.flipped && (sp.serves(start) || sp.centre == max(start, on.doubledMean/2+1)) {
			return sp
		}
	}
	s.failed = s.failed || s.built == s.effort.spectra
	if s.failed {
		return nil
	}
	if s.built == len(s.spectra) {
		s.spectra = append(s.spectra, new(spectrum))
	}
	sp := s.spectra[s.built]
	sp.place(&s.smooth, &s.sieve, max(start, on.doubledMean/2+1), on.flipped)
	effort := s.effort
	if s.built > 0 && len(s.near) > shortList {
		// This spectrum serves the unlikely ends of a long list. Its error hardly counts but its cost does,
		// so it gets at most four times the terms of the first.
		effort.terms = min(effort.terms, 4*len(s.spectra[0].terms))
	}
	s.sieve.sift(sp, effort)
	// Each term also takes a complex exponential and a division, about 32 steps.
	s.spend(s.sieve.cost + 32*s.sieve.terms + s.sieve.idleWork)
	if s.failed {
		return nil
	}
	sp.evaluate(&s.smooth)
	sp.expand()
	sp.errors.complete(sp, &s.sieve, &s.resolution)
	s.built++
	return sp
}
