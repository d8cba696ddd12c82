package classic

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// fund has weights that fall off with rank like the votes in the International Monetary Fund.
func fund(voters int, total float64) *game.Game {
	share := func(rank int) float64 {
		return math.Pow(float64(rank+1), -0.8) * math.Exp(-2.4*float64(rank)/float64(voters))
	}
	sum := 0.0
	for rank := range voters {
		sum += share(rank)
	}
	g := &game.Game{}
	for rank := range voters {
		g.Weights = append(g.Weights, game.Whole(uint64(total*share(rank)/sum))...)
	}
	return g
}

func tenColleges() *game.Game {
	return &game.Game{Weights: slices.Repeat(electoralCollege().Weights, 10)}
}

func councilOfMinisters(members int) *game.Game {
	g := fund(members, 450e6)
	g.Rule = testgame.Must(game.ParseRule(fmt.Sprint("yes(voters) >= 55% of total and yes >= 65% of total or yes(voters) >= ", members-3)))
	return g
}

func randomForest(voters int) *game.Game {
	random := testgame.Seeded(1)
	g := drawn(random, "0.3", voters, 20)
	var arcs []network.Arc
	for voter := 1; voter < voters; voter++ {
		if random.IntN(2) == 0 {
			arcs = append(arcs, network.Arc{From: voter, To: random.IntN(voter)})
		}
	}
	g.Network, g.Delegate = testgame.Must(network.New(voters, arcs)), game.SameChance(1)
	return g
}

func abstaining(g *game.Game) *game.Game {
	g.Abstain = 0.2
	return g
}

// BenchmarkEngines times Cost and Run together, and reports the estimate beside them.
func BenchmarkEngines(b *testing.B) {
	random := testgame.Seeded(1)
	for _, c := range []struct {
		name   string
		engine model.Engine
		task   model.Task
		game   *game.Game
	}{
		{"banzhaf/college", convolution, model.Power, electoralCollege()},
		{"banzhaf/college-x10", convolution, model.Power, tenColleges()},
		{"banzhaf/fund-50k", convolution, model.Power, fund(190, 5e4)},
		{"banzhaf/fund-5M", convolution, model.Power, fund(190, 5e6)},
		{"banzhaf/fund-50M", convolution, model.Power, fund(190, 5e7)},
		{"banzhaf/fund-5M-voters-x10", convolution, model.Power, fund(1900, 5e6)},
		{"banzhaf/equal-100k", convolution, model.Power, weighted("2/3", 1e5, 1)},
		{"banzhaf/equal-1M", convolution, model.Power, weighted("2/3", 1e6, 1)},
		{"banzhaf/far-quota-20k", convolution, model.Power, drawn(random, "2/3", 20000, 20)},
		{"banzhaf/abstain-fund-500k", convolution, model.Power, abstaining(fund(190, 5e5))},
		{"banzhaf/abstain-equal-1M", convolution, model.Power, abstaining(weighted("0.5", 1e6, 1))},
		{"banzhaf/abstain-grid", convolution, model.Power, abstaining(drawn(random, "1", 100, 20))},
		{"banzhaf/forest-10k", convolution, model.Power, randomForest(10000)},
		{"banzhaf/council", halves, model.Power, councilOfMinisters(27)},
		{"banzhaf/huge-40", halves, model.Power, drawn(random, "0.5", 40, 1e18)},
		{"shapley/huge-40", halves, model.Shapley, drawn(random, "0.5", 40, 1e18)},
		{"shapley/college", convolution, model.Shapley, electoralCollege()},
		{"shapley/college-x10", convolution, model.Shapley, tenColleges()},
		{"shapley/fund-50k", convolution, model.Shapley, fund(190, 5e4)},
		{"shapley/fund-5M", convolution, model.Shapley, fund(190, 5e6)},
		{"shapley/two-weights-100k", convolution, model.Shapley, weighted("2/3", 5e4, 1, 5e4, 3)},
		{"delegative/forest-200", trees, model.Delegative, randomForest(200)},
		{"delegative/forest-2k", trees, model.Delegative, randomForest(2000)},
		{"deegan-packel/college", ranked, model.DeeganPackel, electoralCollege()},
		{"deegan-packel/college-x10", ranked, model.DeeganPackel, tenColleges()},
		{"johnston/college", ranked, model.Johnston, electoralCollege()},
		{"johnston/college-x10", ranked, model.Johnston, tenColleges()},
		{"johnston/fund-50k", ranked, model.Johnston, fund(190, 5e4)},
		{"johnston/council-24", coalitions, model.Johnston, councilOfMinisters(24)},
		{"johnston/huge-24", coalitions, model.Johnston, drawn(random, "0.5", 24, 1e18)},
		{"public-good/college", ranked, model.PublicGood, electoralCollege()},
		{"public-good/fund-5M", ranked, model.PublicGood, fund(190, 5e6)},
	} {
		b.Run(c.name, func(b *testing.B) {
			g := testgame.Compiled(c.game)
			for b.Loop() {
				run(b, c.engine, g, c.task)
			}
			cost, _ := c.engine.Offer(g, requestFor(c.task))
			b.ReportMetric(cost.Seconds*1e9, "estimated-ns")
			b.ReportMetric(cost.Bytes, "estimated-B")
		})
	}
}
