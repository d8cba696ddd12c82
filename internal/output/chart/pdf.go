//go:build !js

package chart

import (
	"image/color"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas draws letters as outlines. Gonum's own PDF text garbles all but ASCII.
type pdfCanvas struct{ *vgpdf.Canvas }

// The library would otherwise stamp the time of day on each file.
var freezePDF = sync.OnceFunc(func() {
	epoch := time.Unix(0, 0).UTC()
	fpdf.SetDefaultCreationDate(epoch)
	fpdf.SetDefaultModificationDate(epoch)
	fpdf.SetDefaultCatalogSort(true)
})

func newPDFCanvas(width, height vg.Length) pdfCanvas {
	freezePDF()
	return pdfCanvas{vgpdf.New(width, height)}
}

// SetColor keeps a translucent colour from darkening. The library hands on what RGBA returns, which by
// Go's convention is already multiplied by the opacity, and PDF multiplies it again.
func (c pdfCanvas) SetColor(colour color.Color) {
	if t, isTint := colour.(tint); isTint {
		colour = color.RGBA(t.NRGBA)
	}
	c.Canvas.SetColor(colour)
}

func (c pdfCanvas) FillString(face font.Face, at vg.Point, line string) {
	var (
		buffer  sfnt.Buffer
		outline vg.Path
	)
	for _, letter := range line {
		outline = appendGlyph(outline, &buffer, face, at, letter)
		at.X += face.Width(string(letter))
	}
	if len(outline) > 0 {
		c.Fill(outline)
	}
}

func appendGlyph(outline vg.Path, buffer *sfnt.Buffer, face font.Face, origin vg.Point, letter rune) vg.Path {
	const em = 1024
	// A letter that the font cannot give has no segments, and leaves a gap.
	glyph, _ := face.Face.GlyphIndex(buffer, letter)
	segments, _ := face.Face.LoadGlyph(buffer, glyph, fixed.I(em), nil)
	place := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(-p.Y)}.Scale(face.Font.Size / (64 * em)))
	}
	for _, segment := range segments {
		switch first := place(segment.Args[0]); segment.Op {
		case sfnt.SegmentOpMoveTo:
			outline.Move(first)
		case sfnt.SegmentOpLineTo:
			outline.Line(first)
		case sfnt.SegmentOpQuadTo:
			// PDF has only cubic curves.
			start, end := outline[len(outline)-1].Pos, place(segment.Args[1])
			outline.CubeTo(start.Add(first.Scale(2)).Scale(1./3), end.Add(first.Scale(2)).Scale(1./3), end)
		}
	}
	return outline
}
