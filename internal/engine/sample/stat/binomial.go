package stat

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// fewHits is the count below which the normal approximation is not trusted. From there on the
// skewness of a count is at most 1/sqrt(200) = 0.07.
const fewHits = 200

// Binomial makes intervals for counts out of one number of trials. It is not safe for concurrent use.
type Binomial struct {
	trials, tail, quantile float64
	few                    map[int64][2]float64
}

// NewBinomial prepares intervals at the confidence level.
func NewBinomial(trials int64, confidence float64) *Binomial {
	tail := (1 - confidence) / 2
	return &Binomial{float64(trials), tail, -distuv.UnitNormal.Quantile(tail), map[int64][2]float64{}}
}

// Interval is Clopper and Pearson's where there are few hits or few misses, so that a count of zero
// still has an honest upper end, and otherwise Wilson's with a continuity correction.
func (b *Binomial) Interval(hits int64) (low, high float64) {
	if misses := int64(b.trials) - hits; misses < hits {
		low, high = b.Interval(misses)
		return 1 - high, 1 - low
	}
	if hits >= fewHits {
		return b.wilson(float64(hits)-0.5, -b.quantile), b.wilson(float64(hits)+0.5, b.quantile)
	}
	ends, known := b.few[hits]
	if !known {
		ends = b.clopperPearson(hits)
		b.few[hits] = ends
	}
	return ends[0], ends[1]
}

// wilson solves (hits - trials*p)^2 = z^2 trials*p*(1 - p) for p, taking the root on the side of z.
func (b *Binomial) wilson(hits, z float64) float64 {
	return (hits + z*z/2 + z*math.Sqrt(hits*(1-hits/b.trials)+z*z/4)) / (b.trials + z*z)
}

func (b *Binomial) clopperPearson(hits int64) (ends [2]float64) {
	if hits > 0 {
		ends[0] = b.chanceAt(hits-1, 1-b.tail)
	}
	ends[1] = b.chanceAt(hits, b.tail)
	return ends
}

// chanceAt bisects for the chance under which at most that many hits have the given probability.
// gonum's beta quantile fails in far tails and with very many trials.
func (b *Binomial) chanceAt(hits int64, probability float64) float64 {
	low, high := 0.0, 1.0
	for high-low > 1e-12*high {
		chance := (low + high) / 2
		term, atMost := math.Exp(b.trials*math.Log1p(-chance)), 0.0
		for k := range hits + 1 {
			atMost += term
			term *= (b.trials - float64(k)) / float64(k+1) * chance / (1 - chance)
		}
		if atMost > probability {
			low = chance
		} else {
			high = chance
		}
	}
	return high
}

// HoeffdingSamples is the number of samples that puts that many counted chances all within epsilon
// of the truth, at the confidence level.
func HoeffdingSamples(chances int, epsilon, confidence float64) float64 {
	return math.Ceil(hoeffding(chances, confidence) / (epsilon * epsilon))
}

// HoeffdingEpsilon is the inverse of HoeffdingSamples.
func HoeffdingEpsilon(chances int, samples int64, confidence float64) float64 {
	return math.Sqrt(hoeffding(chances, confidence) / float64(samples))
}

// hoeffding is samples * epsilon^2 in Theorem 7 of the paper: each chance errs with a probability of at
// most 2 exp(-2 samples epsilon^2), by its Theorem 6, and the union bound adds these up.
func hoeffding(chances int, confidence float64) float64 {
	return math.Log(2*float64(chances)/(1-confidence)) / 2
}
