// Package graph stores who may delegate to whom.
//
// Each voter's neighbours are a window on one shared list. In a stored graph the windows tile the
// list; in complete, proxy and layered graphs they overlap, so those take O(voters) memory and the
// same code walks them all.
package graph

import (
	"iter"
	"slices"
)

// Shape names the structure that engines can exploit.
type Shape uint8

const (
	Stored   Shape = iota // any arcs
	Empty                 // no arcs
	Complete              // everyone points at everyone else
	Proxy                 // the delegators point at all proxies, who point at nobody
	Layered               // each layer points at all of the next
)

// Graph is immutable, and safe for concurrent use.
type Graph struct {
	shape         Shape
	start, degree []int32
	targets       []int32
	arcs          int64
	// strengths lies beside targets, and totals has their sum for each voter. Both are nil if arcs are equal.
	strengths, totals []float64
}

func blank(shape Shape, voters int) *Graph {
	return &Graph{shape: shape, start: make([]int32, voters), degree: make([]int32, voters)}
}

// NewEmpty returns a graph without arcs.
func NewEmpty(voters int) *Graph { return blank(Empty, voters) }

// NewComplete returns the graph with every arc.
func NewComplete(voters int) *Graph {
	if voters < 2 {
		return NewEmpty(voters)
	}
	g := blank(Complete, voters)
	// Listing everyone twice makes "all but i" a window.
	g.targets = make([]int32, 2*voters)
	for i := range int32(voters) {
		g.targets[i], g.targets[int(i)+voters] = i, i
		g.start[i], g.degree[i] = i+1, int32(voters-1)
	}
	g.arcs = int64(voters) * int64(voters-1)
	return g
}

// NewProxy returns the graph in which everyone who is not a proxy points at every proxy.
func NewProxy(isProxy []bool) *Graph {
	g := blank(Proxy, len(isProxy))
	for i, proxy := range isProxy {
		if proxy {
			g.targets = append(g.targets, int32(i))
		}
	}
	if len(g.targets) == 0 {
		g.shape = Empty
	}
	for i, proxy := range isProxy {
		if !proxy {
			g.degree[i] = int32(len(g.targets))
			g.arcs += int64(len(g.targets))
		}
	}
	return g
}

// NewLayered returns equal layers, each pointing at all of the next. layers must divide voters.
func NewLayered(voters, layers int) *Graph {
	width := voters / layers
	if layers == 1 {
		return NewEmpty(voters)
	}
	if layers == 2 {
		return NewProxy(append(make([]bool, width), slices.Repeat([]bool{true}, width)...))
	}
	g := blank(Layered, voters)
	g.targets = make([]int32, voters)
	for i := range voters {
		g.targets[i] = int32(i)
		if next := (i/width + 1) * width; next < voters {
			g.start[i], g.degree[i] = int32(next), int32(width)
			g.arcs += int64(width)
		}
	}
	return g
}

// Shape reports the graph's structure, whether it was declared or recognised from the arcs.
func (g *Graph) Shape() Shape { return g.shape }

// Size is the number of voters.
func (g *Graph) Size() int { return len(g.degree) }

// ArcCount is the number of arcs, stored or not.
func (g *Graph) ArcCount() int64 { return g.arcs }

// OutDegree is the number of voters to whom voter may delegate.
func (g *Graph) OutDegree(voter int) int { return int(g.degree[voter]) }

// Neighbours returns those to whom voter may delegate. The slice is shared and must not be changed.
// It ascends, except in a complete graph, where it starts after voter and wraps around.
func (g *Graph) Neighbours(voter int) []int32 {
	start, end := g.start[voter], g.start[voter]+g.degree[voter]
	return g.targets[start:end:end]
}

// Windows exposes the shared layout to kernels: voter i's neighbours are targets[start[i]:][:degree[i]].
func (g *Graph) Windows() (start, degree, targets []int32) { return g.start, g.degree, g.targets }

// Proxies lists the proxies of a Proxy graph in ascending order.
func (g *Graph) Proxies() []int32 { return g.targets }

// HasArc reports whether from may delegate to to.
func (g *Graph) HasArc(from, to int) bool {
	if g.shape == Complete {
		return from != to
	}
	_, found := slices.BinarySearch(g.Neighbours(from), int32(to))
	return found
}

// HasMutualPair reports whether some two voters may each delegate to the other.
func (g *Graph) HasMutualPair() bool {
	if g.shape != Stored {
		return g.shape == Complete
	}
	for from, to := range g.Arcs() {
		if to < from && g.HasArc(to, from) {
			return true
		}
	}
	return false
}

// Arcs yields every arc as (from, to), by ascending from.
func (g *Graph) Arcs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for from := range g.degree {
			for _, to := range g.Neighbours(from) {
				if !yield(from, int(to)) {
					return
				}
			}
		}
	}
}

// InDegrees counts, for each voter, those who may delegate to them. It does not walk unstored arcs.
func (g *Graph) InDegrees() []int32 {
	in := make([]int32, g.Size())
	if g.shape == Stored {
		for _, to := range g.targets {
			in[to]++
		}
		return in
	}
	opened := make([]int32, len(g.targets)+1)
	for i, start := range g.start {
		opened[start]++
		opened[start+g.degree[i]]--
	}
	open := int32(0)
	for at, to := range g.targets {
		open += opened[at]
		in[to] += open
	}
	return in
}
