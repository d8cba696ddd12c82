package chart

import (
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// zoomed enlarges all that is drawn on a canvas. Gonum's own Scale would blur a PNG's letters, and leave its lines thin.
type zoomed struct {
	vg.Canvas
	by vg.Length
}

func (z zoomed) SetLineWidth(width vg.Length) { z.Canvas.SetLineWidth(width * z.by) }
func (z zoomed) Translate(to vg.Point)        { z.Canvas.Translate(to.Scale(z.by)) }
func (z zoomed) Stroke(path vg.Path)          { z.Canvas.Stroke(z.path(path)) }
func (z zoomed) Fill(path vg.Path)            { z.Canvas.Fill(z.path(path)) }

func (z zoomed) SetLineDash(dashes []vg.Length, offset vg.Length) {
	var longer []vg.Length
	for _, dash := range dashes {
		longer = append(longer, dash*z.by)
	}
	z.Canvas.SetLineDash(longer, offset*z.by)
}

// FillString places each letter itself, since a PNG's kerning is the same number of pixels at any size.
func (z zoomed) FillString(face font.Face, at vg.Point, line string) {
	face.Font.Size *= z.by
	at, previous := at.Scale(z.by), ""
	for letter := range strings.SplitSeq(line, "") {
		at.X += face.Width(previous+letter) - face.Width(letter)
		z.Canvas.FillString(face, at, letter)
		previous = letter
	}
}

// path takes the straight lines and circles of which charts are made.
func (z zoomed) path(path vg.Path) vg.Path {
	larger := make(vg.Path, len(path))
	for i, part := range path {
		part.Pos, part.Radius = part.Pos.Scale(z.by), part.Radius*z.by
		larger[i] = part
	}
	return larger
}
