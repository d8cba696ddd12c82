package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// XY is a chart of series against two axes. A legend above it names the series that have a name.
type XY struct {
	Title, Note string
	X, Y        Axis
	Series      []Series
}

// Style says how a series is drawn.
type Style int

const (
	Line Style = iota
	Dots
	LineAndDots
	Dashed
	// Guide is a thin grey line for reference, such as y = x.
	Guide
)

// Series is a sequence of points. It may hold millions: what the eye cannot tell apart is drawn once.
type Series struct {
	Name   string
	Style  Style
	Points []Point
	// Intervals shows each point's Low and High: as a band along a line, or as whiskers on dots.
	Intervals bool
	// Paired gives the series the colour of the one before it.
	Paired bool

	fallback string // for Name, as in a Label
}

// Point is a value, and the interval that holds Y.
type Point struct {
	X, Y, Low, High float64
	// Label, if it is set, is written beside a dot where there is room.
	Label *Label
}

const (
	plotHeight vg.Length = 320
	// fewDots is the most that still have whiskers.
	fewDots = 150
)

// Chart returns the picture.
func (c XY) Chart() Chart {
	legendRows := len(c.legend(sheet{svg: &svgCanvas{}}, inlineWidth))
	return Chart{Title: c.Title, Note: c.Note, height: plotHeight + vg.Length(max(0, legendRows-1))*legendLeading, body: c.draw}
}

func (c XY) draw(s sheet) {
	x, y := c.X.span(), c.Y.span()
	labelled := false
	for _, series := range c.Series {
		for _, point := range series.Points {
			if point, ok := c.position(point, series); ok {
				x.cover(point.X)
				y.cover(point.Y)
				y.cover(point.Low)
				y.cover(point.High)
				labelled = labelled || point.Label != nil
			}
		}
	}
	x, y = c.X.Scale.padded(x, 0.03), c.Y.Scale.padded(y, 0.04)
	if labelled {
		// The topmost dots are those whose names matter most.
		y.high += 0.05 * (y.high - y.low)
	}
	f := c.drawLegend(s).axes(c.X, x, &c.Y, y)
	labels := labeller{sheet: f.sheet}
	var dots []mark
	for i, look := range c.looks() {
		stretches := c.marks(f, c.Series[i])
		for _, marks := range stretches {
			if look.style == Dots {
				break
			}
			if line := look.drawLine(f.sheet, marks, c.Series[i].Intervals); labelled && look.style != Guide {
				labels.avoid(line)
			}
		}
		if look.style == Dots || look.style == LineAndDots {
			dots = append(dots, look.drawDots(f.sheet, slices.Concat(stretches...))...)
		}
	}
	labels.nameDots(dots)
}

// nameDots names all who share a dot, or counts them, so that one name never passes for that of all.
func (l *labeller) nameDots(dots []mark) {
	var labels []Label
	for _, dot := range dots {
		l.taken, labels = append(l.taken, around(dot.Point, 3)), append(labels, dot.labels...)
	}
	names := l.fitAll(labels, noteFont, nameRoom)
	for _, dot := range dots {
		own := names[:len(dot.labels)]
		names = names[len(own):]
		for _, room := range []vg.Length{2 * nameRoom, 0} {
			if len(own) == 0 || l.place(listed(own, dot.count, noteFont, room), dot.Point, 4) {
				break
			}
		}
	}
}

// position converts a point's values to positions along the axes, if it has a place on them.
func (c XY) position(p Point, series Series) (Point, bool) {
	p.X, p.Y = c.X.Scale.position(p.X), c.Y.Scale.position(p.Y)
	if series.Intervals {
		p.Low, p.High = c.Y.Scale.position(p.Low), c.Y.Scale.position(p.High)
	} else {
		p.Low, p.High = p.Y, p.Y
	}
	return p, finite(p.X) && finite(p.Y)
}

// mark is a point on the canvas.
type mark struct {
	vg.Point
	low, high vg.Length
	count     int     // of the points that it stands for
	labels    []Label // of those of them that have one
}

