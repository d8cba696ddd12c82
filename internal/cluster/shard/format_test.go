package shard

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

var update = flag.Bool("update", false, "write testdata/v1 afresh; never once a release has written version 1")

const version1 = "testdata/v1/"

// figures is what follows from the sums alone, however intervals are made.
type figures struct {
	Samples int64
	Accept  float64
	Power   []float64
	Indices map[index.Name][]float64
}

func figuresOf(result *measure.Result) figures {
	f := figures{Samples: result.Samples, Accept: result.Accept.Value.Float64(), Indices: map[index.Name][]float64{}}
	for voter, v := range result.Voters {
		f.Power = append(f.Power, v.Power.Value.Float64())
		for _, column := range result.Indices {
			f.Indices[column.Index] = append(f.Indices[column.Index], column.Values[voter].Value.Float64())
		}
	}
	return f
}

func writeVersion1(t *testing.T) {
	check(t, errors.Join(os.RemoveAll(version1), os.MkdirAll(version1, 0o755)))
	counting := sampling(measure.Count, 10_000, index.Positive, index.Shapley)
	counting.Threads = 1
	writeParts(t, version1+"count-", committee(), counting, 2)
	writeParts(t, version1+"integrate-", committee(), sampling(measure.Integrate, 10_000, index.Negative), 2)
	ctx, run := interruptAfter(t, 20, counting)
	if err := run.DoWhole(ctx, Checkpoint{Path: version1 + "count.checkpoint"}, func(*measure.Result) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

// The files are read and nothing is drawn, so this holds whatever becomes of the sampler.
func TestVersion1StaysReadable(t *testing.T) {
	if *update {
		writeVersion1(t)
	}
	results := map[string]*measure.Result{}
	for _, estimator := range []string{"count", "integrate"} {
		subject, result, err := merge(t, testgame.Must(filepath.Glob(version1+estimator+"-*"))...)
		check(t, err)
		sameBytes := cmp.Transformer("encoded", func(g *game.Game) []byte { return encoded(t, g) })
		if diff := cmp.Diff(committee(), subject, sameBytes); diff != "" || result.Engine != estimator {
			t.Errorf("%s is read as %s:\n%s", estimator, result.Engine, diff)
		}
		results[estimator] = result
	}
	check(t, withFile(version1+"count.checkpoint", nil, func(file *reader) (err error) {
		if h := testgame.Must(newHeader(committee().Game, file.options(), file.design())); h.Fingerprint != file.Fingerprint {
			t.Error("the same run now has another fingerprint, and could not resume")
		}
		results["checkpoint"], err = measure.Finish(t.Context(), committee().Game, file.options(), file.design(), file.addTo)
		return err
	}))
	expectPinned(t, results)
}

func encoded(t *testing.T, g *game.Game) []byte {
	var data bytes.Buffer
	out := newEncoder(&data)
	out.game(g)
	check(t, out.Flush())
	return data.Bytes()
}

// expectPinned also holds the figures against the exact powers, so that -update cannot pin nonsense.
func expectPinned(t *testing.T, results map[string]*measure.Result) {
	exact := testgame.Must(measure.Run(t.Context(), committee().Game, measure.Options{Method: measure.Exact}))
	var want map[string]figures
	got := map[string]figures{}
	for name, result := range results {
		got[name] = figuresOf(result)
		if diff := cmp.Diff(figuresOf(exact).Power, got[name].Power, cmpopts.EquateApprox(0, 2/math.Sqrt(float64(result.Samples)))); diff != "" {
			t.Errorf("%s is four standard errors off:\n%s", name, diff)
		}
	}
	if *update {
		put(t, version1+"figures.json", append(testgame.Must(json.MarshalIndent(got, "", " ")), '\n'))
	}
	check(t, json.Unmarshal(testgame.Must(os.ReadFile(version1+"figures.json")), &want))
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-14, 0)); diff != "" {
		t.Error(diff)
	}
}
