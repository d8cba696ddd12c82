package netfile

import "slices"

// A product is the arcs from each of some nodes to each of others. A few bytes can stand for
// billions, so large ones are only counted until the whole file is known to be within the limit.
type product struct {
	tails, heads []int32
	bothWays     bool
	strength     float64
}

func (d *dot) join(from, to operand, bothWays bool, strength float64) (edges int) {
	if from.subgraph.isEmpty() || to.subgraph.isEmpty() {
		return 0
	}
	p := product{d.nodes(from), d.nodes(to), bothWays || d.undirected, strength}
	// So few arcs take about as much memory as the record that would defer them.
	const small = 16
	edges = len(p.tails) * len(p.heads)
	if edges <= small {
		d.multiply(p)
		return edges
	}
	arcs := int64(edges)
	if p.bothWays {
		arcs *= 2
	}
	d.checkArcs(arcs)
	d.promised += arcs
	d.products = append(d.products, product{from.keep(p.tails), to.keep(p.heads), p.bothWays, strength})
	return edges
}

func (d *dot) multiply(p product) {
	for _, tail := range p.tails {
		for _, head := range p.heads {
			d.arc(tail, head, p.bothWays, p.strength)
		}
	}
}

func (d *dot) multiplyAll() {
	d.promised = 0
	for _, p := range d.products {
		d.multiply(p)
	}
}

// keep copies the nodes of a list, whose room the next statement reuses. A subgraph's only grow.
func (o operand) keep(nodes []int32) []int32 {
	if o.subgraph == nil {
		return slices.Clone(nodes)
	}
	return nodes
}

func (d *dot) nodes(o operand) []int32 {
	s := o.subgraph
	if s == nil {
		return d.listed[o.start:o.end]
	}
	if s.isMember == nil {
		s.isMember = map[int32]bool{}
	}
	for _, body := range s.unseen {
		for _, voter := range d.mentions[body.start:body.end] {
			if !s.isMember[voter] {
				s.isMember[voter], s.members = true, append(s.members, voter)
			}
		}
	}
	s.unseen = nil
	return s.members
}
