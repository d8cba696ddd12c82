package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/network"
)

// The flow only ranks candidates, so it need not be solved to the last digit.
const (
	flowRounds    = 200
	flowTolerance = 1e-4
)

// flow is the expected movement of weight while one voter, the target, votes directly. It lets a
// chain that returns to a voter choose afresh, which is slightly generous where cycles are likely.
type flow struct {
	source *game.Game
	g      *model.Game
	target int
	// carried is the weight that passes through each voter, their own included.
	carried []float64
	// reach is the chance that a chain from each voter ends at the target.
	reach []float64
}

func solveFlow(ctx context.Context, source *game.Game, target int) (*flow, error) {
	g, err := model.Compile(source)
	if err != nil {
		return nil, err
	}
	f := &flow{source: source, g: g, target: target, carried: make([]float64, g.Size), reach: make([]float64, g.Size)}
	weights := decidingWeights(g)
	ceiling := connectedWeights(g, weights)
	f.reach[target] = 1
	for range flowRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if max(f.forward(weights, ceiling), f.backward()) < flowTolerance {
			break
		}
	}
	return f, nil
}

// decidingWeights adds up each voter's shares of the columns that the rule uses.
func decidingWeights(g *model.Game) []float64 {
	columns := g.Rule.Columns
	if g.Rule.OnOneColumn() {
		columns = columns[:1]
	}
	weights := make([]float64, g.Size)
	for _, column := range columns {
		total := max(1, column.InUnits(column.Total))
		for voter := range weights {
			weights[voter] += column.Float(voter) / total
		}
	}
	return weights
}

// connectedWeights returns the weight of each voter's connected part of the network. Nobody can carry
// more, which keeps the flow finite in a closed group that always delegates.
func connectedWeights(g *model.Game, weights []float64) []float64 {
	parent := make([]int, g.Size)
	for voter := range parent {
		parent[voter] = voter
	}
	root := func(voter int) int {
		for parent[voter] != voter {
			parent[voter] = parent[parent[voter]]
			voter = parent[voter]
		}
		return voter
	}
	for from, to := range g.Graph.Arcs() {
		parent[root(from)] = root(to)
	}
	totals := make([]float64, g.Size)
	for voter, weight := range weights {
		totals[root(voter)] += weight
	}
	for voter := range totals {
		totals[voter] = totals[root(voter)]
	}
	return totals
}

// forward moves weight one arc further, and returns the largest relative change.
func (f *flow) forward(weights, ceiling []float64) (moved float64) {
	next := slices.Clone(weights)
	for from, carried := range f.carried {
		if from == f.target {
			continue
		}
		for at, to := range f.g.Graph.Neighbours(from) {
			next[to] += f.g.Graph.Part(carried*f.g.Delegate[from], from, at)
		}
	}
	for voter, carried := range next {
		carried = min(carried, ceiling[voter])
		if carried > 0 {
			moved = max(moved, 1-f.carried[voter]/carried)
		}
		f.carried[voter] = carried
	}
	return moved
}

// backward follows chains one arc further, and returns the largest change.
func (f *flow) backward() (moved float64) {
	for from, old := range f.reach {
		if degree := f.g.Graph.OutDegree(from); from != f.target && degree > 0 {
			f.reach[from] = f.g.Delegate[from] * f.neighboursReach(from) / float64(degree)
			moved = max(moved, f.reach[from]-old)
		}
	}
	return moved
}

// neighboursReach counts each arc by its strength over the mean strength, which a new arc would get.
func (f *flow) neighboursReach(voter int) (sum float64) {
	degree := float64(f.g.Graph.OutDegree(voter))
	for at, neighbour := range f.g.Graph.Neighbours(voter) {
		sum += f.reach[neighbour] * f.g.Graph.Part(degree, voter, at)
	}
	return sum
}

type candidate struct {
	arc  network.Arc
	gain float64
}

// bestArcs returns the new arcs that send the most weight on to the target, best first. For each
// delegator the gain rises with the delegate's reach, so the search stops early.
func (f *flow) bestArcs(count int) []network.Arc {
	byReach := make([]int, f.g.Size)
	for voter := range byReach {
		byReach[voter] = voter
	}
	slices.SortStableFunc(byReach, func(a, b int) int { return cmp.Compare(f.reach[b], f.reach[a]) })
	// Voters who always end at the target tie with it, and the direct arc is the plainer advice.
	byReach[slices.Index(byReach, f.target)], byReach[0] = byReach[0], f.target

	var best []candidate
	least := math.Inf(-1)
	for from := range f.g.Size {
		degree := f.g.Graph.OutDegree(from) + 1
		each := model.ChanceToDelegate(f.source, from, degree) / float64(degree)
		if from == f.target || each == 0 {
			continue
		}
		old := f.neighboursReach(from)
		for _, to := range byReach {
			gain := f.carried[from] * (each*(old+f.reach[to]) - f.reach[from])
			if gain <= least {
				break
			}
			if to == from || f.g.Graph.HasArc(from, to) {
				continue
			}
			best = keepBest(best, candidate{network.Arc{From: from, To: to}, gain}, count)
			if len(best) == count {
				least = best[count-1].gain
			}
		}
	}
	arcs := make([]network.Arc, len(best))
	for i, c := range best {
		arcs[i] = c.arc
	}
	return arcs
}

func keepBest(best []candidate, c candidate, count int) []candidate {
	at := len(best)
	for at > 0 && best[at-1].gain < c.gain {
		at--
	}
	best = slices.Insert(best, at, c)
	return best[:min(len(best), count)]
}
