package netfile

import "cmp"

// A subgraph that has a name may be opened again, and keeps its nodes and its own defaults.
type subgraph struct {
	parent *subgraph
	depth  int
	// unseen are the stretches of mentions that join members once the subgraph is the end of an edge.
	unseen   []stretch
	members  []int32
	isMember map[int32]bool
	// current holds own on top of the parent's defaults.
	own, current dotDefaults
}

type stretch struct{ start, end int }

type subgraphName struct {
	parent *subgraph
	name   string
}

type dotDefaults struct {
	nodeChain int32
	edge      edgeSettings
}

type edgeSettings struct {
	arrows string
	valued bool
	sign   int
	// strength is the text of the attribute that gives it.
	strength string
}

func (e edgeSettings) over(under edgeSettings) edgeSettings {
	if !e.valued {
		e.valued, e.sign = under.valued, under.sign
	}
	e.arrows, e.strength = cmp.Or(e.arrows, under.arrows), cmp.Or(e.strength, under.strength)
	return e
}

func (s *subgraph) isEmpty() bool { return s != nil && len(s.members)+len(s.unseen) == 0 }

// readSubgraph reads a subgraph and adds it to the operands.
func (d *dot) readSubgraph(parent *subgraph) {
	d.flush()
	s := &subgraph{parent: parent, depth: parent.depth + 1}
	if d.accept(dotSubgraph) && d.token == dotID {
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
	if end := len(d.mentions); end > start {
		s.unseen = append(s.unseen, stretch{start, end})
	}
	d.operands = append(d.operands, operand{subgraph: s})
}

func (d *dot) inherit(s *subgraph) {
	s.current = s.own
	if s.parent != nil {
		s.current.nodeChain = d.network.overlay(s.own.nodeChain, s.parent.current.nodeChain)
		s.current.edge = s.own.edge.over(s.parent.current.edge)
	}
}

func (d *dot) setDefaults(kind dotToken, s *subgraph) {
	d.flush()
	switch kind {
	case dotNode:
		for name, value := range d.settings.all() {
			s.own.nodeChain = d.network.addDefault(s.own.nodeChain, d.network.column(name), value)
		}
	case dotEdge:
		s.own.edge = d.edgeSettings().over(s.own.edge)
	}
	d.inherit(s)
}

// edgeSettings picks from the settings what bears on arcs. Other numbers there say how to draw them.
func (d *dot) edgeSettings() (e edgeSettings) {
	for name, value := range d.settings.all() {
		if d.isStrength(name) {
			e.strength = string(value)
		}
		switch string(name) {
		case "dir":
			e.arrows = string(value)
		case "weight", "value", "sign", "rating":
			e.sign, e.valued = sign(value)
		}
	}
	return e
}
