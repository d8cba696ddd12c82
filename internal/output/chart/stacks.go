package chart

import (
	"slices"
	"strings"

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
	return Chart{Title: c.Title, Note: c.Note, height: height, leastHeight: height, body: c.draw}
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
	rows := float64(max(len(c.Stacks), 1))
	f := s.crop(0, textWidth+gap, 0, legendLeading).axes(c.Axis, span{0, c.Axis.Scale.padded(reach, 0.03).high}, nil, span{0, rows})
	line := f.at(c.Line, rows)
	if c.Line > 0 {
		c.drawLine(f, line)
	}
	names := c.names(s)
	for i, stack := range c.Stacks {
		// The names stand above the bar, since a small part has no room for its own.
		y := f.at(0, rows-float64(i+1)).Y + half + 4
		s.write(stack.heading(names, s.Max.X-f.Min.X-2), labelFont, ink, vg.Point{X: f.Min.X + 2, Y: y + half + 9})
		s.writeUpTo(stack.Text, noteFont, muted, vg.Point{X: s.Max.X, Y: y})
		sum := 0.0
		for _, part := range stack.Parts {
			part.draw(s, names[part.Label], box(f.at(sum, 0).X, y-half, f.at(sum+part.Value, 0).X, y+half), line.X)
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

// names gives each part a name that is the same in every stack.
func (c Stacks) names(s sheet) map[Label]string {
	var labels []Label
	for _, stack := range c.Stacks {
		for _, part := range stack.Parts {
			if !slices.Contains(labels, part.Label) {
				labels = append(labels, part.Label)
			}
		}
	}
	names := map[Label]string{}
	for i, name := range s.fitAll(labels, labelFont, s.Size().X/3) {
		names[labels[i]] = name
	}
	return names
}

// heading lists the parts. It gives no number for those without room, since a part may stand for many voters.
func (stack Stack) heading(names map[Label]string, room vg.Length) string {
	const plus = " + "
	var all []string
	for _, part := range stack.Parts {
		all = append(all, names[part.Label])
	}
	line := strings.Join(all, plus)
	for shown := len(all) - 1; shown > 0 && labelFont.width(line) > room; shown-- {
		line = strings.Join(all[:shown], plus) + plus + "…"
	}
	return line
}

// draw writes the name only where it fits, and is clear of the line.
func (p Part) draw(s sheet, name string, area vg.Rectangle, line vg.Length) {
	// The last tint is the ink, on which no name could be read. Each round of the others is paler.
	tints := seriesTint[:len(seriesTint)-1]
	s.hover(p.Label.Text, func() {
		s.fill(paper, area.Path())
		s.fill(tints[p.Colour%len(tints)].faded([]float64{0.6, 0.28}[p.Colour/len(tints)%2]), area.Path())
		if area.Size().X > 2 {
			s.stroke(paper, 0.8, area.Path())
		}
		left := area.Min.X
		room := noteFont.width(name) + 8
		if left < line && line < left+room {
			left = line
		}
		if left+room < area.Max.X {
			s.write(name, noteFont, ink, vg.Point{X: left + 4, Y: (area.Min.Y + area.Max.Y) / 2})
		}
	})
}
