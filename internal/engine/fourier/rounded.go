package fourier

import (
	"math"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/core/chain"
)

// roundedGame is a wholeGame in the solver's units.
type roundedGame struct {
	forest Forest
	grain  grain
	// carried is Forest.Carried without the rounding.
	carried    []float64
	thresholds []int64
}

func (w *wholeGame) rounded() *roundedGame {
	w.clip()
	view := w.view(0)
	// The residues may lie near a lattice in their turn.
	for range 8 {
		if step := view.nearStep(); step == 0 || !w.tighten(view.rough, step) {
			break
		}
		if view = w.view(0); view.shift == 0 {
			break
		}
	}
	r := w.inUnits(view)
	r.grain.lattices = view.exactLattices()
	return r
}

func (w *wholeGame) inUnits(view wholeWeights) *roundedGame {
	r := &roundedGame{grain: grain{lostBits: view.shift}}
	units, blur := roundWeights(w.weights, view)
	r.grain.blur, r.forest = blur, Forest{chain.Sums(w.chains, units), w.chains.Root, w.roots}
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
func roundWeights(weights []*big.Int, view wholeWeights) (units []int64, blur int64) {
	units = make([]int64, len(weights))
	// Equal weights err alike, so they share a bin. The bins err independently, but for the dust.
	var bins [1021]float64
	var worst, dust float64
	var whole, lost big.Int
	for voter, weight := range weights {
		units[voter] = whole.Rsh(weight, view.shift).Int64()
		if view.shift == 0 || weight.Sign() == 0 {
			continue
		}
		miss := view.inUnits(lost.Sub(weight, whole.Lsh(&whole, view.shift)))
		if units[voter] == 0 {
			dust++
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
	return units, int64(min(worst, 6*math.Sqrt(squares)+dust)) + 3
}

// share is the part of their units that a voter truly carries.
func (r *roundedGame) share(voter int32) float64 {
	if units := r.forest.Carried[voter]; r.grain.blur > 0 && units > 0 && units < 1<<44 {
		return r.carried[voter] / float64(units)
	}
	return 1
}
