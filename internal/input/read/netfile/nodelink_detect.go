package netfile

// networkSigns holds what the head of a JSON file shows of a network.
type networkSigns struct {
	j                  jsonReader
	nodes, links, flag bool
	cutShort           bool
}

// isNodeLink wants two signs of a network, so as to leave tables of voters or of arcs alone. Where the
// head ends before the object does, one has to do.
func isNodeLink(in *scanner) bool {
	s := findNetworkSigns(in)
	return s.certain() || s.cutShort && (s.nodes || s.links || s.flag)
}

func (s *networkSigns) certain() bool { return s.nodes && s.links || s.flag && (s.nodes || s.links) }

func findNetworkSigns(in *scanner) *networkSigns {
	s := &networkSigns{j: jsonReader{in: in}}
	top := s.object
	if s.j.peek() == '[' {
		top = s.elements
	}
	s.cutShort = (s.j.enter('{') || s.j.enter('[')) && catch(top) != nil && in.peek() == endOfFile && len(in.buffer) >= HeadBytes/2
	return s
}

func (s *networkSigns) object() {
	for j := &s.j; j.member(); {
		switch key := string(j.key); {
		case key == "nodes" && (j.peek() == '[' || j.peek() == '{'):
			s.nodes = true
			j.skip()
		case (key == "links" || key == "edges") && j.enter('['):
			s.linkList()
		case (key == "graph" || key == "elements") && j.enter('{'):
			s.object()
		case key == "elements" && j.enter('['):
			s.elements()
		case key == "graphs" && j.enter('['):
			s.graphs()
		default:
			s.flag = s.flag || key == "directed"
			j.skip()
		}
	}
}

func (s *networkSigns) graphs() {
	for j := &s.j; j.element(); {
		if j.enter('{') {
			s.object()
		} else {
			j.skip()
		}
	}
}

// elements looks through a list that may be Cytoscape's, of both nodes and links.
func (s *networkSigns) elements() {
	var item jsonItem
	for j := &s.j; j.element(); {
		if !j.enter('{') {
			j.skip()
			continue
		}
		item.read(j)
		if item.hasData {
			s.links = s.links || item.isLink()
			s.nodes = s.nodes || !item.isLink() && item.value("id") != nil
		}
	}
}

// linkList tells links between nodes from a page's hyperlinks or GraphQL's edges.
func (s *networkSigns) linkList() {
	j := &s.j
	if !j.element() {
		s.links = true
		return
	}
	if j.enter('{') {
		var link jsonItem
		link.read(j)
		source, target := link.ends()
		s.links = s.links || source != nil && target != nil
	} else {
		s.links = s.links || j.peek() == '['
		j.skip()
	}
	for j.element() {
		j.skip()
	}
}
