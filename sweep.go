package liquidpower

import (
	"context"
	"errors"
	"math/big"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/study"
	"github.com/liquidpower/liquidpower/network"
)

// Plan says what a sweep does to a game. Values are given as text, so that a quota such as 2/3 stays exact.
type Plan struct {
	// Vary has one or two entries such as "delegate=0:0.9:0.1" or "quota=1/2,2/3": a name, and then numbers and
	// ranges FIRST:LAST:STEP. The name is delegate, abstain, lean, quota or proxies, which take the place of the
	// game's own, or it is one that Rule or Network leaves open. The proxies are the first voters.
	Vary []string
	// Rule, unless it is empty, takes the place of the game's, and may have names for numbers:
	// "yes > no and cast >= quorum of total".
	Rule string
	// Network, unless it is empty, is a family that takes the place of the game's, such as "gnp" while p varies.
	Network string
	// Networks, unless it is 0, asks for means over that many random networks of the family.
	Networks int
	// ByRank takes the mean of each network's strongest voter, of its second and so on, rather than of each voter.
	ByRank bool
}

// Point is the measurement at one setting of a sweep.
type Point struct {
	// Values has one for each entry of Plan.Vary, and is exact.
	Values []*big.Rat
	// Result counts as sampled if it holds means over networks.
	Result *Result
}

// Sweep measures the game at each value. With two entries in Plan.Vary, the second runs through its values
// at each value of the first. If ctx ends, Sweep returns the finished points together with ctx's error.
func Sweep(ctx context.Context, g *game.Game, plan Plan, options Options) ([]Point, error) {
	runs, err := plan.run(ctx, g, options)
	var points []Point
	for _, run := range runs {
		point := Point{Result: resultOf(run.Game, run.Result)}
		for _, value := range run.Values {
			point.Values = append(point.Values, new(big.Rat).Set(value.Exact))
		}
		points = append(points, point)
	}
	return points, plan.exported(err)
}

func (p Plan) run(ctx context.Context, g *game.Game, options Options) ([]result.Run, error) {
	if g == nil {
		return nil, g.Validate()
	}
	if p.Networks < 0 || p.Networks > study.MaxNetworks {
		return nil, problem.New("%d is no number of networks", p.Networks).Hint("ask for 2 to %d, or for 0", study.MaxNetworks).For("networks")
	}
	// The notes say what the documentation of Plan does.
	plan, spec, _, err := study.NewPlan(p.Vary, result.Averaging{Networks: p.Networks, ByRank: p.ByRank}, setup.Spec{Rule: p.Rule, Network: p.Network})
	if err != nil {
		return nil, err
	}
	if g.Accept != nil && (p.Rule != "" || result.Plan(plan).Varies(result.Quota)) {
		return nil, problem.New("Game.Accept replaces any rule or quota, so the sweep would not change it").Hint("leave it out").For("vary")
	}
	base, err := baseOf(*g, spec)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx, base, options.internal())
}

// baseOf gives a game the rule and the network from which a sweep starts.
func baseOf(g game.Game, spec setup.Spec) (base *game.Game, err error) {
	if spec.Rule != "" {
		g.Rule, err = game.ParseRule(spec.Rule)
		if err != nil {
			return nil, err
		}
	}
	if spec.Network != "" && len(g.Weights) > 0 {
		family, err := generate.Parse(spec.Network)
		if err != nil {
			return nil, problem.From(err).For("network")
		}
		arcs, err := family.Build(len(g.Weights), nil)
		if err != nil {
			return nil, err
		}
		g.Network = (*network.Network)(arcs)
	}
	return &g, g.Validate()
}

// exported names the rule and the network as fields of Plan, unless the game's own are at fault.
func (p Plan) exported(err error) error {
	fault, isBadInput := errors.AsType[*problem.Error](err)
	if !isBadInput {
		return err
	}
	isOfPlan := fault.Flag == "vary" || fault.Flag == "networks"
	return problem.Export[Error](fault, func(s problem.Setting) string {
		if s.Option == "network" && (isOfPlan || p.Network != "") || s.Option == "rule" && (isOfPlan || p.Rule != "") {
			return "Plan." + problem.FieldName(s.Option)
		}
		return problem.AsField(s)
	})
}
