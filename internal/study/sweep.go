package study

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

// maxSweptPowers bounds values times voters, since a sweep keeps every run in memory.
const maxSweptPowers = 25_000_000

// Sweep is Run for one of the parameters that every game has.
func Sweep(ctx context.Context, base *game.Game, v result.Variation, options measure.Options) ([]result.Run, error) {
	if !v.Parameter.IsChance() && v.Parameter != result.Quota && v.Parameter != result.Proxies {
		return nil, problem.New("%q cannot be varied", problem.Clip(string(v.Parameter))).Hint("vary delegate, abstain, lean, quota or proxies").For(varyFlag)
	}
	return Plan{Variations: []result.Variation{v}}.Run(ctx, base, options)
}

// Run measures the game at each value or pair of values, all with the same seed. It checks every one before it
// starts. If it fails or ctx ends later, it returns the finished runs together with the error.
func (p Plan) Run(ctx context.Context, base *game.Game, options measure.Options) ([]result.Run, error) {
	runs, err := p.prepare(ctx, base, options)
	if err != nil {
		return nil, err
	}
	for i := range runs {
		if own := options.Part(i, len(runs)); p.Networks > 0 {
			err = p.average(ctx, &runs[i], own)
		} else {
			runs[i].Result, err = measure.Run(ctx, runs[i].Game, own)
		}
		if err != nil {
			return runs[:i], err
		}
	}
	return runs, nil
}

