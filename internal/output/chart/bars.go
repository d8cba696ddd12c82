package chart

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"
)

// Bars is a chart of labelled values, a row each from the top, and grows with them: give it a few dozen
// at most. Negative values point left, in another colour.
type Bars struct {
	Title, Note string
	Axis        Axis
	Bars        []Bar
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
	rows := vg.Length(len(c.Bars))
	return Chart{Title: c.Title, Note: c.Note, height: axisHeight + max(rows*18, min(rows*36, plotHeight-axisHeight), 36), body: c.draw}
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
	names := make([]string, len(c.Bars))
	for i, bar := range c.Bars {
		names[i] = s.fit(bar.Label, labelFont, s.Size().X*0.3)
		nameWidth, textWidth = max(nameWidth, labelFont.width(names[i])), max(textWidth, noteFont.width(bar.text()))
	}
	rows := float64(len(c.Bars))
	f := s.crop(nameWidth+gap, textWidth+gap, 0, 0).axes(c.Axis, c.reach(), nil, span{0, max(rows, 1)})
	for i, bar := range c.Bars {
		row := rows - float64(i) - 0.5
		y := f.at(0, row).Y
		s.hover(bar.Label.Text, func() {
			s.write(names[i], labelFont, ink, vg.Point{X: f.Min.X - gap - labelFont.width(names[i]), Y: y})
			c.drawBar(f, bar, row)
		})
		s.writeUpTo(bar.text(), noteFont, muted, vg.Point{X: s.Max.X, Y: y})
	}
	if !c.Axis.Scale.logarithmic() {
		f.stroke(muted, 1, polyline(f.at(0, 0), f.at(0, rows)))
	}
}

func (c Bars) reach() span {
	reach := c.Axis.span()
	for _, bar := range c.Bars {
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

func (c Bars) drawBar(f frame, bar Bar, row float64) {
	at := func(value float64) vg.Point { return f.at(c.Axis.Scale.position(value), row) }
	end, half := at(bar.Value), min(10, (f.at(0, 1).Y-f.Min.Y)*0.34)
	switch {
	case !finite(c.Axis.Scale.position(bar.Value)):
	case c.Axis.Scale.logarithmic():
		// A bar's length would mean nothing on an axis without a zero.
		f.fill(blue, circle(end, 4.5))
	case bar.Value < 0:
		f.fill(vermilion, box(end.X, end.Y-half, at(0).X, end.Y+half).Path())
	default:
		f.fill(blue, box(at(0).X, end.Y-half, end.X, end.Y+half).Path())
	}
	if low, high, serif := at(bar.Low), at(bar.High), (vg.Point{Y: 3}); bar.Low < bar.High && high.X-low.X > 0.5 {
		f.stroke(ink, 1.2, polyline(low.Add(serif), low.Sub(serif), low, high, high.Add(serif), high.Sub(serif)))
	}
}
