package netfile

import (
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

type nodeLink struct {
	*collector
	j                  *jsonReader
	item               jsonItem
	usual              direction
	hasNodes, hasLinks bool
	idName             string // the member that holds a node's id; "" where nodes have none
	// Of the ends of links: whether any is text, and the largest that is a number.
	textEnds   bool
	largestEnd int
}

func readNodeLink(in *scanner, c *collector) {
	n := &nodeLink{collector: c, j: &jsonReader{in: in}}
	c.labels = []string{"name", "label"}
	switch {
	case n.j.enter('{'):
		n.readGraph()
	case n.j.enter('['):
		n.readElements()
	default:
		in.unexpected("a {")
	}
	if n.j.peek() != endOfFile {
		in.unexpected("the end of the file")
	}
	if !n.hasLinks {
		in.failAt(0, problem.New("the JSON has no list called links or edges").Hint("write it in node-link form, as NetworkX's node_link_data does"))
	}
	if n.usual == asTheGraph {
		n.usual = oneWay
	}
	c.flush()
	c.release(n.usual, n.resolver())
}

// readGraph reads the top object, or the one that Cytoscape or the JSON Graph Format wraps in it.
func (n *nodeLink) readGraph() {
	j, hadNodes, stated := n.j, n.hasNodes, asTheGraph
	for j.member() {
		switch key := string(j.key); {
		case key == "directed":
			stated = parseDirection(n.in, key, j.value())
		case key == "options" && j.enter('{'): // graphology
			n.item.read(j)
			if string(n.item.value("type")) == "undirected" {
				stated = bothWays
			}
		case key == "nodes" && (j.peek() == '[' || j.peek() == '{'):
			n.readNodes()
		case (key == "links" || key == "edges") && j.enter('['):
			if j.depth == 2 && stated != asTheGraph {
				n.usual = stated
			}
			for n.hasLinks = true; j.element(); {
				n.readLink()
			}
		case (key == "graph" || key == "elements") && j.enter('{'):
			n.readGraph()
		case key == "elements" && j.enter('['):
			n.readElements()
		case key == "graphs" && j.enter('['):
			n.readGraphs()
		default:
			j.skip()
		}
	}
	// In NetworkX's files "graph" holds only the user's own attributes.
	if stated != asTheGraph && (j.depth == 0 || n.hasNodes != hadNodes) {
		if n.usual != asTheGraph && n.usual != stated {
			n.in.fail(problem.New("the graph is said to be both directed and undirected"))
		}
		n.usual = stated
	}
}

// readGraphs reads the first graph in a list of the JSON Graph Format.
func (n *nodeLink) readGraphs() {
	for j := n.j; j.element(); {
		if !n.hasNodes && !n.hasLinks && j.enter('{') {
			n.readGraph()
			continue
		}
		j.peek()
		n.passOver(n.in.line())
		j.skip()
	}
}

// readElements reads Cytoscape's one list of both nodes and links.
func (n *nodeLink) readElements() {
	for j := n.j; j.element(); {
		if !j.enter('{') {
			n.in.unexpected("a node or a link")
		}
		line := n.in.line()
		n.item.read(j)
		n.hasLinks = true
		if n.item.isLink() {
			n.addLink(line)
		} else {
			n.hasNodes = true
			n.addNode(line)
		}
	}
}

func (n *nodeLink) readNodes() {
	j := n.j
	if n.hasNodes {
		n.in.fail(problem.New("there is a second list of nodes"))
	}
	n.hasNodes = true
	if j.enter('{') { // from id to attributes
		for n.idName = "id"; j.member(); {
			voter := n.declare(j.key, n.in.line())
			if j.enter('{') {
				n.item.read(j)
				n.item.giveTo(n.collector, voter, "")
			} else {
				j.skip()
			}
		}
		return
	}
	for j.enter('['); j.element(); {
		j.peek()
		n.readNode(n.in.line())
	}
}

func (n *nodeLink) readNode(line int) {
	if !n.j.enter('{') {
		n.idName = "id"
		n.declare(n.j.value(), line)
		return
	}
	n.item.read(n.j)
	n.addNode(line)
}

func (n *nodeLink) addNode(line int) {
	position := len(n.network.Lines)
	if position == 0 {
		for _, name := range []string{"key", "ID", "Id", "id"} {
			if n.item.own.value(name) != nil || n.idName == "" && n.item.nested.value(name) != nil {
				n.idName = name
			}
		}
	}
	id := n.item.value(n.idName)
	if n.idName == "" {
		if n.item.value("id") != nil {
			n.in.failAt(line, problem.New("this node has an id, but the first has none").Hint("give every node one"))
		}
		id = strconv.AppendInt(nil, int64(position), 10)
	}
	n.item.giveTo(n.collector, n.declare(id, line), n.idName)
}

func (n *nodeLink) readLink() {
	j, item := n.j, &n.item
	j.peek()
	line := n.in.line()
	switch {
	case j.enter('{'):
		item.read(j)
	case j.enter('['):
		item.readTuple(j)
	default:
		n.in.unexpected("a link")
	}
	n.addLink(line)
}

func (n *nodeLink) addLink(line int) {
	item := &n.item
	source, target := item.ends()
	if len(source) == 0 || len(target) == 0 {
		n.in.failAt(line, problem.New("a link lacks its source or its target"))
	}
	first, firstIsNumber := wholeNumber(source)
	second, secondIsNumber := wholeNumber(target)
	isText := item.textEnd || !firstIsNumber || !secondIsNumber
	n.textEnds, n.largestEnd = n.textEnds || isText, max(n.largestEnd, first, second)
	strength := n.strength(n.strengthIn(&item.own, &item.nested), line)
	if d := item.direction(n.in, n.usual); isText && n.idName == "" {
		n.edge(n.heldEnd(source, line), n.heldEnd(target, line), d, strength) // names, which may look like positions
	} else {
		n.link(source, target, line, d, strength)
	}
	n.values.seeAll(&item.own)
	n.values.seeAll(&item.nested)
}

// resolver settles, once the whole file is known, whether links name nodes by id, name or position.
func (n *nodeLink) resolver() func(id []byte, line int) int32 {
	voters := len(n.network.Lines)
	n.network.voters = voters
	numbered, inOrder := false, true
	for voter := range voters {
		number, ok := wholeNumber(n.index.id(int32(voter)))
		numbered, inOrder = numbered || ok, inOrder && ok && number == voter
	}
	switch {
	case !n.hasNodes:
		return func(id []byte, line int) int32 {
			voter, _ := n.voter(id, line)
			return voter
		}
	case n.idName == "" && n.textEnds:
		n.nameNodes()
	case n.arcs.Len()+len(n.held) == 0:
	case (n.idName == "" || !numbered) && !n.textEnds:
		n.note("the numbers in links are read as positions in the list of nodes, from 0")
		return n.atPosition
	case !inOrder && !n.textEnds && n.largestEnd < voters:
		n.note("the numbers in links are read as node ids, not as positions in the list of nodes")
	}
	return n.declared
}

func (n *nodeLink) atPosition(id []byte, line int) int32 {
	position, _ := wholeNumber(id)
	if position >= len(n.network.Lines) {
		n.in.failAt(line, problem.New("a link names %s, which is neither a node's id nor a position from 0 to %d", clip(id), len(n.network.Lines)-1))
	}
	return int32(position)
}

// nameNodes makes ids of the names of nodes that have no ids.
func (n *nodeLink) nameNodes() {
	for _, attribute := range n.labels {
		if names := n.network.Attribute(attribute); names != nil {
			lines := n.network.Lines
			n.index, n.network.Lines, n.labels = idIndex{}, nil, nil
			for voter, name := range names {
				n.declare([]byte(name), int(lines[voter]))
			}
			return
		}
	}
}
