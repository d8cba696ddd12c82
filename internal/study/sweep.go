package study

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

// maxSweptPowers bounds values times voters, since a sweep keeps every run in memory.
const maxSweptPowers = 25_000_000

// Sweep measures the game at each value, all with the same seed. It checks every value before it
// starts. If it fails or ctx ends later, it returns the finished runs together with the error.
func Sweep(ctx context.Context, base *game.Game, v result.Variation, options measure.Options) ([]result.Run, error) {
	if err := checkSweep(v, base); err != nil {
		return nil, err
	}
	runs := make([]result.Run, len(v.Values))
	for i, value := range v.Values {
		varied, err := vary(v.Parameter, *base, value)
		if err == nil {
			_, err = measure.Explain(varied, options)
		}
		if err != nil {
			return nil, blame(v, value, err)
		}
		runs[i] = result.Run{Value: value, Game: varied}
	}
	for i := range runs {
		result, err := measure.Run(ctx, runs[i].Game, options.Part(i, len(runs)))
		if err != nil {
			return runs[:i], err
		}
		runs[i].Result = result
	}
	return runs, nil
}

func blame(v result.Variation, value result.Value, err error) error {
	fault := *problem.From(err)
	fault.Cause = fmt.Sprintf("at %s=%s, %s", v.Parameter, value, fault.Cause)
	return &fault
}

// checkSweep refuses a sweep that is too large, or in which nothing would change.
func checkSweep(v result.Variation, g *game.Game) error {
	if powers := int64(len(v.Values)) * int64(len(g.Weights)); powers > maxSweptPowers {
		return problem.New("%d values for %d voters are past the limit of %d powers in a sweep", len(v.Values), len(g.Weights), maxSweptPowers).
			Hint("sweep over fewer values").For(varyFlag)
	}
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
