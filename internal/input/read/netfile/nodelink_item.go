package netfile

// A jsonItem is a node or a link.
type jsonItem struct {
	own record
	// nested holds the members that Cytoscape, graphology and others put one level down.
	nested record
	// textEnd says that an end of the link is a string, and so no position.
	textEnd bool
	// hasData says that it has the member data, as all of Cytoscape's elements do.
	hasData bool
}

func (item *jsonItem) reset() {
	item.own.reset()
	item.nested.reset()
	item.textEnd, item.hasData = false, false
}

// read reads the object that j has entered.
func (item *jsonItem) read(j *jsonReader) {
	item.reset()
	item.readMembers(j, &item.own)
}

func (item *jsonItem) readMembers(j *jsonReader, into *record) {
	for j.member() {
		switch string(j.key) {
		case "source", "target", "from", "to":
			item.readEnd(j, into, j.key)
			continue
		case "data", "attributes", "metadata", "properties":
			if j.enter('{') {
				item.hasData = item.hasData || string(j.key) == "data"
				item.readMembers(j, &item.nested)
				continue
			}
		}
		if j.peek() == '{' {
			j.skip()
			continue
		}
		into.begin(j.key)
		into.text = j.appendValue(into.text)
		into.finish(j.in)
	}
}

// readEnd also takes the whole node that D3 puts in place of a link's end.
func (item *jsonItem) readEnd(j *jsonReader, into *record, name []byte) {
	into.begin(name)
	if j.enter('{') {
		for j.member() {
			if string(j.key) == "id" {
				item.textEnd, into.text = true, j.appendValue(into.text)
			} else {
				j.skip()
			}
		}
	} else {
		item.textEnd = item.textEnd || j.peek() == '"'
		into.text = j.appendValue(into.text)
	}
	into.finish(j.in)
}

// readTuple reads a link written as [source, target, value].
func (item *jsonItem) readTuple(j *jsonReader) {
	item.reset()
	for place := 0; j.element(); place++ {
		switch {
		case place < 2:
			item.readEnd(j, &item.own, []byte([...]string{"source", "target"}[place]))
		case j.enter('{'):
			item.readMembers(j, &item.nested)
		default:
			item.own.begin([]byte("value"))
			item.own.text = j.appendValue(item.own.text)
			item.own.finish(j.in)
		}
	}
}

func (item *jsonItem) value(name string) []byte {
	if value := item.own.value(name); value != nil {
		return value
	}
	return item.nested.value(name)
}

func (item *jsonItem) ends() (source, target []byte) {
	source, target = item.value("source"), item.value("target")
	if source != nil && target != nil {
		return source, target
	}
	return item.value("from"), item.value("to")
}

// isLink tells the links from the nodes where one list has both.
func (item *jsonItem) isLink() bool {
	if group := string(item.own.value("group")); group == "nodes" || group == "edges" {
		return group == "edges"
	}
	return item.value("source") != nil && item.value("target") != nil
}

// direction returns the link's own, if it has one.
func (item *jsonItem) direction(in *scanner, usual direction) direction {
	if flag := item.value("directed"); len(flag) > 0 {
		return parseDirection(in, "directed", flag)
	}
	if string(item.value("undirected")) == "true" {
		return bothWays
	}
	for _, name := range [...]string{"type", "Type"} {
		switch kind := item.value(name); string(kind) {
		case "directed", "Directed", "undirected", "Undirected":
			return parseDirection(in, name, kind)
		}
	}
	return usual
}

func (item *jsonItem) giveTo(c *collector, voter int32, idName string) {
	c.addAttributes(voter, &item.own, idName)
	c.addAttributes(voter, &item.nested, idName)
}
