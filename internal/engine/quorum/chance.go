package quorum

import (
	"math"
	"math/cmplx"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	// bandMargin multiplies the size of the highest octave to give the error. One sum of chance p that lies
	// right on an edge is off by p/2, and shows there with the size p ln(2)/pi, which makes 2.3.
	bandMargin = 3
	// tailNoise is the error from the tails, as a share of the tilted chance.
	tailNoise = 3e-10
	// seriesError is the relative error that is allowed for the ends of the series.
	seriesError = 1e-4
)

// A chance is a value and its errors, all times e^logScale.
type chance struct {
	logScale, value float64
	// blur is the error that more frequencies on each axis would lessen, and noise is the rest.
	blur  pair
	noise float64
}

// An approx is a sum of chances.
type approx struct{ value, slack wide.Float }

func (c chance) scale() wide.Float {
	const farthest = 1e8 // keeps exponents within 32 bits; only bounds on impossible events get there
	return wide.Exp(min(max(c.logScale, -farthest), farthest))
}

func (a *approx) add(c chance, factor float64) {
	scale := c.scale().Times(factor)
	a.value = a.value.Add(scale.Times(c.value))
	a.slack = a.slack.Add(scale.Times(c.blur[0] + c.blur[1] + c.noise + seriesError*math.Abs(c.value)))
}

// plus adds a multiple of another sum, and the errors of both.
func (a approx) plus(other approx, factor wide.Float) approx {
	a.value = a.value.Add(other.value.Mul(factor))
	factor.Fraction = math.Abs(factor.Fraction)
	return approx{a.value, a.slack.Add(other.slack.Mul(factor))}
}

func (a approx) estimate() model.Estimate {
	within := func(f wide.Float) wide.Float {
		if f.Fraction < 0 {
			return wide.Float{}
		} else if one := wide.Of(1); one.Less(f) {
			return one
		}
		return f
	}
	const rounding = 1e-11 // of the logarithms in a scale
	a.slack = a.slack.Add(within(a.value).Times(rounding))
	e := model.Estimate{Low: within(a.value.Add(a.slack.Times(-1))), High: within(within(a.value).Add(a.slack))}
	// A value far below its error is noise.
	if a.slack.Times(0.1).Less(a.value) {
		e.Value = within(a.value)
	}
	return e
}

// A kernel sums e^(-xy) over the whole numbers y of an interval, for each x = tilt + i w, with the filter and over the period.
type kernel struct {
	// terms is nil if the interval lies outside the range. They are to be multiplied by e^logScale.
	terms    []complex128
	logScale float64
	// cut is the logarithm of what the largest summand lost when the interval was cut to the range.
	cut float64
}

// kernel takes the interval from low up to high. The width is given apart, since it may be lost in their rounding.
// The range is that of the scores less shift.
func (a *axis) kernel(low, high, width, shift float64) kernel {
	largest := func() float64 {
		if a.tilt == 0 {
			return 0
		}
		return max(-a.tilt*low, -a.tilt*(high-1))
	}
	uncut := largest()
	if low < a.low-shift || high > a.high-shift {
		low, high = max(low, a.low-shift), min(high, a.high-shift)
		width = high - low
	}
	if width <= 0 {
		return kernel{logScale: uncut}
	}
	// The geometric series starts from its largest summand.
	start, direction := low, -1.0
	if a.tilt < 0 {
		start, direction = high-1, 1
	}
	k := kernel{terms: a.phases(-start, 1/a.period), logScale: -a.tilt * start, cut: max(uncut+a.tilt*start, 0)}
	whole, wholeTurns := math.Expm1(direction*a.tilt*width), a.phases(direction*width/2, 1)
	unit, unitTurns := math.Expm1(direction*a.tilt), a.phases(direction/2, 1)
	for i := range k.terms {
		below := expm1(unit, unitTurns[i])
		k.terms[i] *= scaled(expm1(whole, wholeTurns[i])*cmplx.Conj(below), a.filter[i]/norm(below))
	}
	return k
}

// blur estimates what the filter took from a sum, by the size of its highest octave. The sum over positive
// frequencies alone is the envelope of that octave, which has no zeros of the wave. It is taken at three places.
func (a *axis) blur(terms []complex128) float64 {
	if a.isExact {
		return 0
	}
	const apart = 6 // radians at the highest frequency, over which the envelope changes
	var sums [3]complex128
	turns := a.phases(apart/a.highest, 1)
	for k := -a.first; k < len(terms); k++ {
		term := terms[k]
		if a.first < 0 {
			term += cmplx.Conj(terms[len(terms)-1-k])
		}
		term = scaled(term, a.band[k])
		sums[0], sums[1], sums[2] = sums[0]+term, sums[1]+term*turns[k], sums[2]+term*cmplx.Conj(turns[k])
	}
	return bandMargin * 2 * math.Sqrt(max(norm(sums[0]), norm(sums[1]), norm(sums[2])))
}

