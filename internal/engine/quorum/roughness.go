package quorum

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

const (
	// scanShare is the share of a part's work that goes into the search for returns, counting a factor as one product.
	scanShare = 1e-3
	// faint is the size of a return that no longer matters.
	faint = 1e-6
	// mostClasses bounds the work for the size of a return. Leaving out the other classes errs on the high side.
	mostClasses = 2048
)

// An octave describes the law of one score at the frequencies from its own up to twice that.
type octave struct {
	frequency float64
	// energy is the integral of the squared size of the characteristic function, over pi. What the scan found
	// is kept by quarters of the octave, until beyond adds it.
	energy   float64
	quarters [4]float64
	// spike is the chance of the likeliest elections that end this close to the edge.
	spike float64
}

// A marginal is one score of a law, with its classes from the heaviest down.
type marginal struct {
	*law
	which int
	order []int32
	// rest has the moments of the classes from each position on.
	rest []moments
	// factors counts those that size has computed.
	factors float64
}

// roughness looks for what a Fourier sum would miss beyond its last frequency. Single elections count on the first
// axis alone, where windows may be narrow.
func (l *law) roughness(which int) []octave {
	order := l.heaviestFirst[l.axes[which]]
	m := marginal{law: l, which: which, order: order, rest: l.restOf(order)}
	var octaves []octave
	for frequency := 1 / l.deviation(which); frequency <= math.Pi; frequency *= 2 {
		octaves = append(octaves, octave{frequency: frequency})
	}
	scanned := m.scan(octaves)
	m.addSteps(octaves, scanned)
	m.addGranularity(octaves[scanned:])
	if which == 0 {
		m.addSpikes(octaves)
	}
	return octaves
}

// beyond returns what the octaves hold above a frequency, without those that hold next to nothing.
func beyond(octaves []octave, frequency float64) (above []octave) {
	for _, o := range octaves {
		for quarter, energy := range o.quarters {
			if o.frequency*(1+float64(quarter+1)/4) > frequency {
				o.energy += energy
			}
		}
		if 2*o.frequency > frequency && o.energy+o.spike*o.frequency > 1e-30*octaves[0].frequency {
			above = append(above, o)
		}
	}
	return above
}

// size bounds the characteristic function at one frequency, with any one block left out. It is 0 if that is faint.
func (m *marginal) size(frequency float64) float64 {
	size := product{squared: 1, least: 1}
	for at, i := range m.order {
		c, q := &m.classes[i], &m.tilted[i]
		m.factors++
		if frequency*m.span(c.weight, m.which) < 1 {
			// Up to one radian, 1 - cos(x) is above 0.45 x^2.
			size.squared *= math.Exp(-0.9 * frequency * frequency * m.rest[at].variance[m.which])
			break
		} else if at == mostClasses || size.squared < faint*faint {
			break
		}
		weight, forYes, forNo := frequency*c.weight[m.axes[m.which]], m.gain[yes][m.which], m.gain[no][m.which]
		first, second := turn(weight*forYes), complex128(1)
		if math.Abs(forNo) == forYes {
			second = complex(real(first), imag(first)*forNo/forYes)
		} else if forNo != 0 {
			second = turn(weight * forNo)
		}
		size.add(q, first, second, c.count)
	}
	if size.squared < faint*faint {
		return 0
	}
	return math.Sqrt(size.squared)
}

// scan fills the lowest octaves, and returns their number. Its frequencies lie one over the deviation apart,
// which is the width of a return.
func (m *marginal) scan(octaves []octave) int {
	const workOfFrequency = 3
	spacing := octaves[0].frequency
	for at := range octaves {
		// An octave takes as much as all those before it.
		if 2*m.factors > scanShare*m.mostWork {
			return at
		}
		for k := 1 << at; k < 2<<at && float64(k-1)*spacing < math.Pi; k++ {
			size := m.size(float64(k) * spacing)
			octaves[at].quarters[(4*k)>>at-4] += size * size * spacing / math.Pi
			m.factors += workOfFrequency
		}
	}
	return len(octaves)
}

// addSteps tries, beyond the scan, the steps that divide neighbouring heavy weights.
func (m *marginal) addSteps(octaves []octave, scanned int) {
	spacing, tried := octaves[0].frequency, map[float64]bool{}
	note := func(frequency float64) {
		if at := math.Ilogb(frequency / spacing); frequency <= math.Pi && at >= scanned && at < len(octaves) && !tried[frequency] {
			size := m.size(frequency)
			octaves[at].energy, tried[frequency] = octaves[at].energy+size*size*spacing, true
		}
	}
	note(math.Pi)
	const neighbours = 64
	column := m.scores[m.axes[m.which]].column
	var a, b big.Int
	for at := 1; at < min(len(m.order), neighbours); at++ {
		column.Exact(&a, m.classes[m.order[at-1]].root)
		column.Exact(&b, m.classes[m.order[at]].root)
		if step, _ := a.GCD(nil, nil, &a, &b).Float64(); step > 1 {
			note(2 * math.Pi / step)
			note(2 * math.Pi / step / max(m.gain[yes][m.which]-m.gain[no][m.which], 1))
		}
	}
}

// addGranularity gives the octaves beyond the scan the energy that independent phases of the heavy classes would have.
// The mean square of a class's factor is the chance that two draws of its sum agree.
func (m *marginal) addGranularity(octaves []octave) {
	at, agree := 0, 3.0 // a block that is left out has three choices at most
	for i := range octaves {
		frequency := octaves[i].frequency
		for ; at < len(m.order) && frequency*m.span(m.classes[m.order[at]].weight, m.which) >= 1; at++ {
			agree *= m.agreement(int(m.order[at]))
		}
		octaves[i].energy += agree * frequency / math.Pi * math.Exp(-0.9*frequency*frequency*m.rest[at].variance[m.which])
	}
}

