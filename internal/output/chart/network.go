package chart

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

const (
	mostNodes      = 60 // beyond which a whole network is a tangle
	strongestNodes = 10 // as many as have room for their spokes and names on a phone
	namedNodes     = 10 // beside their circles, in a large diagram
	mostSpokes     = 60 // beyond which they merge into a disc
)

// network draws a small network whole. Of a large one it draws the strongest voters, and their other delegators as spokes.
func (r ranking) network() (Chart, error) {
	usual := len(r.all)
	if usual > mostNodes {
		usual = min(strongestNodes, r.powerful)
	}
	shown, err := r.options.count(usual, len(r.all), mostNodes)
	if err != nil {
		return Chart{}, err
	}
	isCut := shown < len(r.all)
	if isCut && r.powerful == 0 {
		return r.nothing(), nil
	}
	g := r.arcs()
	d := r.diagram(g, r.all[:shown])
	c := Chart{Title: "The network, sized by " + r.the(), Note: r.networkNote(g, d), height: 350}
	if isCut {
		r.order = r.all
		c.Note += r.cutNote(shown) + d.addSpokes(r.delegateWords())
		c.height = 100 + max(200, 32*vg.Length(shown))
	} else {
		c.Note += d.markHub(r.delegateWords())
		d.spots = arrange(g.Shape(), shown, d.arcs)
	}
	c.body = d.draw
	return c, nil
}

func (r ranking) diagram(g *graph.Graph, voters []int) diagram {
	d, degrees := diagram{hub: -1}, g.InDegrees()
	for i, voter := range voters {
		relative := 0.0
		if exponent := r.exponentAt(i); finite(exponent) {
			relative = max(1e-9, math.Pow(10, exponent-r.exponentAt(0)))
		}
		d.labels, d.power = append(d.labels, VoterLabel(r.Game, voter)), append(d.power, relative)
		d.inDegrees = append(d.inDegrees, int(degrees[voter]))
		for j, other := range voters {
			if g.HasArc(voter, other) {
				d.arcs = append(d.arcs, [2]int{i, j})
			}
		}
	}
	return d
}

func (r ranking) networkNote(g *graph.Graph, d diagram) string {
	note := "A circle's area shows " + r.the() + ", down to a least size."
	if slices.Contains(d.power, 0) {
		note += " Hollow circles are voters with " + r.zeroWords(r.all[:len(d.power)]) + "."
	}
	delegate := "a possible delegate"
	if r.Words.Observed {
		delegate = "a delegate"
	}
	switch {
	case g.ArcCount() == 0 && r.Words.Observed:
		return note + " Nobody delegates to another."
	case g.ArcCount() == 0:
		return note + " Nobody may delegate."
	case g.Shape() == graph.Complete:
		return note + " Anyone may delegate to anyone."
	}
	if slices.ContainsFunc(d.arcs, func(arc [2]int) bool { return !d.isMutual(arc) }) {
		note += " An arrow points to " + delegate + "."
	}
	if slices.ContainsFunc(d.arcs, d.isMutual) {
		note += " A plain line stands for an arrow each way, to " + delegate + "."
	}
	return note
}

// addSpokes stands a spoke for the arcs into each node that are not drawn, and returns a note on them.
func (d *diagram) addSpokes(delegate string) string {
	hidden := slices.Clone(d.inDegrees)
	for _, arc := range d.arcs {
		hidden[arc[1]]--
	}
	most := slices.Max(hidden)
	if most == 0 {
		return ""
	}
	each := (most + mostSpokes - 1) / mostSpokes
	for i, count := range hidden {
		d.spokes = append(d.spokes, (count+each-1)/each)
		d.labels[i] = d.labels[i].spelledOut()
	}
	who := "one who is"
	if each > 1 {
		who = "up to " + english.Count(each) + " who are"
	}
	return fmt.Sprintf(" In brackets is how many %s to the voter; an orange spoke stands for %s not shown.", delegate, who)
}

// markHub picks out the voter with more arcs in than any other, if there is one, and returns a note on them.
func (d *diagram) markHub(delegate string) string {
	most := slices.Max(d.inDegrees)
	hub := slices.Index(d.inDegrees, most)
	if most < 2 || slices.Contains(d.inDegrees[hub+1:], most) {
		return ""
	}
	d.hub = hub
	return fmt.Sprintf(" Orange marks the %d who %s to one voter, more than to any other.", most, delegate)
}
