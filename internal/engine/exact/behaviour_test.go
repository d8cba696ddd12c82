package exact

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func unlike(random *rand.Rand, source *game.Game) *model.Game {
	testgame.Unlike(random, source)
	return testgame.Compiled(source)
}

// shapedUnlike draws a game of unlike voters in the shape that one of the special engines needs.
func shapedUnlike(random *rand.Rand, voters int) *model.Game {
	switch random.IntN(3) {
	case 0:
		source := randomCompleteGame(random, voters)
		source.Lean = new(testgame.Pick(random, 0, 1e-6, 0.2, 0.7, 0.999, 1))
		return testgame.Compiled(source)
	case 1:
		return unlike(random, randomProxyGame(random, voters, 1+random.IntN(voters-1)))
	}
	source := testgame.Random(random, voters)
	source.Weights, source.Rule = upTo(5, voters), ruleOf("no <= 0")
	return unlike(random, source)
}

// expectEachEngine holds every engine that takes a request to the wanted answer, and counts them.
func expectEachEngine(t *testing.T, what string, g *model.Game, request model.Request, want *model.Answer, served map[string]int) {
	t.Helper()
	g = g.For(request.Task)
	for _, engine := range Engines {
		if _, ok := engine.Offer(g, request); ok {
			served[engine.Name]++
			expectSame(t, fmt.Sprintf("%s, %s, task %d", what, engine.Name, request.Task), solve(t, engine, g, request), want)
		}
	}
}

// expectAllServed passes over an engine for fair coins alone, which claims none of these games.
func expectAllServed(t *testing.T, served map[string]int, least int) {
	t.Helper()
	for _, engine := range Engines {
		if engine.Scope.Covers(model.Power, model.Lean) && served[engine.Name] < least {
			t.Errorf("%s served only %d requests", engine.Name, served[engine.Name])
		}
	}
}

func TestUnlikeVotersFollowTheDefinition(t *testing.T) {
	served := map[string]int{}
	for seed := range 600 {
		random := testgame.Seeded(seed)
		g := shapedUnlike(random, 2+seed%4)
		if seed%3 == 0 {
			g = unlike(random, testgame.Random(random, 1+seed/3%6))
		}
		truth, what := testgame.Enumerate(g), fmt.Sprint("seed ", seed)
		want := &model.Answer{Values: exactly(truth.Power...), Accept: exactly(truth.Accept)[0], Reject: exactly(truth.Reject)[0]}
		expectEachEngine(t, what, g, powerAlone, want, served)
		want.Positive, want.Negative = exactly(truth.Positive...), exactly(truth.Negative...)
		expectEachEngine(t, what, g, withSides, want, served)
		expectEachEngine(t, what, g, shapley, &model.Answer{Values: exactly(truth.Shapley...)}, served)
	}
	expectAllServed(t, served, 150)
}

func TestEnginesAgreeOnLargerGamesOfUnlikeVoters(t *testing.T) {
	served := map[string]int{}
	for seed := range 30 {
		g := shapedUnlike(testgame.Seeded(seed), 9)
		for _, request := range []model.Request{withSides, shapley} {
			expectEachEngine(t, fmt.Sprint("seed ", seed), g, request, solve(t, subsetsEngine, g.For(request.Task), request), served)
		}
	}
	expectAllServed(t, served, 8)
}

func TestSubsetsKeepsTheDigitsOfTinyPowersUnderALean(t *testing.T) {
	for seed := range 60 {
		random := testgame.Seeded(seed)
		source := testgame.Random(random, 5)
		source.Network = testgame.Strengthened(random, source.Network)
		source.OwnLean = map[int]float64{}
		for voter := range source.Weights {
			source.OwnLean[voter] = testgame.Pick(random, 1e-15, 1e-7, 0.4, 1-1e-9)
		}
		g := testgame.Compiled(source)
		expectDefinition(t, seed, subsetsEngine, g)
	}
}

func TestCompleteDeclinesVotersWhoLeanApart(t *testing.T) {
	source := &game.Game{Weights: upTo(3, 30), Network: testgame.Must(network.Complete(30)), OwnLean: map[int]float64{7: 0.9}}
	if _, ok := completeEngine.Offer(testgame.Compiled(source), powerAlone); ok {
		t.Error("the engine takes the game")
	}
}
