package chart

import (
	"fmt"
	"html"
	"image"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// svgCanvas takes the place of gonum's, whose style attributes a content security policy forbids, whose
// colours cannot follow a dark page, and whose text falls back to a serif font that does not fit.
type svgCanvas struct {
	width, height vg.Length
	zoom          vg.Length // of a file, whose size is its layout's times this
	title         string
	inline        bool
	// endsAtPoint makes text end at its point, where it would start.
	endsAtPoint bool

	body  strings.Builder
	pen   pen
	saved []pen
}

type pen struct {
	colour     color.Color
	width      vg.Length
	dashes     []vg.Length
	openGroups int
}

func (c *svgCanvas) Size() (width, height vg.Length)             { return c.width, c.height }
func (c *svgCanvas) SetLineWidth(width vg.Length)                { c.pen.width = width }
func (c *svgCanvas) SetLineDash(dashes []vg.Length, _ vg.Length) { c.pen.dashes = dashes }
func (c *svgCanvas) SetColor(colour color.Color)                 { c.pen.colour = colour }

// DrawImage draws nothing: no chart holds an image.
func (c *svgCanvas) DrawImage(vg.Rectangle, image.Image) {}

// SVG counts y downwards, so every y and every angle changes sign.

func (c *svgCanvas) Rotate(radians float64) { c.transform("rotate(%.4g)", -radians*180/math.Pi) }
func (c *svgCanvas) Translate(by vg.Point)  { c.transform("translate(%s)", pair(by)) }
func (c *svgCanvas) Scale(x, y float64)     { c.transform("scale(%g %g)", x, y) }

func (c *svgCanvas) transform(format string, args ...any) {
	fmt.Fprintf(&c.body, `<g transform="`+format+`">`, args...)
	c.pen.openGroups++
}

func (c *svgCanvas) Push() {
	c.saved = append(c.saved, c.pen)
	c.pen.openGroups = 0
}

func (c *svgCanvas) Pop() {
	c.body.WriteString(strings.Repeat("</g>", c.pen.openGroups))
	last := len(c.saved) - 1
	c.pen, c.saved = c.saved[last], c.saved[:last]
}

func (c *svgCanvas) group(tip string, paint func()) {
	fmt.Fprintf(&c.body, "<g><title>%s</title>", escape(problem.Clip(tip)))
	paint()
	c.body.WriteString("</g>")
}

func (c *svgCanvas) Stroke(path vg.Path) {
	if c.pen.width <= 0 || len(path) == 0 {
		return
	}
	fmt.Fprintf(&c.body, `<%s fill="none" %s stroke-width="%s"`, shape(path), c.paint("stroke"), tenths(c.pen.width))
	if len(c.pen.dashes) == 2 {
		fmt.Fprintf(&c.body, ` stroke-dasharray="%s %s"`, tenths(c.pen.dashes[0]), tenths(c.pen.dashes[1]))
	}
	c.body.WriteString("/>\n")
}

func (c *svgCanvas) Fill(path vg.Path) {
	fmt.Fprintf(&c.body, "<%s %s/>\n", shape(path), c.paint("fill"))
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, line string) {
	attributes := ""
	if face.Font.Weight == xfont.WeightBold {
		attributes = ` font-weight="bold"`
	}
	if c.endsAtPoint {
		attributes += ` text-anchor="end"`
	}
	fmt.Fprintf(&c.body, `<text x="%s" y="%s" font-size="%s"%s %s>%s</text>`+"\n",
		tenths(at.X), tenths(-at.Y), tenths(face.Font.Size), attributes, c.paint("fill"), escape(line))
}

func (c *svgCanvas) paint(attribute string) string {
	colour, ok := c.pen.colour.(tint)
	if !ok {
		colour = ink
	}
	value := fmt.Sprintf("#%02x%02x%02x", colour.R, colour.G, colour.B)
	if c.inline {
		value = "var(--" + colour.variable + ")"
	}
	if colour.A < 255 {
		return fmt.Sprintf(`%s="%s" opacity="%.2f"`, attribute, value, float64(colour.A)/255)
	}
	return fmt.Sprintf(`%s="%s"`, attribute, value)
}

func (c *svgCanvas) String() string {
	size := fmt.Sprintf(`xmlns="http://www.w3.org/2000/svg" width="%s" height="%s"`, tenths(c.width*c.zoom), tenths(c.height*c.zoom))
	if c.inline {
		size = `class="chart"`
	}
	return fmt.Sprintf(`<svg %s viewBox="0 %s %s %s" role="img" aria-label="%s" stroke-linejoin="round" `+
		`font-family="'Liberation Sans',Arial,Helvetica,sans-serif">`+"\n%s</svg>\n",
		size, tenths(-c.height), tenths(c.width), tenths(c.height), escape(c.title), c.body.String())
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	written, err := io.WriteString(w, c.String())
	return int64(written), err
}

// shape opens the element for a path, which is either a circle or made of straight lines.
func shape(path vg.Path) string {
	var data strings.Builder
	for _, part := range path {
		switch part.Type {
		case vg.ArcComp:
			return fmt.Sprintf(`circle cx="%s" cy="%s" r="%s"`, tenths(part.Pos.X), tenths(-part.Pos.Y), tenths(part.Radius))
		case vg.MoveComp:
			data.WriteString("M" + pair(part.Pos))
		case vg.LineComp:
			data.WriteString("L" + pair(part.Pos))
		case vg.CloseComp:
			data.WriteString("Z")
		}
	}
	return `path d="` + data.String() + `"`
}

func pair(at vg.Point) string { return tenths(at.X) + " " + tenths(-at.Y) }

func tenths(length vg.Length) string {
	return strconv.FormatFloat(math.Round(float64(length)*10)/10+0, 'f', -1, 64)
}

func escape(line string) string { return html.EscapeString(printable(line)) }
