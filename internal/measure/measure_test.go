package measure

import (
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func equalVoters(count int) []game.Weight { return game.Whole(slices.Repeat([]uint64{1}, count)...) }

func TestAutoPicksByCost(t *testing.T) {
	random := testgame.Seeded(1)
	tokens := make([]uint64, 5000)
	for i := range tokens {
		tokens[i] = random.Uint64() >> random.IntN(20)
	}
	var complete []network.Arc
	for pair := range 40 * 40 {
		complete = append(complete, network.Arc{From: pair / 40, To: pair % 40})
	}
	council := testgame.Must(game.ParseRule("yes > 1/2 of cast and yes(voters) > 1/2 of cast"))
	for _, c := range []struct {
		g    game.Game
		want Choice
	}{
		{game.Game{Weights: equalVoters(12), Network: testgame.Network(random, 12, 3)}, Choice{Method: Exact, Engine: "subsets"}},
		{game.Game{Weights: equalVoters(500)}, Choice{Method: Exact, Engine: "convolution"}},
		{game.Game{Weights: equalVoters(40), Network: testgame.Must(network.New(40, complete))}, Choice{Method: Exact, Engine: "complete"}},
		{game.Game{Weights: game.Whole(tokens...)}, Choice{Method: Numeric, Engine: "fourier"}},
		{game.Game{Weights: equalVoters(5000), Network: testgame.Network(random, 5000, 9)}, Choice{Method: Sample, Engine: "integrate"}},
		{game.Game{Weights: equalVoters(30), Network: testgame.Network(random, 30, 9)}, Choice{Method: Sample, Engine: "count"}},
		{game.Game{Weights: game.Whole(tokens...), Network: testgame.Network(random, 5000, 9), Rule: council}, Choice{Method: Sample, Engine: "count"}},
	} {
		if got, err := Explain(&c.g, Options{}); err != nil || got != c.want {
			t.Errorf("%d voters: got %v, %v; want %v", len(c.g.Weights), got, err, c.want)
		}
	}
}

func TestConcentration(t *testing.T) {
	g := &game.Game{Weights: game.Whole(4, 4, 4, 2, 2, 1), Rule: testgame.Must(game.Quota("12"))}
	got := testgame.Must(Run(t.Context(), g, Options{})).Concentration
	// The swings are 10, 10, 10, 6, 6 and 0; a Gini coefficient is the sum of all pairs' gaps over count * total.
	for name, pair := range map[string][2]float64{
		"weight Gini": {got.WeightGini, 23.0 / (6 * 17)}, "power Gini": {got.PowerGini, 66.0 / (6 * 42)},
		"top weight": {got.WeightTop1, 4.0 / 17}, "top power": {got.PowerTop1, 10.0 / 42}, "top ten": {got.PowerTop10, 1},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-14 {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
	if !got.DummiesKnown || got.Dummies != 1 {
		t.Errorf("got %+v; want one dummy", got)
	}
	if sampled := testgame.Must(Run(t.Context(), g, Options{Method: Sample, Samples: 1000})); sampled.Concentration.DummiesKnown {
		t.Error("samples cannot show that a voter is a dummy")
	}
}

func TestEpsilonHoldsForAllVotersAtOnce(t *testing.T) {
	const epsilon, runs = 0.03, 60
	g := testgame.Random(testgame.Seeded(3), 7)
	truth, failures := testgame.Enumerate(testgame.Compiled(g)), 0
	for seed := range uint64(runs) {
		result := testgame.Must(Run(t.Context(), g, Options{Method: Sample, Epsilon: epsilon, Seed: seed}))
		if want := int64(math.Ceil(math.Log(2*8/0.05) / (2 * epsilon * epsilon))); result.Samples != want || result.Epsilon != epsilon {
			t.Fatalf("got %d samples for %v, want %d", result.Samples, result.Epsilon, want)
		}
		worst := math.Abs(result.Accept.Value.Float64() - truth.Accept)
		for i, voter := range result.Voters {
			worst = max(worst, math.Abs(voter.Power.Value.Float64()-truth.Power[i]))
		}
		if worst > epsilon {
			failures++
		}
	}
	if failures > runs/20 {
		t.Errorf("%d of %d runs missed by more than epsilon", failures, runs)
	}
}

func TestTinyChanceOfAcceptanceComesAsALogarithm(t *testing.T) {
	for _, voters := range []int{10, 1050, 3000} {
		g := &game.Game{Weights: equalVoters(voters), Rule: testgame.Must(game.Quota("1"))}
		got := testgame.Must(Run(t.Context(), g, Options{}))
		accept, logarithm := 0.0, -float64(voters)*math.Log10(2)
		if voters == 10 {
			accept = 1.0 / 1024
		}
		if got.Accept.Flushed() != (model.Narrow{Value: accept, Low: accept, High: accept}) || got.Accept.IsTiny() != (voters > 10) || math.Abs(got.Accept.Log10().Value-logarithm) > 1e-9 {
			t.Errorf("%d voters: got %v and 10^%v; want %v and 10^%v", voters, got.Accept, got.Accept.Log10().Value, accept, logarithm)
		}
	}
}
