package fourier

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// seriesDegree is that of the polynomials in vector.Series.
const seriesDegree = 7

// noSeries holds for nobody.
var noSeries = vector.Series{BlockLimit: -1, AbstainerLimit: -1}

// seriesOf expands a mixture for voters in light blocks, who are nearly everyone. With h for half the
// block and c for what is carried, the power and the asymmetry are the sums of the terms times
//
//	sinh(xc) - tanh(xh) (cosh(xc) - 1)   and   tanh(xh) sinh(xc) - (cosh(xc) - 1).
func seriesOf(m *[seriesDegree + 1]float64, remainder, tolerance float64) vector.Series {
	if m[1] <= 0 {
		return noSeries
	}
	return vector.Series{
		Power:      [...]float64{m[1], m[3] / 6, m[5] / 120, m[7] / 5040, -m[3] / 2, -m[5] / 24, -m[7] / 720, m[5] / 6, m[7] / 72, -m[7] / 15},
		Asymmetry:  [...]float64{-m[2] / 2, -m[4] / 24, -m[6] / 720, m[2], m[4] / 6, m[6] / 120, -m[4] / 3, -m[6] / 18, m[6] * 2 / 15},
		Cumulative: [...]float64{m[1], m[3] / 6, m[5] / 120, m[7] / 5040, -m[2] / 2, -m[4] / 24, -m[6] / 720},
		// The nearest pole is at x*block = i pi, so the coefficients fall by a factor of pi each.
		BlockLimit:     int64(min(math.Pi*math.Pow(tolerance*m[1]/(4*remainder), 1.0/seriesDegree), outOfReach)),
		AbstainerLimit: -1,
	}
}

// memberByLaw is Series.Member for a block that has a law, by choice. The terms are divided by the block's
// factor of G, and multiplied by e^(x(u + carried)) - e^(xu), where u is the score of the rest of the block.
func (m *mixture) memberByLaw(l *law, block, carried float64) (critical [choices]float64) {
	var inverse [seriesDegree]float64
	power := 1.0
	for i, coefficient := range l.inverse {
		inverse[i], power = coefficient*power, power*block
	}
	var cumulative [seriesDegree + 1]float64
	for j := 1; j <= seriesDegree; j++ {
		var sum float64
		for i, moment := range m.moments[j:] {
			sum += inverse[i] * moment
		}
		cumulative[j] = sum * inverseFactorials[j]
	}
	for choice, points := range l.points() {
		if chance := l.chance[choice]; chance > 0 {
			// A divided difference keeps the digits of a narrow window.
			start, atEnd, slope := points*(block-carried), 0.0, 0.0
			for j := seriesDegree; j >= 0; j-- {
				slope, atEnd = slope*start+atEnd, atEnd*(start+carried)+cumulative[j]
			}
			critical[choice] = chance * slope * carried
		}
	}
	return critical
}

// moments returns the sums of term * x^j, with x per unit, and the size of the first one left out.
func moments(parts []part, step float64) (moment [seriesDegree + 1]float64, remainder float64) {
	for _, p := range parts {
		terms, sign := p.terms, 1.0
		if p.mirrored {
			sign = -1
		}
		for _, r := range p.spectrum.runs {
			for i, term := range terms[:r.length] {
				x := scaled(p.spectrum.x(r.first+int64(i)), sign/step)
				term = scaled(term, sign)
				for j := 1; j <= seriesDegree; j++ {
					term *= x
					moment[j] += real(term)
				}
				remainder += (math.Abs(real(term)) + math.Abs(imag(term))) * math.Sqrt(norm(x))
			}
			terms = terms[r.length:]
		}
	}
	return moment, remainder
}
