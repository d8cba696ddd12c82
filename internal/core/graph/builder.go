package graph

import "slices"

type arc struct{ from, to int32 }

// Chunks spare a long list of arcs the copying, and the doubled memory, of a growing slice.
const (
	firstChunk   = 64
	largestChunk = 1 << 20
)

// Builder collects arcs. Its zero value is ready to use.
type Builder struct {
	chunks    [][]arc
	count     int
	selfLoops int
	// strengths has an entry for each arc up to the last one from AddWeighted.
	strengths []float64
}

// Dropped counts the arcs that a Builder left out.
type Dropped struct{ SelfLoops, Repeats int }

// Add lets from delegate to to. The caller keeps Len within limit.Arcs.
func (b *Builder) Add(from, to int32) {
	if from == to {
		b.selfLoops++
		return
	}
	last := len(b.chunks) - 1
	if last < 0 || len(b.chunks[last]) == cap(b.chunks[last]) {
		b.chunks = append(b.chunks, make([]arc, 0, min(max(b.count, firstChunk), largestChunk)))
		last++
	}
	b.chunks[last] = append(b.chunks[last], arc{from, to})
	b.count++
}

// Len is the number of arcs added, repeats included.
func (b *Builder) Len() int { return b.count }

// BytesToBuild is the memory that Build will take for the arcs so far, besides 8 bytes for each voter.
func (b *Builder) BytesToBuild() float64 {
	// Strengths are copied, and their growing array is moved before that.
	return 4*float64(b.count) + 10*float64(len(b.strengths))
}

// Build empties the builder into a graph of that many voters. Arcs that happen to form a complete
// or a proxy graph, and are equally strong, are recognised as one.
func (b *Builder) Build(voters int) (*Graph, Dropped) {
	g := blank(Stored, voters)
	for _, chunk := range b.chunks {
		for _, a := range chunk {
			g.degree[a.from]++
		}
	}
	end := int32(0)
	for i, degree := range g.degree {
		end += degree
		g.start[i] = end
	}
	g.targets = make([]int32, b.count)
	for _, chunk := range b.chunks {
		for _, a := range chunk {
			g.start[a.from]--
			g.targets[g.start[a.from]] = a.to
		}
	}
	g.sortAndCompact()
	b.weigh(g)
	dropped := Dropped{SelfLoops: b.selfLoops, Repeats: b.count - len(g.targets)}
	*b = Builder{}
	return g.recognise(), dropped
}

func (g *Graph) sortAndCompact() {
	kept := 0
	for i := range g.degree {
		neighbours := g.Neighbours(i)
		slices.Sort(neighbours)
		neighbours = slices.Compact(neighbours)
		g.start[i], g.degree[i] = int32(kept), int32(len(neighbours))
		kept += copy(g.targets[kept:], neighbours)
	}
	g.targets, g.arcs = g.targets[:kept], int64(kept)
}

func (g *Graph) recognise() *Graph {
	if g.HasUnequalArcs() {
		return g
	}
	voters := int64(g.Size())
	switch g.arcs {
	case 0:
		return NewEmpty(g.Size())
	case voters * (voters - 1):
		return NewComplete(g.Size())
	}
	isProxy, proxies := make([]bool, voters), int64(0)
	for i, degree := range g.degree {
		if degree == 0 {
			isProxy[i] = true
			proxies++
		}
	}
	if g.arcs == proxies*(voters-proxies) && !slices.ContainsFunc(g.targets, func(to int32) bool { return !isProxy[to] }) {
		return NewProxy(isProxy)
	}
	return g
}
