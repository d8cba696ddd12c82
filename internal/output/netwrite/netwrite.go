// Package netwrite writes networks in formats that liquidpower and other tools read.
package netwrite

import (
	"bufio"
	"errors"
	"io"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Format is a format's name, as typed after --format.
type Format string

const (
	EdgeList Format = "edgelist"
	CSV      Format = "csv"
	GraphML  Format = "graphml"
	DOT      Format = "dot"
	JSON     Format = "json"
)

// Network is what Write writes.
type Network struct {
	Graph *graph.Graph
	// ID names a voter. If it is nil, voters are numbered from 1.
	ID func(voter int) string
	// Attributes are written in GraphML, DOT and JSON. Edge lists and CSV have no place for them.
	Attributes []Attribute
}

// Attribute is a value for each voter.
type Attribute struct {
	Name string
	// Numeric says that the values are decimal numbers. Any that is not, such as NaN, is left out.
	Numeric bool
	// Value returns "" for a voter who has none.
	Value func(voter int) string
}

func (a Attribute) of(voter int) (value string, present bool) {
	value = a.Value(voter)
	if a.Numeric && !isNumber(value) {
		return "", false
	}
	return value, value != ""
}

// Write streams the network to w, as a directed graph. It refuses, before writing anything, a network
// that could not be read back.
func Write(w io.Writer, format Format, n Network) error {
	s, found := syntaxes[format]
	if !found {
		return errors.New("netwrite: unknown format " + string(format))
	}
	if arcs := n.Graph.ArcCount(); arcs > limit.Arcs {
		return problem.New("the network's %d arcs are past the limit of %d for a file", arcs, limit.Arcs).
			Hint("give its spec to --network instead, or use a smaller network")
	}
	ids, err := spellIDs(n, s)
	if err != nil {
		return err
	}
	d := document{Writer: bufio.NewWriterSize(w, 64<<10), Network: n, ids: ids}
	s.write(d)
	return d.Flush()
}

// A syntax is how a format spells a network.
type syntax struct {
	// clean replaces what the format cannot hold; quote spells the rest, and can be undone.
	clean, quote func(string) string
	write        func(document)
}

var syntaxes = map[Format]syntax{
	EdgeList: {cleanCell, quoteWord, func(d document) { writeRows(d, "\t") }},
	CSV:      {cleanCell, quoteCell, func(d document) { writeRows(d, ",") }},
	GraphML:  {cleanXML, quoteXML, writeGraphML},
	DOT:      {cleanDOT, quoteDOT, writeDOT},
	JSON:     {cleanJSON, quoteJSON, writeJSON},
}

// spellIDs spells each id once, since it is written for each of its arcs.
func spellIDs(n Network, s syntax) ([]string, error) {
	ids, changed := make([]string, n.Graph.Size()), false
	for voter := range ids {
		if n.ID == nil {
			ids[voter] = s.quote(strconv.Itoa(voter + 1))
			continue
		}
		id := n.ID(voter)
		cleaned := s.clean(id)
		ids[voter], changed = s.quote(cleaned), changed || cleaned != id
	}
	if changed {
		first := make(map[string]int, len(ids))
		for voter, id := range ids {
			if other, taken := first[id]; taken {
				return nil, problem.New("the voters %q and %q would be written alike", problem.Clip(n.ID(other)), problem.Clip(n.ID(voter))).
					Hint("rename one of them")
			}
			first[id] = voter
		}
	}
	return ids, nil
}

// A document is a network on its way out. The writer keeps its first error for Flush.
type document struct {
	*bufio.Writer
	Network
	ids []string
}

// put reports whether writing still works, so that long loops can stop at a full disk or a closed pipe.
func (d document) put(parts ...string) bool {
	var err error
	for _, part := range parts {
		_, err = d.WriteString(part)
	}
	return err == nil
}

func (d document) putArcs(before, between, after string) {
	for from, to := range d.Graph.Arcs() {
		if !d.put(before, d.ids[from], between, d.ids[to], after) {
			return
		}
	}
}
