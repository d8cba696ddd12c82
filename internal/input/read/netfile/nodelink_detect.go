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
	s.cutShort = s.j.enter('{') && catch(s.object) != nil && in.peek() == endOfFile && len(in.buffer) >= HeadBytes/2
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
		default:
			s.flag = s.flag || key == "directed"
			j.skip()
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
