package quorum

import (
	"math"
	"slices"
)

// tailNats is minus the logarithm of the tilted chance that a score lies beyond either end of its range.
const tailNats = 25

// A law is the joint law of the two scores, on the axes of a region and tilted towards it.
type law struct {
	*electorate
	region
	// gain is what a unit of weight adds on each axis, for each choice.
	gain [choices]pair
	tilt pair
	// tilted has the chances of each class, and logMean the logarithm of the mean of e^(tilt . scores) for one of its blocks.
	tilted  [][choices]float64
	logMean []float64
	moments
	// least and most are the ends of the range of each score.
	least, most pair
	dust        dust
}

// moments describes the tilted scores of all blocks together.
type moments struct {
	logTotal, covariance float64
	mean, variance       pair
}

// newPlainLaw returns the law without a tilt, and with the full ranges.
func newPlainLaw(e *electorate, r region) *law {
	l := &law{electorate: e, region: r, tilted: make([][choices]float64, len(e.classes)), logMean: make([]float64, len(e.classes))}
	for choice := range l.gain {
		l.gain[choice] = pair{e.scores[r.axes[0]].gain[choice], e.scores[r.axes[1]].gain[choice]}
	}
	l.setTilt(pair{})
	for axis := range l.least {
		l.least[axis], l.most[axis] = -l.extreme(axis, -1), l.extreme(axis, 1)
	}
	return l
}

func newLaw(e *electorate, r region) *law {
	l := newPlainLaw(e, r)
	l.findTilt()
	for axis := range l.least {
		l.least[axis], l.most[axis] = math.Floor(-l.reach(axis, -1)), math.Ceil(l.reach(axis, 1))
	}
	return l
}

// adds returns what a weight adds to the scores.
func (l *law) adds(weight pair, choice int) pair {
	return pair{l.gain[choice][0] * weight[l.axes[0]], l.gain[choice][1] * weight[l.axes[1]]}
}

// span is the most by which the choice of a weight moves one score.
func (l *law) span(weight pair, axis int) float64 {
	return (l.gain[yes][axis] - min(l.gain[no][axis], 0)) * weight[l.axes[axis]]
}

// window is how far a weight moves the first score from no to yes.
func (l *law) window(weight pair) float64 {
	return (l.gain[yes][0] - l.gain[no][0]) * weight[l.axes[0]]
}

func (l *law) deviation(axis int) float64 { return max(math.Sqrt(l.variance[axis]), 1) }

// weigh multiplies each chance by the exponential of its exponent, and returns them as shares and the logarithm of their sum.
func weigh(chance, exponent [choices]float64) (shares [choices]float64, logSum float64) {
	top, sum := math.Inf(-1), 0.0
	for choice, p := range chance {
		if p > 0 {
			top = max(top, exponent[choice])
		}
	}
	for choice, p := range chance {
		if p > 0 && exponent[choice] < top {
			p *= math.Exp(exponent[choice] - top)
		}
		shares[choice], sum = p, sum+p
	}
	return [choices]float64{shares[0] / sum, shares[1] / sum, shares[2] / sum}, top + math.Log(sum)
}

// block returns the moments of one block of a class.
func (l *law) block(i int) (m moments) {
	q, forYes, forNo := &l.tilted[i], l.adds(l.classes[i].weight, yes), l.adds(l.classes[i].weight, no)
	// A covariance is the sum over pairs of choices of their chances times their differences, which cannot cancel.
	between := func(a, b int) float64 {
		return q[abstains]*(q[yes]*forYes[a]*forYes[b]+q[no]*forNo[a]*forNo[b]) + q[yes]*q[no]*(forYes[a]-forNo[a])*(forYes[b]-forNo[b])
	}
	mean := pair{q[yes]*forYes[0] + q[no]*forNo[0], q[yes]*forYes[1] + q[no]*forNo[1]}
	return moments{l.logMean[i], between(0, 1), mean, pair{between(0, 0), between(1, 1)}}
}

func (m *moments) add(other moments, count int) {
	times := float64(count)
	m.logTotal += times * other.logTotal
	m.covariance += times * other.covariance
	for axis := range m.mean {
		m.mean[axis] += times * other.mean[axis]
		m.variance[axis] += times * other.variance[axis]
	}
}

// restOf returns the moments of the classes from each position of an order on.
func (l *law) restOf(order []int32) []moments {
	rest := make([]moments, len(order)+1)
	for at, i := range slices.Backward(order) {
		rest[at] = rest[at+1]
		rest[at].add(l.block(int(i)), l.classes[i].count)
	}
	return rest
}

