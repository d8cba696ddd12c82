package chart

import "gonum.org/v1/plot/vg"

const (
	legendLeading vg.Length = 18
	swatchWidth   vg.Length = 22
)

type legendEntry struct {
	place int // among the labels
	name  string
	left  vg.Length
}

// legend holds names in rows, each after a swatch.
type legend [][]legendEntry

// newLegend leaves out labels without text.
func newLegend(s sheet, labels []Label, room vg.Length) (rows legend) {
	left := room
	for i, name := range s.fitAll(labels, labelFont, min(260, room-swatchWidth-6)) {
		if labels[i].Text == "" {
			continue
		}
		width := swatchWidth + 6 + labelFont.width(name)
		if left+width > room {
			rows, left = append(rows, nil), 0
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], legendEntry{i, name, left})
		left += width + 16
	}
	return rows
}

// draw draws above the data, so as to cover none, and returns the rest of the sheet.
func (rows legend) draw(s sheet, swatch func(place int, left vg.Point)) sheet {
	for _, row := range rows {
		for _, entry := range row {
			left := vg.Point{X: s.Min.X + entry.left, Y: s.Max.Y - 7}
			swatch(entry.place, left)
			s.write(entry.name, labelFont, ink, left.Add(vg.Point{X: swatchWidth + 6}))
		}
		s = s.crop(0, 0, 0, legendLeading)
	}
	return s
}

func (c XY) legend(s sheet, room vg.Length) legend {
	labels := make([]Label, len(c.Series))
	for i, series := range c.Series {
		labels[i] = Label{series.Name, series.fallback}
	}
	return newLegend(s, labels, room)
}

// drawLegend returns the rest of the sheet.
func (c XY) drawLegend(s sheet) sheet {
	looks := c.looks()
	return c.legend(s, s.Size().X).draw(s, func(series int, left vg.Point) {
		look, at := looks[series], func(x vg.Length) mark { return mark{Point: left.Add(vg.Point{X: x})} }
		if look.style != Dots {
			look.drawLine(s, []mark{at(0), at(swatchWidth)}, false)
		}
		if look.style == Dots || look.style == LineAndDots {
			look.drawDots(s, []mark{at(swatchWidth / 2)})
		}
	}).crop(0, 0, 0, 4)
}
