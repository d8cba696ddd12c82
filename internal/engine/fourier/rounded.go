package fourier

import (
	"math"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/core/chain"
)

// roundedGame is a wholeGame in the solver's units.
type roundedGame struct {
	forest     Forest
	resolution resolution
	// carried is Forest.Carried without the rounding.
	carried    []float64
	thresholds []int64
}

func (w *wholeGame) rounded() *roundedGame {
	w.clip()
	view := w.view(0)
	// The residues may lie near a lattice in their turn. Few rounds are of use, as each removes many digits.
	for range 8 {
		step := view.nearStep()
		if step == 0 {
			break
		}
		changed := w.tighten(view.rough, step)
		if !changed {
			break
		}
		view = w.view(0)
		if view.shift == 0 {
			break
		}
	}
	r := w.inUnits(view)
	r.resolution.lattices = view.exactLattices()
	return r
}

func (w *wholeGame) inUnits(view wholeWeights) *roundedGame {
	r := &roundedGame{resolution: resolution{lostBits: view.shift}}
	units, roundoff := roundWeights(w.weights, view)
	r.resolution.roundoff, r.forest = roundoff, Forest{Carried: chain.Sums(w.chains, units), Block: w.chains.Root, Roots: w.roots}
	r.carried = chain.Sums(w.chains, view.rough)
	for _, least := range w.thresholds {
		inUnits := int64(outOfReach)
		if least != nil {
			inUnits = unitsAbove(new(big.Int).Set(least), view.shift).Int64()
		}
		r.thresholds = append(r.thresholds, inUnits)
	}
	return r
}

// roundWeights rounds to the nearest unit, but never to 0, and bounds what that does to a sum.
func roundWeights(weights []*big.Int, view wholeWeights) (units []int64, roundoff int64) {
	units = make([]int64, len(weights))
	// Equal weights err alike, so they share a bin. The bins err independently, but for weights that are
	// raised from 0, which all err upwards. Their number is prime so that round weights spread over them.
	var bins [1021]float64
	var worst, tiny float64
	var whole, lost big.Int
	for voter, weight := range weights {
		units[voter] = whole.Rsh(weight, view.shift).Int64()
		if view.shift == 0 || weight.Sign() == 0 {
			continue
		}
		miss := view.inUnits(lost.Sub(weight, whole.Lsh(&whole, view.shift)))
		if units[voter] == 0 {
			tiny++
		}
		if miss > 0.5 || units[voter] == 0 {
			units[voter], miss = units[voter]+1, miss-1
		}
		bins[units[voter]%int64(len(bins))] += miss
		worst += math.Abs(miss)
	}
	if view.shift == 0 {
		return units, 0
	}
	var squares float64
	for _, miss := range bins {
		squares += miss * miss
	}
	// Six deviations, or the worst case if that is less; 3 more cover the rounding of a threshold and of this bound.
	return units, int64(min(worst, 6*math.Sqrt(squares)+tiny)) + 3
}

// share is the part of their units that a voter truly carries.
func (r *roundedGame) share(voter int32) float64 {
	// From 2^44 units on, a rounding of one unit is below 1e-13 of the weight.
	if units := r.forest.Carried[voter]; r.resolution.roundoff > 0 && units > 0 && units < 1<<44 {
		return r.carried[voter] / float64(units)
	}
	return 1
}
