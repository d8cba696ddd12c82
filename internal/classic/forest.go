package classic

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/model"
)

const nobody = -1

// forest is a set of fixed delegations.
type forest struct {
	delegate []int32 // or nobody
	// upward lists the voters who are on no cycle, each before their delegate.
	upward []int32
	// root is the voter at the end of each chain, or else one voter of the cycle that it runs into.
	root    []int32
	onCycle []bool
}

// newForest has each voter for whom delegates holds follow their first neighbour.
func newForest(g *model.Game, delegates func(voter int) bool) *forest {
	f := &forest{
		delegate: slices.Repeat([]int32{nobody}, g.Size), upward: make([]int32, 0, g.Size),
		root: slices.Repeat([]int32{nobody}, g.Size), onCycle: make([]bool, g.Size),
	}
	waiting := make([]int32, g.Size)
	for voter := range g.Size {
		if delegates(voter) {
			f.delegate[voter] = g.Graph.Neighbours(voter)[0]
			waiting[f.delegate[voter]]++
		}
	}
	for start := range int32(g.Size) {
		for voter := start; voter != nobody && waiting[voter] == 0; {
			f.upward, waiting[voter] = append(f.upward, voter), -1
			if voter = f.delegate[voter]; voter != nobody {
				waiting[voter]--
			}
		}
	}
	for start := range int32(g.Size) {
		for voter := start; waiting[voter] > 0 && !f.onCycle[voter]; voter = f.delegate[voter] {
			f.onCycle[voter], f.root[voter] = true, start
		}
	}
	for _, voter := range slices.Backward(f.upward) {
		if f.root[voter] = voter; f.delegate[voter] != nobody {
			f.root[voter] = f.root[f.delegate[voter]]
		}
	}
	return f
}

// fixedDelegations returns the game's delegations if none is left to chance.
func fixedDelegations(g *model.Game) (*forest, bool) {
	for voter, chance := range g.Delegate {
		if chance > 0 && (chance < 1 || g.Graph.OutDegree(voter) > 1 || g.MustDelegate) {
			return nil, false
		}
	}
	return newForest(g, func(voter int) bool { return g.Delegate[voter] > 0 }), true
}

// votes reports whether the voter's chain ends in somebody who does not delegate.
func (f *forest) votes(voter int) bool { return !f.onCycle[f.root[voter]] }

// carried returns the amount that would follow each voter's direct vote, given each voter's own.
func (f *forest) carried(own func(voter int) int) []int {
	sums := make([]int, len(f.delegate))
	for voter := range sums {
		sums[voter] = own(voter)
	}
	for _, voter := range f.upward {
		if delegate := f.delegate[voter]; delegate != nobody {
			sums[delegate] += sums[voter]
		}
	}
	for voter, root := range f.root {
		if f.onCycle[voter] && int(root) != voter {
			sums[root] += sums[voter]
		}
	}
	for voter, root := range f.root {
		if f.onCycle[voter] {
			sums[voter] = sums[root]
		}
	}
	return sums
}
