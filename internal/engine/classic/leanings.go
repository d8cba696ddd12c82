package classic

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// leanings finds Bertini and Stach's (2015) public help index xi from the power of voters who lean to no.
// The share 1/s^2 is the integral of u e^(-su) over u > 0. With t = e^-u, the sum of t^|S| over the winning S that hold
// i is
//
//	t (1+t)^(n-1) (accept + (1-p) power_i)
//
// where each voter votes yes with the chance p = t/(1+t): the bracket is the chance to pass if i does.
var leanings = model.Engine{
	Name:  "leanings",
	Scope: model.Scope{model.PublicHelpXi: model.SeveralColumns},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		// Under a simple majority about so many nodes count. A stricter rule takes up to twice as many.
		const usualNodes = 40
		request.Task = model.Power
		// The index draws most on leans of about this size, since s is about n/2.
		cost, ok := convolution.Offer(leaning(g, math.Exp(-4/float64(g.Size))), request)
		cost.Seconds *= usualNodes
		return cost, ok
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		sums, nodes := make([]wide.Float, g.Size), inverseSquareNodes(g.Size)
		// common is the part that all voters share. The bracket falls with p, so its last bound holds for the later nodes.
		common, bound := wide.Float{}, wide.Of(1)
		for i, n := range nodes {
			t := math.Exp(-n.at)
			// All sums are over 2^(n-1), which keeps the exponent small where the terms matter.
			factor := wide.Exp(float64(g.Size-1) * math.Log1p(math.Expm1(-n.at)/2)).Times(t * n.weight)
			if factor.Mul(bound).Times(float64(len(nodes))).Less(common.Times(rounding)) {
				continue
			}
			power, err := convolution.Run(ctx, leaning(g, t), model.Request{Task: model.Power, Threads: request.Threads, Progress: func(float64) {}})
			if err != nil {
				return nil, err
			}
			common, bound = common.Add(factor.Mul(power.Accept.Value)), power.Accept.Value.Times((1+t)/t)
			for voter, e := range power.Values {
				sums[voter] = sums[voter].Add(factor.Mul(e.Value).Times(1 / (1 + t)))
			}
			request.Progress(float64(i+1) / float64(len(nodes)))
		}
		values := make([]float64, g.Size)
		for voter, sum := range sums {
			values[voter] = 1 + sum.Div(common).Float64()
		}
		return answerOf(request.Task, values), ctx.Err()
	},
}

// leaning returns the game in which the odds of a yes are t.
func leaning(g *model.Game, t float64) *model.Game {
	leant := *g
	leant.Yes, leant.No = slices.Repeat([]float64{t / (1 + t)}, g.Size), slices.Repeat([]float64{1 / (1 + t)}, g.Size)
	return &leant
}

// inverseSquareNodes returns rising u with weights, such that the weighted sum of e^(-su) is 1/s^2, to within rounding, for each s
// from 1 to the size. It is the trapezoid rule after the double exponential substitution u = exp(v - e^-v) / size (Takahasi and Mori, 1974).
func inverseSquareNodes(size int) (nodes []node) {
	const (
		stride = 0.2 // The error falls like exp(-pi^2 / stride).
		first  = -3  // Below this v, (size u)^2 is less than 1e-20.
		last   = 42  // Beyond this u, less than 1e-16 of the integral is left.
	)
	for u := 0.0; u < last; {
		v := first + stride*float64(len(nodes))
		u = math.Exp(v-math.Exp(-v)) / float64(size)
		nodes = append(nodes, node{u, stride * u * u * (1 + math.Exp(-v))})
	}
	return nodes
}
