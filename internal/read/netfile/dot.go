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
	// mentions lists the nodes named inside the open subgraphs.
	mentions []int32
	// The open statements stack their operands, and the nodes that those list.
	operands   []operand
	listed     []int32
	named      map[subgraphName]*subgraph
	settings   record
	name       []byte
	redirected int
}

// An operand is an end of an edge: a subgraph, or else listed[start:end].
type operand struct {
	subgraph   *subgraph
	start, end int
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
	d.inherit(s)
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

func (d *dot) readStatement(s *subgraph) {
	firstOperand, firstListed := len(d.operands), len(d.listed)
	if d.token != dotID {
		d.readSubgraph(s, false)
	} else if line := d.takeName(); d.accept('=') {
		d.expect(dotID, "a value")
		return
	} else {
		d.readNodes(s, line)
	}
	for d.atOperator() {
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
	if operands := d.operands[firstOperand:]; len(operands) > 1 {
		d.addEdges(operands, d.edgeSettings().over(s.current.edge))
	} else if len(d.listed) > firstListed {
		d.setAttributes(d.listed[firstListed:])
	}
	d.operands, d.listed = d.operands[:firstOperand], d.listed[:firstListed]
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
	start := len(d.listed)
	for {
		voter, added := d.voter(d.name, line)
		if added {
			d.network.chainOf = append(d.network.chainOf, s.current.nodeChain)
		}
		if d.listed = append(d.listed, voter); s.parent != nil {
			d.mentions = append(d.mentions, voter)
		}
		for d.accept(':') {
			d.expect(dotID, "a port")
		}
		if !d.accept(',') {
			d.operands = append(d.operands, operand{start: start, end: len(d.listed)})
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

// addEdges joins each operand to the next. Arcs follow the arrows as Graphviz draws them.
func (d *dot) addEdges(operands []operand, settings edgeSettings) {
	forward, backward := true, d.operator == dotLine
	switch settings.arrows {
	case "forward":
		backward = false
	case "back":
		forward, backward = false, true
	case "both", "none":
		backward = true
	}
	for i := range len(operands) - 1 {
		tails, heads := operands[i], operands[i+1]
		if !forward {
			tails, heads = heads, tails
		}
		edges := d.join(tails, heads, forward && backward)
		if !forward || backward != (d.operator == dotLine) {
			d.redirected += edges
		}
		if settings.valued {
			for range edges {
				d.values.count(settings.sign)
			}
		}
	}
}

func (d *dot) join(from, to operand, both bool) (edges int) {
	if from.subgraph.isEmpty() || to.subgraph.isEmpty() {
		return 0
	}
	tails, heads := d.nodes(from), d.nodes(to)
	d.checkArcs(int64(len(tails)) * int64(len(heads)))
	for _, tail := range tails {
		for _, head := range heads {
			d.arc(tail, head, both)
		}
	}
	return len(tails) * len(heads)
}

func (d *dot) nodes(o operand) []int32 {
	if o.subgraph == nil {
		return d.listed[o.start:o.end]
	}
	slices.Sort(o.subgraph.members)
	o.subgraph.members = slices.Compact(o.subgraph.members)
	return o.subgraph.members
}
