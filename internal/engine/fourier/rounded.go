package fourier

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// roundedGame is a wholeGame in the solver's units.
type roundedGame struct {
	forest     Forest
	resolution resolution
	laws       laws
	// carried is Forest.Carried without the rounding.
	carried    []float64
	thresholds []int64
}

func (w *wholeGame) rounded() *roundedGame {
	isScored, spareBits := w.laws.scoring != yesWeight, 0
	if isScored {
		spareBits = octaveOf(w.laws.gain)
	} else {
		w.clip()
	}
	view := w.view(spareBits)
	// The residues may lie near a lattice in their turn. Few rounds are of use, as each removes many digits.
	for range 8 {
		step := view.nearStep()
		if step == 0 {
			break
		}
		changed := w.tighten(view.rough, step, true)
		if !changed {
			break
		}
		view = w.view(spareBits)
		if view.shift == 0 {
			break
		}
	}
	if step := view.roundStep(); w.near == nil && step != nil {
		w.near = step
		if finer := view.finerStep(step); finer > 0 && w.tighten(view.rough, finer, false) {
			view = w.view(spareBits)
		}
	}
	if isScored {
		return w.scored(view)
	}
	r := w.inUnits(view)
	r.resolution.lattices = view.withNear(view.exactLattices(), w.near, 1)
	return r
}

// scored counts in points of the score.
func (w *wholeGame) scored(view wholeWeights) *roundedGame {
	r, gain := w.inUnits(view), w.laws.gain
	r.resolution.roundoff, r.resolution.lattices = r.resolution.roundoff*gain, view.withNear(view.lattices(), w.near, 1)
	// The weight cast is taken as rounded, so that abstentions add no error.
	var cast int64
	for _, root := range w.roots {
		cast += r.forest.Carried[root]
	}
	for i := range r.thresholds {
		r.thresholds[i] += w.laws.middle * cast
		if i > 0 {
			r.thresholds[i] += w.laws.middle * r.forest.Carried[w.abstainers[i-1]]
		}
	}
	for node := range r.carried {
		r.forest.Carried[node], r.carried[node] = r.forest.Carried[node]*gain, r.carried[node]*float64(gain)
	}
	r.addScoreLattices()
	return r
}

// addScoreLattices adds those on which two of the three scores of each block lie. G returns there unless the third is common.
func (r *roundedGame) addScoreLattices() {
	s, lattices := r.laws.scoring, r.resolution.lattices
	if r.resolution.lostBits == 0 {
		lattices = append(slices.Clone(lattices), lattice{step: 1, strengths: []float64{1}})
	}
	for _, l := range lattices {
		for _, distance := range slices.Compact([]int64{s.gain, s.middle, s.gain - s.middle}) {
			if step := l.step * float64(distance); distance > 1 {
				if strength := r.strengthAt(step); strength > 0 {
					// The further returns fade no faster than those of the weights' own lattice.
					strengths := floats.ScaleTo(make([]float64, len(l.strengths)), strength/l.strengths[0], l.strengths)
					r.resolution.lattices = append(r.resolution.lattices, lattice{step: step, strengths: strengths})
				}
			}
		}
	}
}

// strengthAt is |G| at one turn per step, for the blocks as they are, or 0 if that is negligible.
func (r *roundedGame) strengthAt(step float64) float64 {
	strength := 1.0
	for _, root := range r.forest.Roots {
		v, factor := r.laws.of(root).orFair(), complex128(0)
		for choice, points := range v.points() {
			factor += cmplx.Rect(v.chance[choice], 2*math.Pi*math.Mod(points*r.carried[root], step)/step)
		}
		strength *= max(cmplx.Abs(factor), 0.5)
		if strength < faintest {
			return 0
		}
	}
	return strength
}

func (w *wholeGame) inUnits(view wholeWeights) *roundedGame {
	r := &roundedGame{resolution: resolution{lostBits: view.shift, hasFollowers: len(w.roots) < len(w.weights)}, laws: w.laws}
	units, roundoff := roundWeights(w.weights, view)
	r.resolution.roundoff, r.forest = roundoff, Forest{Carried: chain.Sums(w.chains, units), Block: w.chains.Root[:w.voters], Roots: w.roots, Following: w.following}
	r.resolution.noteTiers(units, w.laws.gain, w.laws.voteVariance)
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
func (r *roundedGame) share(units int64, carried float64) float64 {
	// From 2^44 units on, a rounding of one unit is below 1e-13 of the weight.
	if r.resolution.roundoff > 0 && units > 0 && units/r.laws.gain < 1<<44 {
		return carried / float64(units)
	}
	return 1
}

// follower sets the question of a split follower.
func (r *roundedGame) follower(g *model.Game, voter int32, f *follower) {
	f.reset(0, 1)
	var carried float64
	for p := g.Parcels.Start[voter]; p < g.Parcels.Start[voter+1]; p++ {
		node, delegate := g.Size+int(p), g.Parcels.Delegate[p]
		f.add(parcel{r.forest.Carried[delegate], r.forest.Carried[node], r.laws.of(delegate)})
		f.carried, carried = f.carried+r.forest.Carried[node], carried+r.carried[node]
	}
	f.share, f.anyYesPasses = r.share(f.carried, carried), r.thresholds[0] == 0 && r.laws.scoring == yesWeight
}
