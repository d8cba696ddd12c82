package design

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// carriage relates weights to what voters carry: their own weight, and all that is expected to be delegated to them.
// With a_ji the chance that j delegates to i,
//
//	carried_i = weight_i + inflow_i,  inflow_i = sum over j of a_ji carried_j
//
// Power is roughly in proportion to what is carried, so the search corrects that, and reads the weights off. This only
// guides the steps, each of which is measured.
type carriage struct {
	g *model.Game
	// passes is how often one step may go over the arcs. It is 0 if the arcs are left out of account.
	passes int
}

func newCarriage(g *model.Game) carriage {
	const (
		arcsPerStep = 1e8 // about half a second
		mostPasses  = 400 // the next step goes on from where this one stops
	)
	if !g.Delegates() {
		return carriage{g: g}
	}
	return carriage{g, int(min(arcsPerStep/(g.Graph.ArcCount()+int64(g.Size)), mostPasses))}
}

// eachArc visits the arcs with their chances.
func (c carriage) eachArc(visit func(from, to int, chance float64)) {
	// A cycle of voters who always delegate would carry any amount without any weight.
	const mostChance = 0.95
	for from := 0; c.passes > 0 && from < c.g.Size; from++ {
		for position, to := range c.g.Graph.Neighbours(from) {
			visit(from, int(to), c.g.Graph.Part(min(c.g.Delegate[from], mostChance), from, position))
		}
	}
}

func (c carriage) inflow(carried []float64) []float64 {
	inflow := make([]float64, len(carried))
	c.eachArc(func(from, to int, chance float64) { inflow[to] += chance * carried[from] })
	return inflow
}

func (c carriage) weights(carried []float64) []float64 {
	weights := c.inflow(carried)
	for i, inflow := range weights {
		weights[i] = max(0, carried[i]-inflow)
	}
	return weights
}

// nearest returns amounts close to wanted that voters can carry with weights of 0 or more. Where a hub receives too much,
// it spreads the miss over the hub and those who delegate to it. The amounts sum to 1.
func (c carriage) nearest(ctx context.Context, wanted []float64) []float64 {
	wanted = normalised(slices.Clone(wanted))
	if floats.Min(floats.SubTo(make([]float64, len(wanted)), wanted, c.inflow(wanted))) >= 0 {
		return wanted
	}
	f := &misfit{carriage: c, wanted: wanted}
	task := optimize.Problem{
		Func:   f.value,
		Grad:   func(gradient, logs []float64) { f.value(logs); copy(gradient, f.gradient) },
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	start := make([]float64, len(wanted))
	// A line search that stalls is reported as an error, and still leaves the best point that was reached.
	found, _ := optimize.Minimize(task, start, &optimize.Settings{FuncEvaluations: max(c.passes/2, 2)}, &optimize.LBFGS{})
	if found == nil {
		return wanted
	}
	// The penalty leaves a hub near the weight 0, on either side. A crumb of weight is taken away, so that the hub shows as one.
	const crumb = 1.0 / stiffness
	carried := f.carried(found.X)
	for i, inflow := range c.inflow(carried) {
		if carried[i] < inflow*(1+crumb) {
			carried[i] = min(carried[i], inflow*(1-crumb/2))
		}
	}
	return normalised(carried)
}

// misfit is what nearest minimises, over the logarithms x of carried / wanted. With S the sum of what is carried, it is
//
//	(sum of (x_i - ln S)^norm)^(1/norm) + stiffness * sum of max(0, ln(inflow_i / carried_i))^2
//
// The first term is a smooth stand-in for the largest miss, and the second a penalty for negative weights. Logarithms
// keep a hub's excess from being cured by taking all power from its neighbours.
type misfit struct {
	carriage
	wanted []float64
	// The value and the gradient are those at the last point.
	at, gradient []float64
	last         float64
}

const (
	// The 16-norm of n misses is within n^(1/16) of the largest, and is still smooth enough to minimise.
	norm = 16
	// stiffness lets inflow pass what is carried by about 1 / (2 stiffness).
	stiffness = 100
)

func (f *misfit) carried(logs []float64) []float64 {
	carried := make([]float64, len(logs))
	for i, x := range logs {
		carried[i] = f.wanted[i] * math.Exp(x)
	}
	return carried
}

func (f *misfit) value(logs []float64) float64 {
	if slices.Equal(logs, f.at) {
		return f.last
	}
	carried := f.carried(logs)
	total, misses := floats.Sum(carried), slices.Clone(logs)
	floats.AddConst(-math.Log(total), misses)
	value, gradient := floats.Norm(misses, norm), make([]float64, len(logs))
	for i := 0; value > 0 && i < len(logs); i++ {
		gradient[i] = math.Pow(misses[i]/value, norm-1)
	}
	floats.AddScaled(gradient, -floats.Sum(gradient)/total, carried)
	// price is the derivative of the penalty by each voter's inflow.
	price := make([]float64, len(logs))
	for i, inflow := range f.inflow(carried) {
		if inflow > carried[i] && carried[i] > 0 {
			excess := math.Log(inflow / carried[i])
			value += stiffness * excess * excess
			gradient[i] -= 2 * stiffness * excess
			price[i] = 2 * stiffness * excess / inflow
		}
	}
	f.eachArc(func(from, to int, chance float64) { gradient[from] += price[to] * chance * carried[from] })
	f.at, f.gradient, f.last = slices.Clone(logs), gradient, value
	return value
}
