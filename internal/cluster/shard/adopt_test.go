package shard

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

func expectNearExact(t *testing.T, result *measure.Result) {
	t.Helper()
	exact := testgame.Must(measure.Run(t.Context(), committee().Game, measure.Options{Method: measure.Exact}))
	// This is four standard errors of a count of 10,000 samples.
	if diff := cmp.Diff(figuresOf(exact).Power, figuresOf(result).Power, cmpopts.EquateApprox(0, 0.02)); diff != "" || result.Samples != 10_000 {
		t.Errorf("%d samples:\n%s", result.Samples, diff)
	}
}

func TestAPartCompletesTheShardsOfAnEarlierRelease(t *testing.T) {
	stem := scratch(t)
	kept := put(t, stem+"0"+Extension, testgame.Must(os.ReadFile("testdata/v1/integrate-0.shard")))
	stored := testgame.Must(peek(kept))
	options := stored.options()
	run, said := prepare(t, committee(), options)
	if run.Fingerprint() == stored.Fingerprint {
		t.Fatal("the stored design is today's, so nothing is tested")
	}
	check(t, run.DoPart(t.Context(), Part{1, 2}, stem+"1"+Extension, Checkpoint{}))
	_, result, err := merge(t, kept, stem+"1"+Extension)
	check(t, err)
	expectNearExact(t, result)
	if !strings.Contains(said.String(), "its plan is kept") {
		t.Errorf("the user was told %q", said)
	}

	for seed, adopts := range map[uint64]bool{options.Seed: true, options.Seed + 1: false} {
		options.Seed = seed
		run, _ = prepare(t, committee(), options)
		check(t, run.AdoptFolder(t.Context(), filepath.Dir(stem), 2))
		if adopts != (run.Fingerprint() == stored.Fingerprint) {
			t.Errorf("seed %d: adopted is not %t", seed, adopts)
		}
	}
}

// Today an exact engine serves this command, so the stored design differs as much as it can.
func TestACheckpointKeepsItsDesign(t *testing.T) {
	options, path := measure.Options{Samples: 10_000, Seed: 1, Threads: 1}, scratch(t)
	earlier, _ := prepare(t, committee(), sampling(measure.Integrate, 10_000))
	earlier.header = testgame.Must(newHeader(committee().Game, options, earlier.job.Plan.Design))
	s := testgame.Must(earlier.resume(whole, Checkpoint{Path: path}))
	check(t, earlier.job.SamplePart(t.Context(), s.sums, earlier.job.Plan.Part(0, 2), func() error { return nil }))
	check(t, s.save())

	run, said := prepare(t, committee(), options)
	check(t, run.DoWhole(t.Context(), Checkpoint{Path: path}, func(result *measure.Result) error {
		expectNearExact(t, result)
		return nil
	}))
	if !strings.Contains(said.String(), "resuming from") {
		t.Errorf("the user was told %q", said)
	}
}