// agreement is the chance that two draws of a class's sum agree, or a little more.
func (m *marginal) agreement(i int) float64 {
	q, same := m.tilted[i], 0.0
	for a := range choices {
		for b := range choices {
			if m.gain[a][m.which] == m.gain[b][m.which] {
				same += q[a] * q[b]
			}
		}
	}
	// The difference of the draws is a walk that moves in so many of its steps, and then by one unit or more.
	moves := float64(m.classes[i].count) * (1 - same)
	if m.classes[i].count == 1 {
		return same
	}
	return 1 / math.Sqrt(1+2*moves+2*math.Max(moves-1, 0))
}

// addSpikes follows the likeliest choices of the heavy blocks that may still end at the edge. An election such
// as the one in which all large holders stay away can hold a weak voter's whole power, and no sum shows it.
func (m *marginal) addSpikes(octaves []octave) {
	const kept, mostBlocks = 128, 512
	type path struct {
		sum           pair
		chance, merit float64
	}
	paths, rest, next := []path{{chance: 1}}, m.rest[0], 0
	// nearness is 1 for a path that is expected to end at the edge, and falls with the squared distances in deviations.
	distances := func(p *path, blur float64) (first, second float64) {
		first, second = p.sum[0]+rest.mean[0]-m.low[0], p.sum[1]+rest.mean[1]
		second = max(m.low[1]-second, second-m.high[1], 0)
		return first * first / (rest.variance[0] + blur*blur), second * second / (rest.variance[1] + 1)
	}
	note := func() {
		for ; next < len(octaves) && rest.variance[0]*octaves[next].frequency*octaves[next].frequency <= 1; next++ {
			for i := range paths {
				first, second := distances(&paths[i], 1/octaves[next].frequency)
				octaves[next].spike += paths[i].chance * math.Exp(-(first+second)/2)
			}
		}
	}
	blocks := 0
	for at, i := range m.order {
		c := &m.classes[i]
		for left := c.count - 1; left >= 0; left-- {
			note()
			if blocks == mostBlocks || next == len(octaves) {
				return
			}
			blocks, rest = blocks+1, m.rest[at+1]
			rest.add(m.block(int(i)), left)
			longer := make([]path, 0, choices*len(paths))
			for choice, q := range m.tilted[i] {
				adds := m.adds(c.weight, choice)
				for k := 0; k < len(paths) && q > 0; k++ {
					p := path{sum: pair{paths[k].sum[0] + adds[0], paths[k].sum[1] + adds[1]}, chance: paths[k].chance * q}
					// The rest may be far from normal, so the merit falls slowly.
					first, second := distances(&p, m.span(c.weight, 0)/8+1)
					far := 1 + (first+second)/8
					p.merit = p.chance / (far * far * far * far)
					longer = append(longer, p)
				}
			}
			slices.SortFunc(longer, func(a, b path) int { return cmp.Compare(b.merit, a.merit) })
			paths = longer[:min(len(longer), kept)]
		}
	}
	note()
}

// roughen adds to the error of a window what lies beyond the frequencies of the spectrum.
func (p *part) roughen(c *chance, width float64) {
	const deviations = 3
	// The chance is spread over the window, or over as much of it as the tilted law covers.
	length := pair{min(width, 1/(math.Abs(p.tilt[0])+1/p.deviation(0))), 1 / (math.Abs(p.tilt[1]) + 1/p.deviation(1))}
	// A wave adds to a sum for half its own length at most.
	reach := func(which int, frequency float64) float64 { return min(length[which], 2/frequency) }
	// The waves' energy lies where the chance does. whole is all of the tilted chance, on the scale of c.
	value := math.Abs(c.value)
	whole := pair{math.Exp(min(p.logBound()-c.logScale, 200)), value}
	for which, octaves := range p.unresolved {
		variance, spike := 0.0, 0.0
		for _, o := range octaves {
			variance += o.energy * reach(which, o.frequency) * reach(which, o.frequency)
			if width*o.frequency < 2 {
				spike = max(spike, o.spike*width*o.frequency)
			}
		}
		c.blur[which] += deviations*math.Sqrt(value/length[which]*whole[which]*variance) + whole[which]*spike
	}
	for which, returns := range p.unresolvedSlanted {
		largest := 0.0
		for _, r := range returns {
			largest = max(largest, r.size*reach(0, r.frequency[0])*reach(1, r.frequency[1]))
		}
		c.blur[which] += deviations * value * largest / (length[0] * length[1])
	}
}

// findUnresolved picks out what the spectrum leaves out. A slanted return is charged to one axis that misses it.
func (p *part) findUnresolved() {
	p.unresolvedSlanted = [2][]slantedReturn{}
	for which, a := range p.axis {
		p.unresolved[which] = beyond(p.octaves[which], a.resolved())
	}
	for _, r := range p.slanted {
		which := 0
		if r.frequency[0] < p.axis[0].resolved() {
			which = 1
		}
		outweighs := func(s slantedReturn) bool {
			return s.size/s.frequency[1] >= r.size/r.frequency[1] && s.size/s.frequency[1]/s.frequency[0] >= r.size/r.frequency[1]/r.frequency[0]
		}
		if r.frequency[which] >= p.axis[which].resolved() && !slices.ContainsFunc(p.unresolvedSlanted[which], outweighs) {
			p.unresolvedSlanted[which] = append(p.unresolvedSlanted[which], r)
		}
	}
}
