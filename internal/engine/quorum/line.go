package quorum

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// A line gives the chance of crossing a quorum of yes weight, whatever the other score. Where few turn out, that
// weight is rough down to the scale of the crowd, and one dimension affords a grid as fine as that.
// A weight between two cells is shared between them, so that its mean stays.
type line struct {
	// edge is the part of the quorum, kept for what lies beyond the grid.
	edge part
	// blocks has the class of each block, from the lightest up, and reach the cells that those before it can fill.
	blocks []int32
	reach  []int
	// cells lie below the quorum, and margin more above it. A cell is step wide.
	cells, margin int
	step          float64
	// spread is the deviation, in cells, that the sharing adds.
	spread float64

	// heavier is the law of the blocks that have been dealt with. Only its top cells are kept up.
	heavier, shared, below []float64
	lighter                [][]float64
}

const (
	// mostCells keeps a law within the processor's cache.
	mostCells = 1 << 19
	// cellsPerProduct is how many cells a vector kernel passes in the time of one product of a spectrum.
	cellsPerProduct = 12
)

// newLine takes the finest grid that the work allows. It returns nil if that has fewer cells than are wanted.
func newLine(p *part, wanted int) *line {
	l := &line{edge: *p}
	for _, i := range slices.Backward(p.heaviestFirst[p.axes[0]]) {
		// The grid follows the blocks, and so has no room for the weight in a cycle.
		if c := &p.classes[i]; slices.ContainsFunc(p.members[c.first:c.end], func(carried pair) bool { return p.window(carried) > p.window(c.weight) }) {
			return nil
		}
		l.blocks = append(l.blocks, slices.Repeat([]int32{i}, p.classes[i].count)...)
	}
	for cells := int(min(mostCells, p.low[0])); cells >= wanted; cells /= 2 {
		if l.plan(cells) <= cellsPerProduct*p.mostWork {
			l.edge.unresolvedSlanted, l.edge.unresolved = [2][]slantedReturn{}, [2][]octave{}
			if l.step > 1 {
				// The sharing leaves a third of a wave at this frequency.
				l.edge.unresolved[0] = beyond(p.octaves[0], 1.5/(l.spread*l.step))
			}
			return l
		}
	}
	return nil
}

func (l *line) inCells(weight pair) float64 { return l.edge.window(weight) / l.step }

// plan lays out a grid, and returns how many cells a run would pass.
func (l *line) plan(cells int) (work float64) {
	l.cells, l.step, l.reach = cells, (l.edge.low[0]-0.5)/(float64(cells)-0.5), []int{1}
	variance := 1.0 / 6
	for _, i := range l.blocks {
		_, fraction := math.Modf(l.inCells(l.edge.classes[i].weight))
		variance += l.edge.tilted[i][yes] * fraction * (1 - fraction)
	}
	l.spread = math.Sqrt(variance)
	l.margin = 2*l.apart() + 2
	const passesOfMember = 20
	for at, i := range l.blocks {
		c := &l.edge.classes[i]
		own := min(l.inCells(c.weight), float64(l.top()))
		l.reach = append(l.reach, min(l.reach[at]+int(own)+1, l.top()))
		passes := 8 + math.Log2(float64(len(l.blocks)))
		if l.isAsked(at) {
			passes += passesOfMember * min(float64(c.end-c.first), own+1)
		}
		work += passes * float64(l.reach[at+1]+l.margin)
	}
	return work
}

func (l *line) top() int { return l.cells + l.margin }

// apart is the distance in cells at which windows are compared to find the error.
func (l *line) apart() int { return int(math.Ceil(1.5 * l.spread)) }

// isAsked picks one block of each class.
func (l *line) isAsked(at int) bool { return at == 0 || l.blocks[at-1] != l.blocks[at] }

// add adds a block to a law in place, in the cells from the given one on.
func (l *line) add(law []float64, from, at int) {
	c := &l.edge.classes[l.blocks[at]]
	whole, fraction := math.Modf(min(l.inCells(c.weight), float64(len(law))))
	shift, stays := int(whole), c.chance[abstains]+c.chance[no]
	start := min(max(from, shift+1), len(law))
	if start < len(law) {
		shared := l.shared[:len(law)-start]
		vector.Mix(shared, law[start-shift:], law[start-shift-1:], 1-fraction, fraction)
		vector.Mix(law[start:], law[start:], shared, stays, c.chance[yes])
	}
	if from < start {
		lowest := law[0]
		vector.Mix(law[from:start], law[from:], law[from:], stays, 0)
		if shift < start {
			law[shift] += c.chance[yes] * (1 - fraction) * lowest
		}
	}
}