func (l *law) setTilt(tilt pair) {
	l.tilt, l.moments = tilt, moments{}
	for i := range l.classes {
		c := &l.classes[i]
		l.tilted[i], l.logMean[i] = weigh(c.chance, [choices]float64{yes: tilt.dot(l.adds(c.weight, yes)), no: tilt.dot(l.adds(c.weight, no))})
		l.add(l.block(i), c.count)
	}
}

// logBound is Chernoff's bound on the chance of the region.
func (l *law) logBound() float64 {
	bound := l.logTotal
	for axis, tilt := range l.tilt {
		if tilt != 0 {
			bound -= min(tilt*l.low[axis], tilt*l.high[axis])
		}
	}
	return bound
}

// stiffened is a variance, raised a little so that a score which is certain, or in proportion to the other, can be divided by.
func (l *law) stiffened(axis int) float64 { return l.variance[axis]*(1+1e-9) + 0.01 }

// overCovariance multiplies by the inverse of the scores' covariance matrix.
func (l *law) overCovariance(p pair) pair {
	a, b, c := l.stiffened(0), l.stiffened(1), l.covariance
	return pair{(p[0] - p[1]*c/b) / (a - c*c/b), (p[1] - p[0]*c/a) / (b - c*c/a)}
}

// findTilt minimises that bound by Newton's method. A score that is within the region untilted stays so.
// Any tilt gives a true answer, so a rough one will do.
func (l *law) findTilt() {
	const (
		steps     = 60
		halvings  = 30
		closeNats = 0.02
		hopeless  = -1e8 // a bound that only an impossible region reaches
	)
	for range steps {
		var gap pair
		for axis, tilt := range l.tilt {
			target := min(max(l.mean[axis], l.low[axis]), l.high[axis])
			if tilt > 0 {
				target = l.low[axis]
			} else if tilt < 0 {
				target = l.high[axis]
			}
			gap[axis] = target - l.mean[axis]
		}
		step := l.overCovariance(gap)
		for axis := range step {
			if l.tilt[axis] == 0 && l.low[axis] < l.high[axis] && step[axis]*gap[axis] <= 0 {
				step = pair{gap[0] / l.stiffened(0), gap[1] / l.stiffened(1)}
				step[axis], gap[axis] = 0, 0
			}
		}
		from, before := l.tilt, l.logBound()
		if step.dot(gap) < closeNats || before < hopeless {
			return
		}
		// Where the tilt has made the heavy blocks all but certain, the variance says little about the next step.
		size := min(1, (8+math.Abs(before))/math.Max(l.moved(step), 1e-300))
		for halved := 0; ; halved, size = halved+1, size/2 {
			if halved == halvings {
				l.setTilt(from)
				return
			}
			var next pair
			for axis := range next {
				next[axis] = from[axis] + size*step[axis]
				if next[axis]*from[axis] < 0 && l.low[axis] < l.high[axis] {
					next[axis] = 0
				}
			}
			l.setTilt(next)
			if l.logBound() < before {
				break
			}
		}
	}
}

// moved is how far a change of the tilt moves the exponents of a block of middling weight.
func (l *law) moved(step pair) (nats float64) {
	for axis := range step {
		order := l.heaviestFirst[l.axes[axis]]
		nats += math.Abs(step[axis]) * l.span(l.classes[order[len(order)/2]].weight, axis)
	}
	return nats
}

// extreme returns the most that sign times a score can be.
func (l *law) extreme(axis int, sign float64) (best float64) {
	for i := range l.classes {
		c, top := &l.classes[i], math.Inf(-1)
		for choice, p := range c.chance {
			if p > 0 {
				top = max(top, sign*l.adds(c.weight, choice)[axis])
			}
		}
		best += float64(c.count) * top
	}
	return best
}

// reach returns a value that sign times a score exceeds with a tilted chance below e^-tailNats, by Chernoff's bound.
func (l *law) reach(axis int, sign float64) float64 {
	best := max(sign*l.least[axis], sign*l.most[axis])
	// The first rate is best for a normal law, and heavier tails need lower ones.
	for rate, previous := math.Sqrt(2*tailNats)/l.deviation(axis), math.Inf(1); ; rate /= 1.5 {
		nats := float64(tailNats)
		for i := range l.classes {
			c := &l.classes[i]
			if m := l.block(i); rate*l.span(c.weight, axis) < 0.25 {
				// For x below 1/4, e^x - 1 - x is below 0.55 x^2.
				nats += float64(c.count) * rate * (sign*m.mean[axis] + 0.55*rate*m.variance[axis])
				continue
			}
			var exponent [choices]float64
			for choice := range exponent {
				exponent[choice] = sign * rate * l.adds(c.weight, choice)[axis]
			}
			_, logMean := weigh(l.tilted[i], exponent)
			nats += float64(c.count) * logMean
		}
		if !(nats/rate < previous) {
			return min(best, previous)
		}
		previous = nats / rate
	}
}
