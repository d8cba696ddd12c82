package coalition

import (
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// BenchmarkFewest is what every measurement of a million holders pays for its fewest.
func BenchmarkFewest(b *testing.B) {
	random, weights := testgame.Seeded(1), make([]uint64, 1_000_000)
	for i := range weights {
		weights[i] = 1 + random.Uint64()>>random.IntN(40)/2
	}
	g := testgame.Compiled(&game.Game{Weights: game.Whole(weights...)})
	for b.Loop() {
		Fewest(g)
	}
}
