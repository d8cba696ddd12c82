package study

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
)

func loaded(t *testing.T, spec setup.Spec) *game.Game {
	return testgame.Must(setup.Load(t.Context(), spec, nil)).Game
}

func swept(t *testing.T, spec setup.Spec, averaging result.Averaging, vary ...string) []result.Run {
	plan, base, _, err := NewPlan(vary, averaging, spec)
	if err != nil {
		t.Fatal(err)
	}
	return testgame.Must(plan.Run(t.Context(), loaded(t, base), measure.Options{Threads: 1}))
}

func TestTwoParametersMatchTheGamesWrittenOut(t *testing.T) {
	spec := setup.Spec{Weights: "4,3,2,1,1", Abstain: "0.2", Network: "gnp:0.9,seed=4", Rule: "yes > no and cast >= Quorum of total"}
	runs := swept(t, spec, result.Averaging{}, "quorum=1/3,0.8", "p=0,0.3,0.6")
	if len(runs) != 6 {
		t.Fatalf("got %d runs", len(runs))
	}
	for at, run := range runs {
		spec.Rule = "yes > no and cast >= " + []string{"1/3", "0.8"}[at/3] + " of total"
		spec.Network = "gnp:seed=4,p=" + []string{"0", "0.3", "0.6"}[at%3]
		for voter, want := range byDefinition(loaded(t, spec)) {
			if got := run.Result.Voters[voter].Power.Nearest().Value; math.Abs(got-want) > 1e-12 {
				t.Errorf("at %v voter %d has %v, want %v", run.Values, voter, got, want)
			}
		}
	}
}

func TestMeansOverNetworksHoldTheirSpread(t *testing.T) {
	const networks, student = 6, 2.5705 // the quantile for 95% with 5 degrees of freedom, rounded down
	for _, byRank := range []bool{false, true} {
		run := swept(t, setup.Spec{Network: "gnp:n=5,p=0.4,seed=7"}, result.Averaging{Networks: networks, ByRank: byRank}, "delegate=0.5")[0]
		var powers [5][]float64
		var ginis []float64
		for seed := range networks {
			own := byDefinition(loaded(t, setup.Spec{Network: fmt.Sprint("gnp:n=5,p=0.4,seed=", 7+seed), Delegate: "0.5"}))
			if byRank {
				slices.Sort(own)
				slices.Reverse(own)
			}
			for row, power := range own {
				powers[row] = append(powers[row], power)
			}
			gini, _, _ := result.Unevenness(own)
			ginis = append(ginis, gini)
		}
		for row, own := range powers {
			mean, deviation := stat.MeanStdDev(own, nil)
			got, margin := run.Result.Voters[row].Power.Nearest(), student*deviation/math.Sqrt(networks)
			if math.Abs(got.Value-mean) > 1e-12 || got.Low > mean-margin || got.High < mean+margin || got.High-got.Low > 3*margin {
				t.Errorf("by rank %v: row %d has %+v, want %v give or take %v", byRank, row, got, mean, margin)
			}
		}
		if want := stat.Mean(ginis, nil); math.Abs(run.Result.Concentration.PowerGini-want)+math.Abs(run.Means.Gini.Nearest().Value-want) > 1e-12 {
			t.Errorf("the Gini coefficient is %v, want %v", run.Means.Gini.Nearest(), want)
		}
	}
}
