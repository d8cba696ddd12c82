package main

import (
	"io"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

func TestSampledIntervalsHoldOnTheHardFamilies(t *testing.T) {
	const count = 3
	h := hunt{measure.Options{Method: measure.Sample, Estimator: measure.Integrate, Samples: 320, Confidence: 0.9999, Threads: 1}, io.Discard}
	for _, family := range testgame.Hard {
		if got := h.run(t.Context(), family, 0, count); got.judged == 0 || got.missedSilent > 0 {
			t.Errorf("%s: %+v", family.Name, got)
		}
	}
}

func TestNumericIntervalsHoldOnTheGranularFamilies(t *testing.T) {
	// An engine may decline a game, so each family gets a few seeds to find one.
	const mostSeeds = 4
	h := hunt{measure.Options{Method: measure.Numeric, Threads: 1}, io.Discard}
	for _, family := range testgame.Granular {
		var got tally
		for seed := 0; got.judged == 0 && seed < mostSeeds; seed++ {
			got = h.run(t.Context(), family, seed, 1)
		}
		if got.judged == 0 || got.missedSilent+got.missedWarned > 0 {
			t.Errorf("%s: %+v", family.Name, got)
		}
	}
}
