package netfile

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// A collector gathers what a parser finds, and keeps it within the limits.
type collector struct {
	in         *scanner
	undirected bool
	redeclare  bool
	strengths  strengths
	bounds     limit.Bounds
	network    Network
	index      idIndex
	arcs       graph.Builder
	// promised counts the arcs that a parser will add once it has read all.
	promised int64
	// foreseen counts the voters reached or declared, and checked is their sum with the arcs when memory was last checked.
	foreseen int
	checked  int64
	queue    queue
	// lookUp finds the end of a queued edge.
	lookUp func(id []byte, line int) end
	// held are the arcs that must wait for the end of the file: for a node, or for the graph's direction.
	held          []heldArc
	heldStrengths []float64 // nil unless arcs have strengths
	heldIDs       idIndex
	heldLines     []int32 // where each of heldIDs first appears
	values        arcValues
	zeroEntries   int
	groups        int // nodes that hold others
	passedOver    bool
	// labels lists the attributes that may name the voters, best first.
	labels []string
}

func newCollector(in *scanner, options Options) *collector {
	c := &collector{in: in, undirected: options.Undirected, redeclare: options.Redeclare, bounds: options.Bounds, labels: []string{"label", "name"}}
	c.strengths.name = options.Strength
	c.lookUp = c.end
	return c
}

func (c *collector) note(format string, args ...any) {
	c.network.Notes = append(c.network.Notes, fmt.Sprintf(format, args...))
}

const timesIgnored = "times are ignored: every node and link counts, whenever it is present"

// passOver notes that a file has a network after its first.
func (c *collector) passOver(line int) {
	if !c.passedOver {
		c.note("only the file's first network is read; another starts on line %d", line)
	}
	c.passedOver = true
}

func (c *collector) checkVoters(voters int) {
	if int64(voters) > c.bounds.Voters {
		c.in.fail(c.bounds.TooManyVoters())
	}
	c.checkMemory(voters, 0)
}

func (c *collector) checkArcs(more int64) {
	if int64(c.arcs.Len()+len(c.held))+c.promised+more > c.bounds.Arcs {
		c.in.fail(c.bounds.TooManyArcs())
	}
	c.checkMemory(0, more)
}

func (c *collector) declaredCount(text []byte) int {
	count, ok := wholeNumber(text)
	if !ok {
		c.in.fail(problem.New("the size %q is not a whole number", clip(text)))
	}
	return count
}

func (c *collector) declaredVoters(text []byte) int {
	voters := c.declaredCount(text)
	c.checkVoters(voters)
	return voters
}

// position reads a voter's number, from 1, in the formats that have no ids.
func (c *collector) position(text []byte, voters int) int32 {
	number, ok := wholeNumber(text)
	if len(text) == 0 {
		c.in.unexpected("a voter's number")
	}
	if !ok || number < 1 || number > voters {
		c.in.fail(problem.New("%q is not a voter's number from 1 to %d", clip(text), voters))
	}
	return int32(number - 1)
}

// number returns the sign of what must be a number.
func (c *collector) number(text []byte) int {
	value, ok := sign(text)
	if len(text) == 0 {
		c.in.unexpected("a number")
	}
	if !ok {
		c.in.fail(problem.New("%q is not a number", clip(text)))
	}
	return value
}

// numberVoters names the voters 1, 2, ...
func (c *collector) numberVoters(voters, line int) {
	c.network.IDs, c.network.Lines = make([]string, voters), make([]int32, voters)
	for i := range voters {
		c.network.IDs[i], c.network.Lines[i] = strconv.Itoa(i+1), int32(line)
	}
}

// voter returns the voter with this id, who is added if new.
func (c *collector) voter(id []byte, line int) (voter int32, added bool) {
	voter, added = c.index.add(id)
	if added {
		if len(bytes.TrimSpace(id)) == 0 {
			c.in.failAt(line, problem.New("a node has no id").Hint("give every node one"))
		}
		c.checkVoters(int(voter) + 1)
		c.network.Lines = append(c.network.Lines, int32(line))
	}
	return voter, added
}

// declare adds a voter, who must be new unless nodes may be redeclared.
func (c *collector) declare(id []byte, line int) int32 {
	voter, added := c.voter(id, line)
	if added {
		return voter
	}
	n := &c.network
	if !c.redeclare {
		c.in.failAt(line, problem.New("the node %q was already declared on line %d", clip(id), n.Lines[voter]).
			Hint("give every node an id of its own, or give --duplicates sum, first or last"))
	}
	if n.Redeclared == nil {
		n.Redeclared = map[int32]int32{}
	}
	// Until finish, it goes by an id that no text has, since 0xff is not UTF-8.
	again := c.declare(fmt.Appendf(nil, "\xff%d", len(n.Lines)), line)
	n.Redeclared[again] = voter
	return again
}

// addAttributes gives a voter the values of a record, but for the id.
func (c *collector) addAttributes(voter int32, node *record, idName string) {
	for name, value := range node.all() {
		if string(name) != idName {
			c.network.column(name).add(voter, value)
		}
	}
}

func (c *collector) arc(from, to int32, bothWays bool, strength float64) {
	if strength == 0 {
		c.network.Powerless++
		return
	}
	c.oneArc(from, to, strength)
	if (bothWays || c.undirected) && from != to {
		c.oneArc(to, from, strength)
	}
}

func (c *collector) oneArc(from, to int32, strength float64) {
	c.checkArcs(1)
	if c.hasStrengths() {
		c.arcs.AddWeighted(from, to, strength)
	} else {
		c.arcs.Add(from, to)
	}
}

func (c *collector) finish() *Network {
	n := &c.network
	if n.IDs == nil {
		n.IDs = c.index.strings()
	}
	n.voters = len(n.IDs)
	if n.voters == 0 {
		c.in.failAt(0, problem.New("the network has no nodes").Hint("give it at least one"))
	}
	for again, first := range n.Redeclared {
		n.IDs[again] = n.IDs[first]
	}
	if n.Redeclared == nil {
		c.useLabels()
	}
	if c.hasStrengths() {
		c.reportStrengths()
	} else if note := c.values.note(); note != "" {
		c.note("%s", note)
	}
	if c.groups > 0 {
		c.note("nodes that group others (%d) count as voters too", c.groups)
	}
	if c.zeroEntries > 0 {
		c.note("entries of 0 are not arcs (%d listed)", c.zeroEntries)
	}
	n.Graph, n.Dropped = c.arcs.Build(n.voters)
	result := *n // a copy, which lets go of the collector
	return &result
}
