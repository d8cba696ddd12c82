package study

import (
	"context"
	"fmt"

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
		result, err := measure.Run(ctx, runs[i].Game, part(options, i, len(runs)))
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
	if v.Parameter != result.Delegate {
		return nil
	}
	arcs := model.GraphOf(g)
	switch {
	case arcs.ArcCount() == 0:
		return problem.New("nobody can delegate, so the chance to delegate changes nothing").Hint("give a --network, such as complete").For(varyFlag)
	case g.MustDelegate:
		return problem.New("--must-delegate fixes the chance to delegate at 1").Hint("drop it, or vary something else").For(varyFlag)
	}
	for voter := range g.Weights {
		if _, own := g.OwnChance[voter]; !own && arcs.OutDegree(voter) > 0 {
			return nil
		}
	}
	return problem.New("p_delegate gives everyone who can delegate a chance of their own, so the sweep changes nothing").
		Hint("blank the cells of the voters whose chance is to vary").For(varyFlag)
}

func vary(p result.Parameter, g game.Game, value result.Value) (varied *game.Game, err error) {
	switch p {
	case result.Delegate:
		g.Delegate = game.SameChance(value.Float64())
	case result.Abstain:
		g.Abstain = value.Float64()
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

// part returns options whose progress covers one of so many equal parts of the whole.
func part(options measure.Options, index, parts int) measure.Options {
	if whole := options.Progress; whole != nil {
		options.Progress = func(done float64) { whole((float64(index) + done) / float64(parts)) }
	}
	return options
}
