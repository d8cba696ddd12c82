package shard

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

func expectOneRun(t *testing.T, g *game.Game, options measure.Options, count int) {
	t.Helper()
	want, err := measure.Run(t.Context(), g, options)
	check(t, err)
	options.Threads = 1
	paths := writeParts(t, scratch(t), Subject{Game: g}, options, count)
	testgame.Seeded(count).Shuffle(count, func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	merged, got, err := merge(t, paths...)
	check(t, err)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%d parts differ from one run:\n%s", count, diff)
	}
	if h := merged.Game; !reflect.DeepEqual(h.Network, g.Network) || !reflect.DeepEqual(h.Weights, g.Weights) || !slices.Equal(h.IDs, g.IDs) {
		t.Errorf("the game came back as %+v, not %+v", h, g)
	}
}

func TestPartsOfRandomGamesJoinToOneRun(t *testing.T) {
	for seed := range 24 {
		random := testgame.Seeded(seed)
		g, options := testgame.Random(random, 12), sampling(measure.Count, 200, index.Prevent, index.Shapley)
		if seed%2 == 1 {
			g.Rule, options = testgame.OneColumnRule(random), sampling(measure.Integrate, 70, index.Names()[:seed%3]...)
		}
		options.Seed = random.Uint64()
		t.Run(fmt.Sprint(seed), func(t *testing.T) { expectOneRun(t, g, options, 1+random.IntN(4)) })
	}
}

func TestEveryNetworkAndIndexJoinsToOneRun(t *testing.T) {
	must, weights := testgame.Must[*network.Network], game.Whole(3, 2, 2, 1, 1, 1)
	proxies, chain := must(network.Proxy(6, []int{1, 4})), must(network.New(6, []network.Arc{{From: 0, To: 1}, {From: 1, To: 5}}))
	sampled := slices.DeleteFunc(index.Names(), func(name index.Name) bool { return !sample.Serves(name.Definition().Task, 0) })
	for name, c := range map[string]struct {
		game    game.Game
		options measure.Options
	}{
		"complete":   {game.Game{Network: must(network.Complete(6))}, sampling(measure.Integrate, 99)},
		"layers":     {game.Game{Network: must(network.Layers(6, 3)), Delegate: game.SameChance(0.7)}, sampling(measure.Integrate, 99)},
		"restricted": {game.Game{Network: proxies, MustDelegate: true}, sampling(measure.Best, 99)},
		"no arcs":    {game.Game{Network: must(network.New(6, nil))}, measure.Options{Method: measure.Sample, Epsilon: 0.1, Confidence: 0.9}},
		"chain":      {game.Game{Network: chain}, sampling(measure.Best, 99, index.Delegative)},
		"every":      {game.Game{Blocs: []string{"a", "b", "a", "", "b", "b"}}, sampling(measure.Count, 99, sampled...)},
		"apart":      {game.Game{Apart: [][2]int{{0, 1}}}, sampling(measure.Count, 99, index.Shapley, index.Johnston)},
		"few blocks": {game.Game{Network: proxies}, sampling(measure.Count, 2)},
	} {
		c.game.Weights = weights
		t.Run(name, func(t *testing.T) { expectOneRun(t, &c.game, c.options, 5) })
	}
}

func TestMergeComputesWhatWasNotSampled(t *testing.T) {
	const voters = 60
	arcs := make([]network.Arc, voters/2)
	for from := range arcs {
		arcs[from] = network.Arc{From: from + 1, To: from / 2}
	}
	g := &game.Game{Weights: slices.Repeat(game.Whole(1), voters), Network: testgame.Must(network.New(voters, arcs))}
	options := measure.Options{Samples: 100, Indices: []index.Name{index.Delegative}}
	if result := testgame.Must(measure.Run(t.Context(), g, options)); result.PowerMethod != measure.Sample || result.Indices[0].Method != measure.Exact {
		t.Fatal("the game must have a sampled power and an exact index")
	}
	expectOneRun(t, g, options, 2)
}

