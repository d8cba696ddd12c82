package classic

import (
	"maps"
	"math/big"
	"slices"
	"sort"
)

// The shift index of Alonso-Meijide and Freixas (2010) counts the winning coalitions that lose when a member
// leaves, or gives way to a strictly weaker outsider.
//
// Whether a coalition wins depends only on how many it takes from each class of equally strong voters, so it may be
// weighed as if it took the heaviest of each. If any swap leaves it winning, then so does one between neighbouring
// classes, where leaving counts as a swap for a last class of weight 0. So a coalition counts if its surplus over the quota
// is below the gap in weight of each such swap. All surpluses between two gaps allow the same coalitions, and share a graph.

// classesByStrength parts two neighbours in rank if some coalition of the others wins with the heavier, and not with the lighter.
func (l lineup) classesByStrength(m *meter) [][]int {
	apart := make([]bool, len(l.weights))
	// halve settles the pairs among the ranks from first to last, given the coalitions of all other ranks.
	var halve func(others table, first, last int)
	halve = func(others table, first, last int) {
		if last == first+1 {
			apart[first] = others.sum(closedRange{l.quota - l.weights[first], l.quota - l.weights[last] - 1}, 0).Fraction > 0
			return
		}
		adding := func(weights []int) table {
			parts := make([]part, len(weights))
			for i, weight := range weights {
				parts[i] = part{tossOf(weight, 0.5), 1}
			}
			return others.oneByOne(parts, everything)
		}
		middle := (first + last) / 2
		halve(adding(l.weights[middle+1:last+1]), first, middle)
		halve(adding(l.weights[first:middle]), middle, last)
	}
	if len(l.weights) > 1 {
		halve(reachable{m, big.NewInt(1)}, 0, len(l.weights)-1)
	}
	return l.classes(func(rank int) bool { return apart[rank] })
}

func (l lineup) shiftMinimal(classes [][]int) pathGraphs {
	isGap := map[int]bool{0: true}
	for class, members := range classes {
		weaker := []int{0}
		if class+1 < len(classes) {
			weaker = slices.Compact(slices.Clone(classes[class+1]))
		}
		for _, member := range slices.Compact(slices.Clone(members)) {
			for _, outsider := range weaker {
				isGap[member-outsider] = true
			}
		}
	}
	gaps := slices.Sorted(maps.Keys(isGap))
	return pathGraphs{classes, len(gaps) - 1, func(i int) pathGraph {
		return pathGraph{withoutGapBelow(gaps[i+1], classes), closedRange{gaps[i], gaps[i+1] - 1}.shifted(l.quota)}
	}}
}

// withoutGapBelow returns the edges for the coalitions in which every swap loses at least the gap. The k-th vertex of
// a class stands for having taken at most k of its members.
func withoutGapBelow(gap int, classes [][]int) [][]edge {
	edges, first := make([][]edge, 1), 0 // first is the vertex that takes none of the stronger class
	var stronger []int
	// allowing returns the vertex that takes only those members of the stronger class who outweigh an outsider by the gap.
	allowing := func(outsider int) int {
		return first + sort.Search(len(stronger), func(i int) bool { return stronger[i]-outsider < gap })
	}
	link := func(from int, e edge) { edges[from] = append(edges[from], e) }
	for class, members := range classes {
		none, weight, ways := len(edges), 0, 1.0
		edges = append(edges, make([][]edge, len(members)+1)...)
		for taken, outsider := range members {
			link(allowing(outsider), edge{to: none + taken, weight: weight, class: class, members: taken, ways: ways})
			link(none+taken, edge{to: none + taken + 1, ways: 1})
			weight, ways = weight+outsider, ways*float64(len(members)-taken)/float64(taken+1)
		}
		link(first+len(stronger), edge{to: none + len(members), weight: weight, class: class, members: len(members), ways: 1})
		first, stronger = none, members
	}
	link(allowing(0), edge{to: len(edges), ways: 1})
	return append(edges, nil)
}
