package quorum

import "math"

const (
	// degree is where the series in the two frequencies end.
	degree = 6
	// lightPhase is the most by which a light weight turns the phase of the highest frequency. The filter leaves
	// little beyond two thirds of that, where the first term left out of a series is about 1e-6 of the first.
	lightPhase = 0.5
)

// A series has the coefficient of s^i t^j at [i][j], for i + j up to degree.
type series [degree + 1][degree + 1]float64

// powers has the coefficients of a series in one variable.
type powers [degree + 1]float64

// exponential returns the series of factor e^(rate s).
func exponential(factor, rate float64) (p powers) {
	inverse := [...]float64{1, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6}
	p[0] = factor
	for i := range degree {
		p[i+1] = p[i] * rate * inverse[i]
	}
	return p
}

func (p *powers) times(q *powers) (product powers) {
	for i := range p {
		for j := range degree + 1 - i {
			product[i+j] += p[i] * q[j]
		}
	}
	return product
}

// addProduct adds p(s) q(t).
func (f *series) addProduct(p, q *powers) {
	for i := range p {
		for j := range degree + 1 - i {
			f[i][j] += p[i] * q[j]
		}
	}
}

// apply returns the sum of the coefficients of p(s) q(t), each times its entry of f.
func (f *series) apply(p, q *powers) (sum float64) {
	for i := range p {
		row := 0.0
		for j := range degree + 1 - i {
			row += f[i][j] * q[j]
		}
		sum += p[i] * row
	}
	return sum
}

// addLog adds a multiple of the logarithm of a series that starts with 1. The operator D that multiplies each term
// by its degree is a derivation, so D f = f D(log f), which gives each coefficient from those before it.
func (sum *series) addLog(f *series, times float64) {
	var derived series
	for i := range f {
		for j := max(1-i, 0); i+j <= degree; j++ {
			value := float64(i+j) * f[i][j]
			for a := 0; a <= i; a++ {
				for b := 0; b <= j; b++ {
					value -= derived[a][b] * f[i-a][j-b]
				}
			}
			derived[i][j] = value
			sum[i][j] += times * value / float64(i+j)
		}
	}
}

// over takes the moments of a spectrum, and returns those of the spectrum divided by a series that starts with 1.
// Multiplying by that series again must give the first, which settles them from the highest degree down.
func (m *series) over(f *series) (quotient series) {
	for i := degree; i >= 0; i-- {
		for j := degree - i; j >= 0; j-- {
			value := m[i][j]
			for a := 0; i+j+a <= degree; a++ {
				for b := 0; i+j+a+b <= degree; b++ {
					value -= f[a][b] * quotient[i+a][j+b]
				}
			}
			quotient[i][j] = value
		}
	}
	return quotient
}

// expm1 returns e^(u + 2iv) - 1 without cancellation, given e^u - 1 and e^(iv).
func expm1(real1 float64, half complex128) complex128 {
	twice := 2 * (real1 + 1) * imag(half)
	return complex(real1-twice*imag(half), twice*real(half))
}

func turn(angle float64) complex128 {
	sin, cos := math.Sincos(angle)
	return complex(cos, sin)
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scaled(z complex128, factor float64) complex128 { return complex(real(z)*factor, imag(z)*factor) }
