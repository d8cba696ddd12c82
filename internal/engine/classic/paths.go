package classic

import (
	"context"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// paths finds the indices whose coalitions are the paths of some total weight through a graph without cycles.
// A sweep forward counts the ways to reach each vertex with each weight, and a sweep back the ways to go on from
// there. The coalitions that take an edge then number
//
//	ways * sum_x before_from(x) onward_to(x + weight)
//
// Nothing is subtracted. paths_felsenthal.go and paths_shift.go lay out the graphs.
var paths = model.Engine{
	Name:  "paths",
	Scope: model.Scope{model.Felsenthal: plainGame, model.Shift: plainGame},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		voters, ok := newLineup(g, request.Task)
		if !ok {
			return model.Cost{}, false
		}
		return voters.graphs(request.Task, voters.classesByWeight()).workload().cost(), true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		voters, _ := newLineup(g, request.Task)
		graphs := voters.graphs(request.Task, voters.classesByWeight())
		expected := graphs.workload()
		m := newMeter(ctx, request, expected.work)
		if request.Task == model.Shift {
			graphs = voters.graphs(request.Task, voters.classesByStrength(m))
		}
		actual := graphs.workload()
		if ctx.Err() == nil && actual.farExceeds(expected) {
			return nil, &model.Declined{Reason: "too many voters of different weights are equally strong"}
		}
		credits := make([][]float64, graphs.count)
		err := parallel.For(ctx, threadsWithin(request.Threads, actual), graphs.count, func(_, i int) error {
			credits[i] = graphs.build(i).credits(newAlgebra(vectorised{}, m), len(graphs.classes))
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		byWeight := map[int]float64{}
		for class, members := range graphs.classes {
			total := 0.0
			for _, credit := range credits {
				total += credit[class]
			}
			for _, weight := range members {
				byWeight[weight] = total / float64(len(members))
			}
		}
		values := make([]float64, g.Size)
		for voter, weight := range g.Rule.Columns[0].Units {
			values[voter] = byWeight[min(int(weight), voters.quota)]
		}
		return answerOf(request.Task, values), nil
	},
}

// lineup is a weighted game without the voters whom an index cannot count.
type lineup struct {
	weights []int // falling, and cut down to the quota
	quota   int
}

func newLineup(g *model.Game, task model.Task) (lineup, bool) {
	weights, quota, ok := wholeWeights(g)
	if !ok {
		return lineup{}, false
	}
	l := lineup{fallingWeights(weights, quota), quota}
	if task == model.Felsenthal {
		l = l.withinSmallest()
	}
	// With more voters, the counts of coalitions could overflow.
	return l, len(l.weights) <= floatBits
}

// fallingWeights sorts the weights above 0, and cuts them down to the quota.
func fallingWeights(weights []int64, quota int) (falling []int) {
	for _, weight := range weights {
		if weight > 0 {
			falling = append(falling, min(int(weight), quota))
		}
	}
	slices.Sort(falling)
	slices.Reverse(falling)
	return falling
}

// classes splits the weights into runs. apart says whether a run ends between a rank and the next.
func (l lineup) classes(apart func(rank int) bool) (classes [][]int) {
	first := 0
	for rank := range l.weights {
		if rank == len(l.weights)-1 || apart(rank) {
			classes, first = append(classes, l.weights[first:rank+1]), rank+1
		}
	}
	return classes
}

func (l lineup) classesByWeight() [][]int {
	return l.classes(func(rank int) bool { return l.weights[rank] != l.weights[rank+1] })
}

// pathGraphs is some graphs whose paths, taken together, are the coalitions of an index.
type pathGraphs struct {
	// classes holds the weights of voters who are interchangeable.
	classes [][]int
	count   int
	// build makes one of the graphs. The first is about as much work as any.
	build func(i int) pathGraph
}

func (l lineup) graphs(task model.Task, classes [][]int) pathGraphs {
	if task == model.Shift {
		return l.shiftMinimal(classes)
	}
	return pathGraphs{classes, 1, func(int) pathGraph { return l.smallestWinning(classes) }}
}

// workload counts, for each edge, a pass forward and two back.
func (p pathGraphs) workload() (total workload) {
	first := p.build(0)
	for vertex, weights := range first.open() {
		cells := float64(weights.length())
		total.cells += cells
		total.work += cells*workPerNewCell + 3*float64(len(first.edges[vertex]))*(cells+workPerCall)
	}
	return total.times(float64(p.count))
}

// edge lets some members of a class join, in any of a number of ways that all count as one weight.
type edge struct {
	to, weight     int
	class, members int
	ways           float64
}

// pathGraph counts the paths from its first vertex to its last whose weight lies within ending.
type pathGraph struct {
	edges  [][]edge // by vertex; each leads to a later one
	ending closedRange
}

// open returns, for each vertex, a range of the weights with which a path that counts can pass it.
func (p pathGraph) open() []closedRange {
	open := slices.Repeat([]closedRange{nothing}, len(p.edges))
	open[0] = closedRange{0, 0}
	for from, edges := range p.edges {
		for _, e := range edges {
			open[e.to] = open[e.to].join(open[from].shifted(e.weight))
		}
	}
	needed := p.ending
	for from, edges := range slices.Backward(p.edges) {
		for _, e := range edges {
			needed = needed.join(open[e.to].shifted(-e.weight))
		}
		open[from], needed = open[from].meet(needed), nothing
	}
	return open
}

// credits returns, for each class, the number of its members in all the coalitions together.
func (p pathGraph) credits(a *algebra[float64], classes int) []float64 {
	credits, rows := make([]float64, classes), make([]row[float64], len(p.edges))
	for vertex, weights := range p.open() {
		rows[vertex] = newRow[float64](weights)
	}
	a.add(rows[0], a.certain(0), 1)
	for from := 0; from < len(rows) && !a.cancelled(); from++ {
		a.spend(workPerNewCell * len(rows[from].cells))
		for _, e := range p.edges[from] {
			a.spend(a.add(rows[e.to], rows[from].shifted(e.weight), e.ways))
		}
	}
	// On the way back, each row of the ways to get there gives way to that of the ways on.
	last := len(rows) - 1
	for i := range rows[last].cells {
		rows[last].cells[i] = 1
	}
	for from := last - 1; from >= 0 && !a.cancelled(); from-- {
		for _, e := range p.edges[from] {
			if e.members > 0 {
				credits[e.class] += float64(e.members) * e.ways * a.overlap(rows[from].shifted(e.weight), rows[e.to]).Float64()
			}
		}
		clear(rows[from].cells)
		for _, e := range p.edges[from] {
			a.spend(2 * a.add(rows[from], rows[e.to].shifted(-e.weight), e.ways))
		}
	}
	return credits
}
