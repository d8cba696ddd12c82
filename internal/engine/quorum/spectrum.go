package quorum

import (
	"math"
	"math/cmplx"
)

const (
	// padding is the share of a score's range that the period adds at each end, so that what the filter spreads does not fold back.
	padding = 0.08
	// vanished is the squared size below which a term is dropped. It stays negligible when divided by leastFactor.
	vanished = 1e-60
	// leastFactor is added to each factor, so that none is 0 and a block can be divided out again.
	leastFactor = 1e-15
)

// An axis has the frequencies (k + 1/2) step of one score, for k from first up to first + len(filter).
// Halves keep the pole of the geometric series away.
type axis struct {
	tilt, period, step, highest float64
	// low and high are the ends of the period, less the choice of the block that is left out.
	low, high float64
	first     int
	// isExact says that these are all the frequencies of a whole number, so that nothing is smoothed.
	isExact bool
	// filter has the weight of each frequency, and band the share of that which half as many frequencies would lose.
	filter, band []float64
}

// newAxis takes so many positive frequencies. The second axis takes the negative ones too.
func newAxis(l *law, which, count int) *axis {
	pad := math.Ceil(padding*(l.most[which]-l.least[which])) + 1
	a := &axis{tilt: l.tilt[which], low: l.least[which] - pad}
	a.period = 2 * math.Ceil((l.most[which]+pad+1-a.low)/2)
	a.high, a.step = a.low+a.period, 2*math.Pi/a.period
	// All the frequencies are worth half as many again.
	a.isExact = a.period/2 <= 1.5*float64(count)
	if a.isExact {
		count = int(a.period / 2)
	}
	a.first, a.highest = -which*count, float64(count)*a.step
	for k := a.first; k < count; k++ {
		filter, band := 1.0, 0.0
		if !a.isExact {
			// The filter is flat enough to keep five moments, and ends at 1e-7.
			cube := math.Pow((float64(k)+0.5)/float64(count), 3)
			filter, band = math.Exp(-16*cube*cube), -math.Expm1(-16*63*cube*cube)
		}
		a.filter, a.band = append(a.filter, filter), append(a.band, band)
	}
	return a
}

// resolved is the frequency up to which waves are in the sum, or else show in its highest octave.
// The filter leaves them a third there.
func (a *axis) resolved() float64 {
	if a.isExact {
		return math.Inf(1)
	}
	return 0.64 * a.highest
}

func (a *axis) frequency(k int) float64 { return (float64(a.first+k) + 0.5) * a.step }

// phases returns size e^(i w shift) for each frequency w.
func (a *axis) phases(shift, size float64) []complex128 {
	const afresh = 64 // keeps the rounding of the products from adding up
	phases, next := make([]complex128, len(a.filter)), turn(a.step*shift)
	for k := range phases {
		if k%afresh == 0 {
			phases[k] = scaled(turn(a.frequency(k)*shift), size)
		} else {
			phases[k] = phases[k-1] * next
		}
	}
	return phases
}

// A spectrum is the characteristic function of a law, in rows by the frequency of the first score.
type spectrum struct {
	*law
	axis [2]*axis
	rows []row
	// noise is the error from the tails and from rounding, as a share of the tilted chance.
	noise float64
}

// A row leaves out the terms at either end that have vanished.
type row struct {
	first int
	terms []complex128
}

func newSpectrum(l *law, counts [2]int) *spectrum {
	s := &spectrum{law: l, axis: [2]*axis{newAxis(l, 0, counts[0]), newAxis(l, 1, counts[1])}, noise: tailNoise}
	// Phases lose digits where a block is far heavier than the period, as one whose choice is certain may be.
	for which, a := range s.axis {
		heaviest := l.span(l.classes[l.heaviestFirst[l.axes[which]][0]].weight, which)
		s.noise += 0x1p-50 * (heaviest + max(-a.low, a.high)) * (a.highest + math.Abs(a.tilt))
	}
	return s
}

func (s *spectrum) isLight(weight pair) bool {
	return s.span(weight, 0)*s.axis[0].highest+s.span(weight, 1)*s.axis[1].highest <= lightPhase
}

func (s *spectrum) size() (terms int) {
	for _, r := range s.rows {
		terms += len(r.terms)
	}
	return terms
}

// lightSeries returns the factor of a light block, in the variables i w / highest.
func (s *spectrum) lightSeries(i int) (f series) {
	for _, choice := range [...]int{yes, no} {
		adds := s.adds(s.classes[i].weight, choice)
		p, q := exponential(s.tilted[i][choice], adds[0]*s.axis[0].highest), exponential(1, adds[1]*s.axis[1].highest)
		f.addProduct(&p, &q)
	}
	f[0][0] = 1
	return f
}

// A factor is the characteristic function of one block. Each choice's term is a product of one for each axis.
type factor struct {
	abstains float64
	yes, no  [2][]complex128
}

func (s *spectrum) factorOf(i int) *factor {
	term := func(choice int) [2][]complex128 {
		adds := s.adds(s.classes[i].weight, choice)
		return [2][]complex128{s.axis[0].phases(adds[0], s.tilted[i][choice]), s.axis[1].phases(adds[1], 1)}
	}
	return &factor{s.tilted[i][abstains], term(yes), term(no)}
}

