package netfile

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

var gmlWord = allBut(spaceBytes + `[]"#`)

// A gml file is a list of keys, each followed by a number, a string or a list in brackets.
type gml struct {
	in    *scanner
	depth int
	key   []byte
	item  record
}

// next reads the next key of the current list, or the list's end.
func (g *gml) next() bool {
	in := g.in
	next := in.nextRecord('#')
	if g.depth == 0 && next == endOfFile {
		return false
	}
	if g.depth > 0 && in.accept(']') {
		g.depth--
		return false
	}
	if next == endOfFile {
		in.unexpected("a ]")
	}
	if !isLetter(byte(next)) {
		in.unexpected("a key")
	}
	g.key = append(g.key[:0], in.take(gmlWord)...)
	return true
}

func (g *gml) is(key string) bool { return string(g.key) == key }

// enter reads the opening bracket, if the key's value is a list.
func (g *gml) enter() bool {
	g.in.nextRecord('#')
	if !g.in.accept('[') {
		return false
	}
	g.depth++
	g.in.checkDepth(g.depth)
	return true
}

func (g *gml) scalar() []byte {
	g.in.nextRecord('#')
	if !g.in.accept('"') {
		word := g.in.take(gmlWord)
		if len(word) == 0 {
			g.in.unexpected("the value of " + clip(g.key))
		}
		return word
	}
	return unescape(g.in.takeThrough(`"`))
}

func (g *gml) skipValue() {
	if g.enter() {
		g.skipList()
	} else {
		g.scalar()
	}
}

func (g *gml) skipList() {
	for g.next() {
		g.skipValue()
	}
}

func isGML(in *scanner) bool {
	for g := (gml{in: in}); g.next(); g.skipValue() {
		if g.is("graph") && g.enter() {
			if g.next() && !g.enter() {
				g.scalar()
			}
			return true
		}
	}
	return false
}

func readGML(in *scanner, c *collector) {
	g, graphs := &gml{in: in}, 0
	for g.next() {
		switch {
		case g.is("node") || g.is("edge"):
			in.fail(problem.New("this %s is outside the graph", g.key).Hint("look for a ] too many above it"))
		case !g.is("graph") || !g.enter():
			g.skipValue()
		case graphs == 0:
			graphs++
			g.readGraph(c)
		default:
			c.passOver(in.line())
			g.skipList()
		}
	}
	if graphs == 0 {
		in.failAt(0, problem.New("no list has the key graph").Hint("write GML's keys in lower case"))
	}
}

func (g *gml) readGraph(c *collector) {
	usual := asTheGraph
	for g.next() {
		switch line := g.in.line(); {
		case g.is("directed"):
			stated := parseDirection(g.in, "directed", g.scalar())
			if usual != asTheGraph && usual != stated {
				g.in.fail(problem.New("the graph is said to be both directed and undirected"))
			}
			usual = stated
		case g.is("node") && g.enter():
			g.readItem()
			g.addNode(c, line)
		case g.is("edge") && g.enter():
			g.readItem()
			g.addEdge(c, line, usual)
		default:
			g.skipValue()
		}
	}
	if usual == asTheGraph {
		usual = bothWays
	}
	c.release(usual, c.declared)
}

// readItem reads a node's or an edge's numbers and strings; its lists only say how to draw it.
func (g *gml) readItem() {
	for g.item.reset(); g.next(); {
		if !g.enter() {
			g.item.begin(g.key)
			g.item.text = append(g.item.text, g.scalar()...)
			g.item.finish(g.in)
		} else if g.is("node") || g.is("edge") || g.is("graph") {
			g.in.fail(problem.New("this %s is inside a node or an edge", g.key).Hint("look for a missing ] above it"))
		} else {
			g.skipList()
		}
	}
}

func (g *gml) addNode(c *collector, line int) {
	voter := c.declare(g.item.value("id"), line)
	c.addAttributes(voter, &g.item, "id")
	if string(g.item.value("isGroup")) == "1" {
		c.groups++
	}
}

func (g *gml) addEdge(c *collector, line int, d direction) {
	source, target := g.item.value("source"), g.item.value("target")
	if source == nil || target == nil {
		g.in.failAt(line, problem.New("an edge lacks its source or its target"))
	}
	if own := g.item.value("directed"); own != nil {
		d = parseDirection(g.in, "directed", own)
	}
	c.link(source, target, line, d, c.strength(c.strengthIn(&g.item), line))
	c.values.seeAll(&g.item)
}
