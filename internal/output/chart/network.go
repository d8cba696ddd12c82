package chart

import (
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

const (
	mostNodes      = 60
	mostArcs       = 250 // beyond which added delegators only tangle the picture
	strongestNodes = 20
	namedNodes     = 10 // beside their circles, in a large diagram
	smallestNode   = 2.5
)

func (r ranking) network() (Chart, error) {
	if err := r.options.refuseTop(Network); err != nil {
		return Chart{}, err
	}
	g := r.arcs()
	d := r.diagram(g, r.strongestPart(g))
	if len(r.all) > mostNodes && g.Shape() == graph.Stored && len(d.arcs) > mostArcs {
		d = r.diagram(g, r.all[:strongestNodes])
	}
	d.spots = arrange(g.Shape(), len(d.power), d.arcs)
	return Chart{Title: "The network, sized by " + r.the(), Note: r.networkNote(g, d), height: 350, body: d.draw}, nil
}

func (r ranking) diagram(g *graph.Graph, voters []int) (d diagram) {
	for i, voter := range voters {
		relative := 0.0
		if exponent := r.standing.Of(voter).Power.Log10().Value; finite(exponent) {
			relative = max(1e-9, math.Pow(10, exponent-r.exponentAt(0)))
		}
		d.labels, d.power = append(d.labels, VoterLabel(r.Game, voter)), append(d.power, relative)
		for j, other := range voters {
			if g.HasArc(voter, other) {
				d.arcs = append(d.arcs, [2]int{i, j})
			}
		}
	}
	return d
}

func (r ranking) networkNote(g *graph.Graph, d diagram) string {
	note := "A circle's area shows " + r.the() + ". "
	switch {
	case r.standing.Observed && g.Shape() == graph.Empty:
		note += "Nobody delegates to another."
	case r.standing.Observed:
		note += "An arrow points to a delegate; a plain line goes both ways."
	case g.Shape() == graph.Empty:
		note += "Nobody may delegate."
	case g.Shape() == graph.Complete:
		note += "Anyone may delegate to anyone."
	default:
		note += "An arrow points to a possible delegate; a plain line goes both ways."
	}
	if slices.Contains(d.power, 0) {
		note += " Hollow circles are voters with " + r.zeroWords(r.all) + "."
	}
	switch shown := len(d.power); {
	case shown == len(r.all):
		return note
	case shown == strongestNodes:
		return note + fmt.Sprintf(" Shown are the %d strongest of %s voters.", shown, english.Count(len(r.all)))
	default:
		return note + fmt.Sprintf(" Shown are the %d strongest of %s voters, and %d who %s to them.",
			strongestNodes, english.Count(len(r.all)), shown-strongestNodes, r.delegateWords())
	}
}

// strongestPart picks the strongest voters and, to show where their power comes from, the strongest
// few delegators of each.
func (r ranking) strongestPart(g *graph.Graph) []int {
	if len(r.all) <= mostNodes {
		return r.all
	}
	leaders := r.all[:strongestNodes]
	part := slices.Clone(leaders)
	if g.Shape() == graph.Complete {
		return part
	}
	wanting := slices.Clone(leaders)
	const perLeader = (mostNodes - strongestNodes) / strongestNodes
	found := map[int]int{}
	for _, voter := range r.all[strongestNodes:] {
		at := slices.IndexFunc(wanting, func(leader int) bool { return g.HasArc(voter, leader) })
		if at < 0 {
			continue
		}
		part = append(part, voter)
		found[wanting[at]]++
		if found[wanting[at]] == perLeader {
			wanting = slices.Delete(wanting, at, at+1)
		}
		// Where every delegator points at every leader, a few say as much as many.
		if g.Shape() != graph.Stored && len(part) == 2*strongestNodes {
			break
		}
	}
	return part
}
