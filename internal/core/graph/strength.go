package graph

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// AddWeighted is Add for an arc that is picked in proportion to its strength, which must be positive.
// An arc from Add has strength 1, and the strengths of repeated arcs add up.
func (b *Builder) AddWeighted(from, to int32, strength float64) {
	if from != to {
		b.padStrengths()
		b.strengths = append(b.strengths, strength)
	}
	b.Add(from, to)
}

func (b *Builder) padStrengths() {
	for len(b.strengths) < b.count {
		b.strengths = append(b.strengths, 1)
	}
}

// weigh gives a sorted graph the builder's strengths, unless each voter's arcs are equally strong.
func (b *Builder) weigh(g *Graph) {
	if b.strengths == nil {
		return
	}
	b.padStrengths()
	g.strengths, g.totals = make([]float64, len(g.targets)), make([]float64, g.Size())
	number := 0
	for _, chunk := range b.chunks {
		for _, a := range chunk {
			at, _ := slices.BinarySearch(g.Neighbours(int(a.from)), a.to)
			g.strengths[int(g.start[a.from])+at] += b.strengths[number]
			number++
		}
	}
	unequal := false
	for voter := range g.totals {
		if own := g.Strengths(voter); len(own) > 0 {
			g.totals[voter], unequal = floats.SumCompensated(own), unequal || slices.Min(own) < slices.Max(own)
		}
	}
	if !unequal {
		g.strengths, g.totals = nil, nil
	}
}

// HasUnequalArcs reports whether some voter's arcs differ in strength. Such a graph is always Stored.
func (g *Graph) HasUnequalArcs() bool { return g.strengths != nil }

// Strengths returns those of a voter's arcs, in the order of Neighbours, or nil without HasUnequalArcs.
// The slice is shared and must not be changed.
func (g *Graph) Strengths(voter int) []float64 {
	if g.strengths == nil {
		return nil
	}
	start, end := g.start[voter], g.start[voter]+g.degree[voter]
	return g.strengths[start:end:end]
}

// Part returns the part of a voter's chance to delegate that goes to the neighbour at a position in Neighbours.
func (g *Graph) Part(chance float64, voter, position int) float64 {
	if g.strengths == nil {
		return chance / float64(g.degree[voter])
	}
	return chance * (g.strengths[int(g.start[voter])+position] / g.totals[voter])
}
