package sample

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/exact"
	"github.com/liquidpower/liquidpower/network"
)

func TestIntegratedShapleyAndRestrictedVotingMatchTheDefinition(t *testing.T) {
	for seed := range 24 {
		random := testgame.Seeded(seed)
		source := shapedGame(seed, 4+seed%3)
		source.Rule = testgame.OneColumnRule(random)
		if seed%2 == 0 {
			source.Network, source.MustDelegate = testgame.Must(network.Proxy(len(source.Weights), []int{0, 2, 3}[:1+seed%3])), true
			source.Delegate, source.OwnChance = nil, nil
		}
		if seed%4 < 2 {
			testgame.Unlike(random, source)
		}
		g := testgame.Compiled(source)
		request := Request{Tasks: []model.Task{model.Power, model.Shapley}, Sides: true, Integrate: true, Samples: 1000, Seed: uint64(seed)}
		got, truth := estimate(t, g, request), testgame.Enumerate(g)
		expectPower(t, fmt.Sprint("game ", seed), got[0], truth, true, 0.3)
		expectWithin(t, fmt.Sprint("game ", seed, ": shapley"), got[1].Values, truth.Shapley, 0.3)
	}
}

func TestIntegratedShapleyAndRestrictedVotingCoverAndAreUnbiased(t *testing.T) {
	proxies := func(voters int) *network.Network {
		return testgame.Must(network.Proxy(voters, []int{0, 1, 2, 3, 4, 5}))
	}
	proxy := game.Game{Weights: withHub(150, 9, 3, 1), Network: proxies(150), Delegate: game.SameChance(0.2)}
	complete := game.Game{Weights: withHub(80, 12, 1), Network: testgame.Must(network.Complete(80)), Rule: testgame.Must(game.Quota("0.8")), Delegate: game.SameChance(0.5)}
	restricted := game.Game{Weights: withHub(40, 9, 3, 1), Network: proxies(40), MustDelegate: true, Abstain: 0.2}
	for name, c := range map[string]struct {
		known, sampled *game.Game
		task           model.Task
	}{
		"proxy":              {&proxy, disguised(proxy), model.Shapley},
		"complete":           {&complete, &complete, model.Shapley},
		"restricted":         {&restricted, &restricted, model.Power},
		"restricted shapley": {&restricted, &restricted, model.Shapley},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			known, g := testgame.Compiled(c.known), testgame.Compiled(c.sampled)
			request := model.Request{Task: c.task, Threads: 1, Progress: func(float64) {}}
			engine := exact.Engines[slices.IndexFunc(exact.Engines, func(e model.Engine) bool { _, able := e.Offer(known, request); return able })]
			truth, seeds := testgame.Must(engine.Run(t.Context(), known, request)).Values, *runs/3
			watched := []int{0, len(truth) - 1}
			var errors [2][]float64
			var covered [2]float64
			for seed := range seeds {
				got := estimate(t, g, Request{Tasks: []model.Task{c.task}, Integrate: true, Samples: 64, Seed: uint64(seed), Confidence: 0.95})[0].Values
				for k, voter := range watched {
					errors[k] = append(errors[k], got[voter].Value.Div(truth[voter].Value).Float64()-1)
					if holds(got[voter], truth[voter].Value.Float64()) {
						covered[k] += 1 / float64(seeds)
					}
				}
			}
			for k, voter := range watched {
				bias, spread := stat.MeanStdDev(errors[k], nil)
				t.Logf("voter %d: coverage %.3f, bias %+.5f, spread %.5f", voter, covered[k], bias, spread)
				// Both bounds are three and a half standard errors of this test's own sampling.
				if noise := 3.5 / math.Sqrt(float64(seeds)); covered[k] < 0.95-noise*math.Sqrt(0.95*0.05) || math.Abs(bias) > noise*spread {
					t.Errorf("voter %d is biased, or their intervals fall short", voter)
				}
			}
		})
	}
}
