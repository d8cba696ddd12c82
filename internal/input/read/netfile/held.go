package netfile

import (
	"bytes"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
)

// An end of an arc is a voter or, if negative, the complement of a place in heldIDs.
type end int32

type direction uint8

const (
	asTheGraph direction = iota
	oneWay
	bothWays
)

// parseDirection reads the value of a setting such as directed or edgedefault.
func parseDirection(in *scanner, setting string, word []byte) direction {
	switch strings.ToLower(string(bytes.TrimSpace(word))) {
	case "directed", "true", "1":
		return oneWay
	case "undirected", "mutual", "false", "0":
		return bothWays
	}
	in.fail(problem.New("%s is %q, which says neither directed nor undirected", setting, clip(word)))
	return asTheGraph
}

type heldArc struct {
	from, to  end
	direction direction
}

// end looks up a node that may be declared only later.
func (c *collector) end(id []byte, line int) end {
	if voter, found := c.index.find(id); found {
		return end(voter)
	}
	return c.heldEnd(id, line)
}

func (c *collector) heldEnd(id []byte, line int) end {
	place, added := c.heldIDs.add(id)
	if added {
		c.checkVoters(int(place) + 1)
		c.heldLines = append(c.heldLines, int32(line))
	}
	return end(^place)
}

// edge adds an arc now if it can, and otherwise holds it for release.
func (c *collector) edge(from, to end, d direction, strength float64) {
	if from >= 0 && to >= 0 && d != asTheGraph {
		c.arc(int32(from), int32(to), d == bothWays, strength)
		return
	}
	c.checkArcs(1)
	c.held = append(c.held, heldArc{from, to, d})
	if c.hasStrengths() {
		c.heldStrengths = append(c.heldStrengths, strength)
	}
}

// declared finds the node that an edge names.
func (c *collector) declared(id []byte, line int) int32 {
	voter, found := c.index.find(id)
	if !found {
		fault := problem.New("an edge names %q, which is not among the nodes", clip(id)).Hint("declare the node, or remove the edge")
		if near := ids.Near(string(id), c.index.strings()); near != "" {
			fault.Hint("if it means %q, spell both alike", clip(near))
		}
		c.in.failAt(line, fault)
	}
	return voter
}

// release adds the held arcs, with resolve to find the voters that they name.
func (c *collector) release(graph direction, resolve func(id []byte, line int) int32) {
	c.flush()
	voters := make([]int32, len(c.heldLines))
	for place, line := range c.heldLines {
		voters[place] = resolve(c.heldIDs.id(int32(place)), int(line))
	}
	voter := func(e end) int32 {
		if e < 0 {
			return voters[^e]
		}
		return int32(e)
	}
	held := c.held
	c.held = nil
	for at, a := range held {
		strength := 1.0
		if c.hasStrengths() {
			strength = c.heldStrengths[at]
		}
		c.arc(voter(a.from), voter(a.to), a.direction == bothWays || a.direction == asTheGraph && graph == bothWays, strength)
	}
}
