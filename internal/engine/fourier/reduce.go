package fourier

import (
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/chain"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// wholeGame is a game with fixed delegations, in exact numbers. Its methods replace it by games with
// smaller numbers and the very same winning coalitions, so that ties survive the rounding to 64 bits.
type wholeGame struct {
	// The parcels of split followers come after the voters, and follow their delegates. Their holders weigh nothing.
	chains *chain.Chains
	voters int
	laws   laws
	// following lists the split followers.
	following []int32
	// roots are the direct voters, and abstainers those whose chain ends in a cycle, or for certain in an abstention.
	roots, abstainers []int32
	// The numbers are shared, and never changed in place.
	weights []*big.Int
	// thresholds has one entry as things stand, then one for each abstainer, were they to vote.
	// An entry is nil if nothing passes. Where abstentions score, it lacks the part that goes with the weight cast.
	thresholds []*big.Int
	// near is a step whose multiples the weights may still lie near, or nil.
	near *big.Int
}

func wholeGameOf(g *model.Game) *wholeGame {
	column, nodes := g.Rule.Columns[0], g.Size
	if g.Parcels != nil {
		nodes += len(g.Parcels.Delegate)
	}
	isFixed := hasFixedTurnout(g)
	w := &wholeGame{voters: g.Size, weights: make([]*big.Int, nodes), chains: chain.Follow(nodes, func(node int) int32 {
		switch {
		case node >= g.Size:
			return g.Parcels.Delegate[node-g.Size]
		case isFixed && g.Abstain[node] > 0:
			return int32(node) // to abstain for certain is to be a cycle of one
		case g.Delegate[node] == 0 || g.IsSplit(node):
			return chain.Nobody
		}
		return g.Graph.Neighbours(node)[0]
	})}
	numbers := make([]big.Int, nodes)
	for node, root := range w.chains.Root {
		w.weights[node] = &numbers[node]
		switch {
		case node >= g.Size:
			column.Parts.Exact(w.weights[node], node-g.Size)
			continue
		case g.IsSplit(node):
			w.following = append(w.following, int32(node))
			continue
		case root == int32(node):
			w.roots = append(w.roots, root)
		case root == chain.Nobody:
			w.abstainers = append(w.abstainers, int32(node))
		}
		column.Exact(w.weights[node], node)
	}
	w.laws = lawsOf(g)
	if w.laws.scoring != yesWeight {
		w.thresholds = slices.Repeat([]*big.Int{g.Rule.Tests[0].Least}, 1+len(w.abstainers))
		return w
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

// lawsOf takes a rule that isScore if roots may abstain. Its test yes*Y + no*N >= least gives yes - no points
// to each unit of weight at yes, and -no to one that abstains, and asks for least - no*cast of them.
func lawsOf(g *model.Game) laws {
	if hasFixedTurnout(g) {
		return votingLaws(g)
	}
	yes, no := g.Rule.Tests[0].Yes.Int64(), g.Rule.Tests[0].No.Int64()
	return newLaws(g.Size, scoring{middle: -no, gain: yes - no}, func(voter int) [choices]float64 {
		return [...]float64{g.No[voter], g.Abstain[voter], g.Yes[voter]}
	})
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
		exact: func(_ *big.Int, voter int) *big.Int { return w.weights[voter] }, voteVariance: w.laws.voteVariance,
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
// Unless mayKeepTies is set, it changes the weights only if the residues can be dropped.
func (w *wholeGame) tighten(rough []float64, roughStep float64, mayKeepTies bool) (changed bool) {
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
		if isOpen(least) || w.laws.scoring != yesWeight {
			steps[i], residues[i] = l.divide(least)
			tiesMatter = tiesMatter || residues[i].Cmp(l.lowest) > 0
		}
	}
	if tiesMatter && !mayKeepTies {
		return false
	}
	w.near = nil
	if tiesMatter {
		w.near = tight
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
	// In the rule's test a residue counts gain - middle times at yes, and -middle times at no.
	gain, sum := big.NewInt(w.laws.gain), bigSum(l.width, bigSum(l.lowest, l.lowest))
	l.lowest.Sub(l.lowest.Mul(l.lowest, gain), residue.Mul(sum, big.NewInt(w.laws.middle)))
	l.width.Mul(l.width, gain)
	return l
}