// sum returns the chance of a rectangle whose first side has the given width. logTotal undoes the tilt of the rows.
func (s *spectrum) sum(rows []row, logTotal float64, first, second kernel, width float64) chance {
	c := chance{logScale: logTotal + first.logScale + second.logScale}
	// Beyond a factor of e^200 the value is lost in the noise, and the scale takes the rest.
	cut := first.cut + second.cut
	c.noise = s.noise * min(1, width*s.axis[0].highest) * math.Exp(min(cut, 200))
	c.logScale += max(cut-200, 0)
	if first.terms == nil || second.terms == nil {
		return c
	}
	byFirst, bySecond := make([]complex128, len(first.terms)), make([]complex128, len(second.terms))
	for k, r := range rows {
		weights, columns, weight := second.terms[r.first:][:len(r.terms)], bySecond[r.first:][:len(r.terms)], first.terms[k]
		var sum complex128
		for m, term := range r.terms {
			sum += term * weights[m]
			columns[m] += term * weight
		}
		byFirst[k] = sum * weight
		c.value += 2 * real(byFirst[k])
	}
	for m := range bySecond {
		bySecond[m] *= second.terms[m]
	}
	c.blur = pair{s.axis[0].blur(byFirst), s.axis[1].blur(bySecond)}
	return c
}

// A neighbourhood gives the chance of narrow windows near one point of an edge, as a series in their ends.
type neighbourhood struct {
	moments series
	// unit is the chance of the window of width 1 at the point.
	unit chance
}

// near returns the neighbourhood of the edge for scores that gain offset. See kernel for shift.
func (s *spectrum) near(rows []row, logTotal float64, offset, shift pair) *neighbourhood {
	point, a := s.low[0]-offset[0], s.axis[0]
	first, second := a.kernel(point, point+1, 1, shift[0]), s.across(offset[1], shift[1])
	n := &neighbourhood{unit: s.sum(rows, logTotal, first, second, 1)}
	if first.terms == nil || second.terms == nil {
		return n
	}
	// The moments are those of the terms times the kernel of all scores from the point on.
	unit, turns := math.Expm1(-a.tilt), a.phases(-0.5, 1)
	for k, r := range rows {
		var sums [degree + 1]complex128
		for m, term := range r.terms {
			term *= second.terms[r.first+m]
			t := s.axis[1].frequency(r.first+m) / s.axis[1].highest
			for j := range sums {
				sums[j] += term
				term = complex(-t*imag(term), t*real(term))
			}
		}
		weight := -2 * first.terms[k] / expm1(unit, turns[k])
		for i := range n.moments {
			for j := range degree + 1 - i {
				n.moments[i][j] += real(weight * sums[j])
			}
			weight *= complex(0, a.frequency(k)/a.highest)
		}
	}
	return n
}

// across returns the kernel of the region's second side, for scores that gain offset.
func (s *spectrum) across(offset, shift float64) kernel {
	return s.axis[1].kernel(s.low[1]-offset, s.high[1]-offset, s.high[1]-s.low[1], shift)
}

// within returns the chance that scores which gain offset fall short of the edge by at most width.
// That window has the kernel e^(x . offset) (e^(x width) - 1) times that of the moments.
func (s *spectrum) within(n *neighbourhood, offset pair, width float64) chance {
	tilt := s.tilt[0]
	// The largest summand of the window goes into the scale.
	rise, size := math.Expm1(tilt*width), 1.0
	c := chance{logScale: n.unit.logScale + s.tilt.dot(offset)}
	if tilt > 0 {
		rise, c.logScale = -math.Expm1(-tilt*width), c.logScale+tilt*width
	} else {
		size = rise + 1
	}
	window := exponential(size, width*s.axis[0].highest)
	window[0] = rise
	first, second := exponential(1, offset[0]*s.axis[0].highest), exponential(1, offset[1]*s.axis[1].highest)
	first = first.times(&window)
	c.value = n.moments.apply(&first, &second)
	units := width
	if tilt != 0 {
		units = rise / -math.Expm1(-tilt)
	}
	c.blur, c.noise = pair{units * n.unit.blur[0], units * n.unit.blur[1]}, units*n.unit.noise
	return c
}
