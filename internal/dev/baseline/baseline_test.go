package main

import (
	"math"
	"slices"
	"testing"
)

// Each of two voters may delegate to the other. Voter 0 voting no never lets a proposal pass, so they
// are critical when their yes does: when voter 1 votes yes or delegates, two of three options.
func TestSamplersFindAKnownPower(t *testing.T) {
	const samples, power = 20_000, 2.0 / 3
	margin := 4 * math.Sqrt(power*(1-power)/samples) // four standard errors
	for name, judge := range samplers {
		for voter, count := range countCritical([][]int{{1}, {0}}, samples, judge) {
			if got := float64(count) / samples; math.Abs(got-power) > margin {
				t.Errorf("%s gives voter %d the power %g", name, voter, got)
			}
		}
	}
}

func TestSamplersAgreeOnEverySample(t *testing.T) {
	cyclesAndChains := [][]int{{1, 2}, {2}, {0, 3}, {4}, {3}, {0, 4}, {5}, nil}
	plain := countCritical(cyclesAndChains, 2000, samplers["definition"])
	if linear := countCritical(cyclesAndChains, 2000, samplers["linear"]); !slices.Equal(plain, linear) || slices.Min(plain) == 0 {
		t.Errorf("the definition counts %v, and linear %v", plain, linear)
	}
}
