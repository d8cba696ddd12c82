package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/internal/base/english"
)

// diagram is the part of a network that is drawn. Its nodes are numbered from the strongest.
type diagram struct {
	labels    []Label
	power     []float64 // as a fraction of the greatest
	arcs      [][2]int
	spots     []spot // or nil for a ring
	inDegrees []int  // in the whole network
	spokes    []int  // for each node, or nil
	hub       int    // the node whose arcs stand out, or -1
}

type node struct {
	vg.Point
	radius vg.Length
	reach  vg.Length // of its spokes, or else the radius
}

const smallestNode, spokeLength = 2.5, 15

func (d diagram) isMutual(arc [2]int) bool { return slices.Contains(d.arcs, [2]int{arc[1], arc[0]}) }

func (d diagram) draw(s sheet) {
	nodes := d.place(s)
	opacity := min(0.6, max(0.12, 5/math.Sqrt(float64(len(d.arcs)))))
	d.drawArcs(s, nodes, muted, opacity, func(arc [2]int) bool { return !d.leadsToHub(arc) })
	d.drawArcs(s, nodes, vermilion, 0.9, d.leadsToHub)
	for i, count := range d.spokes {
		nodes[i].drawSpokes(s, count)
	}
	labels := labeller{sheet: s, outwards: true}
	for i, n := range nodes {
		if n.radius > smallestNode || len(nodes) <= mostRankedBars {
			labels.taken = append(labels.taken, around(n.Point, n.reach*0.7))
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
	for i, name := range s.fitAll(d.labels, noteFont, nameRoom) {
		n := nodes[i]
		if d.spokes != nil {
			name += " (" + english.Count(d.inDegrees[i]) + ")"
		}
		if width := noteFont.width(name); width+5 <= 2*n.radius && n.radius >= 7 && d.power[i] > 0 && d.spokes == nil {
			s.write(name, noteFont, paper, vg.Point{X: n.X - width/2, Y: n.Y})
		} else if len(nodes) <= mostRankedBars || i < namedNodes || i == d.hub || d.spokes != nil {
			labels.place(name, n.Point, n.reach)
		}
	}
}

func (d diagram) leadsToHub(arc [2]int) bool {
	return arc[1] == d.hub || arc[0] == d.hub && d.isMutual(arc)
}

// drawSpokes draws thin wedges that point at the node.
func (n node) drawSpokes(s sheet, count int) {
	var wedges vg.Path
	for i := range count {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / float64(count))
		out := vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}
		base, across := n.Add(out.Scale(n.reach)), vg.Point{X: -out.Y, Y: out.X}.Scale(min(1.5, 1.6*n.reach/vg.Length(count)))
		wedges = append(wedges, closed(n.Add(out.Scale(n.radius+1)), base.Add(across), base.Sub(across))...)
	}
	if count > 0 {
		s.fill(vermilion, wedges)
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
	if d.spokes != nil {
		// The names and their counts stand above and below, and need room to either side.
		largest = min(largest, size.X/20, size.Y/18)
		side, end := max(largest+spokeLength, nameRoom*0.7), largest+spokeLength+16
		inner = s.crop(side, side, end, end)
	}
	if d.spots == nil && size.X < size.Y {
		d.spots = stretch(lens(len(d.power)))
	} else if d.spots == nil {
		d.spots = stretch(ring(len(d.power)))
	}
	nodes := make([]node, len(d.spots))
	for i, at := range d.spots {
		radius := max(smallestNode, largest*vg.Length(math.Sqrt(d.power[i])))
		nodes[i] = node{vg.Point{X: inner.X(at.x), Y: inner.Y(at.y)}, radius, radius}
		if d.spokes != nil && d.spokes[i] > 0 {
			nodes[i].reach += spokeLength
		}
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

func (d diagram) drawArcs(s sheet, nodes []node, colour tint, opacity float64, wanted func(arc [2]int) bool) {
	var shafts, heads vg.Path
	for _, arc := range d.arcs {
		if !wanted(arc) {
			continue
		}
		from, to := nodes[arc[0]], nodes[arc[1]]
		if d.isMutual(arc) {
			if arc[0] < arc[1] {
				shafts = append(shafts, polyline(from.Point, to.Point)...)
			}
			continue
		}
		along := to.Sub(from.Point).Scale(1 / max(1, distance(from.Point, to.Point)))
		tip := to.Sub(along.Scale(to.reach + 1))
		base, across := tip.Sub(along.Scale(6)), vg.Point{X: -along.Y, Y: along.X}.Scale(2.3)
		shafts = append(shafts, polyline(from.Add(along.Scale(from.radius+1)), tip)...)
		heads = append(heads, closed(tip, base.Add(across), base.Sub(across))...)
	}
	if shafts == nil {
		return
	}
	s.stroke(colour.faded(opacity), 0.8, shafts)
	if heads != nil {
		s.fill(colour.faded(min(0.9, 1.6*opacity)), heads)
	}
}
