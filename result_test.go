package liquidpower_test

import (
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower"
	"github.com/liquidpower/liquidpower/game"
)

func TestTinyValuesKeepTheirLogarithms(t *testing.T) {
	// Under unanimity one profile passes, and a voter is critical if all the others vote yes. With so
	// many voters these chances are denormal as float64s.
	const voters = 1060
	rule, err := game.Quota("100%")
	if err != nil {
		t.Fatal(err)
	}
	g := &game.Game{Weights: slices.Repeat(game.Whole(1), voters), Rule: rule}
	r, err := liquidpower.Measure(t.Context(), g, liquidpower.Options{Indices: []liquidpower.Index{liquidpower.Positive}})
	if err != nil {
		t.Fatal(err)
	}
	v, positive := r.Voters[0], r.Log10Indices[liquidpower.Positive][0]
	if plain := r.Indices[liquidpower.Positive][0]; plain != (liquidpower.Estimate{}) || v.Power != 0 || r.Accept.Value != 0 {
		t.Errorf("got the denormals %v, %v and %v", plain, v.Power, r.Accept)
	}
	for halvings, logs := range map[int][]float64{
		voters - 1: {v.Log10Power, v.Log10Low, v.Log10High},
		voters:     {positive.Value, positive.Low, positive.High, r.Log10Accept, r.Log10AcceptLow, r.Log10AcceptHigh},
	} {
		for _, log := range logs {
			if want := -float64(halvings) * math.Log10(2); !(math.Abs(log-want) < 1e-9) {
				t.Errorf("got %v, want each to be %v", logs, want)
			}
		}
	}
}
