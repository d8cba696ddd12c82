package shard

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

// transcript is a Listener that remembers.
type transcript struct{ strings.Builder }

func (t *transcript) Note(text string) { fmt.Fprintln(t, "note:", text) }
func (t *transcript) Warn(text string) { fmt.Fprintln(t, "warning:", text) }

// committee uses every field that version 1 stores.
func committee() Subject {
	weight := func(text string) game.Weight { return testgame.Must(game.ParseWeight(text)) }
	return Subject{
		Game: &game.Game{
			IDs:     []string{"Ann", "Bo", "Çelik", "Dee", "Eve"},
			Weights: []game.Weight{weight("3"), weight("2.5"), weight("1"), weight("2"), weight("0")},
			Columns: map[string][]game.Weight{"tokens": {weight("1e30"), weight("1"), weight("2"), weight("0.001"), weight("4")}},
			Network: testgame.Must(network.New(5, []network.Arc{
				{From: 0, To: 1}, {From: 1, To: 0}, {From: 2, To: 0}, {From: 2, To: 3}, {From: 4, To: 2},
			})),
			Delegate: game.SameChance(0.4), OwnChance: map[int]float64{4: 0.9}, Abstain: 0.1,
			Rule: testgame.Must(game.Quota("60%")),
		},
		Words:   setup.Words{Network: "arcs.csv, 5 arcs", Behaviour: "as in the test"},
		Command: "liquidpower power --network arcs.csv",
	}
}

// stakingChain uses a system and the behaviour by voter, which version 2 stores.
func stakingChain() Subject {
	share := game.Whole(1, 2)
	return Subject{
		Game: &game.Game{
			Weights: game.Whole(4, 3, 2, 6, 3, 2), Total: game.Whole(22)[0], System: game.Cosmos, Undelegated: game.UndelegatedVotes,
			Delegations: []game.Delegation{
				{From: 3, To: 0, Share: share[0]}, {From: 3, To: 1, Share: share[1]}, {From: 4, To: 2}, {From: 2, To: game.Nobody},
			},
			Delegate: game.SameChance(0.75), Abstain: 0.2, OwnAbstain: map[int]float64{1: 0.5},
			Lean: new(0.6), OwnLean: map[int]float64{0: 0.3}, Assume: map[int]game.Vote{5: game.No},
			Rule: testgame.Must(game.ParseRule("yes > no and cast >= 1/2 of total")),
		},
		Words:   setup.Words{Network: "stakes.csv, 4 delegations", Behaviour: "as in the test", Observed: true},
		Command: "liquidpower power --delegations stakes.csv --system cosmos",
	}
}

// parliament has blocs and pairs, which version 3 stores.
func parliament() Subject {
	return Subject{
		Game: &game.Game{
			Weights: game.Whole(9, 7, 6, 4, 3, 1), Blocs: []string{"right", "", "left", "left", "left", "right"}, Apart: [][2]int{{0, 1}, {4, 1}},
		},
		Words:   setup.Words{Network: "no delegation", Behaviour: "as in the test"},
		Command: "liquidpower power --voters seats.csv --bloc-column camp --apart 1,2 --apart 5,2",
	}
}

// namedParliament has names and a note on reading, which version 4 stores.
func namedParliament() Subject {
	s := parliament()
	s.Words.Names, s.Reading = map[string]string{"1": "Blue", "3": "Red"}, []string{"seats.csv: dropped 1 row"}
	return s
}

func sampling(estimator measure.Estimator, samples int64, indices ...index.Name) measure.Options {
	return measure.Options{Method: measure.Sample, Estimator: estimator, Samples: samples, Indices: indices, Seed: 1, Threads: 2}
}

func prepare(t testing.TB, subject Subject, options measure.Options) (*Run, *transcript) {
	t.Helper()
	said := &transcript{}
	run, err := Prepare(t.Context(), subject, options, said)
	check(t, err)
	return run, said
}

// writeParts returns the paths of all shards of a run, whose names start with stem.
func writeParts(t testing.TB, stem string, subject Subject, options measure.Options, count int) (paths []string) {
	t.Helper()
	run, _ := prepare(t, subject, options)
	for index := range count {
		paths = append(paths, fmt.Sprint(stem, index, Extension))
		check(t, run.DoPart(t.Context(), Part{index, count}, paths[index], Checkpoint{}))
	}
	return paths
}

func scratch(t testing.TB) string { return filepath.Join(t.TempDir(), "part-") }

func merge(t testing.TB, paths ...string) (Subject, *measure.Result, error) {
	return Merge(t.Context(), paths, 1, func(float64) {})
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t testing.TB, path string, data []byte) string {
	t.Helper()
	check(t, os.WriteFile(path, data, 0o644))
	return path
}

func expectRefusal(t testing.TB, err error, phrases ...string) {
	t.Helper()
	if _, refused := errors.AsType[*problem.Error](err); !refused {
		t.Fatalf("expected a refusal, got %v", cmp.Or(err, errors.New("none")))
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("%q lacks %q", err, phrase)
		}
	}
}

func decode(data []byte) error {
	_, err := newReader(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil)
	return err
}
