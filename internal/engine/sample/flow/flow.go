// Package flow measures how far a batch of samples strayed from the weight that each voter carries
// on average, without knowing that average.
//
// Let S_i be the mean weight carried by i, a_ji the chance that j delegates to i, and c_i what hangs
// on i when i is on a cycle. Then S_i = w_i - E[c_i] + sum_j a_ji S_j.
//
// Most cycles are pairs, and those can be taken out exactly. Write U_ji for the mean weight carried
// by j while i votes, and r_ji for E[c_i; i is on a longer cycle, just after j]. Then
//
//	S_i = w_i + sum_j a_ji U_ji        S_j = U_ji + a_ij U_ij + r_ji / a_ji
//
// and solving each pair's two equations for U, with p = a_ij a_ji and e = p / (1 - p), leaves
//
//	(1 + sum_j e) S_i - sum_j a_ji (1 + e) S_j = w_i - sum_j (1 + e) (r_ji - a_ji r_ij)
//
// A split follower carries their own weight alone, so for them a_ji is the chance to follow times the
// share of that weight which is in the parcel at i.
//
// With a batch's means in place of S and r, the residual of this system has mean zero. So has any
// fixed linear function of it, and a fixed number of Gauss-Seidel sweeps is one. The correction is
// therefore unbiased whether or not the sweeps converge, even where the system is singular.
//
// The same sweeps let power itself flow; see power.go.
package flow

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// A pair that nearly always closes would make e huge, so it is left to the samples.
const likeliestPair = 0.9

// System is the linear system of a game. It is immutable, and safe for concurrent use.
type System struct {
	g       *model.Game
	perArc  []float64 // a_ji, by j, where that is the same for all i; 0 for a split follower
	unequal []float64 // a_ji, by stored arc; nil unless arcs differ in strength
	excess  []float32 // e, by stored arc; nil if the arcs are not stored or form no pair
	inverse []float64 // of the diagonal
}

// NewSystem sets up the system of a game.
func NewSystem(g *model.Game) *System {
	s := &System{g: g, perArc: make([]float64, g.Size), inverse: slices.Repeat([]float64{1}, g.Size)}
	for voter, chance := range g.Delegate {
		if !g.IsSplit(voter) {
			s.perArc[voter] = chance / float64(max(1, g.Graph.OutDegree(voter)))
		}
	}
	if g.Graph.Shape() == graph.Stored {
		s.findPairs()
	}
	if g.Graph.HasUnequalArcs() {
		s.weighArcs()
	}
	for voter, diagonal := range s.inverse {
		s.inverse[voter] = 1 / diagonal
	}
	return s
}

func (s *System) weighArcs() {
	start, degree, targets := s.g.Graph.Windows()
	s.unequal = make([]float64, len(targets))
	for from, first := range start {
		for position := range int(degree[from]) {
			s.unequal[int(first)+position] = s.g.ArcChance(from, position)
		}
	}
}

// findPairs meets each voter's neighbours in ascending order, so a cursor finds every reverse arc.
func (s *System) findPairs() {
	start, degree, targets := s.g.Graph.Windows()
	cursor := slices.Clone(start)
	for from := range int32(s.g.Size) {
		for arc := start[from]; arc < start[from]+degree[from]; arc++ {
			to := targets[arc]
			if to < from {
				continue
			}
			back, end := cursor[to], start[to]+degree[to]
			for back < end && targets[back] < from {
				back++
			}
			cursor[to] = back
			if back == end || targets[back] != from {
				continue
			}
			if closes := s.g.ArcChance(int(from), int(arc-start[from])) * s.g.ArcChance(int(to), int(back-start[to])); closes <= likeliestPair {
				if s.excess == nil {
					s.excess = make([]float32, len(targets))
				}
				excess := float32(closes / (1 - closes))
				s.excess[arc], s.excess[back] = excess, excess
				s.inverse[from] += float64(excess)
				s.inverse[to] += float64(excess)
			}
		}
	}
}

