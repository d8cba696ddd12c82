package fourier

import (
	"math"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// wholeGame is a game with fixed delegations, in exact numbers. Its methods replace it by games with
// smaller numbers and the very same winning coalitions, so that ties survive the rounding to 64 bits.
type wholeGame struct {
	chains *chain.Chains
	// roots are the direct voters, and abstainers those whose chain ends in a cycle.
	roots, abstainers []int32
	// The numbers are shared, and never changed in place.
	weights []*big.Int
	// thresholds has one entry as things stand, then one for each abstainer, were they to vote.
	// An entry is nil if nothing passes.
	thresholds []*big.Int
}

func wholeGameOf(g *model.Game) *wholeGame {
	w := &wholeGame{chains: g.Chains(), weights: make([]*big.Int, g.Size)}
	for voter, root := range w.chains.Root {
		if root == int32(voter) {
			w.roots = append(w.roots, root)
		} else if root == chain.Nobody {
			w.abstainers = append(w.abstainers, int32(voter))
		}
	}
	numbers := make([]big.Int, g.Size)
	for voter := range numbers {
		w.weights[voter] = g.Rule.Columns[0].Exact(&numbers[voter], voter)
	}
	for _, cast := range w.casts() {
		least := g.Rule.Threshold(cast)
		if least.Cmp(cast) > 0 {
			least = nil
		}
		w.thresholds = append(w.thresholds, least)
	}
	return w
}

// casts returns the weight cast that goes with each threshold.
func (w *wholeGame) casts() []*big.Int {
	cast := new(big.Int)
	for voter, root := range w.chains.Root {
		if root >= 0 {
			cast.Add(cast, w.weights[voter])
		}
	}
	casts := []*big.Int{cast}
	if len(w.abstainers) > 0 {
		carried := chain.Carried(w.chains, func(voter int) *big.Int { return w.weights[voter] }, bigSum)
		for _, voter := range w.abstainers {
			casts = append(casts, bigSum(cast, carried[voter]))
		}
	}
	return casts
}

func bigSum(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

// isOpen reports whether a threshold depends on the weights.
func isOpen(threshold *big.Int) bool { return threshold != nil && threshold.Sign() > 0 }

var one = big.NewInt(1)

// clip lowers each weight that alone passes the proposal, or alone defeats it, to twice the least that does so.
// The least itself would bring about a tie.
func (w *wholeGame) clip() {
	before, toPass, toDefeat := w.casts(), one, one
	for i, least := range w.thresholds {
		if isOpen(least) {
			blocking := new(big.Int).Sub(before[i], least)
			toPass, toDefeat = larger(toPass, least), larger(toDefeat, blocking.Add(blocking, one))
		}
	}
	ceiling, defeats := bigSum(toPass, toPass), toDefeat.Cmp(toPass) < 0
	if defeats {
		ceiling = bigSum(toDefeat, toDefeat)
	}
	for voter, weight := range w.weights {
		if weight.Cmp(ceiling) > 0 {
			w.weights[voter] = ceiling
		}
	}
	if !defeats {
		return
	}
	for i, cast := range w.casts() {
		if isOpen(w.thresholds[i]) {
			w.thresholds[i] = bigSum(w.thresholds[i], new(big.Int).Sub(cast, before[i]))
		}
	}
}

func larger(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// view returns the weights with a total of at most 2^(60 - spareBits), give or take rounding.
func (w *wholeGame) view(spareBits int) wholeWeights {
	total := new(big.Int)
	for _, weight := range w.weights {
		total.Add(total, weight)
	}
	view := wholeWeights{
		rough: make([]float64, len(w.weights)), shift: uint(max(total.BitLen()-60+spareBits, 0)),
		exact: func(_ *big.Int, voter int) *big.Int { return w.weights[voter] },
	}
	for voter, weight := range w.weights {
		view.rough[voter] = view.inUnits(weight)
	}
	return view
}

// nearLattice writes each weight as multiple*step + residue.
type nearLattice struct {
	step      *big.Int
	multiples []int64
	// Any sum of residues lies from lowest to lowest + width, both included.
	lowest, width *big.Int
}

// tighten takes weights that lie near the multiples of roughly the given step. While all residues
// together span less than a step, they only break ties, and they do so just the same with a step barely
// above their width. G then dies out after a few returns, where it would have taken millions.
func (w *wholeGame) tighten(rough []float64, roughStep float64) (changed bool) {
	multiples := make([]int64, len(rough))
	for voter, weight := range rough {
		multiples[voter] = int64(math.Round(weight / roughStep))
	}
	l := w.bestLattice(multiples)
	if new(big.Int).Lsh(l.width, 1).Cmp(l.step) >= 0 {
		return false
	}
	tight, tiesMatter := bigSum(l.width, one), false
	steps, residues := make([]*big.Int, len(w.thresholds)), make([]*big.Int, len(w.thresholds))
	for i, least := range w.thresholds {
		if isOpen(least) {
			steps[i], residues[i] = l.divide(least)
			tiesMatter = tiesMatter || residues[i].Cmp(l.lowest) > 0
		}
	}
	rebuild := func(multiple, residue *big.Int) *big.Int {
		if !tiesMatter {
			return multiple
		}
		return multiple.Add(multiple.Mul(multiple, tight), residue)
	}
	for i, multiple := range steps {
		if multiple != nil {
			w.thresholds[i] = rebuild(multiple, residues[i])
		}
	}
	for voter, weight := range w.weights {
		w.weights[voter] = rebuild(big.NewInt(multiples[voter]), l.residue(new(big.Int), weight, voter))
	}
	return true
}

// divide returns the least multiple of the step with which a threshold can be met, and the sum of
// residues that it then takes.
func (l *nearLattice) divide(threshold *big.Int) (multiple, residue *big.Int) {
	multiple = new(big.Int).Sub(bigSum(l.lowest, l.width), threshold)
	multiple.Neg(multiple.Div(multiple, l.step))
	residue = new(big.Int).Mul(multiple, l.step)
	return multiple, larger(residue.Sub(threshold, residue), l.lowest)
}

func (l *nearLattice) residue(into, weight *big.Int, voter int) *big.Int {
	return into.Sub(weight, into.Mul(into.SetInt64(l.multiples[voter]), l.step))
}

// bestLattice tries the mean step, which suits noise, and those of a few voters, which suit weights
// that mostly lie on the lattice.
func (w *wholeGame) bestLattice(multiples []int64) (best nearLattice) {
	var onLattice []int
	total, steps := new(big.Int), int64(0)
	for voter, multiple := range multiples {
		if multiple > 0 {
			onLattice, steps = append(onLattice, voter), steps+multiple
			total.Add(total, w.weights[voter])
		}
	}
	consider := func(weight *big.Int, multiple int64) {
		step := bigSum(weight, big.NewInt(multiple/2))
		if l := w.latticeOf(step.Quo(step, big.NewInt(multiple)), multiples); best.width == nil || l.width.Cmp(best.width) < 0 {
			best = l
		}
	}
	const picks = 4
	for pick := range picks {
		voter := onLattice[pick*len(onLattice)/picks]
		consider(w.weights[voter], multiples[voter])
	}
	consider(total, steps)
	return best
}

func (w *wholeGame) latticeOf(step *big.Int, multiples []int64) nearLattice {
	l := nearLattice{step, multiples, new(big.Int), new(big.Int)}
	var residue big.Int
	for voter, weight := range w.weights {
		if l.residue(&residue, weight, voter).Sign() < 0 {
			l.lowest.Add(l.lowest, &residue)
		}
		l.width.Add(l.width, residue.Abs(&residue))
	}
	return l
}
