package netfile

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/problem"
)

func isDOT(in *scanner) bool {
	l := dotLexer{in: in}
	l.header()
	// NetworkX writes an edge from "graph" to x as: graph x {} or graph x {'weight': 1}
	if l.skipComments(); in.accept('}') {
		return l.skipComments() == endOfFile
	}
	return in.peek() != '\''
}

type dot struct {
	*collector
	dotLexer
	operator dotToken
	// mentions lists the nodes named inside the open subgraphs, and operands those of the open statements.
	mentions, operands []int32
	operandEnds        []int
	named              map[subgraphName]*subgraph
	settings           record
	name               []byte
	redirected         int
}

// A subgraph that has a name may be opened again, and keeps its nodes and defaults.
type subgraph struct {
	parent  *subgraph
	depth   int
	members []int32
	// distinct is how many members there were when they were last rid of repeats.
	distinct int
	dotDefaults
}

type subgraphName struct {
	parent *subgraph
	name   string
}

type dotDefaults struct {
	nodeChain      int32
	arrows, weight string
}

func readDOT(in *scanner, c *collector) {
	d := &dot{collector: c, dotLexer: dotLexer{in: in}, named: map[subgraphName]*subgraph{}}
	d.operator = d.header()
	d.readBlock(&subgraph{})
	switch d.accept(';'); d.token {
	case dotStrict, dotGraph, dotDigraph:
		c.passOver(d.line)
	default:
		d.need(endOfFile, "the end of the file")
	}
	if d.redirected > 0 && !c.undirected {
		c.note("edges whose dir attribute changes their arrows (%d) are read as drawn", d.redirected)
	}
}

func (d *dot) fail(fault *problem.Error) { d.collector.in.failAt(d.line, fault) }

func (d *dot) readBlock(s *subgraph) {
	d.collector.in.checkDepth(s.depth)
	for d.expect('{', "a {"); !d.accept('}'); {
		switch kind := d.token; kind {
		case ';':
			d.advance()
		case dotGraph, dotNode, dotEdge:
			d.advance()
			d.need('[', "a [")
			d.readSettings()
			d.setDefaults(kind, s)
		case endOfFile:
			d.need('}', "a }")
		default:
			d.readStatement(s)
		}
	}
}

func (d *dot) readSettings() {
	for d.settings.reset(); d.accept('['); {
		for !d.accept(']') {
			d.need(dotID, "an attribute or a ]")
			d.settings.begin(d.text)
			if d.advance(); d.accept('=') {
				d.need(dotID, "a value")
				if string(d.text) != `\N` { // the node's own name
					d.settings.text = append(d.settings.text, d.text...)
				}
				d.advance()
			}
			d.settings.finish(d.collector.in)
			_ = d.accept(',') || d.accept(';')
		}
	}
}

func (d *dot) setDefaults(kind dotToken, s *subgraph) {
	switch kind {
	case dotNode:
		for name, value := range d.settings.all() {
			s.nodeChain = d.network.addDefault(s.nodeChain, d.network.column(name), value)
		}
	case dotEdge:
		s.dotDefaults = d.withEdgeSettings(s.dotDefaults)
	}
}

func (d *dot) withEdgeSettings(settings dotDefaults) dotDefaults {
	for name, value := range d.settings.all() {
		switch string(name) {
		case "dir":
			settings.arrows = string(value)
		case "weight", "value", "sign", "rating":
			settings.weight = string(value)
		}
	}
	return settings
}

