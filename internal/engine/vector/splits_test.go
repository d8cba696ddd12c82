package vector

import (
	"math/rand/v2"
	"testing"
)

func randomSplits(random *rand.Rand, sets, tests int) (*Splits, []float64) {
	table := func() []SplitRow {
		rows := make([]SplitRow, sets*(1+tests))
		for i := range rows {
			for lane := range SplitLanes {
				rows[i][lane] = random.Float64()
				if i%(1+tests) > 0 {
					rows[i][lane] = float64(random.IntN(4))
				}
			}
		}
		return rows
	}
	own := make([]float64, tests)
	for test := range own {
		own[test] = float64(random.IntN(4))
	}
	return &Splits{Opposing: table(), Silent: table(), Tests: tests, Truth: random.Uint64()}, own
}

func TestAddSplitsMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		splits, own := randomSplits(random, 64, 1+round%SplitTests)
		got := [4]SplitRow{{1}, {0, 2}}
		want, rest := got, random.IntN(64)
		AddSplits(&got, splits, own, rest)
		addSplitsPortable(&want, splits, own, rest)
		if got != want {
			t.Fatalf("round %d: got %v, want %v", round, got, want)
		}
	}
}

func BenchmarkAddSplits(b *testing.B) {
	splits, own := randomSplits(rand.New(rand.NewPCG(1, 2)), 256, 1)
	var sums [4]SplitRow
	for b.Loop() {
		AddSplits(&sums, splits, own, 255)
	}
}
