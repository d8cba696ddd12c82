package shard

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
	"github.com/liquidpower/liquidpower/internal/measure"
)

var update = flag.Bool("update", false, "write the samples of the current version afresh; never once a release has written it")

// version is the samples of one version of the format, and the run that they hold.
type version struct {
	folder     string
	subject    func() Subject
	estimators []string
}

var versions = []version{
	{"testdata/v1/", committee, []string{"count", "integrate"}},
	{"testdata/v2/", stakingChain, []string{"count", "integrate"}},
	{"testdata/v3/", parliament, []string{"count"}},
	{"testdata/v4/", namedParliament, []string{"count"}},
}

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

func (v version) write(t *testing.T) {
	check(t, errors.Join(os.RemoveAll(v.folder), os.MkdirAll(v.folder, 0o755)))
	counting := sampling(measure.Count, 10_000, index.Exercised, index.Shapley)
	counting.Threads = 1
	writeParts(t, v.folder+"count-", v.subject(), counting, 2)
	if slices.Contains(v.estimators, "integrate") {
		writeParts(t, v.folder+"integrate-", v.subject(), sampling(measure.Integrate, 10_000), 2)
	}
	ctx, run := interruptAfter(t, v.subject(), 20, counting)
	if err := run.DoWhole(ctx, Checkpoint{Path: v.folder + "count.checkpoint"}, func(*measure.Result) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

// The files are read and nothing is drawn, so this holds whatever becomes of the sampler.
func TestEveryVersionStaysReadable(t *testing.T) {
	if len(versions) != formatVersion {
		t.Fatal("each version needs its samples")
	}
	for at, v := range versions {
		rewrite := *update && at+1 == formatVersion
		if rewrite {
			v.write(t)
		}
		t.Run(v.folder, func(t *testing.T) { v.expectPinned(t, v.read(t), rewrite) })
	}
}

func (v version) read(t *testing.T) map[string]*measure.Result {
	results := map[string]*measure.Result{}
	for _, estimator := range v.estimators {
		subject, result, err := merge(t, testgame.Must(filepath.Glob(v.folder+estimator+"-*"))...)
		check(t, err)
		sameBytes := cmp.Transformer("encoded", func(g *game.Game) []byte { return encoded(t, g) })
		if diff := cmp.Diff(v.subject(), subject, sameBytes); diff != "" || result.Engine != estimator {
			t.Errorf("%s is read as %s:\n%s", estimator, result.Engine, diff)
		}
		results[estimator] = result
	}
	check(t, withFile(v.folder+"count.checkpoint", nil, func(file *reader) (err error) {
		if h := testgame.Must(newHeader(v.subject().Game, file.options(), file.design())); h.Fingerprint != file.Fingerprint {
			t.Error("the same run now has another fingerprint, and could not resume")
		}
		results["checkpoint"], err = measure.Finish(t.Context(), v.subject().Game, file.options(), file.design(), file.addTo)
		return err
	}))
	return results
}

func encoded(t *testing.T, g *game.Game) []byte {
	var data bytes.Buffer
	out := newEncoder(&data)
	out.game(g)
	out.governance(g)
	out.alliances(g)
	check(t, out.Flush())
	return data.Bytes()
}

// expectPinned also holds the figures against the exact powers, so that -update cannot pin nonsense.
func (v version) expectPinned(t *testing.T, results map[string]*measure.Result, rewrite bool) {
	exact := testgame.Must(measure.Run(t.Context(), v.subject().Game, measure.Options{Method: measure.Exact}))
	var want map[string]figures
	got := map[string]figures{}
	for name, result := range results {
		got[name] = figuresOf(result)
		if diff := cmp.Diff(figuresOf(exact).Power, got[name].Power, cmpopts.EquateApprox(0, 2/math.Sqrt(float64(result.Samples)))); diff != "" {
			t.Errorf("%s is four standard errors off:\n%s", name, diff)
		}
	}
	if rewrite {
		put(t, v.folder+"figures.json", append(testgame.Must(json.MarshalIndent(got, "", " ")), '\n'))
	}
	check(t, json.Unmarshal(testgame.Must(os.ReadFile(v.folder+"figures.json")), &want))
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-14, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestAStoredGameCompilesToTheSameChances(t *testing.T) {
	for seed := range 400 {
		g := testgame.Varied(testgame.Seeded(seed))
		if g.Accept != nil {
			continue
		}
		var data bytes.Buffer
		out := newEncoder(&data)
		out.subject(Subject{Game: g})
		check(t, out.Flush())
		in := &decoder{Reader: bufio.NewReader(&data), size: int64(data.Len()), version: formatVersion}
		stored := testgame.Must(in.subject()).Game
		if diff := cmp.Diff(testgame.Enumerate(testgame.Compiled(g)), testgame.Enumerate(testgame.Compiled(stored))); diff != "" {
			t.Fatalf("seed %d:\n%s", seed, diff)
		}
	}
}

func TestBlocsAndPairsChangeTheFingerprint(t *testing.T) {
	seen := map[string]bool{}
	for _, change := range []func(*game.Game){
		func(*game.Game) {},
		func(g *game.Game) { g.Blocs[0] = "" },
		func(g *game.Game) { g.Blocs = nil },
		func(g *game.Game) { g.Apart[0][1] = 2 },
		func(g *game.Game) { g.Apart = nil },
		func(g *game.Game) { g.Blocs, g.Apart = nil, nil },
	} {
		g := parliament().Game
		change(g)
		seen[testgame.Must(newHeader(g, measure.Options{}, sample.Design{})).Fingerprint] = true
	}
	if len(seen) != 6 {
		t.Errorf("six games have %d fingerprints", len(seen))
	}
}
