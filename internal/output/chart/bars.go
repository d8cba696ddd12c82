package chart

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// Bars is a chart of labelled values, a row each from the top, and grows with them: give it a few dozen
// at most. Negative values point left, in another colour.
type Bars struct {
	Title, Note string
	Axis        Axis
	Bars        []Bar
	// Beside, if it is set, has a grey bar for comparison in each row. A legend then shows the two names.
	Beside           []Bar
	Name, BesideName string
}

// MostBars is how many bars a chart shows of a long list, so that it is about as tall as the others.
const MostBars = 20

// Bar is a value and the interval that holds it. An empty interval is not drawn.
type Bar struct {
	Label            Label
	Value, Low, High float64
	// Text is the value in words. If it is empty, three digits are shown.
	Text string
}

// Chart returns the picture.
func (c Bars) Chart() Chart {
	const axisHeight = 46
	rows, rowHeight, around := vg.Length(len(c.Bars)), vg.Length(18), vg.Length(axisHeight)
	if c.Beside != nil {
		rowHeight, around = 32, axisHeight+legendLeading+4
	}
	// A row can lose a sixth of its height before its text touches the next.
	return Chart{Title: c.Title, Note: c.Note, body: c.draw,
		height: around + max(rows*rowHeight, min(rows*(rowHeight+18), plotHeight-axisHeight), 36), leastHeight: around + rows*rowHeight*5/6}
}

func (b Bar) text() string {
	if b.Text != "" {
		return b.Text
	}
	return threeDigits(b.Value)
}

func threeDigits(value float64) string {
	if value == 0 {
		return "0"
	}
	return typeset(strings.TrimSuffix(fmt.Sprintf("%#.3g", value), "."))
}

func (c Bars) draw(s sheet) {
	const gap = 8
	var nameWidth, textWidth vg.Length
	labels := make([]Label, len(c.Bars))
	for i, bar := range c.Bars {
		labels[i] = bar.Label
	}
	names := s.fitAll(labels, labelFont, s.Size().X*0.43)
	for _, name := range names {
		nameWidth = max(nameWidth, labelFont.width(name))
	}
	for _, bar := range slices.Concat(c.Bars, c.Beside) {
		textWidth = max(textWidth, noteFont.width(bar.text()))
	}
	if c.Beside != nil {
		s = c.drawLegend(s)
	}
	rows := float64(len(c.Bars))
	f := s.crop(nameWidth+gap, textWidth+gap, 0, 0).axes(c.Axis, c.reach(), nil, span{0, max(rows, 1)})
	rowHeight := f.at(0, 1).Y - f.Min.Y
	for i, bar := range c.Bars {
		y := f.at(0, rows-float64(i)-0.5).Y
		s.hover(bar.Label.Text, func() {
			s.writeUpTo(names[i], labelFont, ink, vg.Point{X: f.Min.X - gap, Y: y})
			half, colour := min(10, rowHeight*0.34), muted
			if c.Beside != nil {
				half, colour = min(10, rowHeight*0.2), blue
				c.drawBar(f, c.Beside[i], grey, y+half, half-0.5)
				s.writeUpTo(c.Beside[i].text(), noteFont, muted, vg.Point{X: s.Max.X, Y: y + half})
				y, half = y-half, half-0.5
			}
			c.drawBar(f, bar, blue, y, half)
			s.writeUpTo(bar.text(), noteFont, colour, vg.Point{X: s.Max.X, Y: y})
		})
	}
	if !c.Axis.Scale.logarithmic() {
		f.stroke(muted, 1, polyline(f.at(0, 0), f.at(0, rows)))
	}
}

// drawLegend returns the rest of the sheet.
func (c Bars) drawLegend(s sheet) sheet {
	at := vg.Point{X: s.Min.X + 5, Y: s.Max.Y - 7}
	for i, name := range []string{c.BesideName, c.Name} {
		s.fill([]tint{grey, blue}[i], around(at, 5).Path())
		s.write(name, labelFont, ink, at.Add(vg.Point{X: 10}))
		at.X += labelFont.width(name) + 30
	}
	return s.crop(0, 0, 0, legendLeading+4)
}

func (c Bars) reach() span {
	reach := c.Axis.span()
	for _, bar := range slices.Concat(c.Bars, c.Beside) {
		reach.cover(c.Axis.Scale.position(bar.Value))
		if bar.Low < bar.High {
			reach.cover(c.Axis.Scale.position(bar.Low))
			reach.cover(c.Axis.Scale.position(bar.High))
		}
	}
	if c.Axis.Scale.logarithmic() {
		return c.Axis.Scale.padded(reach, 0.05)
	}
	reach.cover(0)
	padded := c.Axis.Scale.padded(reach, 0.03)
	if reach.low == 0 {
		padded.low = 0
	}
	return padded
}

func (c Bars) drawBar(f frame, bar Bar, colour tint, y, half vg.Length) {
	at := func(value float64) vg.Point { return vg.Point{X: f.at(c.Axis.Scale.position(value), 0).X, Y: y} }
	end := at(bar.Value)
	switch {
	case !finite(c.Axis.Scale.position(bar.Value)):
	case c.Axis.Scale.logarithmic():
		// A bar's length would mean nothing on an axis without a zero.
		f.fill(colour, circle(end, 4.5))
	case bar.Value < 0:
		f.fill(vermilion, box(end.X, end.Y-half, at(0).X, end.Y+half).Path())
	default:
		f.fill(colour, box(at(0).X, end.Y-half, end.X, end.Y+half).Path())
	}
	if low, high, serif := at(bar.Low), at(bar.High), (vg.Point{Y: 3}); bar.Low < bar.High && high.X-low.X > 0.5 {
		f.stroke(ink, 1.2, polyline(low.Add(serif), low.Sub(serif), low, high, high.Add(serif), high.Sub(serif)))
	}
}
