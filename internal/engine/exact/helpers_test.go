package exact

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

var (
	powerAlone = model.Request{Task: model.Power, Threads: 2, Progress: func(float64) {}}
	withSides  = model.Request{Task: model.Power, Sides: true, Threads: 2, Progress: func(float64) {}}
	shapley    = model.Request{Task: model.Shapley, Threads: 2, Progress: func(float64) {}}
)

func solve(t testing.TB, engine model.Engine, g *model.Game, request model.Request) *model.Answer {
	t.Helper()
	if _, ok := engine.Offer(g, request); !ok {
		t.Fatalf("%s declines the game", engine.Name)
	}
	answer, err := engine.Run(context.Background(), g, request)
	if err != nil {
		t.Fatal(err)
	}
	if len(answer.Warnings) > 0 {
		t.Fatal(answer.Warnings)
	}
	return answer
}

func exactly(values ...float64) (estimates []model.Estimate) {
	for _, value := range values {
		estimates = append(estimates, model.Exactly(wide.Of(value)))
	}
	return estimates
}

// expectClose demands nine digits at any size, and so an exact 0 where 0 is wanted.
func expectClose(t *testing.T, what string, got, want []model.Estimate) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: got %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		g, w := got[i].Value, want[i].Value
		if g != w && !(math.Abs(g.Div(w).Float64()-1) < 1e-9) {
			t.Fatalf("%s[%d] = %v (%v), want %v (%v)", what, i, g.Float64(), g, w.Float64(), w)
		}
	}
}

func expectSame(t *testing.T, what string, got, want *model.Answer) {
	t.Helper()
	expectClose(t, what+": values", got.Values, want.Values)
	expectClose(t, what+": positive", got.Positive, want.Positive)
	expectClose(t, what+": negative", got.Negative, want.Negative)
	expectClose(t, what+": accept and reject", []model.Estimate{got.Accept, got.Reject}, []model.Estimate{want.Accept, want.Reject})
}

func expectDefinition(t *testing.T, seed int, engine model.Engine, g *model.Game) {
	t.Helper()
	truth, what := testgame.Enumerate(g), fmt.Sprint("seed ", seed)
	expectSame(t, what, solve(t, engine, g, withSides), &model.Answer{
		Values: exactly(truth.Power...), Positive: exactly(truth.Positive...), Negative: exactly(truth.Negative...),
		Accept: exactly(truth.Accept)[0], Reject: exactly(truth.Reject)[0],
	})
	expectClose(t, what+": shapley", solve(t, engine, g.For(model.Shapley), shapley).Values, exactly(truth.Shapley...))
}

// repeated takes pairs of a count and a weight.
func repeated(pairs ...uint64) (weights []game.Weight) {
	for pair := range slices.Chunk(pairs, 2) {
		weights = append(weights, slices.Repeat(game.Whole(pair[1]), int(pair[0]))...)
	}
	return weights
}

// upTo draws weights from 1 to largest.
func upTo(largest, voters int) []game.Weight {
	random, weights := testgame.Seeded(voters), make([]uint64, voters)
	for i := range weights {
		weights[i] = 1 + random.Uint64N(uint64(largest))
	}
	return game.Whole(weights...)
}

func firstVoters(count int) []int {
	voters := make([]int, count)
	for i := range voters {
		voters[i] = i
	}
	return voters
}

func ruleOf(text string) game.Rule { return testgame.Must(game.ParseRule(text)) }

// benchmark reports the engine's own estimate beside the time that one thread takes.
func benchmark(b *testing.B, name string, engine model.Engine, source *game.Game, request model.Request) {
	b.Run(name, func(b *testing.B) {
		g := testgame.Compiled(source)
		request.Threads = 1
		for b.Loop() {
			solve(b, engine, g, request)
		}
		cost, _ := engine.Offer(g, request)
		b.ReportMetric(cost.Seconds*1e9, "estimated-ns/op")
	})
}
