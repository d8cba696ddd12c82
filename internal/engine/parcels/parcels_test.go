package parcels

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/classic"
	"github.com/liquidpower/liquidpower/internal/engine/exact"
)

var (
	others = slices.Concat(classic.Engines, exact.Engines)
	engine = Engine(others)
	tasks  = []model.Task{model.Power, model.Shapley}
)

func requestFor(task model.Task) model.Request {
	return model.Request{Task: task, Threads: 1, Progress: func(float64) {}}
}

func valuesOf(estimates ...model.Estimate) (values []float64) {
	for _, estimate := range estimates {
		values = append(values, estimate.Value.Float64())
	}
	return values
}

// expectClose demands nine digits at any size, and so an exact 0 where 0 is wanted.
func expectClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b }) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// eachReduction visits the answer of every reduction that serves the game, and not only the cheapest.
func eachReduction(t *testing.T, g *model.Game, task model.Task, visit func(name string, answer *model.Answer)) {
	for _, r := range (solver{g.For(task), requestFor(task), others}).reductions() {
		if cost, ok := r.cost(); ok {
			visit(fmt.Sprintf("%T", r), testgame.Must(r.run(t.Context(), cost)))
		}
	}
}

func TestEachReductionFollowsTheDefinition(t *testing.T) {
	served, games := map[string]int{}, 0
	for seed := range 600 {
		random := testgame.Seeded(seed)
		source := testgame.Observed(random, 4+seed%3, game.Snapshot, game.Cosmos)
		if seed%2 == 0 {
			testgame.Unlike(random, source)
		}
		g, err := model.Compile(source)
		if err != nil || g.Parcels == nil {
			continue
		}
		games++
		truth := testgame.Enumerate(g)
		for task, want := range map[model.Task][]float64{model.Power: truth.Power, model.Shapley: truth.Shapley} {
			if _, ok := engine.Offer(g.For(task), requestFor(task)); !ok {
				t.Fatalf("seed %d: the engine declines task %d", seed, task)
			}
			eachReduction(t, g, task, func(name string, answer *model.Answer) {
				served[name]++
				what := fmt.Sprintf("seed %d, %s, task %d", seed, name, task)
				expectClose(t, what, valuesOf(answer.Values...), want)
				if task == model.Power {
					expectClose(t, what+", accept", valuesOf(answer.Accept), []float64{truth.Accept})
				}
			})
		}
	}
	if games < 130 || served["*parcels.blocks"] < 30 {
		t.Errorf("of %d games, too few were served: %v", games, served)
	}
}

// staked draws a staking chain, whose holders each stake with one to three of the validators.
func staked(validators, holders int, heaviest uint64) *model.Game {
	random := testgame.Seeded(holders)
	source := &game.Game{System: game.Cosmos}
	for voter := range validators + holders {
		first, parcels := voter, 1
		if voter >= validators {
			first, parcels = random.IntN(validators), 1+random.IntN(3)
		}
		var weight game.Weight
		for parcel := range parcels {
			amount := game.Whole(1 + random.Uint64N(heaviest))[0]
			weight = weight.Add(amount)
			source.Delegations = append(source.Delegations, game.Delegation{From: voter, To: (first + parcel) % validators, Share: amount})
		}
		source.Weights = append(source.Weights, weight)
	}
	return testgame.Compiled(source)
}

func TestTheReductionsAgreeOnALargerGame(t *testing.T) {
	for _, task := range tasks {
		var answers [][]float64
		eachReduction(t, staked(12, 40, 9), task, func(_ string, answer *model.Answer) {
			answers = append(answers, valuesOf(answer.Values...))
		})
		if len(answers) != 2 {
			t.Fatalf("%d reductions serve task %d", len(answers), task)
		}
		expectClose(t, fmt.Sprint("task ", task), answers[0], answers[1])
	}
}

func TestTokenAmountsAmongAFewDozenDelegatesAreWithinReach(t *testing.T) {
	if cost, ok := engine.Offer(staked(30, 500, 1e18), requestFor(model.Power)); !ok || cost.Seconds > 10 {
		t.Errorf("got the cost %v, %v", cost, ok)
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	g, many := staked(14, 60, 1e18), requestFor(model.Power)
	many.Threads = 3
	if !reflect.DeepEqual(testgame.Must(engine.Run(t.Context(), g, many)), testgame.Must(engine.Run(t.Context(), g, requestFor(model.Power)))) {
		t.Error("the answers differ")
	}
}

func TestProgressCanCancelARun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	request := requestFor(model.Power)
	request.Progress = func(float64) { cancel() }
	if _, err := engine.Run(ctx, staked(14, 60, 1e18), request); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}

func BenchmarkParcels(b *testing.B) {
	g, request := staked(30, 500, 1e18), requestFor(model.Power)
	for b.Loop() {
		testgame.Must(engine.Run(b.Context(), g, request))
	}
	cost, _ := engine.Offer(g, request)
	b.ReportMetric(cost.Seconds*1e9, "estimated-ns/op")
}
