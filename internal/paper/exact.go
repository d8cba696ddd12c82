package paper

import (
	"context"
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/study"
)

// exactExhibit is a table or figure that the exact engines redo.
type exactExhibit struct {
	name, title string
	vary        string
	// samples is the number that the paper drew for each point, or 0 where it computed and rounded.
	samples int
	sweeps  []sweep
}

// sweep is one game, and the voters in it who stand for the exhibit's series.
type sweep struct {
	spec   setup.Spec
	voters []standIn
}

type standIn struct {
	series, label string
	voter         int
}

const exampleWeights = "3,2,1,2,9x1"

var (
	table1 = exactExhibit{
		name: "table1", title: "Table 1: 13 voters, of whom a, b and c are proxies", vary: "delegate=0,0.5,0.9",
		sweeps: []sweep{{setup.Spec{Weights: exampleWeights, Network: "proxy:3"}, []standIn{
			{"a", "a, w=3", 0}, {"b", "b, w=2", 1}, {"c", "c, w=1", 2}, {"d", "d, w=2", 3}, {"e-m", "e–m, w=1", 4},
		}}},
	}
	table2 = exactExhibit{
		name: "table2", title: "Table 2: the same voters on a complete network", vary: "delegate=0,0.5,0.9",
		sweeps: []sweep{{setup.Spec{Weights: exampleWeights, Network: "complete"}, []standIn{
			{"weight-3", "a, w=3", 0}, {"weight-2", "b, d, w=2", 1}, {"weight-1", "rest, w=1", 2},
		}}},
	}
	proxyByChance = exactExhibit{
		name: "proxy-by-chance", title: "Proxy voting against the chance to delegate", vary: "delegate=0:1:0.1", samples: 100_000,
		sweeps: []sweep{
			{setup.Spec{Weights: "100x1", Network: "proxy:20"}, []standIn{{"proxy-of-20", "proxy, one of 20", 0}, {"delegator-of-20", "delegator, 20 proxies", 99}}},
			{setup.Spec{Weights: "100x1", Network: "proxy:50"}, []standIn{{"proxy-of-50", "proxy, one of 50", 0}, {"delegator-of-50", "delegator, 50 proxies", 99}}},
		},
	}
	completeByWeight = exactExhibit{
		name: "complete-by-weight", title: "A complete network: 50 voters of weight 1, 30 of 2 and 20 of 5", vary: "delegate=0:0.9:0.1", samples: 10_000,
		sweeps: []sweep{{setup.Spec{Weights: "50x1,30x2,20x5", Network: "complete"}, []standIn{
			{"weight-1", "w=1", 0}, {"weight-2", "w=2", 50}, {"weight-5", "w=5", 80},
		}}},
	}
	proxyByCount = exactExhibit{
		name: "proxy-by-count", title: "Proxy voting against restricted proxy voting", vary: "proxies=1:4,5:100:5", samples: 100_000,
		sweeps: []sweep{
			{setup.Spec{Weights: "100x1", Network: "proxy:1", Delegate: "0.5"}, []standIn{{"proxy", "proxy", 0}, {"delegator", "delegator", 99}}},
			{setup.Spec{Weights: "100x1", Network: "proxy:1", MustDelegate: true}, []standIn{
				{"restricted-proxy", "proxy, restricted", 0}, {"restricted-delegator", "delegator, restricted", 99},
			}},
		},
	}
)

var exactExhibits = []exactExhibit{table1, table2, proxyByChance, completeByWeight, proxyByCount}

var powerAxis = chart.Axis{Label: "Power: the chance to be critical", Include: []float64{0}}

func (e exactExhibit) redo(ctx context.Context, options measure.Options) (comparison, error) {
	variation, err := study.ParseVariation(e.vary)
	if err != nil {
		return comparison{}, err
	}
	c := comparison{
		name: e.name, title: e.title, xName: string(variation.Parameter), x: chart.Axis{Label: variation.Parameter.Label()}, y: powerAxis,
		note: "Lines join our exact values. Marks are the published ones.",
	}
	if variation.Parameter == result.Proxies {
		c.x.Scale = chart.Log
	}
	for _, s := range e.sweeps {
		runs, err := sweepOf(ctx, s.spec, variation, options)
		if err != nil {
			return c, err
		}
		for _, voter := range s.voters {
			paired, err := e.pairUp(voter, runs)
			if err != nil {
				return c, err
			}
			c.series = append(c.series, paired)
		}
	}
	return c, nil
}

func sweepOf(ctx context.Context, spec setup.Spec, variation result.Variation, options measure.Options) ([]result.Run, error) {
	g, err := load(ctx, spec)
	if err != nil {
		return nil, err
	}
	return study.Sweep(ctx, g, variation, options)
}

// load builds a game from flags that name no file.
func load(ctx context.Context, spec setup.Spec) (*game.Game, error) {
	loaded, err := setup.Load(ctx, spec, nil)
	if err != nil {
		return nil, err
	}
	return loaded.Game, nil
}

func (e exactExhibit) pairUp(voter standIn, runs []result.Run) (series, error) {
	const lastRounding = 0.0005 // the tables have three decimals
	s := series{name: voter.series, label: voter.label}
	points, err := published(e.name, voter.series)
	for _, point := range points {
		at := slices.IndexFunc(runs, func(run result.Run) bool { return run.Values[0].Float64() == point.X })
		if at < 0 {
			return s, fmt.Errorf("%s has no run at %g", e.name, point.X)
		}
		p := pair{x: point.X, ours: runs[at].Result.Voters[voter.voter].Power.Flushed(), published: point.Y, allowed: lastRounding}
		if e.samples > 0 {
			p.allowed = agreement * countingError(p.ours.Value, e.samples)
		}
		s.pairs = append(s.pairs, p)
	}
	return s, err
}