// prepare returns the runs with their games, each of which can be measured.
func (p Plan) prepare(ctx context.Context, base *game.Game, options measure.Options) ([]result.Run, error) {
	if err := p.check(base); err != nil {
		return nil, err
	}
	runs, arcs := make([]result.Run, result.Plan(p).Size()), int64(0)
	for i := range runs {
		run, stride := &runs[i], len(runs)
		for _, v := range p.Variations {
			stride /= len(v.Values)
			run.Values = append(run.Values, v.Values[i/stride%len(v.Values)])
		}
		var err error
		run.Game, err = p.gameAt(base, run.Values)
		if err == nil {
			_, err = measure.Explain(run.Game, options)
		}
		if err != nil {
			fault := *problem.From(err)
			fault.Cause = fmt.Sprintf("at %s, %s", result.Plan(p).Settings(run.Values), fault.Cause)
			return nil, &fault
		}
		if p.Networks > 0 {
			run.Game.Network = nil // it is drawn again in its turn
		}
		if built := model.GraphOf(run.Game); p.Network != "" && built.Shape() == graph.Stored {
			arcs += built.ArcCount()
		}
		if arcs > limit.Arcs {
			return nil, problem.New("the networks of the sweep are together past the limit of %d arcs", limit.Arcs).Hint("sweep over fewer values").For(varyFlag)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// check refuses a sweep that is too large, or in which a parameter would change nothing.
func (p Plan) check(g *game.Game) error {
	switch size := result.Plan(p).Size(); {
	case size > maxValues:
		return problem.New("%d pairs of values are past the limit of %d runs in a sweep", size, maxValues).Hint("take longer steps").For(varyFlag)
	case int64(size)*int64(len(g.Weights)) > maxSweptPowers:
		return problem.New("%d values for %d voters are past the limit of %d powers in a sweep", size, len(g.Weights), maxSweptPowers).
			Hint("sweep over fewer values").For(varyFlag)
	}
	for _, v := range p.Variations {
		// That one random network has no arcs says nothing of the others.
		if p.Networks > 0 && model.GraphOf(g).ArcCount() == 0 {
			break
		}
		if err := checkChanges(v, g); err != nil {
			return err
		}
	}
	return p.checkAveraging(g)
}

func (p Plan) gameAt(base *game.Game, values []result.Value) (g *game.Game, err error) {
	g = new(*base)
	written := p.Rule
	for at, v := range p.Variations {
		var isInRule bool
		if !v.Parameter.IsChance() && v.Parameter != result.Proxies {
			written, isInRule = rule.Substitute(written, string(v.Parameter), values[at].String())
		}
		if !isInRule {
			g, err = vary(v.Parameter, *g, values[at])
		}
		if err != nil {
			return nil, err
		}
	}
	if p.Rule != "" {
		g.Rule, err = game.ParseRule(written)
	}
	if p.Network != "" && err == nil {
		g.Network, err = p.network(len(g.Weights), values, 0)
	}
	return g, err
}

// network builds the plan's Network at some values, with a seed that is so many steps further on.
func (p Plan) network(voters int, values []result.Value, step int) (*network.Network, error) {
	text := p.Network
	for at, v := range p.Variations {
		if name := string(v.Parameter); slices.Contains(generate.Numbers(text), name) {
			text = generate.With(text, name, decimalText(values[at]))
		}
	}
	family, err := generate.Parse(text)
	if err != nil {
		return nil, err
	}
	built, err := family.Later(step).Build(voters, nil)
	return (*network.Network)(built), err
}

func checkChanges(v result.Variation, g *game.Game) error {
	if !v.Parameter.IsChance() {
		return nil
	}
	// Two values give the same chances only if no voter takes theirs from the parameter.
	var compiled [2]*model.Game
	for i := range compiled {
		varied, err := vary(v.Parameter, *g, result.Value{Exact: big.NewRat(int64(i+1), 3)})
		if err != nil {
			return err
		}
		compiled[i], err = model.Compile(varied)
		if err != nil {
			return err
		}
	}
	if a, b := compiled[0], compiled[1]; slices.Equal(a.Delegate, b.Delegate) && slices.Equal(a.Abstain, b.Abstain) && slices.Equal(a.Yes, b.Yes) {
		return whyNothingChanges(v.Parameter, g, a).For(varyFlag)
	}
	return nil
}

func whyNothingChanges(p result.Parameter, g *game.Game, compiled *model.Game) *problem.Error {
	const blankSome = "blank the cells of the voters whose chance is to vary"
	switch {
	case p == result.Abstain:
		return problem.New("everyone always delegates, or has an assumed vote or their own p_abstain, so the sweep changes nothing").Hint(blankSome)
	case p == result.Lean:
		return problem.New("everyone who votes has an assumed vote or their own p_yes, so the sweep changes nothing").Hint(blankSome)
	case compiled.Graph.ArcCount() == 0 && g.System != game.Liquid:
		return problem.New("under the system %s nobody here chooses between voting and following, so the chance to delegate changes nothing", g.System).
			Hint("vary abstain for a lower turnout")
	case compiled.Graph.ArcCount() == 0:
		return problem.New("nobody can delegate, so the chance to delegate changes nothing").Hint("give a --network, such as complete")
	case g.MustDelegate:
		return problem.New("--must-delegate fixes the chance to delegate at 1").Hint("drop it, or vary something else")
	case len(g.Assume) > 0:
		return problem.New("everyone who can delegate has an assumed vote or their own p_delegate, so the sweep changes nothing").Hint("vary something else")
	}
	return problem.New("p_delegate gives everyone who can delegate a chance of their own, so the sweep changes nothing").Hint(blankSome)
}

func vary(p result.Parameter, g game.Game, value result.Value) (varied *game.Game, err error) {
	switch p {
	case result.Delegate:
		g.Delegate = game.SameChance(value.Float64())
	case result.Abstain:
		g.Abstain = value.Float64()
	case result.Lean:
		g.Lean = new(value.Float64())
	case result.Quota:
		g.Rule, err = game.Quota(value.String())
	case result.Proxies:
		g.Network, err = firstAsProxies(len(g.Weights), value.Float64())
	}
	return &g, err
}

func firstAsProxies(voters int, count float64) (*network.Network, error) {
	if count > float64(voters) {
		return nil, problem.New("there are more proxies than the %d voters", voters).Hint("stop at %d", voters).For(varyFlag)
	}
	proxies := make([]int, int(count))
	for i := range proxies {
		proxies[i] = i
	}
	return network.Proxy(voters, proxies)
}
