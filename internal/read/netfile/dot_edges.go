package netfile

import "slices"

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