func factorAt(abstains float64, forYes, forNo complex128) complex128 {
	return forYes + forNo + complex(abstains, leastFactor)
}

// dust is the blocks that stay light while the frequencies are doubled some times. Their series is found once.
type dust struct {
	// logarithm is in the variables of a spectrum with these highest frequencies.
	highest   pair
	logarithm series
	others    []int
}

// dustSeries returns the logarithm of the product of the dust's factors, and the classes that are no dust.
func (s *spectrum) dustSeries() (logarithm series, others []int) {
	const room = 32
	highest, d := pair{s.axis[0].highest, s.axis[1].highest}, &s.dust
	if highest[0] > room*d.highest[0] || highest[1] > room*d.highest[1] {
		*d = dust{highest: highest}
		for i := range s.classes {
			if c := &s.classes[i]; s.isLight(pair{}.plus(c.weight, room)) {
				f := s.lightSeries(i)
				d.logarithm.addLog(&f, float64(c.count))
			} else {
				d.others = append(d.others, i)
			}
		}
	}
	for i := range logarithm {
		for j := range degree + 1 - i {
			logarithm[i][j] = d.logarithm[i][j] * math.Pow(highest[0]/d.highest[0], float64(i)) * math.Pow(highest[1]/d.highest[1], float64(j))
		}
	}
	return logarithm, d.others
}

// fill computes the terms, and returns how many products that took. It gives up beyond the limit.
func (s *spectrum) fill(limit float64) (work float64) {
	logarithm, others := s.dustSeries()
	var heavy []int
	for _, i := range others {
		if c := &s.classes[i]; s.isLight(c.weight) {
			f := s.lightSeries(i)
			logarithm.addLog(&f, float64(c.count))
		} else {
			heavy = append(heavy, i)
		}
	}
	s.fillLight(&logarithm)
	const workOfLight, workOfTerm, workOfPhase = 80, 8, 4
	work = workOfLight*float64(len(others)-len(heavy)) + workOfTerm*float64(len(s.rows)*len(s.axis[1].filter))
	for _, i := range heavy {
		if work > limit {
			break
		}
		work += float64(s.multiply(s.factorOf(i), s.classes[i].count) + workOfPhase*(len(s.rows)+len(s.axis[1].filter)))
	}
	return work
}

func (s *spectrum) fillLight(logarithm *series) {
	s.rows = make([]row, len(s.axis[0].filter))
	for k := range s.rows {
		var inSecond [degree + 1]complex128
		first := complex(0, s.axis[0].frequency(k)/s.axis[0].highest)
		for j := range inSecond {
			for i := degree - j; i >= 0; i-- {
				inSecond[j] = inSecond[j]*first + complex(logarithm[i][j], 0)
			}
		}
		terms := make([]complex128, len(s.axis[1].filter))
		for m := range terms {
			second, sum := complex(0, s.axis[1].frequency(m)/s.axis[1].highest), complex128(0)
			for j := degree; j >= 0; j-- {
				sum = sum*second + inSecond[j]
			}
			terms[m] = cmplx.Exp(sum)
		}
		s.rows[k] = row{terms: terms}
		s.rows[k].trim()
	}
}

func (r *row) trim() {
	for len(r.terms) > 0 && norm(r.terms[0]) < vanished {
		r.first, r.terms = r.first+1, r.terms[1:]
	}
	for len(r.terms) > 0 && norm(r.terms[len(r.terms)-1]) < vanished {
		r.terms = r.terms[:len(r.terms)-1]
	}
}

// multiply adds so many blocks, and returns the number of products.
func (s *spectrum) multiply(f *factor, count int) (products int) {
	for k := range s.rows {
		r := &s.rows[k]
		terms, rowYes, rowNo := r.terms, f.yes[0][k], f.no[0][k]
		forYes, forNo := f.yes[1][r.first:][:len(terms)], f.no[1][r.first:][:len(terms)]
		if count == 1 {
			for m := range terms {
				terms[m] *= factorAt(f.abstains, rowYes*forYes[m], rowNo*forNo[m])
			}
		} else {
			for m := range terms {
				power := factorAt(f.abstains, rowYes*forYes[m], rowNo*forNo[m])
				for left := count; left > 0; left, power = left/2, power*power {
					if left%2 == 1 {
						terms[m] *= power
					}
					products++
				}
			}
		}
		products += len(terms)
		r.trim()
	}
	return products
}

// without returns the terms less one block of a class. It keeps them in room, which must hold them all.
func (s *spectrum) without(i int, room []complex128) []row {
	f, rows := s.factorOf(i), make([]row, len(s.rows))
	for k, r := range s.rows {
		terms, rowYes, rowNo := room[:len(r.terms)], f.yes[0][k], f.no[0][k]
		forYes, forNo := f.yes[1][r.first:][:len(terms)], f.no[1][r.first:][:len(terms)]
		for m, term := range r.terms {
			own := factorAt(f.abstains, rowYes*forYes[m], rowNo*forNo[m])
			terms[m] = scaled(term*cmplx.Conj(own), 1/norm(own))
		}
		rows[k], room = row{r.first, terms}, room[len(terms):]
	}
	return rows
}
