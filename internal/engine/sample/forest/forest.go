// Package forest draws single elections and resolves them, for all voters at once, in O(voters).
//
// An election is a G-delegation partition of the paper (Definition 1), drawn under the individual
// uniformity assumption (Section 2.1). Resolving it gives the direct-vote partition (Definition 2), in
// which a chain that ends in a cycle abstains.
//
// Were voter i to vote directly, the weight s_i that they carry would follow. Off a cycle
//
//	s_i = w_i + sum of s_j over the j who delegate to i
//
// which one pass from the leaves finds; on a cycle s_i is the weight of the whole component. The two
// elections that Definition 4 compares differ from the one drawn only in the side that s_i is on, so a
// [Judge] decides both from s_i, the voter's final vote and the totals.
//
// A split follower who follows has their first delegate for a parent, and parcels.go moves their weight
// from there to where their parcels are.
//
// [Coalitions] draws the model of Appendix A.2. Restricted proxy voting is that of Appendix A.4.
package forest

import (
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// sentinels stand after the voters, one for each final vote, as the parents of those who do not
// delegate. They gather the totals and spare the kernels a branch.
const sentinels = 3

// Padded rounds a number of voters up to what the kernels take. The extra voters weigh nothing and abstain.
func Padded(voters int) int { return (voters + vector.Lanes - 1) / vector.Lanes * vector.Lanes }

// Forest is one election. It is reused from sample to sample, and is not safe for concurrent use.
type Forest struct {
	// Parent is each voter's choice: another voter, or a Sentinel.
	Parent []int32

	// Peel fills in the following.

	// Carried is the weight that would follow each voter's direct vote, in the rule's first column.
	Carried []int64
	// OnCycles lists the voters on cycles. Hanging is, for each of them, their own weight plus that
	// of the trees that hang on them.
	OnCycles []int32
	Hanging  []int64
	// Following lists, in ascending order, the split followers who follow. Each carries their own weight,
	// and their Vote is only that of their first delegate.
	Following []int32

	// Vote is each voter's final game.Vote, after Settle.
	Vote []int8

	units   []int64
	parcels *parcels // nil if the game has none
	peeled  []int32  // the voters off cycles, children before parents
	order   []int32  // backs peeled and OnCycles
	waiting []int32
}

// New returns a Forest for the game.
func New(g *model.Game) *Forest {
	size := Padded(g.Size)
	f := &Forest{
		Parent: make([]int32, size, size+sentinels), Carried: NewSums(g.Size), Vote: make([]int8, size+sentinels),
		Hanging: make([]int64, size), order: make([]int32, size+vector.Lookahead), waiting: make([]int32, size+sentinels),
	}
	if g.Rule != nil {
		f.units = g.Rule.Columns[0].Units
	}
	if g.Parcels != nil {
		f.parcels = newParcels(g)
		f.units = f.parcels.usualUnits()
	}
	for _, vote := range []game.Vote{game.Abstain, game.Yes, game.No} {
		f.Vote[f.Sentinel(vote)] = int8(vote)
		// A child that never comes keeps a sentinel out of the order.
		f.waiting[f.Sentinel(vote)] = 1
	}
	for i := range f.Parent {
		f.Parent[i] = f.Sentinel(game.Abstain)
	}
	return f
}

// NewSums returns room for what that many voters carry.
func NewSums(voters int) []int64 { return make([]int64, Padded(voters)+sentinels) }

// Sentinel is the parent of those who cast the vote directly. It carries that vote's total.
func (f *Forest) Sentinel(vote game.Vote) int32 { return int32(len(f.Parent)) + int32(vote) }

// Peel works out what each voter carries, from Parent.
func (f *Forest) Peel() {
	size := len(f.Parent)
	clear(f.Carried[copy(f.Carried, f.units):])
	if f.parcels != nil {
		f.placeParcels()
	}
	vector.CountChildren(f.Parent, f.waiting)
	leaves := vector.Select(f.waiting[:size], true, f.order)
	peeled := vector.Peel(f.order, leaves, f.Parent, f.waiting, f.Carried)
	f.peeled, f.OnCycles = f.order[:peeled], f.order[peeled:size]
	if peeled < size {
		vector.Select(f.waiting[:size], false, f.order[peeled:])
		f.closeCycles(f.Carried, f.Hanging)
	}
}

// closeCycles gives each voter on a cycle the weight of their whole component.
func (f *Forest) closeCycles(carried, hanging []int64) {
	parent, waiting, long := f.Parent, f.waiting, false
	for at, voter := range f.OnCycles {
		hanging[at], waiting[voter] = carried[voter], 0
	}
	// Most cycles are pairs, which need no walk.
	for at, voter := range f.OnCycles {
		if partner := parent[voter]; parent[partner] == voter {
			carried[partner] += hanging[at]
		} else {
			waiting[voter], long = 1, true
		}
	}
	if !long {
		return
	}
	for _, first := range f.OnCycles {
		if waiting[first] == 0 {
			continue
		}
		whole := int64(0)
		for voter := first; waiting[voter] != 0; voter = parent[voter] {
			whole += carried[voter]
			waiting[voter] = 0
		}
		carried[first] = whole
		for voter := parent[first]; voter != first; voter = parent[voter] {
			carried[voter] = whole
		}
	}
}

// Carry does for further weights what Peel did for the first, except that all of a split follower's weight
// goes to their first delegate. Both results come from NewSums.
func (f *Forest) Carry(units, carried, hanging []int64) {
	clear(carried[copy(carried, units):])
	for _, voter := range f.peeled {
		carried[f.Parent[voter]] += carried[voter]
	}
	f.closeCycles(carried, hanging)
}

// Settle fills in Vote, after Peel.
func (f *Forest) Settle() {
	for _, voter := range f.OnCycles {
		f.Vote[voter] = int8(game.Abstain)
	}
	vector.Settle(f.peeled, f.Parent, f.Vote)
}

// Blocks sets block to the direct voter at the end of each voter's chain, or -1 if they abstain or are
// Following, and lists the direct voters. Both slices need as many entries as Carried.
func (f *Forest) Blocks(block, roots []int32) []int32 {
	abstain, count := f.Sentinel(game.Abstain), 0
	block[abstain] = -1
	for _, voter := range f.OnCycles {
		block[voter] = -1
	}
	for at := len(f.peeled) - 1; at >= 0; at-- {
		voter := f.peeled[at]
		parent := f.Parent[voter]
		root, direct := block[parent], 0
		if parent > abstain {
			root, direct = voter, 1
		}
		block[voter], roots[count] = root, voter
		count += direct
	}
	for _, voter := range f.Following {
		block[voter] = -1
	}
	return roots[:count]
}
