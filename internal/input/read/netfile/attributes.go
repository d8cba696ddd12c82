package netfile

import (
	"bytes"
	"slices"
	"strings"
)

// attributes stores only the values that a file spells out, so that many nodes with many different
// attributes take no more memory than the file.
type attributes struct {
	names  []string
	byName map[string]*column
	voters int
	// Defaults form chains, since in DOT they change along the file and end with their block.
	defaults []preset
	chainOf  []int32 // by voter; nil where all defaults hold for everyone
}

type column struct {
	name   string
	voters []int32
	ends   []int
	text   []byte
}

// A preset is the last link of a chain, and chain i ends with defaults[i-1]. It gives a column a default
// on top of the chain earlier or, without a column, lays the whole chain over on top of it.
type preset struct {
	column        *column
	value         string
	earlier, over int32
}

func (a *attributes) column(name []byte) *column {
	c := a.byName[string(name)]
	if c == nil {
		if a.byName == nil {
			a.byName = map[string]*column{}
		}
		c = &column{name: string(name)}
		a.byName[c.name], a.names = c, append(a.names, c.name)
	}
	return c
}

func (c *column) set(voter int32, value []byte) {
	c.text = append(c.text, value...)
	c.voters, c.ends = append(c.voters, voter), append(c.ends, len(c.text))
}

// add is set for formats in which a second value does not replace the first. It keeps both, so that
// neither is taken for the voter's weight unseen.
func (c *column) add(voter int32, value []byte) {
	last := len(c.voters) - 1
	if last < 0 || c.voters[last] != voter {
		c.set(voter, value)
		return
	}
	start := 0
	if last > 0 {
		start = c.ends[last-1]
	}
	if !bytes.Equal(c.text[start:], value) {
		c.text = append(append(c.text, " and "...), value...)
		c.ends[last] = len(c.text)
	}
}

// addDefault extends a chain of defaults and returns the new chain. The empty chain is 0.
func (a *attributes) addDefault(chain int32, c *column, value []byte) int32 {
	a.defaults = append(a.defaults, preset{column: c, value: string(bytes.TrimSpace(value)), earlier: chain})
	return int32(len(a.defaults))
}

// overlay returns the chain in which the defaults of over win over those of under.
func (a *attributes) overlay(over, under int32) int32 {
	if over == 0 || under == 0 {
		return over + under
	}
	a.defaults = append(a.defaults, preset{earlier: under, over: over})
	return int32(len(a.defaults))
}

// declareDefault gives every voter a default.
func (a *attributes) declareDefault(c *column, value []byte) {
	a.addDefault(int32(len(a.defaults)), c, value)
}

// AttributeNames lists the node attributes in file order. The slice must not be changed.
func (a *attributes) AttributeNames() []string { return a.names }

// Attribute returns each voter's value of a node attribute: their own, else the declared default, else "".
// It returns nil if no attribute has exactly that name.
func (a *attributes) Attribute(name string) []string {
	c := a.byName[name]
	if c == nil {
		return nil
	}
	byChain := make([]*string, len(a.defaults)+1)
	byChain[0] = new("")
	for i := range a.defaults {
		switch d := &a.defaults[i]; {
		case d.column == c:
			byChain[i+1] = &d.value
		case byChain[d.over] != byChain[0]:
			byChain[i+1] = byChain[d.over]
		default:
			byChain[i+1] = byChain[d.earlier]
		}
	}
	values := slices.Repeat([]string{*byChain[len(a.defaults)]}, a.voters)
	for voter, chain := range a.chainOf {
		values[voter] = *byChain[chain]
	}
	text, start := string(c.text), 0
	for i, voter := range c.voters {
		values[voter], start = strings.TrimSpace(text[start:c.ends[i]]), c.ends[i]
	}
	return values
}
