package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Size is that of a picture file, in pixels, or in points for PDF. The zero Size suits an article.
type Size struct {
	// A height of 0 is as much as the chart needs.
	width, height int
	// layoutWidth, if it is set, is the width at which the picture is meant to be seen.
	layoutWidth vg.Length
}

// SizeNames lists the sizes that ParseSize knows by name.
var SizeNames = []string{"phone", "slide"}

const (
	// Narrower than leastSide, names and bars no longer fit side by side. The largest PNG takes 100 MB to draw.
	leastSide, mostSide = 320, 5000
	// roomyArea is that of a layout whose text can be read from the back of a room.
	roomyArea = 800 * 450
)

// ParseSize reads one of SizeNames, a width such as 800, or a width and height such as 1200x675.
func ParseSize(text string) (Size, error) {
	switch text {
	case "":
		return Size{}, nil
	case "phone":
		return Size{width: 750, layoutWidth: 375}, nil
	case "slide":
		return Size{width: 1920, height: 1080}, nil
	}
	var sides [2]int
	for i, side := range strings.SplitN(strings.ReplaceAll(strings.ToLower(text), "×", "x"), "x", 2) {
		pixels, err := strconv.Atoi(side)
		if err != nil || pixels < leastSide || pixels > mostSide {
			return Size{}, problem.New("%q is not a size of a picture", problem.Clip(text)).
				Hint("give phone, slide, a width such as 800, or a width and height such as 1200x675, each from %d to %d pixels", leastSide, mostSide).
				For("size", SizeNames...)
		}
		sides[i] = pixels
	}
	return Size{width: sides[0], height: sides[1]}, nil
}

// layout is a chart's text broken into lines, and the room that all of it takes.
type layout struct {
	width, height vg.Length
	// zoom is the number of the file's pixels to a unit of the layout.
	zoom                    float64
	title, rule, note, foot []string
}

const paragraphGap vg.Length = 10

func (l layout) heading() vg.Length {
	return titleFont.height(l.title) + labelFont.height(l.rule) + noteFont.height(l.note) + paragraphGap
}

func (l layout) footing() vg.Length {
	if len(l.foot) == 0 {
		return 0
	}
	return noteFont.height(l.foot) + paragraphGap
}

// layOutAt gives the body the height that it asks for.
func (c Chart) layOutAt(width vg.Length, zoom float64) layout {
	room := width - 2*margin
	l := layout{width: width, zoom: zoom,
		title: wrap(c.Title, titleFont, room), rule: wrap(c.Rule, labelFont, room), note: wrap(c.Note, noteFont, room), foot: wrap(c.Source, noteFont, room)}
	l.height = l.heading() + c.height + l.footing() + 2*margin
	return l
}

// layOut enlarges text along with a large picture, but only as far as the body keeps the room that it needs.
func (c Chart) layOut(format Format) (layout, error) {
	width, height := float64(c.Size.width), float64(c.Size.height)
	switch {
	case width == 0 && format == PNG:
		return c.layOutAt(fileWidth, pngDPI/vg.Inch.Points()), nil
	case width == 0:
		return c.layOutAt(fileWidth, 1), nil
	case height == 0:
		seenAt := c.Size.layoutWidth
		if seenAt == 0 {
			seenAt = min(fileWidth, vg.Length(width))
		}
		return c.layOutAt(seenAt, width/float64(seenAt)), nil
	}
	const step = 1.05
	spare := c.height - max(c.leastHeight, c.height*2/3)
	for zoom := max(1, min(math.Sqrt(width*height/roomyArea), width/leastSide)); ; zoom = max(1, zoom/step) {
		l := c.layOutAt(vg.Length(width/zoom), zoom)
		needed := float64(l.height - spare)
		if needed <= height/zoom {
			l.height = vg.Length(height / zoom)
			return l, nil
		}
		if zoom == 1 {
			return layout{}, problem.New("the picture does not fit in %dx%d: at that width it needs a height of %d", c.Size.width, c.Size.height, int(math.Ceil(needed))).
				Hint("give only a width, or show fewer voters with %s", problem.Option("top")).For("size")
		}
	}
}
