package finding

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Sentence is plain text in parts, so that each format can escape it and set the names apart.
type Sentence []Part

// Part is a voter's name or other words.
type Part struct {
	Text   string
	IsName bool
}

// String returns the text without any markup.
func (s Sentence) String() string {
	var text strings.Builder
	for _, part := range s {
		text.WriteString(part.Text)
	}
	return text.String()
}

// Say puts words in the place of each %s, and then a name in the place of each @.
func Say(format string, words ...string) Template { return Template{format, words} }

// Template is a Sentence that still lacks its names.
type Template struct {
	format string
	words  []string
}

// Of names the voters, in order.
func (t Template) Of(g *game.Game, voters ...int) (s Sentence) {
	words := t.words
	for i, stretch := range strings.Split(t.format, "@") {
		if i > 0 {
			s = append(s, name(g, voters[i-1]))
		}
		for j, text := range strings.Split(stretch, "%s") {
			if j > 0 {
				text, words = words[0]+text, words[1:]
			}
			s = append(s, Part{Text: safetext.Line(text)})
		}
	}
	return s
}

func name(g *game.Game, voter int) Part {
	id := report.ShortName(g.ID(voter))
	// Alone, a number or a letter would not read as a name.
	if strings.Trim(id, "0123456789") == "" || len(id) == 1 {
		id = "Voter " + id
	}
	return Part{safetext.Line(id), true}
}

// Share is a part of a whole that lies between Low and High.
type Share struct{ Low, Value, High float64 }

func exactly(share float64) Share { return Share{share, share, share} }

// String is a percentage that claims no more than the bounds allow, and says 100% only of everything.
func (s Share) String() string {
	// Three digits round a share above this one to 100%.
	const nearlyAll = 0.9995
	switch {
	case s.Low > nearlyAll && s.Low < 1:
		return "more than 99.9%"
	case s.High-s.Low <= 1e-4*s.High || report.Percent(s.Low) == report.Percent(s.High):
		return report.Percent(s.Value)
	case s.High-s.Low <= 0.1*s.Value && s.High < 0.95:
		return "about " + report.Percent(twoDigits(s.Value))
	case s.Low == 0:
		return "at most " + outward(s.High, math.Ceil)
	}
	return fmt.Sprintf("between %s and %s", outward(s.Low, math.Floor), outward(s.High, math.Ceil))
}

// outward rounds a positive bound to two digits in the direction that keeps it true.
func outward(bound float64, round func(float64) float64) string {
	// Below this, the unit of the second digit would leave the range of a float64.
	const least = 1e-300
	unit := math.Pow(10, math.Floor(math.Log10(max(bound, least)))-1)
	return report.Percent(round(bound/unit) * unit)
}

func twoDigits(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64)
	return rounded
}
