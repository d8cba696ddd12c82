package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// diagram is the part of a network that is drawn. Its nodes are numbered from the strongest.
type diagram struct {
	labels []Label
	power  []float64 // as a fraction of the greatest
	arcs   [][2]int
	spots  []spot
}

type node struct {
	vg.Point
	radius vg.Length
}

func (d diagram) draw(s sheet) {
	nodes := d.place(s)
	d.drawArcs(s, nodes)
	labels := labeller{sheet: s, outwards: true}
	for i, n := range nodes {
		if n.radius > smallestNode || len(nodes) <= mostRankedBars {
			labels.taken = append(labels.taken, around(n.Point, n.radius*0.85))
		}
		s.hover(d.labels[i].Text, func() {
			if d.power[i] == 0 {
				s.fill(paper, circle(n.Point, n.radius))
				s.stroke(blue, 1, circle(n.Point, n.radius))
				return
			}
			s.fill(blue, circle(n.Point, n.radius))
			s.stroke(paper, 1, circle(n.Point, n.radius))
		})
	}
	for i, n := range nodes {
		name := s.fit(d.labels[i], noteFont, 96)
		// In a crowd there is often no room beside the largest circles.
		if len(nodes) > mostRankedBars && n.radius > 22 {
			name = s.fit(d.labels[i], noteFont, 2*n.radius-5)
		}
		if width := noteFont.width(name); width+5 <= 2*n.radius && n.radius >= 7 {
			s.write(name, noteFont, paper, vg.Point{X: n.X - width/2, Y: n.Y})
		} else if len(nodes) <= mostRankedBars || i < namedNodes {
			labels.place(d.labels[i], n.Point, n.radius)
		}
	}
}

// place scales the layout to the sheet, and the circles so that together they leave it mostly empty.
func (d diagram) place(s sheet) []node {
	total, size := 0.0, s.Size()
	for _, power := range d.power {
		total += power
	}
	largest := min(26, vg.Length(math.Sqrt(0.06*float64(size.X*size.Y)/(math.Pi*max(1, total)))))
	inner := s.crop(largest+8, largest+8, largest+14, largest+14)
	nodes := make([]node, len(d.spots))
	for i, at := range d.spots {
		nodes[i] = node{vg.Point{X: inner.X(at.x), Y: inner.Y(at.y)}, max(smallestNode, largest*vg.Length(math.Sqrt(d.power[i])))}
	}
	for range 60 {
		separate(nodes, s)
	}
	return nodes
}

// separate pushes apart circles that touch.
func separate(nodes []node, s sheet) {
	const gap = 13
	for i := range nodes {
		a := &nodes[i]
		for j := range i {
			b := &nodes[j]
			if apart := distance(a.Point, b.Point); apart < a.radius+b.radius+gap {
				// The nudge parts circles that share a centre or a row.
				away := a.Sub(b.Point).Add(vg.Point{X: 0.01, Y: 0.3 * vg.Length(i%3-1)})
				push := away.Scale((a.radius + b.radius + gap - apart) / 2 / distance(away, vg.Point{}))
				a.Point, b.Point = a.Add(push), b.Sub(push)
			}
		}
	}
	for i, n := range nodes {
		nodes[i].X = min(max(n.X, s.Min.X+n.radius), s.Max.X-n.radius)
		nodes[i].Y = min(max(n.Y, s.Min.Y+n.radius), s.Max.Y-n.radius)
	}
}

func (d diagram) drawArcs(s sheet, nodes []node) {
	var shafts, heads vg.Path
	for _, arc := range d.arcs {
		from, to := nodes[arc[0]], nodes[arc[1]]
		if slices.Contains(d.arcs, [2]int{arc[1], arc[0]}) {
			if arc[0] < arc[1] {
				shafts = append(shafts, polyline(from.Point, to.Point)...)
			}
			continue
		}
		along := to.Sub(from.Point).Scale(1 / max(1, distance(from.Point, to.Point)))
		tip := to.Sub(along.Scale(to.radius + 1))
		base, across := tip.Sub(along.Scale(6)), vg.Point{X: -along.Y, Y: along.X}.Scale(2.3)
		shafts = append(shafts, polyline(from.Add(along.Scale(from.radius+1)), tip)...)
		heads = append(heads, closed(tip, base.Add(across), base.Sub(across))...)
	}
	if len(d.arcs) == 0 {
		return
	}
	opacity := min(0.6, max(0.12, 5/math.Sqrt(float64(len(d.arcs)))))
	s.stroke(muted.faded(opacity), 0.8, shafts)
	if heads != nil {
		s.fill(muted.faded(min(0.9, 1.6*opacity)), heads)
	}
}