func (s *System) excessOf(from, to int32) float64 {
	if s.excess == nil {
		return 0
	}
	start, _, _ := s.g.Graph.Windows()
	return float64(s.excess[int(start[from])+s.position(from, to)])
}

// chanceOf returns a_ji for an arc that exists.
func (s *System) chanceOf(from, to int32) float64 {
	if s.unequal == nil {
		return s.perArc[from]
	}
	return s.g.ArcChance(int(from), s.position(from, to))
}

func (s *System) position(from, to int32) int {
	at, _ := slices.BinarySearch(s.g.Graph.Neighbours(int(from)), to)
	return at
}

// eachParcel divides an amount among a split follower's delegates, as the follower's weight is divided.
func (s *System) eachParcel(voter int, amount float64, visit func(delegate int32, part float64)) {
	parcels, column := s.g.Parcels, s.g.Rule.Columns[0]
	perUnit := amount / float64(max(1, column.Units[voter]))
	for at := parcels.Start[voter]; at < parcels.Start[voter+1]; at++ {
		visit(parcels.Delegate[at], perUnit*float64(column.Parts.Units[at]))
	}
}

// Batch gathers samples. It is not safe for concurrent use.
type Batch struct {
	system   *System
	samples  float64 // the sum of their weights
	forPower bool
	// units are the weights that flow. Unless they are the forest's own, carried and hanging hold their sums.
	units, carried, hanging []int64
	// Carried is the sum over the samples of what each voter carried.
	Carried  []float64
	residual []float64
	gap      []float64
	opened   []float64 // scratch for arcs that are not stored
}

// NewBatch returns an empty batch for any weights; nil stands for those that the forests carry.
func (s *System) NewBatch(units []int64) *Batch {
	floats := func() []float64 { return make([]float64, s.g.Size) }
	b := &Batch{system: s, units: units, Carried: floats(), residual: floats(), gap: floats()}
	if units == nil {
		b.units = s.g.Rule.Columns[0].Units
	} else {
		b.carried, b.hanging = forest.NewSums(s.g.Size), forest.NewSums(s.g.Size)
	}
	if _, _, targets := s.g.Graph.Windows(); s.g.Graph.Shape() != graph.Stored {
		b.opened = make([]float64, len(targets)+1)
	}
	return b
}

// Reset empties the batch.
func (b *Batch) Reset() {
	b.samples = 0
	clear(b.Carried)
	clear(b.residual)
}

// Add takes in a peeled forest, which counts as so many samples. The residual is a sum over the forests, so
// its mean stays zero if they come from another law and each counts as its likelihood ratio.
func (b *Batch) Add(f *forest.Forest, samples float64) {
	if b.units == nil {
		return
	}
	b.samples += samples
	carried, hanging := f.Carried, f.Hanging
	if b.carried != nil {
		carried, hanging = b.carried, b.hanging
		f.Carry(b.units, carried, hanging)
		for _, voter := range f.Following {
			carried[f.Parent[voter]] -= b.units[voter]
			b.system.eachParcel(int(voter), samples*float64(b.units[voter]), func(delegate int32, part float64) { b.Carried[delegate] += part })
		}
	}
	for voter, weight := range carried[:len(b.Carried)] {
		b.Carried[voter] += samples * float64(weight)
	}
	// gap is free until Solve, and here holds what hangs on each voter of a cycle.
	for at, voter := range f.OnCycles {
		b.gap[voter] = samples * float64(hanging[at])
	}
	s := b.system
	for _, from := range f.OnCycles {
		to := f.Parent[from]
		if b.forPower {
			b.residual[to] += b.gap[to]
		}
		if f.Parent[to] == from && s.excess != nil && s.chanceOf(from, to)*s.chanceOf(to, from) <= likeliestPair {
			continue
		}
		excess := s.excessOf(from, to)
		b.residual[to] -= (1 + excess) * b.gap[to]
		if excess > 0 {
			b.residual[from] += s.chanceOf(to, from) * (1 + excess) * b.gap[to]
		}
	}
}
