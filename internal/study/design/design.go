// Package design searches for weights, and if asked a quota, that give each voter a wanted share of power.
//
// Shares move in jumps, and most targets are met by no weights at all, so the search is a heuristic: see search.go.
package design

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Options says what to aim at. Its zero value asks for decimal weights that give power in proportion to the given ones.
type Options struct {
	Target result.Target
	// FreeQuota searches the quota too. The game must then have no rule of its own.
	FreeQuota bool
	// Sum, unless it is 0, asks for whole weights with that sum.
	Sum int64
	// Measure says how the result is measured. Its Indices may hold Shapley alone, which is then aimed at.
	// Its Seed also guides the search, and its Progress follows all of it.
	Measure measure.Options
}

// MaxSum keeps a weight exact in a float64, with digits to spare for rounding.
const MaxSum = 1e12

// Run searches. If ctx ends after the first measurement, it returns the best so far, marked as Partial, together with
// the error. In a sampled game it first draws as many fresh samples as one step of the search does.
func Run(ctx context.Context, source *game.Game, options Options) (*result.Design, error) {
	if err := cmp.Or(options.Validate(), source.Validate(), checkGame(source), checkRule(source.Rule, options.FreeQuota)); err != nil {
		return nil, err
	}
	options.Target = cmp.Or(options.Target, result.Linear)
	s, err := newSearch(source, options)
	if err != nil {
		return nil, err
	}
	plain, err := s.try(ctx, s.rounding.units(s.targets), 0)
	if err != nil {
		return nil, err
	}
	if err := checkZeroTargets(plain); err != nil {
		return nil, err
	}
	stopped := s.improve(ctx)
	if stopped != nil && ctx.Err() == nil {
		return nil, stopped
	}
	measured, err := s.gauge.confirm(ctx, s.best.game, s.best.measured)
	if measured == nil {
		return nil, err
	}
	stopped = cmp.Or(stopped, err)
	d := &result.Design{
		Target: options.Target, FreeQuota: options.FreeQuota, Whole: options.Sum > 0,
		Game: s.best.game, Measured: measured, Voters: votersOf(s.targets, measured),
		PlainError: plain.largest, PlainMethod: plain.measured.Method, Tried: s.tried, Partial: stopped != nil,
	}
	if len(measured.Indices) > 0 {
		d.Index = measured.Indices[0].Index
	}
	s.assess(d)
	return d, stopped
}

// Validate reports the first fault in the options.
func (o Options) Validate() error {
	switch {
	case o.Target != "" && !slices.Contains(result.Targets, o.Target):
		return problem.New("%q is no target", o.Target).Hint("use linear, sqrt or equal").For("target")
	case o.Sum < 0 || o.Sum > MaxSum:
		return problem.New("the weights cannot sum to %d", o.Sum).Hint("give a whole number from 1 to %v", MaxSum).For("sum")
	case slices.ContainsFunc(o.Measure.Indices, func(name index.Name) bool { return name != index.Shapley }):
		return problem.New("a design aims at the power or at the Shapley-Shubik index").
			Hint("use %s, or leave it out", problem.Set("index", string(index.Shapley))).For("index")
	case o.Measure.Time != 0:
		return problem.New("a design counts its steps, so that it comes out the same every time, and takes no %s", problem.Option("time")).
			Hint("set its length with %s, or interrupt it for the best so far", problem.Option("samples")).For("time")
	}
	return o.Measure.Validate()
}

func checkGame(g *game.Game) error {
	switch {
	case g.System != game.Liquid:
		return problem.New("a design sets weights, but under the system %s they follow from holdings and delegations", g.System).
			Hint("leave out %s, or give the delegates alone as the voters", problem.Option("system")).For("system")
	case g.Total.Cmp(game.Weight{}) != 0:
		return problem.New("a design shares out all the weight anew, so none can stay unlisted").
			Hint("leave out %s and %s", problem.Option("total"), problem.Option("rest")).For("total")
	case len(g.Assume) > 0:
		return problem.New("a voter whose vote is assumed has no power at any weight").Hint("leave out %s", problem.Option("assume")).For("assume")
	case g.Blocs != nil:
		return problem.New("a design aims at no index of blocs").Hint("leave out %s", problem.Option("bloc-column")).For("bloc-column")
	case g.Accept != nil:
		return problem.New("a rule given as a function does not see the weights").Hint("write it as a rule").For("rule")
	}
	return nil
}

func checkRule(given game.Rule, freeQuota bool) error {
	r := rule.Rule(given)
	others := slices.DeleteFunc(r.Columns(), func(name string) bool { return strings.EqualFold(name, rule.MainColumn) })
	switch {
	case freeQuota && given != game.Rule{}:
		return problem.New("%s searches for the rule, but one is given", problem.Option("free-quota")).
			Hint("leave out either it, or the quota or rule").For("free-quota")
	case len(others) > 0:
		return problem.New("the rule names the column %q, but a design makes one new column of weights", problem.Clip(others[0])).
			Hint("write yes, no and cast without a name, or with (voters) to count heads").For("rule")
	case !r.Weighs():
		return problem.New("the rule %q only counts heads, so weights change nothing", problem.Clip(r.String())).Hint("add a test of the weight").For("rule")
	case r.NamesWeight():
		return problem.New("the rule %q names an amount of weight, but a design changes the weights", problem.Clip(r.String())).
			Hint("state it in shares, such as %s, or use %s", problem.Set("quota", "2/3"), problem.Option("free-quota")).For("rule")
	}
	return nil
}

// checkZeroTargets refuses a target against which no relative error can be taken.
func checkZeroTargets(t *trial) error {
	for i, voter := range t.voters {
		if voter.Target == 0 && voter.Share.Low > 0 {
			return problem.New("voter %s weighs 0 and so has the target 0, but has power without any weight", result.Quoted(t.game, i)).
				Hint("give them some weight, or use %s", problem.Set("target", string(result.Equal))).For("target")
		}
	}
	return nil
}

func targetsOf(weights []game.Weight, target result.Target) []float64 {
	shares := make([]float64, len(weights))
	for i, weight := range weights {
		switch target {
		case result.Linear:
			shares[i] = weight.Float64()
		case result.Sqrt:
			shares[i] = math.Sqrt(weight.Float64())
		case result.Equal:
			shares[i] = 1
		}
	}
	return normalised(shares)
}

// normalised scales amounts, in place, to sum to 1.
func normalised(amounts []float64) []float64 {
	total := floats.Sum(amounts)
	for i := range amounts {
		amounts[i] /= total
	}
	return amounts
}
