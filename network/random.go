package network

import (
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Gnp returns a random network in which each pair of voters is linked, both ways, with the given chance.
//
// Like the other random families, it gives the same network for the same arguments in every release.
func Gnp(voters int, chance float64, seed uint64) (*Network, error) {
	return generated(generate.Gnp(voters, chance, false, seed))
}

// Preferential returns a Barabási–Albert network. It starts from a star of links+1 voters; each later
// voter is linked, both ways, to that many earlier ones, chosen in proportion to their degrees.
func Preferential(voters, links int, seed uint64) (*Network, error) {
	return generated(generate.Preferential(voters, links, seed))
}

// SmallWorld returns a Watts–Strogatz network. Voters on a ring are linked, both ways, to an even number
// of nearest neighbours; then each link, with the chance rewire, has one end moved to a random voter.
func SmallWorld(voters, neighbours int, rewire float64, seed uint64) (*Network, error) {
	return generated(generate.SmallWorld(voters, neighbours, rewire, seed))
}

// Points says how [Spatial] places voters in the plane.
type Points int

const (
	Uniform  Points = iota // uniformly in a square
	Gaussian               // by a standard normal distribution on either axis
)

// Spatial places the voters at random in the plane. Each may delegate to their nearest neighbours.
func Spatial(voters, neighbours int, points Points, seed uint64) (*Network, error) {
	return generated(generate.Spatial(voters, neighbours, points == Gaussian, seed))
}

func generated(g *graph.Graph, err error) (*Network, error) { return (*Network)(g), exported(err) }
