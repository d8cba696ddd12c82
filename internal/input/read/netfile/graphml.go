package netfile

import (
	"bytes"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const yEdLabel = "yEd label"

type graphML struct {
	*collector
	x    *xmlReader
	keys map[string]graphMLKey
	// spare is memory for the next edge.
	spare xmlEdge
	// An edge without a number of its own may have one by default.
	valuedByDefault bool
	defaultSign     int
	// strengthKeys holds the ids of the keys that give strengths.
	strengthKeys    map[string]bool
	defaultStrength []byte
}

type graphMLKey struct {
	column  *column // nil unless it is a node attribute
	drawing bool
	name    []byte
}

func readGraphML(in *scanner, c *collector) {
	g := &graphML{collector: c, x: &xmlReader{in: in}, keys: map[string]graphMLKey{}, strengthKeys: map[string]bool{}}
	c.labels = []string{"name", "label", yEdLabel}
	readXML(g.x, c, g.readTopGraph, func() {
		if g.x.is("key") {
			g.readKey()
		} else {
			g.x.skip()
		}
	})
}

func (g *graphML) readKey() {
	x := g.x
	id := string(x.required("id"))
	name := bytes.Clone(x.attribute("attr.name"))
	key := graphMLKey{name: name, drawing: x.attribute("yfiles.type") != nil || x.attribute("y:attr.uri") != nil}
	if len(name) == 0 {
		key.name = []byte(id)
	}
	owner := string(x.attribute("for"))
	forAll := owner == "" || owner == "all"
	if !key.drawing && (forAll || owner == "node") {
		key.column = g.network.column(key.name)
	}
	// Some programs use one id for a node's key and an edge's.
	if earlier := g.keys[id]; earlier.column == nil {
		g.keys[id] = key
	} else if key.column != nil && key.column != earlier.column {
		g.in.failAt(x.line, problem.New("the key %q is declared twice, or after its use", clip(id)))
	}
	value := bytes.TrimSpace(x.defaultValue())
	if len(value) > 0 && key.column != nil {
		g.network.declareDefault(key.column, value)
	}
	if !key.drawing && (forAll || owner == "edge") && g.isStrength(key.name) {
		g.strengthKeys[id], g.defaultStrength = true, bytes.Clone(value)
	}
	if number, ok := sign(value); ok && (forAll || owner == "edge") && (number < 0 || !g.valuedByDefault) {
		g.valuedByDefault, g.defaultSign = true, number
	}
}

func (g *graphML) readTopGraph() {
	if g.x.attribute("edgedefault") == nil && !g.undirected {
		g.note("the graph has no edgedefault, so its edges are taken as directed; --undirected makes them go both ways")
	}
	g.readGraph(oneWay)
}

func (g *graphML) readGraph(inherited direction) {
	x := g.x
	usual := x.direction("edgedefault", inherited)
	for x.child() {
		switch string(x.name) {
		case "node":
			g.readNode(usual)
		case "edge":
			g.readEdge(usual)
		default:
			g.readOther(usual)
		}
	}
}

func (g *graphML) readOther(usual direction) {
	switch x := g.x; string(x.name) {
	case "graph":
		g.readGraph(usual)
	case "hyperedge":
		g.in.failAt(x.line, problem.New("a hyperedge does not say who may delegate to whom").Hint("replace it by edges"))
	case "locator":
		g.in.failAt(x.line, problem.New("a locator points to another file, which is never opened").Hint("put the whole graph in one file"))
	case "node", "edge":
		g.in.failAt(x.line, problem.New("<%s> is not directly inside a <graph>", x.name))
	default:
		x.skip()
	}
}

func (g *graphML) readNode(usual direction) {
	x := g.x
	voter := g.declare(x.required("id"), x.line)
	for x.child() {
		if x.is("data") {
			g.readNodeData(voter)
			continue
		}
		if x.is("graph") {
			g.groups++
		}
		g.readOther(usual)
	}
}

func (g *graphML) readNodeData(voter int32) {
	id := g.x.required("key")
	key := g.keys[string(id)]
	if key.drawing {
		g.findLabel(voter, false)
		return
	}
	if key.column == nil {
		key.column = g.network.column(id)
		g.keys[string(id)] = key
	}
	key.column.add(voter, g.x.content())
}

// findLabel reads yEd's drawing of a node, and keeps the first label that has text.
func (g *graphML) findLabel(voter int32, found bool) bool {
	for x := g.x; x.child(); {
		if found || !x.is("NodeLabel") && !x.is("Label.Text") {
			found = g.findLabel(voter, found)
		} else if label := bytes.TrimSpace(x.content()); len(label) > 0 {
			g.network.column([]byte(yEdLabel)).set(voter, label)
			found = true
		}
	}
	return found
}

func (g *graphML) readEdge(usual direction) {
	x := g.x
	own := usual
	if kind := x.attribute("type"); string(kind) == "directed" || string(kind) == "undirected" {
		own = x.direction("type", usual) // as early Gephi wrote it
	}
	edge := g.spare // an edge may hold a graph with edges of its own
	g.spare = xmlEdge{}
	edge.open(x, x.direction("directed", own), g.defaultStrength)
	valuesBefore := g.values.all
	for x.child() {
		if !x.is("data") {
			g.readOther(usual)
		} else if key := g.keys[string(x.attribute("key"))]; key.drawing {
			x.skip()
		} else if id := x.attribute("key"); g.strengthKeys[string(id)] || key.name == nil && g.isStrength(id) {
			edge.setStrength(x.content())
		} else {
			g.values.see(key.name, x.content())
		}
	}
	edge.close(g.collector)
	g.spare = edge
	if g.values.all == valuesBefore && g.valuedByDefault {
		g.values.count(g.defaultSign)
	}
}
