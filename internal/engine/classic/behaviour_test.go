package classic

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/exact"
)

func TestConvolutionMatchesTheDefinitionForUnlikeVoters(t *testing.T) {
	served := 0
	for seed := range 1500 {
		random, task := testgame.Seeded(seed), allTasks[seed%2]
		source := smallGame(random, task)
		if len(source.Weights) > 6 {
			continue
		}
		testgame.Unlike(random, source)
		g, err := model.Compile(source)
		if err != nil {
			continue // the rule can never pass
		}
		if cost, ok := convolution.Offer(g.For(task), requestFor(task)); ok && cost.Seconds < 0.002 {
			served++
			checkAnswer(t, fmt.Sprint("seed ", seed), run(t, convolution, g.For(task), task), definition(g, task), 1e-12)
		}
	}
	if served < 500 {
		t.Errorf("only %d games were served", served)
	}
}

func TestConvolutionAgreesWithSubsetsOnUnlikeVoters(t *testing.T) {
	subsets := exact.Engines[slices.IndexFunc(exact.Engines, func(e model.Engine) bool { return e.Name == "subsets" })]
	for seed := range 24 {
		random, task := testgame.Seeded(seed), allTasks[seed%2]
		source := drawn(random, testgame.Pick(random, "0.5", "0.2", "0.8"), 10, 1000)
		testgame.Unlike(random, source)
		g := testgame.Compiled(source).For(task)
		checkAnswer(t, fmt.Sprint("seed ", seed), run(t, convolution, g, task), run(t, subsets, g, task), 1e-9)
	}
}

// Unbounded arithmetic needs no tilt, trims nothing and never subtracts.
func TestQuickPathsMatchUnboundedArithmeticForUnlikeVoters(t *testing.T) {
	for seed := range 16 {
		random := testgame.Seeded(seed)
		quota := []string{"0.5", "0.9", "0.1", "0.6"}[seed%4]
		source := weighted(quota, 500, 1, 300, 2, 10, 3, 1, 1+random.IntN(90))
		source.OwnLean, source.OwnAbstain = map[int]float64{}, map[int]float64{}
		leans := [][]float64{{0.6}, {0.01, 0.5, 0.9}, {0, 0.3, 1}, {0.2, 0.7}}[seed/4]
		if seed/4 == 3 {
			source.Weights, source.Rule = source.Weights[400:600], testgame.Must(game.Quota([]string{"0.5", "0.75", "1/3", "150"}[seed%4]))
		}
		for voter := range source.Weights {
			source.OwnLean[voter] = testgame.Pick(random, leans...)
			if seed/4 == 3 {
				source.OwnAbstain[voter] = testgame.Pick(random, 0, 0.9, 1)
			}
		}
		source.Assume = map[int]game.Vote{3: game.Yes, 150: game.No}
		expectUnbounded(t, fmt.Sprint("seed ", seed), testgame.Compiled(source))
	}
}

func TestALeanAmongManyVoters(t *testing.T) {
	const others, lean = 200_000, 0.45
	source := weighted("0.5", others+1, 1)
	source.Lean = new(lean)
	// The others split evenly, with the chance of fair coins times (4 lean (1 - lean))^(others/2).
	fair := math.Sqrt(2/(math.Pi*others)) * (1 - 0.25/others)
	want := wide.Exp(others / 2 * math.Log1p(-(1-2*lean)*(1-2*lean))).Times(fair)
	request := requestFor(model.Power)
	request.Sides = false
	checkOne(t, "power", testgame.Must(convolution.Run(t.Context(), testgame.Compiled(source), request)).Values[0], want, 1e-9)
}

func TestARareHeavyVoteKeepsTheDigitsOfTheOutcome(t *testing.T) {
	source := weighted("3", 2, 1, 1, 1_000_000)
	source.OwnLean = map[int]float64{2: 1e-5}
	checkOne(t, "accept", run(t, convolution, testgame.Compiled(source), model.Power).Accept, wide.Of(1e-5), 1e-13)
}

func TestAssumedVotesLowerTheQuotaOfShapley(t *testing.T) {
	source := drawn(testgame.Seeded(1), "2500", 300, 30)
	source.Weights = append(source.Weights, game.Whole(400, 90)...)
	source.Assume = map[int]game.Vote{300: game.Yes, 301: game.No}
	want := run(t, convolution, testgame.Compiled(drawn(testgame.Seeded(1), "2100", 300, 30)), model.Shapley).Values
	checkClose(t, "shapley", run(t, convolution, testgame.Compiled(source), model.Shapley).Values[:300], want, 1e-11)
}
