package liquidpower_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/liquidpower/liquidpower"
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/network"
)

// Three proxies and ten voters who delegate half of the time, as in Table 1 of the paper.
func ExampleMeasure() {
	proxies, err := network.Proxy(13, []int{0, 1, 2})
	if err != nil {
		log.Fatal(err)
	}
	g := &game.Game{
		Weights:  game.Whole(3, 2, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1),
		Network:  proxies,
		Delegate: game.SameChance(0.5),
	}
	result, err := liquidpower.Measure(context.Background(), g, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Method)
	for _, voter := range result.Voters[:5] {
		fmt.Printf("%s %.3f\n", voter.ID, voter.Power)
	}
	// Output:
	// exact
	// 1 0.552
	// 2 0.395
	// 3 0.303
	// 4 0.206
	// 5 0.098
}

// The Council of the European Economic Community in 1958, where Luxembourg's vote never counted.
func ExampleMeasure_indices() {
	rule, err := game.Quota("12")
	if err != nil {
		log.Fatal(err)
	}
	g := &game.Game{IDs: []string{"FR", "DE", "IT", "BE", "NL", "LU"}, Weights: game.Whole(4, 4, 4, 2, 2, 1), Rule: rule}
	options := liquidpower.Options{Indices: []liquidpower.Index{liquidpower.Shapley}}
	result, err := liquidpower.Measure(context.Background(), g, options)
	if err != nil {
		log.Fatal(err)
	}
	for i, voter := range result.Voters {
		fmt.Printf("%s %.3f %.3f\n", voter.ID, voter.Share, result.Indices[liquidpower.Shapley][i].Value)
	}
	// Output:
	// FR 0.238 0.233
	// DE 0.238 0.233
	// IT 0.238 0.233
	// BE 0.143 0.150
	// NL 0.143 0.150
	// LU 0.000 0.000
}

// A rule as a function: a proposal needs more yes than no votes, and the first voter has a veto.
func ExampleMeasure_ownRule() {
	g := &game.Game{
		Weights: game.Whole(1, 1, 1, 1, 1),
		Accept: func(votes []game.Vote) bool {
			lead := 0
			for _, vote := range votes {
				switch vote {
				case game.Yes:
					lead++
				case game.No:
					lead--
				}
			}
			return lead > 0 && votes[0] != game.No
		},
	}
	result, err := liquidpower.Measure(context.Background(), g, liquidpower.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", result.Voters[0].Power, result.Voters[1].Power)
	// Output: 0.6875 0.1875
}

// A hundred voters in ten layers are beyond the exact engines, so they are sampled to a stated error.
func ExampleMeasure_sampled() {
	layers, err := network.Layers(100, 10)
	if err != nil {
		log.Fatal(err)
	}
	g := &game.Game{Weights: game.Whole(slices.Repeat([]uint64{1}, 100)...), Network: layers}
	result, err := liquidpower.Measure(context.Background(), g, liquidpower.Options{Epsilon: 0.005, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Method, result.Samples)
	fmt.Printf("%.2f %.2f\n", result.Voters[0].Power, result.Voters[40].Power)
	// Output:
	// sample 166080
	// 0.02 0.08
}
