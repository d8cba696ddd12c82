package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// frame is the area between a chart's axes.
type frame struct {
	sheet
	x, y span
}

// axes draws two axes and their grid. A nil y leaves only the horizontal one.
func (s sheet) axes(x Axis, xReach span, y *Axis, yReach span) frame {
	p := plot.New()
	p.BackgroundColor = nil
	x.apply(&p.X, xReach, max(4, int(s.Size().X/80)))
	if y != nil {
		y.apply(&p.Y, yReach, 6)
	} else {
		p.HideY()
		p.Y.Min, p.Y.Max, p.Y.Padding = yReach.low, yReach.high, 0
	}
	p.Draw(s.Canvas)
	f := frame{sheet{p.DataCanvas(s.Canvas), s.svg}, xReach, yReach}

	var grid vg.Path
	for _, tick := range p.X.Tick.Marker.Ticks(xReach.low, xReach.high) {
		grid = append(grid, polyline(f.at(tick.Value, yReach.low), f.at(tick.Value, yReach.high))...)
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(yReach.low, yReach.high) {
		grid = append(grid, polyline(f.at(xReach.low, tick.Value), f.at(xReach.high, tick.Value))...)
	}
	f.stroke(rule, 0.8, grid)
	return f
}

// at converts positions along the axes to a point, which it keeps inside the frame.
func (f frame) at(x, y float64) vg.Point {
	return vg.Point{X: f.X(f.x.fraction(x)), Y: f.Y(f.y.fraction(y))}
}

func (s span) fraction(position float64) float64 {
	if !(position > s.low) {
		return 0
	}
	return min(1, (position-s.low)/(s.high-s.low))
}
