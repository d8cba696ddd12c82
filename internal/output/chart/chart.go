// Package chart draws results as SVG, PNG and PDF. The same chart always gives the same bytes.
package chart

import (
	"fmt"
	"html/template"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// Format is a kind of picture file, named as its extension.
type Format string

const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

// Chart is a picture that can be written in any Format, or set in a page.
type Chart struct {
	Title string
	// Rule, if it is set, states under the title when a proposal passes.
	Rule string
	// Note holds sentences on how to read the chart, and on what it leaves out.
	Note string
	// Source, if it is set, is written as it is at the foot.
	Source string
	Size   Size

	fallbackNote string    // for Note, as in a Label
	height       vg.Length // of the body, which is all but the lines above and below it
	leastHeight  vg.Length // if the body cannot lose a third of its height
	body         func(sheet)
}

const (
	fileWidth vg.Length = 640
	// inlineWidth is small enough for text to stay legible when a phone scales the picture down.
	inlineWidth vg.Length = 400
	margin      vg.Length = 18
	pngDPI                = 144
)

// Write writes the chart with all its lines, on a white ground. It writes nothing if they do not fit its Size.
func (c Chart) Write(w io.Writer, format Format) error {
	if format != SVG && c.fallbackNote != "" {
		c.Note = c.fallbackNote
	}
	l, err := c.layOut(format)
	if err != nil {
		return err
	}
	width, height := math.Round(float64(l.width)*l.zoom), math.Round(float64(l.height)*l.zoom)
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = &svgCanvas{width: l.width, height: l.height, zoom: vg.Length(l.zoom), title: c.Title}
	case PNG:
		// At 72 dots per inch, a point is a pixel.
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(72))}
	case PDF:
		canvas = newPDFCanvas(vg.Length(width), vg.Length(height))
	default:
		return fmt.Errorf("%q is not a picture format", format)
	}
	s := newSheet(canvas)
	s.fill(paper, s.Rectangle.Path())
	if format != SVG {
		s.Canvas = draw.NewCanvas(zoomed{canvas, vg.Length(l.zoom)}, l.width, l.height)
	}
	s = s.crop(margin, margin, margin, margin)
	s.lines(l.title, titleFont, ink).lines(l.rule, labelFont, ink).lines(l.note, noteFont, muted)
	c.body(s.crop(0, 0, l.footing(), l.heading()))
	s.crop(0, 0, 0, s.Size().Y-noteFont.height(l.foot)).lines(l.foot, noteFont, muted)
	_, err = canvas.WriteTo(w)
	return err
}

// Inline returns the chart's body as an SVG element that takes its colours from the page around it.
// The page shows its lines of text.
func (c Chart) Inline() template.HTML {
	canvas := &svgCanvas{width: inlineWidth, height: c.height, title: c.Title, inline: true}
	c.body(newSheet(canvas).crop(2, 2, 2, 2))
	return template.HTML(canvas.String())
}

// sheet is the part of a canvas that is still free to draw on.
type sheet struct {
	draw.Canvas
	svg *svgCanvas // nil in other formats
}

func newSheet(canvas vg.CanvasSizer) sheet {
	svg, _ := canvas.(*svgCanvas)
	return sheet{draw.New(canvas), svg}
}

func (s sheet) crop(left, right, bottom, top vg.Length) sheet {
	return sheet{draw.Crop(s.Canvas, left, -right, bottom, -top), s.svg}
}

func (s sheet) fill(colour tint, path vg.Path) {
	s.SetColor(colour)
	s.Fill(path)
}

func (s sheet) stroke(colour tint, width vg.Length, path vg.Path, dashes ...vg.Length) {
	s.SetLineStyle(draw.LineStyle{Color: colour, Width: width, Dashes: dashes})
	s.Stroke(path)
}

// hover gives what paint draws a tooltip, in the one format that has them.
func (s sheet) hover(tip string, paint func()) {
	if s.svg == nil || tip == "" {
		paint()
		return
	}
	s.svg.group(tip, paint)
}
