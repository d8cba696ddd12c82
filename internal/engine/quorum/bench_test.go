package quorum

import (
	"math"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// BenchmarkHolders takes 100,000 holders with Pareto stakes, of whom a tenth turn out.
func BenchmarkHolders(b *testing.B) {
	random := testgame.Seeded(1)
	source := &game.Game{Abstain: 0.9, Rule: testgame.Must(game.ParseRule("yes > no and yes >= 4% of total"))}
	for range 100_000 {
		source.Weights = append(source.Weights, game.Whole(uint64(1e9*math.Exp(random.ExpFloat64()/1.1)))...)
	}
	g, request := testgame.Compiled(source), withSides
	request.Sides = false
	for b.Loop() {
		testgame.Must(Engine.Run(b.Context(), g, request))
	}
}
