package chart

import (
	"regexp"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/text/width"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// typeface is Liberation Sans at one size. Arial and Helvetica have the same widths, so SVG text fits
// wherever it is shown.
type typeface font.Font

var (
	titleFont = typeface{Typeface: "Liberation", Variant: "Sans", Size: 16, Weight: xfont.WeightBold}
	labelFont = typeface{Typeface: "Liberation", Variant: "Sans", Size: 12}
	noteFont  = typeface{Typeface: "Liberation", Variant: "Sans", Size: 11}
)

func (t typeface) face() font.Face { return font.DefaultCache.Lookup(font.Font(t), t.Size) }

func (t typeface) leading() vg.Length { return t.Size * 1.4 }

func (t typeface) height(lines []string) vg.Length { return vg.Length(len(lines)) * t.leading() }

func (t typeface) style(colour tint) text.Style {
	return text.Style{Color: colour, Font: font.Font(t), Handler: plot.DefaultTextHandler}
}

// width allows a full square for East Asian letters and emoji, which a browser takes from another font.
func (t typeface) width(line string) vg.Length {
	var wide vg.Length
	narrow := strings.Map(func(r rune) rune {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			wide += t.Size
			return -1
		}
		return r
	}, line)
	face := t.face()
	return wide + face.Width(narrow)
}

func lacksGlyph(r rune) bool {
	glyph, err := labelFont.face().Face.GlyphIndex(nil, r)
	return err != nil || glyph == 0
}

// drawable returns the part of a name that PNG and PDF can show, and whether that is enough to know it by.
func drawable(name string) (part string, isEnough bool) {
	// Fewer letters, or a smaller part of them all, are more often a title or a tag than the name.
	const fewestLetters, leastPart = 3, 1.0 / 3
	var shown []rune
	runes, letters, kept := []rune(printable(name)), 0, 0
	isShownLetter := func(at int) bool {
		return at >= 0 && at < len(runes) && unicode.IsLetter(runes[at]) && !lacksGlyph(runes[at])
	}
	for at, r := range runes {
		if unicode.IsLetter(r) {
			letters++
		}
		if isShownLetter(at) {
			kept++
		}
		switch {
		case !lacksGlyph(r):
			shown = append(shown, r)
		case isShownLetter(at-1) && isShownLetter(at+1):
			shown = append(shown, '?')
		case !strings.HasSuffix(strings.TrimSpace(string(shown)), "…"):
			shown = append(shown, '…')
		}
	}
	return strings.TrimSpace(string(shown)), kept >= fewestLetters && float64(kept) >= leastPart*float64(letters)
}

// printable makes a user's text one line of characters that XML allows and that reorder nothing.
func printable(line string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return -1
		}
		return r
	}, line)
}

// tellingEnd finds lines whose end says as much as their start: an address, whole or abridged, or a count of peers.
var tellingEnd = regexp.MustCompile(longWord.String() + `|\w…\w|://| \(\+[\d,]+\)$`)

// twoCuts finds the scrap that is left between a new cut and that of an abridged address.
var twoCuts = regexp.MustCompile(`…\w{0,5}…`)

// shorten cuts a line that is too wide: at its end, unless that is needed.
func shorten(line string, t typeface, room vg.Length) string {
	return cut(line, t, room, tellingEnd.MatchString(line))
}

func cut(line string, t typeface, room vg.Length, inMiddle bool) string {
	const longest = 200
	runes := []rune(printable(line))
	if len(runes) <= longest && t.width(string(runes)) <= room {
		return string(runes)
	}
	for keep := min(len(runes)-1, int(room/t.Size*4)); keep > 0; keep-- {
		short := strings.TrimRight(string(runes[:keep]), " ,-–(/…") + "…"
		if tail := keep / 3; inMiddle {
			short = twoCuts.ReplaceAllString(string(runes[:keep-tail])+"…"+string(runes[len(runes)-tail:]), "…")
		}
		if t.width(short) <= room {
			return short
		}
	}
	return "…"
}

func wrap(paragraph string, t typeface, room vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(paragraph) {
		word = shorten(word, t, room)
		if last := len(lines) - 1; last >= 0 && t.width(lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// write draws a line that starts at left and is centred on left's height.
func (s sheet) write(line string, t typeface, colour tint, left vg.Point) {
	if s.svg == nil {
		line = strings.Map(func(r rune) rune {
			if lacksGlyph(r) {
				return '?'
			}
			return r
		}, line)
	}
	s.SetColor(colour)
	s.FillString(t.face(), vg.Point{X: left.X, Y: left.Y - t.Size*0.35}, line)
}

// writeUpTo ends a line at a point. In SVG the browser places it, since its letters may be wider than ours.
func (s sheet) writeUpTo(line string, t typeface, colour tint, right vg.Point) {
	if s.svg == nil {
		s.write(line, t, colour, vg.Point{X: right.X - t.width(line), Y: right.Y})
		return
	}
	s.svg.endsAtPoint = true
	s.write(line, t, colour, right)
	s.svg.endsAtPoint = false
}

// lines writes from the top of the sheet, and returns what is left of it.
func (s sheet) lines(lines []string, t typeface, colour tint) sheet {
	for _, line := range lines {
		s.write(line, t, colour, vg.Point{X: s.Min.X, Y: s.Max.Y - t.leading()/2})
		s = s.crop(0, 0, 0, t.leading())
	}
	return s
}
