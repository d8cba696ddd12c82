package chart

import (
	"gonum.org/v1/plot/vg"
)

// Stacks is a chart of sums, a row each from the top, with the parts of each laid end to end.
type Stacks struct {
	Title, Note string
	Axis        Axis
	Stacks      []Stack
	// Line, if it is above 0, is marked in every row under the name LineText.
	Line     float64
	LineText string
}

// MostStacks is how many stacks a chart shows of a long list.
const MostStacks = 12

// Stack is a sum. Text gives it in words.
type Stack struct {
	Parts []Part
	Text  string
}

// Part is a term of a sum. Parts with the same Colour, a number from 0, look the same in every stack.
type Part struct {
	Label  Label
	Value  float64
	Colour int
}

// Chart returns the picture.
func (c Stacks) Chart() Chart {
	const axisHeight, rowHeight = 46, 42
	height := axisHeight + legendLeading + vg.Length(max(len(c.Stacks), 1))*rowHeight
	withLegend := func(room vg.Length) vg.Length {
		return height + vg.Length(len(c.name(sheet{svg: &svgCanvas{}}, room).legend))*legendLeading
	}
	least := withLegend(fileWidth - 2*margin)
	return Chart{Title: c.Title, Note: c.Note, height: max(least, withLegend(inlineWidth)), leastHeight: least, body: c.draw}
}

func (c Stacks) draw(s sheet) {
	const gap, half = 8, 9
	reach := c.Axis.span()
	reach.cover(0)
	reach.cover(c.Line)
	var textWidth vg.Length
	for _, stack := range c.Stacks {
		sum := 0.0
		for _, part := range stack.Parts {
			sum += part.Value
		}
		reach.cover(sum)
		textWidth = max(textWidth, noteFont.width(stack.Text))
	}
	names := c.name(s, s.Size().X)
	s = names.legend.draw(s, func(place int, left vg.Point) {
		s.fill(names.parts[place].tint(), box(left.X, left.Y-6, left.X+swatchWidth, left.Y+6).Path())
	})
	rows := float64(max(len(c.Stacks), 1))
	f := s.crop(0, textWidth+gap, 0, legendLeading).axes(c.Axis, span{0, c.Axis.Scale.padded(reach, 0.03).high}, nil, span{0, rows})
	line := f.at(c.Line, rows)
	if c.Line > 0 {
		c.drawLine(f, line)
	}
	for i, stack := range c.Stacks {
		// The names stand above the bar, since a small part has no room for its own.
		y := f.at(0, rows-float64(i+1)).Y + half + 4
		s.write(names.headings[i], labelFont, ink, vg.Point{X: f.Min.X + 2, Y: y + half + 9})
		s.writeUpTo(stack.Text, noteFont, muted, vg.Point{X: s.Max.X, Y: y})
		sum := 0.0
		for _, part := range stack.Parts {
			part.draw(s, []string{names.usual[part.Label], names.short[part.Label]}, box(f.at(sum, 0).X, y-half, f.at(sum+part.Value, 0).X, y+half), line.X)
			sum += part.Value
		}
		if c.Line > 0 {
			s.stroke(ink, 1.6, polyline(vg.Point{X: line.X, Y: y - half - 3}, vg.Point{X: line.X, Y: y + half + 2}))
		}
	}
}

// drawLine names the line above the frame, on the side that has room.
func (c Stacks) drawLine(f frame, at vg.Point) {
	top := at.Add(vg.Point{Y: legendLeading - 4})
	f.stroke(muted, 0.8, polyline(at, top), 2, 3)
	if at.X-4-noteFont.width(c.LineText) < f.Min.X {
		f.write(c.LineText, noteFont, ink, top.Add(vg.Point{X: 4, Y: -5}))
	} else {
		f.writeUpTo(c.LineText, noteFont, ink, top.Add(vg.Point{X: -4, Y: -5}))
	}
}

// partTints leaves out the ink, on which no name could be read.
var partTints = seriesTint[:len(seriesTint)-1]

// partColours is how many parts look different: a round of the tints, and a paler one.
var partColours = 2 * len(partTints)

func (p Part) tint() tint {
	if p.Colour%partColours < len(partTints) {
		return partTints[p.Colour%len(partTints)].faded(0.6)
	}
	// The pale round starts past blue, which would pass for the sky blue just before it.
	return partTints[(p.Colour+1)%len(partTints)].faded(0.28)
}

// draw writes the first of the names that fits, and is clear of the line.
func (p Part) draw(s sheet, names []string, area vg.Rectangle, line vg.Length) {
	s.hover(p.Label.Text, func() {
		s.fill(paper, area.Path())
		s.fill(p.tint(), area.Path())
		if area.Size().X > 2 {
			s.stroke(paper, 0.8, area.Path())
		}
		for _, name := range names {
			left, room := area.Min.X, noteFont.width(name)+8
			if left < line && line < left+room {
				left = line
			}
			if left+room < area.Max.X {
				s.write(name, noteFont, ink, vg.Point{X: left + 4, Y: (area.Min.Y + area.Max.Y) / 2})
				return
			}
		}
	})
}
