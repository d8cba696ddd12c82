package netfile

import (
	"bytes"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

const strengthFlag = "arc-weight-column"

// strengths follows the attribute of edges that the user named. Where none is, every arc has strength 1.
type strengths struct {
	name           string
	given, lacking int
	// others are some of the names that edges have values under.
	others []string
}

// NamesPlainValues reports whether name stands for the values of a format that gives them none, such as a matrix.
func NamesPlainValues(name string) bool {
	return strings.EqualFold(name, "value") || strings.EqualFold(name, "weight")
}

func (c *collector) hasStrengths() bool { return c.strengths.name != "" }

// isStrength reports whether an edge's attribute is the one named.
func (c *collector) isStrength(name []byte) bool {
	s := &c.strengths
	if !c.hasStrengths() || strings.EqualFold(string(name), s.name) {
		return c.hasStrengths()
	}
	// A few names are enough to choose from.
	const mostOffered = 20
	if len(s.others) < mostOffered && !identifiesArc(name) && !slices.Contains(s.others, clip(name)) {
		s.others = append(s.others, clip(name))
	}
	return false
}

// strengthIn returns the text of the strength among an edge's attributes, or nil.
func (c *collector) strengthIn(edges ...*record) []byte {
	if !c.hasStrengths() {
		return nil
	}
	for _, edge := range edges {
		for name, value := range edge.all() {
			if c.isStrength(name) {
				return value
			}
		}
	}
	return nil
}

// strength reads the strength of an edge. One that has none gets 1, as in GEXF, DOT and Pajek themselves.
func (c *collector) strength(text []byte, line int) float64 {
	if !c.hasStrengths() {
		return 1
	}
	text = bytes.TrimSpace(text)
	if len(text) == 0 || string(text) == "null" {
		c.strengths.lacking++
		return 1
	}
	c.strengths.given++
	written := string(text)
	if value, ok := sign(text); ok && value < 0 {
		c.in.failAt(line, problem.New("the strength %s is negative", clip(text)).Hint("set it to 0, or remove the edge").For(strengthFlag))
	} else if ok {
		written = strings.Replace(strings.ToLower(written), "d", "e", 1) // Fortran writes D
	}
	value, err := decimal.Parse(written)
	if err != nil {
		c.in.failAt(line, problem.From(err).For(strengthFlag))
	}
	return value.Float64()
}

// plainStrength is strength for the formats whose values have no name.
func (c *collector) plainStrength(text []byte) float64 {
	if !c.hasStrengths() {
		return 1
	}
	if !NamesPlainValues(c.strengths.name) {
		c.in.failAt(0, problem.New("the values in this format have no name such as %q", clip(c.strengths.name)).
			Hint("give --%s value to take them for strengths", strengthFlag).For(strengthFlag, "value"))
	}
	return c.strength(text, c.in.line())
}

func (c *collector) reportStrengths() {
	s := &c.strengths
	if s.given == 0 {
		fault := problem.New("no edge has a value called %q", clip(s.name)).Hint("leave out --%s", strengthFlag).For(strengthFlag, s.others...)
		if len(s.others) > 0 {
			fault.Hint("give --%s %s, or leave it out", strengthFlag, problem.List(s.others, "or"))
		}
		c.in.failAt(0, fault)
	}
	if s.lacking > 0 {
		c.note("gave strength 1 to %s without %q", english.PlainPlural(s.lacking, "edge"), clip(s.name))
	}
}
