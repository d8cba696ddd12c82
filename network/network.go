// Package network says who may delegate to whom. Voters are numbered from 0.
//
// Complete, proxy and layered networks store no arcs, so they suit any number of voters.
package network

import (
	"iter"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Network is a directed graph on voters. It is immutable, and safe for concurrent use.
type Network graph.Graph

// Arc lets the voter From delegate to the voter To.
type Arc struct{ From, To int }

// New returns the network with the given arcs. Self-loops and repeated arcs are dropped.
func New(voters int, arcs []Arc) (*Network, error) {
	return build(voters, len(arcs), func(builder *graph.Builder, i int) error {
		if err := arcs[i].check(voters); err != nil {
			return err
		}
		builder.Add(int32(arcs[i].From), int32(arcs[i].To))
		return nil
	})
}

// Weighted is New for arcs of unequal strength, given one for each arc. A voter who delegates picks each
// neighbour in proportion to it. The strengths of repeated arcs add up, and an arc of strength 0 is dropped.
func Weighted(voters int, arcs []Arc, strengths []float64) (*Network, error) {
	if len(strengths) != len(arcs) {
		return nil, exported(problem.New("there are %d strengths for %d arcs", len(strengths), len(arcs)).Hint("give one for each arc"))
	}
	return build(voters, len(arcs), func(builder *graph.Builder, i int) error {
		arc, strength := arcs[i], strengths[i]
		if err := arc.check(voters); err != nil {
			return err
		}
		if !(strength >= 0 && strength <= limit.Strength) {
			return problem.New("%v is no strength for the arc from %d to %d", strength, arc.From, arc.To).
				Hint("give a number from 0 to %g", limit.Strength)
		}
		if strength > 0 {
			builder.AddWeighted(int32(arc.From), int32(arc.To), strength)
		}
		return nil
	})
}

func build(voters, arcs int, add func(builder *graph.Builder, arc int) error) (*Network, error) {
	if err := generate.CheckSize(voters); err != nil {
		return nil, exported(err)
	}
	if arcs > limit.Arcs {
		return nil, exported(problem.New("%d arcs are past the limit of %d", arcs, limit.Arcs))
	}
	var builder graph.Builder
	for arc := range arcs {
		if err := add(&builder, arc); err != nil {
			return nil, exported(err)
		}
	}
	g, _ := builder.Build(voters)
	return (*Network)(g), nil
}

func (a Arc) check(voters int) error {
	if min(a.From, a.To) < 0 || max(a.From, a.To) >= voters {
		return problem.New("the arc from %d to %d leaves the network", a.From, a.To).Hint("number the voters from 0 to %d", voters-1)
	}
	return nil
}

// Complete returns the network in which anyone may delegate to anyone else.
func Complete(voters int) (*Network, error) {
	if err := generate.CheckSize(voters); err != nil {
		return nil, exported(err)
	}
	return (*Network)(graph.NewComplete(voters)), nil
}

// Proxy returns the network in which the listed voters vote themselves and everyone else may
// delegate to any of them.
func Proxy(voters int, proxies []int) (*Network, error) {
	if err := generate.CheckSize(voters); err != nil {
		return nil, exported(err)
	}
	if len(proxies) == 0 {
		return nil, exported(problem.New("a proxy network has no proxies").Hint("name at least one"))
	}
	isProxy := make([]bool, voters)
	for _, proxy := range proxies {
		if proxy < 0 || proxy >= voters {
			return nil, exported(problem.New("proxy %d is not one of the %d voters", proxy, voters).Hint("number the voters from 0"))
		}
		isProxy[proxy] = true
	}
	return (*Network)(graph.NewProxy(isProxy)), nil
}

// Layers splits the voters, in order, into equal layers. Each may delegate to all of the next.
func Layers(voters, layers int) (*Network, error) { return generated(generate.Layers(voters, layers)) }

// Size returns the number of voters.
func (n *Network) Size() int { return (*graph.Graph)(n).Size() }

// Arcs yields every arc as (from, to), by ascending from.
func (n *Network) Arcs() iter.Seq2[int, int] { return (*graph.Graph)(n).Arcs() }
