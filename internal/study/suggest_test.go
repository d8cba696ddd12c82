package study

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

// helpfulArcs tries every missing arc, by the definition.
func helpfulArcs(g *game.Game, voter int) map[network.Arc]float64 {
	var present []network.Arc
	for from, to := range g.Network.Arcs() {
		present = append(present, network.Arc{From: from, To: to})
	}
	gains, voters, had := map[network.Arc]float64{}, len(g.Weights), byDefinition(g)[voter]
	for pair := range voters * voters {
		arc, after := network.Arc{From: pair / voters, To: pair % voters}, *g
		after.Network = testgame.Must(network.New(voters, append(slices.Clone(present), arc)))
		if gain := byDefinition(&after)[voter] - had; gain > 1e-12 {
			gains[arc] = gain
		}
	}
	return gains
}

func TestSuggestAgreesWithTryingEveryArc(t *testing.T) {
	found := 0
	for seed := range 40 {
		g := testgame.Random(testgame.Seeded(seed), 3+seed%3)
		if _, err := model.Compile(g); err != nil {
			continue
		}
		want := helpfulArcs(g, seed%2)
		advice := testgame.Must(Suggest(t.Context(), g, seed%2, MaxSuggestions, measure.Options{}))
		found += len(want)
		if len(advice.Arcs) != len(want) || int64(advice.Measured) != advice.Possible {
			t.Errorf("seed %d: got %+v, want %v", seed, advice, want)
		}
		for i, s := range advice.Arcs {
			if math.Abs(s.Change.Nearest().Value-want[s.Arc]) > 1e-12 || i > 0 && s.Change.Nearest().Value > advice.Arcs[i-1].Change.Nearest().Value+1e-9 {
				t.Errorf("seed %d: place %d has %+v, want a gain of %v, in order", seed, i, s, want[s.Arc])
			}
		}
	}
	if found < 100 {
		t.Errorf("only %d helpful arcs were compared", found)
	}
}

func TestScreeningFindsTheBestArcs(t *testing.T) {
	for seed := range testgame.Seeds(3) {
		random := testgame.Seeded(seed)
		g := &game.Game{Weights: testgame.Weights(random, 10, false), Network: testgame.Network(random, 10, 3)}
		truth := testgame.Must(Suggest(t.Context(), g, 0, 3, measure.Options{}))
		screened := testgame.Must(Suggest(t.Context(), g, 0, 3, measure.Options{Method: measure.Sample, Samples: 8000, Confidence: 0.999}))
		if !screened.Screened || int64(screened.Measured) >= screened.Possible || len(screened.Arcs) != 3 {
			t.Fatalf("seed %d: got %+v", seed, screened)
		}
		for i, s := range screened.Arcs {
			exact := testgame.Must(WhatIf(t.Context(), g, adding(s.Arc), measure.Options{})).Voters[0].Change.Nearest().Value
			if exact < s.Change.Nearest().Low || exact > s.Change.Nearest().High || exact < 0.85*truth.Arcs[i].Change.Nearest().Value {
				t.Errorf("seed %d: place %d has %+v, truly %v, where %+v belongs", seed, i, s, exact, truth.Arcs[i])
			}
		}
	}
}

func TestFlowPrefersHeavySourcesAndFeeders(t *testing.T) {
	// 1 feeds the target 0. The heavy 2 has an arc to it already, and the pair 4 and 5 always delegate to each other.
	g := &game.Game{
		Weights: game.Whole(1, 1, 1000, 7, 1, 1), Network: connected(6, 1, 0, 2, 0, 4, 5, 5, 4),
		OwnChance: map[int]float64{1: 0.9, 4: 1, 5: 1},
	}
	got := testgame.Must(solveFlow(t.Context(), g, 0)).bestArcs(4)
	if diff := cmp.Diff(arcs(2, 1, 3, 0, 3, 1, 4, 0), got); diff != "" {
		t.Error(diff)
	}
}

func TestSuggestOnACompleteNetworkFindsNothing(t *testing.T) {
	g := &game.Game{Weights: equalWeights(30), Network: testgame.Must(network.Complete(30))}
	if advice := testgame.Must(Suggest(t.Context(), g, 0, 10, measure.Options{Samples: 100})); advice.Possible != 0 || len(advice.Arcs) != 0 {
		t.Errorf("got %+v", advice)
	}
}

func TestAnInterruptedSearchKeepsItsConfirmedArcs(t *testing.T) {
	ctx, options := interruptedAfter(t, 0.75)
	advice, err := Suggest(ctx, &game.Game{Weights: game.Whole(1, 2, 2, 2, 2, 2, 2, 2)}, 0, 6, options)
	if !errors.Is(err, context.Canceled) || !advice.Partial || len(advice.Arcs) == 0 || len(advice.Arcs) > 4 {
		t.Errorf("got %+v and %v", advice, err)
	}
}

func BenchmarkSuggest(b *testing.B) {
	const voters = 7000
	g := &game.Game{Weights: equalWeights(voters), Network: testgame.Network(testgame.Seeded(1), voters, 30)}
	for b.Loop() {
		testgame.Must(Suggest(b.Context(), g, 0, 10, measure.Options{}))
	}
}
