package chart

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/liquidpower/liquidpower/internal/base/english"
)

// Label is a user's text, such as a voter's name.
type Label struct {
	Text string
	// Fallback, if it is set, stands in for a Text of which PNG and PDF can show too little.
	Fallback string
}

// isArc tells a label of two voters, "A to B", by its Fallback, since a name may hold the same word.
func (l Label) isArc() bool { return strings.Contains(l.Fallback, " to ") }

// longWord is longer than any word of a language, and no longer than the shortest address of a chain.
var longWord = regexp.MustCompile(`[0-9A-Za-z]{26,}`)

// abridge writes addresses as wallets do, by their two ends.
func abridge(text string) string {
	return longWord.ReplaceAllStringFunc(text, func(word string) string {
		switch {
		case !strings.ContainsAny(word, "0123456789"):
			return word
		case strings.HasPrefix(word, "0x"):
			return word[:6] + "…" + word[len(word)-4:]
		}
		// Other addresses start with the chain's name, so the end must tell them apart.
		return word[:6] + "…" + word[len(word)-6:]
	})
}

func (s sheet) fit(label Label, t typeface, room vg.Length) string {
	if label.isArc() {
		return cut(s.showable(label), t, room, true)
	}
	return shorten(s.showable(label), t, room)
}

// showable returns what the sheet's format shows of a label, given room.
func (s sheet) showable(label Label) string {
	text := abridge(label.Text)
	if s.svg != nil || !strings.ContainsFunc(printable(text), lacksGlyph) {
		return text
	}
	// Of an arc, the part that is left could name just one of the two voters.
	if part, isEnough := drawable(text); isEnough && !label.isArc() {
		return part
	}
	return cmp.Or(label.Fallback, text)
}

// fitAll fits labels that are shown together, and keeps those that differ from looking the same.
func (s sheet) fitAll(labels []Label, t typeface, room vg.Length) []string {
	names := make([]string, len(labels))
	for i, label := range labels {
		names[i] = s.fit(label, t, room)
	}
	byBothEnds := func(label, _ Label) Label { return Label{Text: cut(s.showable(label), t, room, true)} }
	byFallback := func(label, _ Label) Label { return Label{Text: cmp.Or(label.Fallback, label.Text)} }
	for _, retell := range []func(label, twin Label) Label{byBothEnds, fromParting, byFallback} {
		was := slices.Clone(names)
		for i, label := range labels {
			for j, twin := range labels {
				if was[i] == was[j] && label.Text != twin.Text {
					names[i] = s.fit(retell(label, twin), t, room)
					break
				}
			}
		}
	}
	return names
}

// fromParting keeps the start of a label, and a few letters from where it parts from its twin.
func fromParting(label, twin Label) Label {
	const kept = 4
	own, other, at := []rune(label.Text), []rune(twin.Text), 0
	for at < min(len(own), len(other)) && own[at] == other[at] {
		at++
	}
	rest := string(own[at:min(len(own), at+kept)])
	if at+kept < len(own) {
		rest += "…"
	}
	if at > kept {
		return Label{string(own[:kept]) + "…" + rest, label.Fallback}
	}
	return Label{string(own[:at]) + rest, label.Fallback}
}

// listed joins as many names as fit, at least one, and counts the rest of so many.
func listed(names []string, count int, t typeface, room vg.Length) (line string) {
	for shown := 1; shown <= len(names); shown++ {
		longer := strings.Join(names[:shown], ", ")
		if shown < count {
			longer += " and " + english.Count(count-shown) + " more"
		}
		if shown == 1 || t.width(longer) <= room {
			line = longer
		}
	}
	return line
}

// nameRoom is the width of a name beside a mark.
const nameRoom vg.Length = 90

// labeller sets labels beside marks wherever they cover neither a mark nor each other.
type labeller struct {
	sheet
	taken []vg.Rectangle
	// outwards tries first the side that faces the top or bottom edge.
	outwards bool
}

// avoid keeps labels off a line.
func (l *labeller) avoid(line []vg.Point) {
	const step = 3
	for i := 1; i < len(line); i++ {
		from, length := line[i-1], distance(line[i-1], line[i])
		for along := vg.Length(0); along < length; along += step {
			l.taken = append(l.taken, around(from.Add(line[i].Sub(from).Scale(along/length)), 0.5))
		}
	}
}

// place reports whether there was room.
func (l *labeller) place(line string, mark vg.Point, radius vg.Length) bool {
	wide, half, gap := noteFont.width(line), noteFont.Size/2, radius+3
	right, leftward := vg.Point{X: gap}, vg.Point{X: -gap - wide}
	above, below := vg.Point{X: -wide / 2, Y: gap + half}, vg.Point{X: -wide / 2, Y: -gap - half}
	sides := []vg.Point{right, leftward, above, below}
	if l.outwards && mark.Y < l.Center().Y {
		sides = []vg.Point{below, right, leftward, above}
	} else if l.outwards {
		sides = []vg.Point{above, right, leftward, below}
	}
	straight, slant := len(sides), gap+2
	for _, y := range []vg.Length{slant + half, -slant - half} {
		sides = append(sides, vg.Point{X: slant, Y: y}, vg.Point{X: -slant - wide, Y: y})
	}
	for i, offset := range sides {
		left := mark.Add(offset)
		area := box(left.X-1, left.Y-half, left.X+wide+1, left.Y+half)
		if !l.Contains(area.Min) || !l.Contains(area.Max) ||
			slices.ContainsFunc(l.taken, func(other vg.Rectangle) bool { return overlap(area, other) }) {
			continue
		}
		l.taken = append(l.taken, area)
		l.fill(paper.faded(0.7), area.Path())
		l.write(line, noteFont, ink, left)
		if i >= straight {
			// Off to one side, a label could pass for that of the next mark.
			way := vg.Point{X: vg.Length(math.Copysign(1, float64(offset.X))), Y: vg.Length(math.Copysign(1, float64(offset.Y)))}
			l.stroke(muted, 0.8, polyline(mark.Add(way.Scale(radius*math.Sqrt2/2)), mark.Add(way.Scale(slant))))
		}
		return true
	}
	return false
}
