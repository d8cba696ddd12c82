package read

import (
	"bytes"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

// Arcs reads who may delegate to whom. An empty voterList is filled from the file.
func (in *Input) Arcs(voterList *VoterList) (*graph.Graph, error) {
	if in.network != nil {
		return in.networkArcs(voterList)
	}
	if len(in.table.Sample) == 0 {
		return in.noArcs(voterList)
	}
	c := &collector{idMatcher: in.matcherFor(voterList), undirected: in.options.Undirected}
	labelled, isMatrix, err := in.matrixLayout()
	switch {
	case err != nil:
	case isMatrix:
		err = in.readMatrix(c, labelled)
	default:
		err = in.readEdgeList(c)
	}
	if err != nil {
		return nil, err
	}
	if c.listed == 0 {
		voterList.Source = in.file.Name
		in.noteTwins(voterList)
	}
	c.reportMissing()
	arcs := c.build()
	if c.mayBeUndirected && arcs.ArcCount() >= fewestTellingArcs && !arcs.HasMutualPair() {
		in.note("no pair occurs both ways, so only the first of each may delegate to the second; if the links are mutual, give --undirected")
	}
	return arcs, nil
}

// fewestTellingArcs spares the note on direction to a list that its writer takes in at a glance.
const fewestTellingArcs = 10

// noArcs accepts a header without rows, if the voters are known.
func (in *Input) noArcs(voterList *VoterList) (*graph.Graph, error) {
	if len(voterList.Weights) == 0 || !in.table.HasHeader || len(in.table.Header) < 2 {
		return nil, in.table.Empty("arcs")
	}
	in.note("the file has no arcs, so nobody can delegate")
	return graph.NewEmpty(len(voterList.Weights)), nil
}

// collector gathers arcs between listed voters.
type collector struct {
	*idMatcher
	builder    graph.Builder
	undirected bool
	// mayBeUndirected is set for an edge list that says nothing of its direction.
	mayBeUndirected bool
	// valued counts the arcs with a value other than 1.
	valued          int
	negative, zeros table.Tally
	// notation is that of the strengths, and powerless counts those of 0.
	notation  number.Notation
	powerless int
	// unchecked counts what was added since memory was last checked.
	unchecked int
}

// arc is what a row says of an arc, besides its ends.
type arc struct {
	line     int
	bothWays bool
	// strength counts only with --arc-weight-column.
	strength float64
}

func (c *collector) add(from, to int32, a arc) error {
	bothWays := (a.bothWays || c.undirected) && from != to
	switch {
	case !c.in.hasStrengths():
		c.builder.Add(from, to)
		if bothWays {
			c.builder.Add(to, from)
		}
	case a.strength == 0:
		c.powerless++
	default:
		c.builder.AddWeighted(from, to, a.strength)
		if bothWays {
			c.builder.AddWeighted(to, from, a.strength)
		}
	}
	if bounds := &c.in.options.Bounds; int64(c.builder.Len()) > bounds.Arcs {
		return bounds.TooManyArcs().At(c.in.file.Name, a.line).Hint("keep fewer with --where")
	}
	return c.checkMemory()
}

func (c *collector) seeValue(cell []byte, line int) {
	if len(cell) == 0 || len(cell) == 1 && cell[0] == '1' {
		return
	}
	c.valued++
	if cell[0]-'1' < 9 {
		return
	}
	if sign, ok := number.Sign(cell); ok && sign < 0 {
		c.negative.Add(line, cell)
	} else if ok && sign == 0 {
		c.zeros.Add(line, cell)
	}
}

// reportValues says that values were ignored. cure tells how to leave out the doubtful ones.
func (c *collector) reportValues(cure string) {
	if c.valued == 0 {
		return
	}
	note := "ignored the values of the arcs, since each arc counts alike"
	if c.negative.Count > 0 {
		note += "; " + c.negative.Phrase("is negative and may mean distrust", "are negative and may mean distrust")
	}
	if c.zeros.Count > 0 {
		note += "; " + c.zeros.Phrase("is 0", "are 0")
	}
	if c.negative.Count+c.zeros.Count > 0 {
		note += "; " + cure
	}
	c.in.note("%s", note)
}

func (c *collector) build() *graph.Graph {
	arcs, dropped := c.builder.Build(len(c.voterList.Weights))
	c.in.dropArcs(dropped, c.powerless)
	return arcs
}

func (in *Input) dropArcs(dropped graph.Dropped, powerless int) {
	if powerless > 0 {
		in.drop(english.PlainPlural(powerless, "arc") + " of strength 0")
	}
	if dropped.SelfLoops > 0 {
		in.drop(english.PlainPlural(dropped.SelfLoops, "self-loop"))
	}
	if dropped.Repeats > 0 && in.hasStrengths() {
		in.note("added up the strengths of %s", english.PlainPlural(dropped.Repeats, "repeated arc"))
	} else if dropped.Repeats > 0 {
		in.drop(english.PlainPlural(dropped.Repeats, "repeated arc"))
	}
}

// isAnyOf reports whether cell is one of the words, in any letter case.
func isAnyOf(cell []byte, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return bytes.EqualFold(cell, []byte(word)) })
}
