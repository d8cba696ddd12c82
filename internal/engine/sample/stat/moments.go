package stat

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// Moments holds the sums of the values, squares and cubes of independent batch means.
type Moments [3]Sum

// Add takes in a value.
func (m *Moments) Add(value wide.Float) {
	fraction, exponent := value.Fraction, value.Exponent
	m[0].Add(fraction, exponent)
	m[1].Add(fraction*fraction, 2*exponent)
	m[2].Add(fraction*fraction*fraction, 3*exponent)
}

// Merge takes in all values of other.
func (m *Moments) Merge(other *Moments) {
	for k := range m {
		m[k].Merge(other[k])
	}
}

// Effective is the number of equal values that would weigh as evenly as those added: the effective
// sample size, (sum of values)^2 / sum of squares.
func (m *Moments) Effective() float64 {
	if m[1].Total().Fraction == 0 {
		return 0
	}
	return m[0].Total().Mul(m[0].Total()).Div(m[1].Total()).Float64()
}

// Mean is a mean and how far its interval reaches on either side, all times 2^Exponent.
type Mean struct {
	Value, Below, Above float64
	Exponent            int
	// Skewed marks a wide interval that a few batches dominate, and which may be too short.
	Skewed bool
}

// Batches makes intervals for means over a number of batches.
type Batches struct{ count, quantile float64 }

// NewBatches prepares intervals at the confidence level. With one batch they are unbounded.
func NewBatches(count int64, confidence float64) Batches {
	if count < 2 {
		return Batches{count: 1, quantile: math.Inf(1)}
	}
	// From 10,000 degrees of freedom on, the quantile hardly changes.
	student := distuv.StudentsT{Sigma: 1, Nu: float64(min(count-1, 10_000))}
	return Batches{float64(count), student.Quantile((1 + confidence) / 2)}
}

// Mean gives Student's interval, lengthened on the side of the longer tail by the first
// Cornish-Fisher term. Powers are skewed, and the plain interval would fall short on that side.
func (b Batches) Mean(m *Moments) Mean {
	exponent := m[1].Total().Exponent / 2
	var raw [3]float64
	for k := range raw {
		raw[k] = m[k].Total().Scaled((k+1)*exponent) / b.count
	}
	mean := Mean{Value: raw[0], Exponent: exponent, Below: b.quantile, Above: b.quantile}
	if b.count < 2 {
		return mean
	}
	variance := max(0, raw[1]-raw[0]*raw[0])
	// skew is that of the mean itself, from -1 to 1. Rounding would swamp it where the spread is tiny.
	skew := 0.0
	if variance > 1e-8*raw[1] {
		third := raw[2] - 3*raw[0]*variance - raw[0]*raw[0]*raw[0]
		skew = min(max(third/(variance*math.Sqrt(variance*b.count)), -1), 1)
	}
	standardError := math.Sqrt(variance / (b.count - 1))
	shift := skew * (2*b.quantile*b.quantile + 1) / 6
	mean.Below = standardError * (b.quantile + max(0, -shift))
	mean.Above = standardError * (b.quantile + max(0, shift))
	// One batch that holds all the spread gives a skew near 1, and two give 0.7. An interval within a fifth
	// of the value is too short for that to matter.
	mean.Skewed = math.Abs(skew) > 0.6 && mean.Below+mean.Above > math.Abs(mean.Value)/5
	return mean
}

// IsSteady reports whether the batches all agreed, but for rounding. The variance is a difference of
// squares, so its root keeps only about half of the sixteen digits.
func (m Mean) IsSteady() bool { return m.Above <= 1e-6*math.Abs(m.Value) }

// Widen lengthens both sides of the interval by a possible bias.
func (m Mean) Widen(by wide.Float) Mean {
	return m.lengthen(by, func(side, by float64) float64 { return side + by })
}

// AddIndependent lengthens both sides of the interval by an independent error.
func (m Mean) AddIndependent(by wide.Float) Mean { return m.lengthen(by, math.Hypot) }

func (m Mean) lengthen(by wide.Float, join func(side, by float64) float64) Mean {
	if m.Value == 0 && m.Above == 0 {
		m.Exponent = by.Exponent
	}
	m.Below, m.Above = join(m.Below, by.Scaled(m.Exponent)), join(m.Above, by.Scaled(m.Exponent))
	return m
}

// Within returns the mean and the ends of its interval, kept from lowest up to 1.
func (m Mean) Within(lowest float64) (value, low, high wide.Float) {
	clamp := func(x float64) wide.Float {
		switch f := wide.New(x, m.Exponent); {
		case math.IsInf(x, -1) || !math.IsInf(x, 1) && f.Less(wide.Of(lowest)):
			return wide.Of(lowest)
		case math.IsInf(x, 1) || wide.Of(1).Less(f):
			return wide.Of(1)
		default:
			return f
		}
	}
	return clamp(m.Value), clamp(m.Value - m.Below), clamp(m.Value + m.Above)
}