func TestMergeNamesEveryBadShardAndWhatToRunAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	options, heavier, reseeded := sampling(measure.Count, 100), committee(), sampling(measure.Count, 100)
	heavier.Game.Weights[4], reseeded.Seed = heavier.Game.Weights[0], 2
	p := writeParts(t, "p", committee(), options, 4)
	data := testgame.Must(os.ReadFile(p[2]))
	changed := slices.Clone(data)
	changed[len(data)-50]++
	later := slices.Clone(data)
	later[len(startMark)]++
	for fault, path := range map[string]string{
		"does not exist":        "gone",
		"is not a regular file": ".",
		"is empty":              put(t, "empty", nil),
		"is cut short":          put(t, "cut", data[:len(data)-1]),
		"was altered":           put(t, "changed", changed),
		"is in a format that needs a later release": put(t, "later", reseal(later)),
		"is not a shard":                           put(t, "table", []byte("voter,weight\n")),
		"repeats part 1, which p1.shard holds":     put(t, "copy", testgame.Must(os.ReadFile(p[1]))),
		"belongs to another run (the game differs": writeParts(t, "game", heavier, options, 4)[2],
		"belongs to another run (the seed differs": writeParts(t, "seed", committee(), reseeded, 4)[2],
		"belongs to another run (the options":      writeParts(t, "more", committee(), sampling(measure.Count, 101), 4)[2],
		"belongs to a split into 3 parts, not 4":   writeParts(t, "third", committee(), options, 3)[2],
	} {
		_, _, err := merge(t, p[1], path, p[0], p[3])
		expectRefusal(t, err, path+" "+fault, "run part 2 again, with --shard 2/4")
		_, _, err = merge(t, append(slices.Clone(p), path)...)
		expectRefusal(t, err, path+" "+fault, "none needs to run again")
	}
	_, _, err := merge(t, p[2], p[2])
	expectRefusal(t, err, "p2.shard is given twice", "run parts 0-1,3 again")
}

func TestNoCutAndNoChangedByteGoesUnseen(t *testing.T) {
	data := testgame.Must(os.ReadFile("testdata/v1/count-0.shard"))
	check(t, decode(data))
	for at := range data {
		changed := slices.Clone(data)
		changed[at] ^= 1 << (at % 8)
		if err := decode(changed); err == nil || !isDamage(decode(data[:at])) {
			t.Fatalf("damage at byte %d went unseen", at)
		}
	}
}

func TestTheFingerprintLeavesOutNamesAndThreads(t *testing.T) {
	moved, options := committee(), sampling(measure.Integrate, 100)
	first, _ := prepare(t, committee(), options)
	moved.Command, moved.Words.Network, options.Threads, options.Confidence = "elsewhere", "other.csv", 1, measure.DefaultConfidence
	if second, _ := prepare(t, moved, options); first.Fingerprint() != second.Fingerprint() {
		t.Error("the fingerprints differ")
	}
}

// A new field is stored, or else known to leave results alone, before its count here is raised.
func TestFilesStoreEveryField(t *testing.T) {
	for of, fields := range map[reflect.Type]int{
		reflect.TypeFor[sample.Design](): 13, reflect.TypeFor[measure.Options](): 12,
		reflect.TypeFor[game.Game](): 20, reflect.TypeOf(Subject{}.Words): 4,
	} {
		if of.NumField() != fields {
			t.Errorf("%v has %d fields, and the format knows of %d", of, of.NumField(), fields)
		}
	}
}

// reseal gives changed data a checksum that holds.
func reseal(data []byte) []byte {
	content := bytes.Clone(data[:max(0, len(data)-sha256.Size)])
	hash := sha256.Sum256(content)
	return append(content, hash[:]...)
}

// FuzzMerge mends the checksum, which would otherwise refuse every input before it is parsed.
func FuzzMerge(f *testing.F) {
	for _, estimator := range []measure.Estimator{measure.Count, measure.Integrate} {
		f.Add(testgame.Must(os.ReadFile(writeParts(f, scratch(f), committee(), sampling(estimator, 20, index.Positive), 1)[0])))
	}
	path := scratch(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		_, result, err := merge(t, put(t, path, reseal(data)))
		if _, refused := errors.AsType[*problem.Error](err); refused == (result != nil) {
			t.Errorf("got the result %v and the error %v", result, err)
		}
	})
}

func TestMemoryDoesNotGrowWithTheShards(t *testing.T) {
	const voters = 20_000
	subject := Subject{Game: &game.Game{Weights: slices.Repeat(game.Whole(1), voters)}}
	peak := func(count int) (bytes uint64) {
		_, _, err := Merge(t.Context(), writeParts(t, scratch(t), subject, sampling(measure.Count, 32), count), 1, func(float64) {
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			bytes = max(bytes, memory.HeapAlloc)
		})
		check(t, err)
		return bytes
	}
	// Each shard is a byte a voter on disk, and eight in memory.
	if few, many := peak(2), peak(16); many > few+7*voters {
		t.Errorf("2 shards take %d bytes, and 16 take %d", few, many)
	}
}
