package measure

import (
	"math"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestEnginesFailTheElectionInWhichNobodyVotes(t *testing.T) {
	request, ran := model.Request{Sides: true, Threads: 1, Progress: func(float64) {}}, map[string]int{}
	for seed := range 24 {
		random := testgame.Seeded(seed)
		source := &game.Game{Weights: game.Whole(1, 2, 2, 3, 4, 1+random.Uint64N(9)), Abstain: testgame.Pick(random, 0.1, 0.4)}
		source.Rule = testgame.Must(game.ParseRule(testgame.Pick(random, "yes >= 1/2 of cast", "yes >= 2/3 of cast", "no <= 1/5 of cast", "no <= 0")))
		if seed%2 == 1 {
			source.Network, source.Delegate = testgame.Must(network.Proxy(6, []int{0, 1, 2, 3})), func(int) float64 { return 0.5 }
		}
		g := testgame.Compiled(source)
		truth := testgame.Enumerate(g)
		for _, engine := range append(offers(g, request, Exact), offers(g, request, Numeric)...) {
			got, err := engine.Run(t.Context(), g, request)
			if err != nil {
				continue
			}
			ran[engine.Name]++
			expect := func(what string, got model.Estimate, want float64) {
				if math.Abs(got.Value.Float64()-want) > 1e-9 {
					t.Errorf("seed %d, %s, %s: got %v, want %v", seed, engine.Name, what, got.Value.Float64(), want)
				}
			}
			expect("accept", got.Accept, truth.Accept)
			expect("reject", got.Reject, truth.Reject)
			for voter := range g.Size {
				expect("power", got.Values[voter], truth.Power[voter])
				expect("positive", got.Positive[voter], truth.Positive[voter])
				expect("negative", got.Negative[voter], truth.Negative[voter])
			}
		}
	}
	if ran["convolution"] == 0 || ran["proxy"] == 0 || ran["fourier"] == 0 {
		t.Errorf("the engines ran %v times", ran)
	}
}

func TestAtLeastAShareIsNotSampledUnderAbstention(t *testing.T) {
	tokens, random := make([]uint64, 2000), testgame.Seeded(1)
	for i := range tokens {
		tokens[i] = 1 + random.Uint64()>>8
	}
	for _, c := range []struct {
		weights []game.Weight
		rule    string
		want    Choice
	}{
		{equalVoters(30_000), "yes >= 2/3 of cast", Choice{Method: Exact, Engine: "convolution"}},
		{game.Whole(tokens...), "yes >= 2/3 of cast", Choice{Method: Numeric, Engine: "fourier"}},
		{game.Whole(tokens...), "yes >= 100% of cast", Choice{Method: Exact, Engine: "unanimity"}},
	} {
		g := &game.Game{Weights: c.weights, Rule: testgame.Must(game.ParseRule(c.rule)), Abstain: 0.2}
		if got, err := Explain(g, Options{}); err != nil || got != c.want {
			t.Errorf("%s: got %v, %v; want %v", c.rule, got, err, c.want)
		}
	}
}