// crossings reports as a part's does, for all members.
func (l *line) crossings(ctx context.Context, report func(class, member, choice int, c chance)) error {
	l.heavier, l.shared, l.below = make([]float64, l.top()), make([]float64, l.top()), make([]float64, l.top())
	l.heavier[0] = 1
	// Each block needs the law of the lighter ones, heaviest first. Halving finds those with few laws in memory.
	var visit func(first, end, depth int, lighter []float64)
	visit = func(first, end, depth int, lighter []float64) {
		if ctx.Err() != nil {
			return
		} else if end-first == 1 {
			if l.isAsked(first) {
				l.ask(first, lighter, report)
			}
			l.add(l.heavier, l.lowest(first), first)
			return
		}
		if depth == len(l.lighter) {
			l.lighter = append(l.lighter, make([]float64, l.top()))
		}
		middle := (first + end) / 2
		more := l.lighter[depth][:l.reach[middle]]
		clear(more[copy(more, lighter):])
		for at := first; at < middle; at++ {
			l.add(more[:l.reach[at+1]], 0, at)
		}
		visit(middle, end, depth+1, more)
		visit(first, middle, depth, lighter)
	}
	visit(0, len(l.blocks), 0, []float64{1})
	l.heavier, l.shared, l.below, l.lighter = nil, nil, nil, nil
	return ctx.Err()
}

// lowest is the cell below which the heavier blocks leave the quorum out of the reach of so many light ones.
func (l *line) lowest(blocks int) int { return max(l.cells-l.margin-l.reach[blocks], 0) }

// ask reports for the members of one block.
func (l *line) ask(at int, lighter []float64, report func(class, member, choice int, c chance)) {
	i, top, from, total := int(l.blocks[at]), l.top(), l.lowest(at+1), 0.0
	for cell := range top - from {
		if cell < len(lighter) {
			total += lighter[cell]
		}
		l.below[top-1-cell] = total
	}
	// short is the chance that the others fall short of the quorum by more than so many cells, less a constant.
	known := map[int]float64{}
	short := func(cells int) float64 {
		cells = min(cells+l.margin, top-from)
		if _, found := known[cells]; !found {
			known[cells] = vector.Dot(l.heavier[from:top-cells], l.below[from+cells:])
		}
		return known[cells]
	}
	between := func(position float64, at func(int) float64) float64 {
		whole := math.Floor(min(position, float64(top)))
		if fraction := min(position-whole, 1); fraction > 0 {
			return (1-fraction)*at(int(whole)) + fraction*at(int(whole)+1)
		}
		return at(int(whole))
	}
	window := func(offset, width float64) float64 {
		if width < 1 {
			return width * between(offset+(width-1)/2, func(cell int) float64 { return short(cell) - short(cell+1) })
		}
		return between(offset, short) - between(offset+width, short)
	}
	c := &l.edge.classes[i]
	for member := c.first; member < c.end; member++ {
		carried := l.edge.members[member]
		for choice := range c.choicesOf(carried, l.edge.window(carried)) {
			offset, width := 0.0, l.inCells(carried)
			if choice == yes {
				offset = l.inCells(c.weight) - width
			}
			const rounding, underflow = 1e-13, 1e-290
			crossing := chance{value: window(offset, width), noise: min(width, 1)*rounding*short(-l.margin) + underflow}
			if l.step > 1 {
				// The second difference is several times what the sharing did to a smooth law. The third shows a sum on an edge.
				moved := func(times int) float64 { return window(offset+float64(times*l.apart()), width) }
				crossing.blur[0] = math.Abs(moved(-1)-2*crossing.value+moved(1)) + math.Abs(moved(2)-2*moved(1)+2*moved(-1)-moved(-2))
			}
			l.edge.roughen(&crossing, l.edge.window(carried))
			report(i, member, choice, crossing)
		}
	}
}

// byLine takes a rough edge of a quorum that mostly decides alone as a line, less the part in which the other
// test stands in the way. It returns nil where that would gain nothing.
func (p *part) byLine() (*line, *part) {
	// lowest keeps the chances on the grid within a float64.
	const lowest = -400
	// ample is the most frequencies that a spectrum can usually afford, with 80 on the other axis and 2,000 heavy blocks.
	ample := p.mostWork / (80 * 2000 * workOfMember)
	opposite := p.region
	if p.gain[no][0] != 0 || p.tilt[1] != 0 || p.logBound() < lowest {
		return nil, nil
	} else if math.IsInf(p.high[1], 1) && !math.IsInf(p.low[1], -1) {
		opposite.low[1], opposite.high[1] = math.Inf(-1), p.low[1]
	} else if math.IsInf(p.low[1], -1) && !math.IsInf(p.high[1], 1) {
		opposite.low[1], opposite.high[1] = p.high[1], math.Inf(1)
	} else {
		return nil, nil
	}
	energy := 0.0
	for _, o := range beyond(p.octaves[0], ample*p.axis[0].step) {
		energy += o.energy
	}
	// The energy over the density is the squared relative error of a weak voter.
	if energy*p.deviation(0) < goal*goal {
		return nil, nil
	}
	l := newLine(p, max(int(4*ample), 8))
	if l == nil {
		return nil, nil
	}
	less := newPart(p.electorate, opposite)
	size := func(p *part) float64 { return p.everyone.unit.logScale + math.Log(math.Abs(p.everyone.unit.value)) }
	if less == nil || size(less) > size(p)-math.Ln2 {
		return nil, nil
	}
	less.other, less.sign = p.other, -1
	return l, less
}
