package study

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

// Voters 0 to 2 are delegates. Voter 3 has split 6 between two of them, and voter 4 has not delegated.
func splitStake(system game.System) *game.Game {
	share := game.Whole(1, 2)
	return &game.Game{Weights: game.Whole(1, 1, 1, 6, 5), System: system, Delegations: []game.Delegation{
		{From: 0, To: 0}, {From: 1, To: 1}, {From: 2, To: 2}, {From: 3, To: 0, Share: share[0]}, {From: 3, To: 1, Share: share[1]},
	}}
}

func TestEditsMoveParcels(t *testing.T) {
	for _, c := range []struct {
		system game.System
		edits  Edits
		want   string
	}{
		{game.Governor, Edits{Moves: arcs(3, 2)}, "[1 1 7 0 0]"},
		{game.Governor, Edits{Moves: arcs(4, 4)}, "[3 5 1 0 5]"},
		{game.Governor, Edits{RemoveArcs: arcs(3, 1), AddArcs: arcs(3, 2)}, "[3 1 5 0 0]"},
		{game.Governor, Edits{RemoveArcs: arcs(3, 1), AddArcs: arcs(3, 0)}, "[7 1 1 0 0]"},
		{game.Governor, Edits{RemoveArcs: arcs(3, 1)}, "[3 1 1 0 0]"},
		{game.Governor, Edits{AddArcs: arcs(4, 2)}, "[3 5 6 0 0]"},
		{game.Governor, Edits{SetWeights: []result.NewWeight{{Voter: 3, Weight: game.Whole(12)[0]}}}, "[5 9 1 0 0]"},
		{game.Governor, Edits{RemoveVoters: []int{0}}, "[5 1 0 0]"},
		{game.Split, Edits{RemoveVoters: []int{0}}, "[5 1 2 5]"},
		{game.Split, Edits{Moves: arcs(0, 2)}, "[0 5 4 0 5]"},
		{game.Split, Edits{Moves: arcs(0, 3)}, "would close a cycle"},
		{game.Governor, Edits{AddArcs: arcs(3, 2)}, "no undelegated weight left"},
		{game.Governor, Edits{Moves: arcs(3, 2), RemoveArcs: arcs(3, 0)}, "another edit changes their delegates"},
		{game.Governor, Edits{RemoveArcs: arcs(3, 2)}, "is not in the network"},
	} {
		after, _, err := c.edits.apply(splitStake(c.system))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(model.Carries(after))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v, %+v: got %s, want %s", c.system, c.edits, got, c.want)
		}
	}
}

func TestEditsKeepBehaviourWithItsVoter(t *testing.T) {
	g := &game.Game{
		Weights: game.Whole(1, 2, 3, 4), Network: testgame.Must(network.Weighted(4, arcs(1, 0, 1, 2), []float64{1, 5})),
		OwnAbstain: map[int]float64{0: 0.1, 2: 0.2}, OwnLean: map[int]float64{1: 0.9}, Assume: map[int]game.Vote{3: game.No},
	}
	after, _, err := Edits{RemoveVoters: []int{0}, AddArcs: arcs(1, 3)}.apply(g)
	if got := fmt.Sprint(err, after.OwnAbstain, after.OwnLean, after.Assume, model.GraphOf(after).Strengths(0)); got != "<nil> map[1:0.2] map[0:0.9] map[2:no] [5 3]" {
		t.Error(got)
	}
}

func TestSampledEffectsUnderSystemsHoldTheExactOnes(t *testing.T) {
	compared := 0
	for seed := range 40 {
		random := testgame.Seeded(seed)
		g := testgame.Observed(random, 6, game.Governor, game.Snapshot, game.Cosmos, game.Split)
		testgame.Unlike(random, g)
		edits := testgame.Pick(random, Edits{Moves: arcs(5, 1+random.IntN(4))}, Edits{RemoveVoters: []int{random.IntN(6)}})
		exact, err := WhatIf(t.Context(), g, edits, measure.Options{Method: measure.Exact})
		if err != nil {
			continue
		}
		compared++
		sampled := testgame.Must(WhatIf(t.Context(), g, edits, measure.Options{Method: measure.Sample, Samples: 3000, Confidence: 1 - 1e-6}))
		for voter, shift := range exact.Voters {
			want, got := shift.Change.Value.Float64(), sampled.Voters[voter].Change.Nearest()
			if want < got.Low-1e-9 || want > got.High+1e-9 || math.Abs(got.Value-want) > 0.08 {
				t.Errorf("seed %d, voter %d: got %v, want %v", seed, voter, got, want)
			}
		}
	}
	if compared < 25 {
		t.Errorf("only %d games were compared", compared)
	}
}

func TestSweepOfTheLean(t *testing.T) {
	g, lean := &game.Game{Weights: game.Whole(1, 1, 1)}, testgame.Must(ParseVariation("lean=0.1,0.5,1"))
	for _, run := range testgame.Must(Sweep(t.Context(), g, lean, measure.Options{})) {
		// A voter is critical when the other two disagree.
		if y, got := run.Values[0].Float64(), run.Result.Voters[0].Power.Value.Float64(); math.Abs(got-2*y*(1-y)) > 1e-14 {
			t.Errorf("at %v the power is %v", y, got)
		}
	}
	g.OwnLean = map[int]float64{0: 0.2, 1: 0.2, 2: 0.2}
	if _, err := Sweep(t.Context(), g, lean, measure.Options{}); err == nil || !strings.Contains(err.Error(), "p_yes") {
		t.Errorf("got %v for a lean that nobody has", err)
	}
}
