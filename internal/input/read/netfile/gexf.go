package netfile

import (
	"bytes"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

type gexf struct {
	*collector
	x       *xmlReader
	usual   direction
	columns map[string]*column // by the id of a node attribute
	edge    xmlEdge
	// strengthID is the id of the edge attribute that gives strengths, if one does.
	strengthID, defaultStrength []byte
}

func readGEXF(in *scanner, c *collector) {
	g := &gexf{collector: c, x: &xmlReader{in: in}, columns: map[string]*column{}}
	readXML(g.x, c, func() {
		g.usual = g.x.direction("defaultedgetype", bothWays)
		if mode := string(g.x.attribute("mode")); mode == "dynamic" {
			c.note(timesIgnored)
		}
		for g.x.child() {
			g.readPart()
		}
	}, g.x.skip)
}

// readPart reads a child of the graph, or of a node that holds a part of it.
func (g *gexf) readPart() {
	switch x := g.x; string(x.name) {
	case "attributes":
		g.readDeclarations()
	case "nodes", "edges":
		for x.child() {
			g.readPart()
		}
	case "node":
		g.readNode()
	case "edge":
		g.readEdge()
	default:
		x.skip()
	}
}

func (g *gexf) readDeclarations() {
	x := g.x
	if string(x.attribute("class")) == "edge" {
		g.findStrength()
		return
	}
	for x.child() {
		if !x.is("attribute") {
			x.skip()
			continue
		}
		id, title := x.required("id"), x.attribute("title")
		if len(title) == 0 {
			title = id
		}
		column := g.network.column(title)
		if earlier := g.columns[string(id)]; earlier != nil && earlier != column {
			g.in.failAt(x.line, problem.New("the attribute %q is declared twice, or after its use", clip(id)))
		}
		g.columns[string(id)] = column
		if value := x.defaultValue(); value != nil {
			g.network.declareDefault(column, value)
		}
	}
}

// findStrength reads the declarations of the edges' attributes.
func (g *gexf) findStrength() {
	for x := g.x; x.child(); {
		if x.is("attribute") && g.isStrength(x.attribute("title")) {
			g.strengthID = bytes.Clone(x.required("id"))
			g.defaultStrength = bytes.Clone(x.defaultValue())
		} else {
			x.skip()
		}
	}
}

func (g *gexf) readNode() {
	x := g.x
	voter := g.declare(x.required("id"), x.line)
	if label := x.attribute("label"); label != nil {
		g.network.column([]byte("label")).add(voter, label)
	}
	for x.child() {
		if !x.is("attvalues") {
			g.readPart()
			continue
		}
		for ; x.child(); x.skip() {
			if x.is("attvalue") {
				g.valueColumn().add(voter, x.attribute("value"))
			}
		}
	}
	if len(g.network.Lines) > int(voter)+1 {
		g.groups++
	}
}

// valueID returns the id of the attribute that an attvalue is for.
func (g *gexf) valueID() []byte {
	id := g.x.attribute("id") // before GEXF 1.1
	if id == nil || g.x.attribute("for") != nil {
		id = g.x.required("for")
	}
	return id
}

func (g *gexf) valueColumn() *column {
	id := g.valueID()
	if g.columns[string(id)] == nil {
		g.columns[string(id)] = g.network.column(id)
	}
	return g.columns[string(id)]
}

func (g *gexf) readEdge() {
	x := g.x
	g.edge.open(x, x.direction("type", g.usual), g.defaultStrength)
	if weight := x.attribute("weight"); weight != nil && g.isStrength([]byte("weight")) {
		g.edge.setStrength(weight)
	}
	g.values.see(nil, x.attribute("weight"))
	for x.child() {
		for isValues := x.is("attvalues"); x.child(); x.skip() {
			if isValues {
				g.values.see(x.attribute("for"), x.attribute("value"))
			}
			if isValues && g.strengthID != nil && bytes.Equal(g.valueID(), g.strengthID) {
				g.edge.setStrength(x.attribute("value"))
			}
		}
	}
	g.edge.close(g.collector)
}
