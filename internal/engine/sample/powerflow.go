package sample

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// powerMayFlow reports whether the flow of power holds in all the games, and has large holders' visits to take out.
// Without those, power is proportional to the weight carried, and the flow of weight does as well for less.
func powerMayFlow(games ...*model.Game) bool {
	return !slices.ContainsFunc(games, func(g *model.Game) bool {
		return g.Rule == nil || g.Parcels != nil || g.HasFixedDelegations() || !hasLargeHolders(g)
	})
}

// pilotPower tries the flow of power. Its forecast has the correction whether or not that helps.
func (e *integrating) pilotPower(ctx context.Context, threads int) (found forecast, helps bool, err error) {
	c := &correction{ofPower: true}
	if e.system().HasPairs() {
		c.units, c.perUnit, err = e.ownPowers(ctx)
		if err != nil {
			return found, false, err
		}
	}
	halves, gaps, found, err := e.runHalves(ctx, threads, c)
	if err != nil {
		return found, false, err
	}
	first, second := halves[0], halves[1]
	c.slopes = partsOfPower(first, second)
	first.addGap(c.slopes, gaps[0], 1)
	second.addGap(c.slopes, gaps[1], 1)
	corrected := disagreement(first, second)
	helps = corrected < found.variance
	found.correction, found.variance = c, corrected
	// So few samples miss the large holders' visits, which hold most of a weak voter's power.
	found.power = max(found.power, medianPower(first, second))
	if m := e.mixture; m != nil && (helps || e.design.PowerFlow) {
		// A large holder's visit in the mixture's trial would bring back the noise that the flow takes out.
		scale := math.Ldexp(0.5/float64(first.samples), c.exponent-m.exponent)
		for k, column := range m.typical {
			for voter, typical := range column {
				if mean := scale * (first.sums[k][voter] + second.sums[k][voter]); mean < typical {
					column[voter] = max(mean, 0)
				}
			}
		}
	}
	return found, helps, nil
}

// ownPowers returns weights that stand for each voter's chance of being critical with their own weight alone: the
// mean of their chance times their own part of what they carry. They are nil if nobody had a chance.
func (e *integrating) ownPowers(ctx context.Context) (units []int64, perUnit wide.Float, err error) {
	w, samples := e.newIntegrator(), 2*e.pilotSamples()
	w.exponent = noExponent
	err = w.elections.each(ctx, weightsBlock, samples, func() {
		w.integrateSample()
		for voter, own := range e.g.Rule.Columns[0].Units {
			w.chances.Power[voter] *= float64(own) / float64(max(1, w.elections.Carried[voter]))
		}
		w.weigh(w.elections.weight)
		w.addChances()
	})
	total := floats.Sum(w.sums[0])
	if err != nil || total == 0 {
		return nil, perUnit, err
	}
	const room = 0x1p60 // the total of the units, so that their sums fit an int64
	units = make([]int64, e.g.Size)
	for voter, sum := range w.sums[0] {
		units[voter] = int64(sum / total * room)
	}
	return units, wide.New(total/room/float64(samples), w.exponent), nil
}

// partsOfPower is, by column, the part of each voter's power that is in it. Only the whole flows, since the
// side on which a voter is critical depends on their own choice.
func partsOfPower(first, second *integrator) [][]float64 {
	columns := make([][]float64, len(first.sums))
	for k := range columns {
		columns[k] = make([]float64, first.g.Size)
		for voter := range columns[k] {
			switch whole := first.sums[0][voter] + second.sums[0][voter]; {
			case first.g.IsAssumed(voter):
			case k == 0:
				columns[k][voter] = 1
			case whole > 0:
				columns[k][voter] = min(max((first.sums[k][voter]+second.sums[k][voter])/whole, 0), 1)
			}
		}
	}
	return columns
}
