package classic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

var (
	allTasks   = []model.Task{model.Power, model.Shapley, model.Delegative, model.DeeganPackel, model.Johnston, model.PublicGood}
	shareTasks = allTasks[3:]
)

func requestFor(task model.Task) model.Request {
	return model.Request{Task: task, Sides: true, Threads: 1, Progress: func(float64) {}}
}

func serves(engine model.Engine, g *model.Game, task model.Task) bool {
	cost, ok := engine.Offer(g, requestFor(task))
	return ok && cost.Seconds < 10
}

func run(tb testing.TB, engine model.Engine, g *model.Game, task model.Task) *model.Answer {
	tb.Helper()
	if _, ok := engine.Offer(g, requestFor(task)); !ok {
		tb.Fatalf("%s does not serve task %d", engine.Name, task)
	}
	answer, err := engine.Run(tb.Context(), g, requestFor(task))
	if err != nil {
		tb.Fatalf("%s, task %d: %v", engine.Name, task, err)
	}
	return answer
}

// weighted builds a game from a quota, and pairs of a count and a weight.
func weighted(quota string, countsAndWeights ...int) *game.Game {
	g := &game.Game{Rule: testgame.Must(game.Quota(quota))}
	for pair := range slices.Chunk(countsAndWeights, 2) {
		g.Weights = append(g.Weights, slices.Repeat(game.Whole(uint64(pair[1])), pair[0])...)
	}
	return g
}

func drawn(random *rand.Rand, quota string, voters, heaviest int) *game.Game {
	var pairs []int
	for range voters {
		pairs = append(pairs, 1, 1+random.IntN(heaviest))
	}
	return weighted(quota, pairs...)
}

func estimates(values ...float64) []model.Estimate {
	converted := make([]model.Estimate, len(values))
	for i, value := range values {
		converted[i] = model.Exactly(wide.Of(value))
	}
	return converted
}

// checkClose holds each value to a relative tolerance, so a 0 must be exactly 0.
func checkClose(t *testing.T, what string, got, want []model.Estimate, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: got %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		if g, w := got[i].Value, want[i].Value; g != w && !(math.Abs(g.Div(w).Float64()-1) <= tolerance) {
			t.Fatalf("%s, entry %d: got %v (%v), want %v (%v)", what, i, g.Float64(), g, w.Float64(), w)
		}
	}
}

func checkAnswer(t *testing.T, what string, got, want *model.Answer, tolerance float64) {
	t.Helper()
	checkClose(t, what, got.Values, want.Values, tolerance)
	checkClose(t, what+", positive", got.Positive, want.Positive, tolerance)
	checkClose(t, what+", negative", got.Negative, want.Negative, tolerance)
	checkClose(t, what+", outcome", []model.Estimate{got.Accept, got.Reject}, []model.Estimate{want.Accept, want.Reject}, tolerance)
}

func definition(g *model.Game, task model.Task) *model.Answer {
	if slices.Contains(blocTasks, task) {
		return &model.Answer{Values: estimates(testgame.OfBlocs(g, task)...)}
	}
	if task > model.Shapley {
		return &model.Answer{Values: estimates(testgame.Coalitional(g, task)...)}
	}
	truth := testgame.Enumerate(g)
	if task == model.Shapley {
		return &model.Answer{Values: estimates(truth.Shapley...)}
	}
	return &model.Answer{
		Values: estimates(truth.Power...), Positive: estimates(truth.Positive...), Negative: estimates(truth.Negative...),
		Accept: estimates(truth.Accept)[0], Reject: estimates(truth.Reject)[0],
	}
}

// smallGame draws a game that the task may be asked of.
func smallGame(random *rand.Rand, task model.Task) *game.Game {
	voters := 1 + random.IntN(8)
	g := testgame.Random(random, voters)
	g.Network, g.OwnChance = testgame.Network(random, voters, 1), nil
	g.Delegate = game.SameChance(testgame.Pick(random, 0.0, 1))
	if slices.Contains(shareTasks, task) {
		g.Network, g.Abstain = nil, 0
	}
	if g.Abstain > 0 && voters > 6 {
		g.Abstain = 0
	}
	if random.IntN(10) == 0 {
		g.Rule, g.Accept = game.Rule{}, func(votes []game.Vote) bool {
			return votes[0] == game.Yes && votes[voters/2] != game.No || !slices.Contains(votes, game.No)
		}
	}
	return g
}

