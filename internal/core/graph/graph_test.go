package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// checkAgainst holds every accessor to a plain description of the arcs.
func checkAgainst(t *testing.T, g *Graph, voters int, shape Shape, has func(from, to int) bool) {
	t.Helper()
	if g.Size() != voters || g.Shape() != shape {
		t.Fatalf("%d voters and shape %d, want %d and %d", g.Size(), g.Shape(), voters, shape)
	}
	start, degree, targets := g.Windows()
	inDegrees, arcs := make([]int32, voters), int64(0)
	for from := range voters {
		var want []int32
		for to := range voters {
			if g.HasArc(from, to) != has(from, to) {
				t.Fatalf("HasArc(%d, %d) is wrong", from, to)
			}
			if has(from, to) {
				want, arcs = append(want, int32(to)), arcs+1
				inDegrees[to]++
			}
		}
		if shape == Complete {
			want = slices.Concat(want[from:], want[:from])
		}
		if !slices.Equal(g.Neighbours(from), want) || g.OutDegree(from) != len(want) || !slices.Equal(targets[start[from]:][:degree[from]], want) {
			t.Fatalf("voter %d has the neighbours %v, want %v", from, g.Neighbours(from), want)
		}
	}
	yielded, last := int64(0), 0
	for from, to := range g.Arcs() {
		if !has(from, to) || from < last {
			t.Fatalf("Arcs yields %d, %d", from, to)
		}
		yielded, last = yielded+1, from
	}
	if g.ArcCount() != arcs || yielded != arcs || !slices.Equal(g.InDegrees(), inDegrees) {
		t.Fatalf("%d arcs, %d yielded and in-degrees %v, want %d and %v", g.ArcCount(), yielded, g.InDegrees(), arcs, inDegrees)
	}
}

func TestImplicitGraphs(t *testing.T) {
	never := func(int, int) bool { return false }
	checkAgainst(t, NewEmpty(3), 3, Empty, never)
	checkAgainst(t, NewComplete(1), 1, Empty, never)
	checkAgainst(t, NewComplete(5), 5, Complete, func(from, to int) bool { return from != to })
	checkAgainst(t, NewProxy(make([]bool, 3)), 3, Empty, never)

	isProxy := []bool{false, true, false, true, false}
	checkAgainst(t, NewProxy(isProxy), 5, Proxy, func(from, to int) bool { return !isProxy[from] && isProxy[to] })
	if got := NewProxy(isProxy).Proxies(); !slices.Equal(got, []int32{1, 3}) {
		t.Errorf("the proxies are %v", got)
	}
	for layers, shape := range map[int]Shape{1: Empty, 2: Proxy, 3: Layered, 12: Layered} {
		width := 12 / layers
		checkAgainst(t, NewLayered(12, layers), 12, shape, func(from, to int) bool { return to/width == from/width+1 })
	}
}

func TestBuilderRecognisesShapesAmongAllSmallGraphs(t *testing.T) {
	const voters = 4
	for arcs := range 1 << (voters * voters) {
		if arcs&0x8421 != 0 { // the diagonal
			continue
		}
		has := func(from, to int) bool { return arcs>>(from*voters+to)&1 == 1 }
		isSink := func(voter int) bool { return arcs>>(voter*voters)&0xf == 0 }
		var b Builder
		shape := Proxy
		for from, to := range NewComplete(voters).Arcs() {
			if has(from, to) {
				b.Add(int32(from), int32(to))
			}
			if has(from, to) != (!isSink(from) && isSink(to)) {
				shape = Stored
			}
		}
		switch b.Len() {
		case 0:
			shape = Empty
		case voters * (voters - 1):
			shape = Complete
		}
		g, _ := b.Build(voters)
		checkAgainst(t, g, voters, shape, has)
	}
}

func TestBuilderDropsLoopsAndRepeats(t *testing.T) {
	const voters = 40
	random := rand.New(rand.NewPCG(1, 2))
	var b Builder
	var want Dropped
	var present [voters][voters]bool
	for range 20 * firstChunk {
		from, to := random.Int32N(voters), random.Int32N(voters)
		b.Add(from, to)
		switch {
		case from == to:
			want.SelfLoops++
		case present[from][to]:
			want.Repeats++
		default:
			present[from][to] = true
		}
	}
	g, dropped := b.Build(voters)
	checkAgainst(t, g, voters, Stored, func(from, to int) bool { return present[from][to] })
	if dropped != want || b.Len() != 0 {
		t.Errorf("dropped %+v and kept %d in the builder, want %+v and 0", dropped, b.Len(), want)
	}
}

func TestArcCountPassesThirtyTwoBits(t *testing.T) {
	if got := NewComplete(100_000).ArcCount(); got != 9_999_900_000 {
		t.Errorf("%d arcs", got)
	}
}

func TestStrengthsAddUpAndEqualOnesAreForgotten(t *testing.T) {
	var builder Builder
	builder.Add(0, 2)
	builder.AddWeighted(0, 1, 2)
	builder.AddWeighted(1, 1, 9)
	builder.Add(0, 1)
	g, _ := builder.Build(3)
	if g.Shape() != Stored || g.Part(0.5, 0, 0) != 0.375 || g.Part(0.5, 0, 1) != 0.125 {
		t.Errorf("got the strengths %v", g.Strengths(0))
	}
	builder.AddWeighted(0, 1, 2)
	builder.AddWeighted(1, 0, 5)
	if g, _ := builder.Build(2); g.HasUnequalArcs() || g.Shape() != Complete {
		t.Error("one arc for each voter leaves nothing to prefer")
	}
}