func (d *dot) readStatement(s *subgraph) {
	base, firstEnd := len(d.operands), len(d.operandEnds)
	isSubgraph := d.token != dotID
	if !isSubgraph {
		line := d.takeName()
		if d.accept('=') {
			d.expect(dotID, "a value")
			return
		}
		d.readNodes(s, line)
	} else {
		d.readSubgraph(s, false)
	}
	for d.operandEnds = append(d.operandEnds, len(d.operands)); d.atOperator(); d.operandEnds = append(d.operandEnds, len(d.operands)) {
		if d.token != d.operator {
			d.fail(problem.New("%s does not belong in this kind of graph", d.text).Hint("use -> in a digraph and -- in a graph"))
		}
		if d.advance(); d.token == dotID {
			d.readNodes(s, d.takeName())
		} else {
			d.readSubgraph(s, true)
		}
	}
	d.readSettings()
	if ends := d.operandEnds[firstEnd:]; len(ends) > 1 {
		d.addEdges(base, ends, d.withEdgeSettings(s.dotDefaults))
	} else if !isSubgraph {
		d.setAttributes(d.operands[base:])
	}
	d.operands, d.operandEnds = d.operands[:base], d.operandEnds[:firstEnd]
}

func (d *dot) atOperator() bool { return d.token == dotArrow || d.token == dotLine }

func (d *dot) takeName() (line int) {
	d.need(dotID, "a node")
	d.name, line = append(d.name[:0], d.text...), d.line
	d.advance()
	return line
}

// readNodes adds to the operands the node whose name was just taken, and any after commas.
func (d *dot) readNodes(s *subgraph, line int) {
	for {
		voter, added := d.voter(d.name, line)
		if added {
			d.network.chainOf = append(d.network.chainOf, s.nodeChain)
		}
		if d.operands = append(d.operands, voter); s.parent != nil {
			d.mentions = append(d.mentions, voter)
		}
		for d.accept(':') {
			d.expect(dotID, "a port")
		}
		if !d.accept(',') {
			return
		}
		line = d.takeName()
	}
}

func (d *dot) setAttributes(voters []int32) {
	if len(voters) > 1 {
		// One list of attributes for many nodes must not take the product of their sizes.
		d.collector.in.checkLength(len(voters) * len(d.settings.text))
	}
	for name, value := range d.settings.all() {
		column := d.network.column(name)
		for _, voter := range voters {
			column.set(voter, value)
		}
	}
}

// readSubgraph reads a subgraph and, if it is the end of an edge, adds its nodes to the operands.
func (d *dot) readSubgraph(parent *subgraph, isHead bool) {
	s := &subgraph{parent: parent, depth: parent.depth + 1, dotDefaults: parent.dotDefaults}
	named := d.accept(dotSubgraph) && d.token == dotID
	if named {
		name := subgraphName{parent, string(d.text)}
		if d.named[name] == nil {
			d.named[name] = s
		}
		s = d.named[name]
		d.advance()
	}
	d.need('{', "a node or a subgraph")
	start := len(d.mentions)
	d.readBlock(s)
	isEnd := isHead || d.atOperator()
	if named || isEnd {
		s.members = append(s.members, d.mentions[start:]...)
	}
	if isEnd {
		if len(s.members) > s.distinct {
			slices.Sort(s.members)
			s.members = slices.Compact(s.members)
			s.distinct = len(s.members)
		}
		d.operands = append(d.operands, s.members...)
	}
	if parent.parent == nil {
		d.mentions = d.mentions[:0]
	}
}

// addEdges joins each operand to the next. Arcs follow the arrows as Graphviz draws them.
func (d *dot) addEdges(start int, ends []int, settings dotDefaults) {
	forward, backward := true, d.operator == dotLine
	switch settings.arrows {
	case "forward":
		backward = false
	case "back":
		forward, backward = false, true
	case "both", "none":
		backward = true
	}
	for i, middle := range ends[:len(ends)-1] {
		tails, heads := d.operands[start:middle], d.operands[middle:ends[i+1]]
		start = middle
		d.checkArcs(int64(len(tails)) * int64(len(heads)))
		if !forward || backward != (d.operator == dotLine) {
			d.redirected += len(tails) * len(heads)
		}
		if !forward {
			tails, heads = heads, tails
		}
		for _, tail := range tails {
			for _, head := range heads {
				d.arc(tail, head, forward && backward)
				if settings.weight != "" {
					d.values.see(nil, []byte(settings.weight))
				}
			}
		}
	}
}