func TestEnginesMatchTheDefinition(t *testing.T) {
	served := map[string]int{}
	for seed := range 3000 {
		task := allTasks[max(seed%8-2, 0)]
		g, err := model.Compile(smallGame(testgame.Seeded(seed), task))
		if err != nil {
			continue // the rule can never pass
		}
		want := definition(g, task)
		for _, engine := range Engines {
			if cost, ok := engine.Offer(g, requestFor(task)); ok && cost.Seconds < 0.005 {
				served[engine.Name]++
				checkAnswer(t, fmt.Sprintf("seed %d, %s, task %d", seed, engine.Name, task), run(t, engine, g, task), want, 1e-12)
			}
		}
	}
	for _, engine := range Engines {
		if served[engine.Name] < 100 && slices.ContainsFunc(allTasks, func(task model.Task) bool { return engine.Scope.Covers(task, plainGame) }) {
			t.Errorf("%s served only %d games", engine.Name, served[engine.Name])
		}
	}
}

func TestRestrictedProxyVotingIsServedOnlyWithoutDelegators(t *testing.T) {
	source := weighted("1", 2, 1, 1, 2)
	source.Blocs = []string{"left", "", "left"}
	source.MustDelegate, source.Network = true, testgame.Must(network.Proxy(3, []int{0, 1, 2}))
	g := testgame.Compiled(source)
	for _, engine := range Engines {
		for task := range engine.Scope {
			checkAnswer(t, fmt.Sprintf("%s, task %d", engine.Name, task), run(t, engine, g, task), definition(g, task), 1e-12)
		}
	}
	source.Network = testgame.Must(network.Proxy(3, []int{0}))
	for _, engine := range Engines {
		if serves(engine, testgame.Compiled(source), model.Power) {
			t.Errorf("%s serves a game in which some must delegate", engine.Name)
		}
	}
}

func TestEnginesAgreeOnLargerGames(t *testing.T) {
	for seed := range 24 {
		random, task := testgame.Seeded(seed), allTasks[seed%len(allTasks)]
		source, reference := drawn(random, testgame.Pick(random, "0.5", "0.2", "0.8"), 18, 3000), coalitions
		switch task {
		case model.Power, model.Shapley:
			source, reference = drawn(random, testgame.Pick(random, "0.5", "0.1", "0.8"), 29, 20000), halves
		case model.Delegative:
			source.Network = testgame.Network(random, len(source.Weights), 1)
		}
		g := testgame.Compiled(source)
		tabulating := map[model.Task]model.Engine{model.Power: convolution, model.Shapley: convolution, model.Delegative: trees}[task]
		if tabulating.Run == nil {
			tabulating = ranked
		}
		checkAnswer(t, fmt.Sprint("seed ", seed), run(t, tabulating, g, task), run(t, reference, g, task), 1e-11)
	}
}

// eachEngine visits every engine with each task that it serves in some middling games.
func eachEngine(visit func(engine model.Engine, g *model.Game, request model.Request)) {
	for _, source := range []*game.Game{drawn(testgame.Seeded(1), "0.6", 17, 500), weighted("1", 5, 1)} {
		g := testgame.Compiled(inBlocs(testgame.Seeded(1), source, 5))
		for _, engine := range Engines {
			for _, task := range slices.Concat(allTasks, furtherTasks) {
				if serves(engine, g, task) {
					visit(engine, g, requestFor(task))
				}
			}
		}
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	eachEngine(func(engine model.Engine, g *model.Game, request model.Request) {
		request.Threads = 3
		if got := testgame.Must(engine.Run(t.Context(), g, request)); !reflect.DeepEqual(got, run(t, engine, g, request.Task)) {
			t.Errorf("%s, task %d: the answer depends on the threads", engine.Name, request.Task)
		}
	})
}

func TestCancelledRunsReturnTheCause(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	eachEngine(func(engine model.Engine, g *model.Game, request model.Request) {
		if _, err := engine.Run(ctx, g, request); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, task %d: got error %v", engine.Name, request.Task, err)
		}
	})
}

func TestProgressCanCancelALongRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	request, last := requestFor(model.Shapley), 0.0
	request.Progress = func(done float64) {
		last = done
		cancel()
	}
	_, err := convolution.Run(ctx, testgame.Compiled(drawn(testgame.Seeded(1), "0.5", 300, 5000)), request)
	if !errors.Is(err, context.Canceled) || last <= 0 || last > 0.01 {
		t.Errorf("got error %v at progress %v", err, last)
	}
}
