package chart

import "gonum.org/v1/plot/vg"

const (
	legendLeading vg.Length = 18
	swatchWidth   vg.Length = 22
)

type legendEntry struct {
	look look
	name string
	left vg.Length
}

// legend sets the names of the series in rows.
func (c XY) legend(s sheet, room vg.Length) (rows [][]legendEntry) {
	left, labels := room, make([]Label, len(c.Series))
	for i, series := range c.Series {
		labels[i] = Label{series.Name, series.fallback}
	}
	names := s.fitAll(labels, labelFont, min(260, room-swatchWidth-6))
	for i, look := range c.looks() {
		if c.Series[i].Name == "" {
			continue
		}
		name := names[i]
		width := swatchWidth + 6 + labelFont.width(name)
		if left+width > room {
			rows, left = append(rows, nil), 0
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], legendEntry{look, name, left})
		left += width + 16
	}
	return rows
}

// drawLegend draws above the data, so as to cover none, and returns the rest of the sheet.
func (c XY) drawLegend(s sheet) sheet {
	for _, row := range c.legend(s, s.Size().X) {
		for _, entry := range row {
			at := func(x vg.Length) vg.Point { return vg.Point{X: s.Min.X + entry.left + x, Y: s.Max.Y - 7} }
			if entry.look.style != Dots {
				entry.look.drawLine(s, []mark{{Point: at(0)}, {Point: at(swatchWidth)}}, false)
			}
			if entry.look.style == Dots || entry.look.style == LineAndDots {
				entry.look.drawDots(s, []mark{{Point: at(swatchWidth / 2)}})
			}
			s.write(entry.name, labelFont, ink, at(swatchWidth+6))
		}
		s = s.crop(0, 0, 0, legendLeading)
	}
	return s.crop(0, 0, 0, 4)
}
