package sample

import (
	"cmp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// pool groups voters whom a symmetry of the game exchanges. They have the same power, so their mean
// estimates it better than any one of them does.
type pool struct {
	group []int32 // by voter
	sizes []int32 // by group
}

// unpooled puts each voter in a group of their own.
func unpooled(g *model.Game) pool {
	p := pool{make([]int32, g.Size), slices.Repeat([]int32{1}, g.Size)}
	for voter := range p.group {
		p.group[voter] = int32(voter)
	}
	return p
}

// poolOf expects a rule on one column.
func poolOf(g *model.Game) pool {
	p := unpooled(g)
	// Split followers may have the arcs of a proxy network, and yet differ in their parcels.
	if g.Graph.Shape() == graph.Stored || g.Parcels != nil {
		return p
	}
	start, degree, _ := g.Graph.Windows()
	compare := func(a, b int32) int {
		layer := 0
		if g.Graph.Shape() == graph.Layered {
			layer = cmp.Compare(start[a], start[b])
		}
		return cmp.Or(layer, cmp.Compare(degree[a], degree[b]), cmp.Compare(g.Delegate[a], g.Delegate[b]),
			g.Rule.Columns[0].Compare(int(a), int(b)), compareVoting(g, int(a), int(b)))
	}
	voters := slices.Clone(p.group)
	slices.SortFunc(voters, compare)
	p.sizes = p.sizes[:0]
	for at, voter := range voters {
		if at == 0 || compare(voters[at-1], voter) != 0 {
			p.sizes = append(p.sizes, 0)
		}
		p.group[voter] = int32(len(p.sizes) - 1)
		p.sizes[len(p.sizes)-1]++
	}
	return p
}

// compareVoting orders two voters by what they do when they do not delegate.
func compareVoting(g *model.Game, a, b int) int {
	switch {
	case g.IsAssumed(a) == g.IsAssumed(b):
		return cmp.Or(cmp.Compare(g.Abstain[a], g.Abstain[b]), cmp.Compare(g.Yes[a], g.Yes[b]), cmp.Compare(g.No[a], g.No[b]))
	case g.IsAssumed(a):
		return 1
	}
	return -1
}

// average sets means, by group, to the mean of values, by voter, times factor.
func (p pool) average(means, values []float64, factor float64) {
	clear(means)
	for voter, group := range p.group {
		means[group] += values[voter]
	}
	for group, size := range p.sizes {
		means[group] *= factor / float64(size)
	}
}