// marks starts a new stretch after points that have no place, since a line across them would give them one.
func (c XY) marks(f frame, series Series) (stretches [][]mark) {
	var marks []mark
	for _, point := range series.Points {
		p, ok := c.position(point, series)
		if !ok {
			if marks != nil {
				stretches, marks = append(stretches, marks), nil
			}
			continue
		}
		m := mark{Point: f.at(p.X, p.Y), low: f.at(p.X, p.Low).Y, high: f.at(p.X, p.High).Y, count: 1}
		if p.Label != nil {
			m.labels = []Label{*p.Label}
		}
		marks = append(marks, m)
	}
	return append(stretches, marks)
}

// look is the appearance of one series.
type look struct {
	style  Style
	colour tint
	marker func(vg.Point, vg.Length) vg.Path
	// fine keeps the dots of several crowds alike, however few of one are left once they are merged.
	fine bool
}

func (c XY) looks() []look {
	looks := make([]look, len(c.Series))
	turn, crowds := -1, 0
	for _, series := range c.Series {
		if series.Style == Dots && len(series.Points) > fewDots {
			crowds++
		}
	}
	for i, series := range c.Series {
		if series.Style == Guide {
			looks[i] = look{style: Guide, colour: muted}
			continue
		}
		if !series.Paired || turn < 0 {
			turn++
		}
		looks[i] = look{series.Style, seriesTint[turn%len(seriesTint)], markers[turn%len(markers)], crowds > 1}
	}
	return looks
}

// drawLine returns the corners of the line that it drew.
func (l look) drawLine(s sheet, marks []mark, band bool) []vg.Point {
	var line, lows, highs []vg.Point
	for i, m := range marks {
		low, high := vg.Point{X: m.X, Y: m.low}, vg.Point{X: m.X, Y: m.high}
		if last := len(line) - 1; last >= 0 && i < len(marks)-1 && distance(line[last], m.Point) < 1 {
			lows[last].Y, highs[last].Y = min(lows[last].Y, low.Y), max(highs[last].Y, high.Y)
			continue
		}
		line, lows, highs = append(line, m.Point), append(lows, low), append(highs, high)
	}
	if len(line) < 2 {
		return nil
	}
	if band {
		slices.Reverse(highs)
		s.fill(l.colour.faded(0.22), closed(append(lows, highs...)...))
	}
	switch l.style {
	case Guide:
		s.stroke(l.colour, 1, polyline(line...), 3, 3)
	case Dashed:
		s.stroke(l.colour, 1.8, polyline(line...), 6, 4)
	default:
		s.stroke(l.colour, 2, polyline(line...))
	}
	return line
}

// drawDots returns the dots that it drew.
func (l look) drawDots(s sheet, marks []mark) []mark {
	crowded := len(marks) > fewDots
	marks = binned(marks)
	radius, fine := vg.Length(3), crowded && l.fine || len(marks) > fewDots
	switch {
	case fine:
		radius = 2.2
	case l.style == Dots:
		radius = 3.8
	}
	for _, m := range marks {
		if l.style == Dots && !crowded && m.high-m.low > radius {
			s.stroke(l.colour.faded(0.6), 1.2, polyline(vg.Point{X: m.X, Y: m.low}, vg.Point{X: m.X, Y: m.high}))
		}
		colour, tip := l.colour, ""
		if fine {
			colour = colour.faded(min(1, 0.45+0.2*math.Log10(float64(m.count))))
		}
		// A page opens the voter whom a tooltip names, so a shared dot has none.
		if m.count == 1 && m.labels != nil {
			tip = m.labels[0].Text
		}
		s.hover(tip, func() { s.fill(colour, l.marker(m.Point, radius)) })
	}
	return marks
}

// binned merges the marks in each square of a grid, which it coarsens until the file stays small.
func binned(marks []mark) []mark {
	const most = 2000
	for side := vg.Length(1); ; side *= 1.4 {
		var kept []mark
		cells := map[[2]int32]int{}
		for _, m := range marks {
			cell := [2]int32{int32(m.X / side), int32(m.Y / side)}
			if at, seen := cells[cell]; seen {
				kept[at].count += m.count
				kept[at].Point = kept[at].Add(m.Sub(kept[at].Point).Scale(vg.Length(m.count) / vg.Length(kept[at].count)))
				kept[at].low, kept[at].high = min(kept[at].low, m.low), max(kept[at].high, m.high)
				kept[at].labels = append(kept[at].labels, m.labels...)
			} else {
				cells[cell] = len(kept)
				kept = append(kept, m)
			}
		}
		marks = kept
		if len(marks) <= most {
			return marks
		}
	}
}
