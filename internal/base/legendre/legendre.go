// Package legendre gives Gauss-Legendre rules.
package legendre

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

// Rule returns so many nodes from 0 to end, each the mirror image of the one as far from the other end, and their weights.
func Rule(count int, end float64) (nodes, weights []float64) {
	nodes, weights = make([]float64, count), make([]float64, count)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, end)
	// Gonum's table for 26 nodes lacks the weight of the outermost two. All weights add up to the length.
	if weights[0] == 0 {
		missing := (end - floats.Sum(weights)) / 2
		weights[0], weights[count-1] = missing, missing
	}
	return nodes, weights
}
