package sample

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/engine/fourier"
)

// leans holds what an integrator of the Shapley-Shubik index needs beyond one of power.
type leans struct {
	nodes []fourier.Lean
	// yes is the present lean, and mean the chances by voter over the leans so far.
	yes  float64
	mean []float64
	// served counts the leans of all samples.
	served int64
}

// integrateLeans sets the chances to their mean over the lean. Each lean is served as a sample of power would be.
func (w *integrator) integrateLeans(blocks fourier.Forest) {
	l, counted := w.leans, w.counted
	clear(l.mean)
	l.nodes = w.votes.Leans(blocks, w.elections.random.Float64(), l.nodes[:0])
	for _, node := range l.nodes {
		l.yes, l.served = node.Yes, l.served+1
		w.votes.LeanTo(node.Yes)
		w.integrateVotes(blocks)
		// The mean is at least the chance of one order of the blocks, so what underflows here is no part of it to speak of.
		floats.AddScaled(l.mean, math.Ldexp(node.Weight, w.chances.Exponent), w.chances.Power)
	}
	w.counted = min(w.counted, counted+1)
	w.chances.Clear(false)
	copy(w.chances.Power, l.mean)
}

// drawVotes gives the roots votes at the present lean, for when they cannot all be integrated out.
func (w *integrator) drawVotes(roots []int32) {
	w.setVotes(roots, func() game.Vote {
		if w.elections.random.Float64() < w.leans.yes {
			return game.Yes
		}
		return game.No
	})
}

// setVotes changes the votes of the roots who are not assumed, which leaves the blocks as they are.
func (w *integrator) setVotes(roots []int32, next func() game.Vote) {
	f := w.elections.Forest
	for _, root := range roots {
		if !w.g.IsAssumed(int(root)) {
			f.Parent[root] = f.Sentinel(next())
		}
	}
	f.Peel()
}
