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
	if err := generate.CheckSize(voters); err != nil {
		return nil, err
	}
	if len(arcs) > limit.Arcs {
		return nil, problem.New("%d arcs are past the limit of %d", len(arcs), limit.Arcs)
	}
	var builder graph.Builder
	for _, arc := range arcs {
		if min(arc.From, arc.To) < 0 || max(arc.From, arc.To) >= voters {
			return nil, problem.New("the arc from %d to %d leaves the network", arc.From, arc.To).
				Hint("number the voters from 0 to %d", voters-1)
		}
		builder.Add(int32(arc.From), int32(arc.To))
	}
	g, _ := builder.Build(voters)
	return (*Network)(g), nil
}

// Complete returns the network in which anyone may delegate to anyone else.
func Complete(voters int) (*Network, error) {
	if err := generate.CheckSize(voters); err != nil {
		return nil, err
	}
	return (*Network)(graph.NewComplete(voters)), nil
}

// Proxy returns the network in which the listed voters vote themselves and everyone else may
// delegate to any of them.
func Proxy(voters int, proxies []int) (*Network, error) {
	if err := generate.CheckSize(voters); err != nil {
		return nil, err
	}
	if len(proxies) == 0 {
		return nil, problem.New("a proxy network has no proxies").Hint("name at least one")
	}
	isProxy := make([]bool, voters)
	for _, proxy := range proxies {
		if proxy < 0 || proxy >= voters {
			return nil, problem.New("proxy %d is not one of the %d voters", proxy, voters).Hint("number the voters from 0")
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
