package stat

import (
	"bytes"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

func TestSumIsAccurateAndIgnoresOrderAndGrouping(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		const offset = -5000
		terms, exact, largest := make([]float64, 40), new(big.Float).SetPrec(2000), 0.0
		var whole Sum
		for i := range terms {
			terms[i] = math.Ldexp(random.NormFloat64(), random.IntN(1+trial))
			exact.Add(exact, big.NewFloat(terms[i]))
			largest = max(largest, math.Abs(terms[i]))
			whole.Add(terms[i], offset)
		}
		var parts [3]Sum
		for _, i := range random.Perm(len(terms)) {
			parts[random.IntN(3)].Add(terms[i], offset)
		}
		decoded, err := ReadSum(bytes.NewReader(parts[1].Append(nil)))
		parts[2].Merge(decoded)
		parts[0].Merge(parts[2])
		if err != nil || parts[0] != whole {
			t.Fatalf("trial %d: regrouping gave %v, not %v (%v)", trial, parts[0], whole, err)
		}
		if want, _ := exact.Float64(); math.Abs(whole.Total().Scaled(offset)-want) > 4e-15*largest {
			t.Fatalf("trial %d: got %v, want %v", trial, whole.Total().Scaled(offset), want)
		}
	}
}

func TestBinomialIntervalsCoverAtTheirRate(t *testing.T) {
	for _, trials := range []int64{1, 20, 1000, 100_000, 1e10} {
		intervals := NewBinomial(trials, 0.95)
		for _, expected := range []float64{0.01, 0.5, 3.1, 12, 190, 230, 700} {
			chance := expected / float64(trials)
			if chance >= 1 {
				continue
			}
			law, covered := distuv.Binomial{N: float64(trials), P: chance}, 0.0
			for hits := range min(trials, 1500) + 1 {
				if low, high := intervals.Interval(hits); low <= chance && chance <= high {
					covered += law.Prob(float64(hits))
				}
			}
			if covered < 0.95 || expected > 100 && covered > 0.965 {
				t.Errorf("%d trials of chance %g: the intervals cover %.4f", trials, chance, covered)
			}
		}
	}
}

func TestMeanCoversSkewedValuesAtAnyScale(t *testing.T) {
	const runs, batches, exponent = 4000, 32, -9000
	random, intervals, covered := rand.New(rand.NewPCG(2, 2)), NewBatches(batches, 0.95), 0
	for range runs {
		var moments Moments
		for range batches {
			moments.Add(wide.New(random.ExpFloat64(), exponent))
		}
		if _, low, high := intervals.Mean(&moments).Within(0); low.Scaled(exponent) <= 1 && 1 <= high.Scaled(exponent) {
			covered++
		}
	}
	// Student's interval alone covers 93% here.
	if rate := float64(covered) / runs; rate < 0.94 || rate > 0.975 {
		t.Errorf("the intervals cover %.3f", rate)
	}
}
