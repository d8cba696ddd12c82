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
		return s.overNear(start, end, share, math.Inf(-1))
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
	if distance < float64(c.weight/2) {
		least = max(c.weight/2-int64(distance)-1, 0) * c.step
	}
	return least - s.roundoff, c.weight*c.step - least + s.roundoff
}

// gather sets s.near to the listed sums with which the smooth part has a chance worth counting to land from
// start up to end, other than those from skipStart up to skipEnd. It returns the logarithm of a chance
// that is negligible beside the best of them.
func (s *solver) gather(listed pair, start, end, skipStart, skipEnd int64) (floor float64) {
	c := &s.smooth
	mean := c.weight * c.step / 2
	best, miss := listed.nearest(start-mean, end-mean)
	if from, _ := s.upperSide(start-best.weight, end-best.weight); 2*from > c.weight && from <= c.weight {
		s.spectrumFor(from) // it makes the ceilings tight
	}
	floor = math.Log(best.chance) + s.logCeiling(start-best.weight, end-best.weight) - logCutoff
	// The exponent of a tail grows at least as fast as in Hoeffding's bound.
	least, most := s.smoothRange(math.Hypot(float64(miss/c.step+1), c.beyond(logCutoff-math.Log(best.chance))))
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
	return floor
}

// upperSide restates a window in steps, within what the smooth part can give. As the distribution is
// symmetric, a window that lies mostly below the mean is mirrored.
func (s *solver) upperSide(start, end int64) (from, to int64) {
	from, to = s.inSteps(start), s.inSteps(end)
	if from+to <= s.smooth.weight {
		return s.smooth.weight + 1 - to, s.smooth.weight + 1 - from
	}
	return from, to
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
	from, _ := s.upperSide(start, end)
	unanimous := -float64(s.smooth.blocks) * math.Ln2
	if from > s.smooth.weight {
		return unanimous
	}
	for _, sp := range s.spectra[:s.built] {
		ceiling = min(ceiling, sp.logCeiling(from))
	}
	if distance := float64(from) - float64(s.smooth.weight)/2; distance > 0 && s.smooth.blocks > 0 {
		ceiling = min(ceiling, -2*distance*distance/s.smooth.even[0])
	}
	return max(ceiling, unanimous)
}

// edgeError is the chance of a unanimous smooth part, if rounding may have put it on the wrong side of a bound.
func (s *solver) edgeError(bound int64) approx {
	if total := s.smooth.weight; s.roundoff > 0 && (abs(bound) <= s.roundoff || abs(bound-total) <= s.roundoff) {
		return approx{slack: 1, exponent: -int(s.smooth.blocks)}
	}
	return approx{}
}

func abs(n int64) int64 { return max(n, -n) }

// smoothBetween is between for the smooth part alone.
func (s *solver) smoothBetween(start, end int64, share float64) approx {
	c := &s.smooth
	from, to := s.upperSide(start, end)
	switch {
	case from >= to:
		return approx{}
	case 2*from > c.weight || from > 0 && float64(to-from) < math.Sqrt(c.even[0])/2:
		return s.spectralWindow(from, to, share)
	}
	inside := certain
	for _, tail := range [...]int64{to, c.weight + 1 - from} {
		if tail <= c.weight && float64(tail)-float64(c.weight)/2 < c.beyond(logCutoff) {
			inside = inside.minus(s.spectralWindow(tail, c.weight+1, 1))
		}
	}
	inside.slack += math.Ldexp(listRounding, -inside.exponent)
	return inside.times(share)
}

func (s *solver) spectralWindow(from, to int64, share float64) approx {
	sp := s.spectrumFor(from)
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
func (s *solver) spectrumFor(start int64) *spectrum {
	for _, sp := range s.spectra[:s.built] {
		if sp.serves(start) || sp.centre == max(start, s.smooth.weight/2+1) {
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
	sp.place(&s.smooth, &s.sieve, max(start, s.smooth.weight/2+1))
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
	sp.evaluate(func(r run, into []complex128) { sp.characteristic(&s.smooth, r, into) })
	sp.expand()
	sp.errors.complete(sp, &s.sieve, &s.resolution)
	s.built++
	return sp
}
