package sample

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// correction holds the coefficients of the control variate, which turn the weight that a block's samples
// lacked into power. It is fixed before the run, from
// samples of its own, which is what keeps the estimate unbiased.
type correction struct {
	units  []int64 // the effective weights; nil where the true ones serve
	sweeps int
	// slopes is each voter's power per unit carried, by column, times 2^exponent.
	slopes   [][]float64
	exponent int
	// ofPower says that power flows too. A unit then stands for a power of perUnit, and the slopes are
	// each column's part of the power, with no exponent.
	ofPower bool
	perUnit wide.Float
}

// weightsBlock is where the pilot finds the weights that flow. A run has the blocks from 0 on, and the pilot's halves -1 and -2.
const weightsBlock = -3

// dominance gives each voter who may delegate their weight over the root of the sum of all squared
// weights: near 1 for a dominant holder. Assumed votes add no spread, and are left out.
// It is nil if nobody stands out.
func dominance(g *model.Game) []float64 {
	const noticeable = 0.05 // the share of each of 400 equal voters
	shares := make([]float64, g.Size)
	for voter, units := range g.Rule.Columns[0].Units {
		if !g.IsAssumed(voter) {
			shares[voter] = float64(units)
		}
	}
	norm := max(floats.Norm(shares, 2), 1)
	for voter, chance := range g.Delegate {
		shares[voter] /= norm
		if chance == 0 {
			shares[voter] = 0
		}
	}
	if slices.Max(shares) < noticeable {
		return nil
	}
	return shares
}

// hasLargeHolders reports whether weights differ, and someone who may delegate stands out.
func hasLargeHolders(g *model.Game) bool {
	units := g.Rule.Columns[0].Units
	return slices.Min(units) != slices.Max(units) && dominance(g) != nil
}

// effectiveWeights shrinks large weights until they are proportional to the power that they bring,
// which levels off. Otherwise the rare samples in which a large holder follows a voter
// would be corrected far too strongly.
func (e *integrating) effectiveWeights(ctx context.Context, samples int64) ([]int64, error) {
	column := e.g.Rule.Columns[0]
	if !hasLargeHolders(e.g) {
		return nil, nil
	}
	// By the number of bits in the weight carried.
	var power, carried, rate [65]float64
	w := e.newIntegrator()
	err := w.elections.each(ctx, weightsBlock, 2*samples, func() {
		w.integrateSample()
		for voter, chance := range w.chances.Power {
			weight := w.elections.Carried[voter]
			power[bits.Len64(uint64(weight))] += math.Ldexp(chance, w.chances.Exponent)
			carried[bits.Len64(uint64(weight))] += float64(weight)
		}
	})
	for size := len(rate) - 2; size >= 0; size-- {
		rate[size] = rate[size+1]
		if carried[size] > 0 {
			rate[size] = max(rate[size], power[size]/carried[size])
		}
	}
	if err != nil || rate[0] == 0 {
		return nil, err
	}
	// The weights are scaled to a total of at most 2^60, so that their sums fit an int64.
	units, room := make([]int64, e.g.Size), 0x1p60/float64(column.UnitTotal)
	for voter, weight := range column.Units {
		units[voter] = int64(float64(weight) * room * (rate[bits.Len64(uint64(weight))] / rate[0]))
	}
	return units, nil
}

// slopes are ratios of means rather than regressions: power is nearly proportional to the weight
// carried, and a ratio is steady after a few samples. With effective weights, each voter's ratio also
// counts one imagined sample in which the largest holder follows them, at the ratio of all voters together,
// since the pilot may have drawn no such sample. It is left out where it would lift the ratio a hundredfold
// although most of what the voter receives comes from others: their visits would be credited with power that they do not bring.
func slopes(first, second *integrator, units []int64) [][]float64 {
	const mostLift = 100
	p, visit := first.pool, 0.0
	var fromLargest []float64 // what each voter receives from the largest holders, less what they receive from the others
	if units != nil {
		visit = float64(slices.Max(units))
		signed := make([]float64, len(units))
		for voter, weight := range units {
			signed[voter] = math.Copysign(float64(weight), float64(weight)-visit/2)
		}
		fromLargest = first.system().Received(signed)
	}
	power, carried, both := make([]float64, len(p.sizes)), make([]float64, len(p.sizes)), make([]float64, first.g.Size)
	p.average(carried, floats.AddTo(both, first.batch.Carried, second.batch.Carried), 1)
	allCarried, columns := floats.Sum(both), make([][]float64, len(first.sums))
	for k := range columns {
		p.average(power, floats.AddTo(both, first.sums[k], second.sums[k]), 1)
		common := floats.Sum(both) / allCarried
		columns[k] = make([]float64, first.g.Size)
		for voter, group := range p.group {
			visit := visit
			if visit > 0 && fromLargest[voter] <= 0 && carried[group] > 0 && common*carried[group] > mostLift*power[group] {
				visit = 0
			}
			if weight := carried[group] + visit; weight > 0 && !first.g.IsAssumed(voter) {
				columns[k][voter] = (power[group] + common*visit) / weight
			}
		}
	}
	return columns
}
