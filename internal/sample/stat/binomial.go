package stat

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// fewHits is the count below which the normal approximation is not trusted.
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
		ends = b.clopperPearson(float64(hits))
		b.few[hits] = ends
	}
	return ends[0], ends[1]
}

func (b *Binomial) wilson(hits, z float64) float64 {
	return (hits + z*z/2 + z*math.Sqrt(hits*(1-hits/b.trials)+z*z/4)) / (b.trials + z*z)
}

func (b *Binomial) clopperPearson(hits float64) (ends [2]float64) {
	quantile := func(rank, chance float64) float64 {
		// With many trials the beta quantile loses digits, and its Poisson limit is as good.
		if b.trials > 1e6 {
			return mathext.GammaIncRegInv(rank, chance) / b.trials
		}
		return mathext.InvRegIncBeta(rank, b.trials-rank+1, chance)
	}
	if hits > 0 {
		ends[0] = quantile(hits, b.tail)
	}
	ends[1] = quantile(hits+1, 1-b.tail)
	return ends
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

func hoeffding(chances int, confidence float64) float64 {
	return math.Log(2*float64(chances)/(1-confidence)) / 2
}
