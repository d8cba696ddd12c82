package exact

import (
	"math"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestRefusalsMatchTheDefinition(t *testing.T) {
	served := 0
	for seed := range 90 {
		random := testgame.Seeded(seed)
		source := &game.Game{Rule: ruleOf(testgame.Pick(random, "yes > no", "yes >= 1/3 of total", "yes >= 2/3 of cast", "yes >= 3"))}
		for range 3 + seed%6 {
			source.Weights = append(source.Weights, game.Whole(random.Uint64N(12))...)
		}
		source.Weights[0] = game.Whole(5)[0]
		testgame.KeepApart(random, source, 1+seed%9)
		if source.Apart != nil {
			served++
			expectDefinition(t, seed, refusalsEngine, testgame.Compiled(source))
			expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
		}
	}
	if served < 70 {
		t.Errorf("only %d games had pairs", served)
	}
}

// Only the last bit of a weight decides here, so sums in floating point would not do.
func TestRefusalsHoldForHugeWeightsAndSeveralColumns(t *testing.T) {
	for seed := range 30 {
		random := testgame.Seeded(seed)
		source := &game.Game{Rule: ruleOf(testgame.Pick(random, "yes > no", "yes > no and yes(voters) >= 3"))}
		for range 6 {
			source.Weights = append(source.Weights, testgame.Must(game.ParseWeight("1e25")).Add(game.Whole(random.Uint64N(4))[0]))
		}
		testgame.KeepApart(random, source, 4)
		expectDefinition(t, seed, subsetsEngine, testgame.Compiled(source))
	}
}

func TestRefusalsKeepTheirDigitsAmongManyVoters(t *testing.T) {
	// One of the pair and all 598 others must agree.
	g := testgame.Compiled(&game.Game{Weights: repeated(600, 1), Rule: ruleOf("yes >= 599"), Apart: [][2]int{{0, 1}}})
	expectClose(t, "power", solve(t, refusalsEngine, g, powerAlone).Values[1:3], exactly(math.Ldexp(1, -599), math.Ldexp(3, -599)))
}

func BenchmarkRefusals(b *testing.B) {
	chain := func(voters, paired int) *game.Game {
		g := &game.Game{Weights: upTo(100, voters), Rule: ruleOf("yes >= 2/5 of total")}
		for voter := range paired - 1 {
			g.Apart = append(g.Apart, [2]int{voter, voter + 1})
		}
		return g
	}
	for _, request := range []model.Request{powerAlone, shapley} {
		benchmark(b, "24 paired", refusalsEngine, chain(25, 24), request)
		benchmark(b, "8 paired among 200", refusalsEngine, chain(200, 8), request)
	}
}
