package netfile

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func isDOT(in *scanner) bool {
	l := dotLexer{in: in}
	l.header()
	// NetworkX writes an edge from "graph" to x as: graph x {} or graph x {'weight': 1}
	l.skipComments()
	if in.accept('}') {
		return l.skipComments() == endOfFile
	}
	return in.peek() != '\''
}

type dot struct {
	*collector
	dotLexer
	operator dotToken
	// mentions lists the nodes named inside subgraphs.
	mentions []int32
	products []product
	// The open statements stack their operands, and the nodes that those list.
	operands   []operand
	listed     []int32
	named      map[subgraphName]*subgraph
	settings   record
	name, tail []byte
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
	root := &subgraph{}
	c.lookUp = func(id []byte, line int) end { return end(d.node(id, line, root)) }
	d.readBlock(root)
	d.flush()
	d.accept(';')
	switch d.token {
	case dotStrict, dotGraph, dotDigraph:
		c.passOver(d.line)
	default:
		d.need(endOfFile, "the end of the file")
	}
	d.multiplyAll()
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
			d.advance()
			if d.accept('=') {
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
	firstOperand, firstListed, firstLine := len(d.operands), len(d.listed), d.line
	if d.token != dotID {
		d.readSubgraph(s)
	} else if line := d.takeName(); d.accept('=') {
		d.expect(dotID, "a value")
		return
	} else if s.parent != nil || d.token != d.operator || s.current.edge.arrows != "" {
		d.readNodes(s, line)
	} else if d.queueEdge(s, line) {
		return
	}
	for d.atOperator() {
		if d.token != d.operator {
			d.fail(problem.New("%s does not belong in this kind of graph", d.text).Hint("use -> in a digraph and -- in a graph"))
		}
		d.advance()
		d.readHead(s)
	}
	d.readSettings()
	if operands := d.operands[firstOperand:]; len(operands) > 1 {
		d.addEdges(operands, d.edgeSettings().over(s.current.edge), firstLine)
	} else if len(d.listed) > firstListed {
		d.setAttributes(d.listed[firstListed:])
	}
	d.operands, d.listed = d.operands[:firstOperand], d.listed[:firstListed]
}

func (d *dot) readHead(s *subgraph) {
	if d.token == dotID {
		d.readNodes(s, d.takeName())
	} else {
		d.readSubgraph(s)
	}
}

// queueEdge reads on from the operator, and queues the statement if it is a plain "a -> b", as most of a
// large file's are. Otherwise it leaves the first two operands on the stack.
func (d *dot) queueEdge(root *subgraph, line int) bool {
	d.tail, d.name = d.name, d.tail
	d.advance()
	if d.token != dotID {
		d.list(d.tail, line, root)
		d.readSubgraph(root)
		return false
	}
	headLine := d.takeName()
	if d.token != ';' && d.token != dotID || headLine != line || root.current.edge.valued || d.hasStrengths() {
		d.list(d.tail, line, root)
		d.readNodes(root, headLine)
		return false
	}
	if d.operator == dotLine {
		d.link(d.tail, d.name, line, bothWays, 1)
	} else {
		d.link(d.tail, d.name, line, oneWay, 1)
	}
	return true
}

func (d *dot) atOperator() bool { return d.token == dotArrow || d.token == dotLine }

func (d *dot) takeName() (line int) {
	d.need(dotID, "a node")
	d.name, line = append(d.name[:0], d.text...), d.line
	d.advance()
	return line
}

func (d *dot) node(id []byte, line int, s *subgraph) int32 {
	voter, added := d.voter(id, line)
	if added {
		d.network.chainOf = append(d.network.chainOf, s.current.nodeChain)
	}
	if s.parent != nil {
		d.mentions = append(d.mentions, voter)
	}
	return voter
}

// list makes an operand of one node.
func (d *dot) list(id []byte, line int, s *subgraph) {
	d.flush()
	d.listed = append(d.listed, d.node(id, line, s))
	d.operands = append(d.operands, operand{start: len(d.listed) - 1, end: len(d.listed)})
}

// readNodes makes an operand of the node whose name was just taken, and of any after commas.
func (d *dot) readNodes(s *subgraph, line int) {
	for d.list(d.name, line, s); ; d.operands[len(d.operands)-1].end++ {
		for d.accept(':') {
			d.expect(dotID, "a port")
		}
		if !d.accept(',') {
			return
		}
		line = d.takeName()
		d.listed = append(d.listed, d.node(d.name, line, s))
	}
}

func (d *dot) setAttributes(voters []int32) {
	if len(voters) > 1 {
		// One list of attributes for many nodes must not take the product of their sizes.
		d.collector.in.checkLength(len(voters) * len(d.settings.text))
	}
	for name, value := range d.settings.all() {
		column, value := d.network.column(name), unescape(value)
		for _, voter := range voters {
			column.set(voter, value)
		}
	}
}
