package fourier

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// Over all votes of the heavy blocks, the light blocks' chances must average to those of the whole forest.
func TestLightChancesAverageToTheWhole(t *testing.T) {
	for seed, rule := range []string{"yes > 1/2 of cast", "yes >= 0.55 of cast", "yes > 1/2 of cast and yes >= 35% of total"} {
		random := testgame.Seeded(seed)
		// The large holders can make up any total roughly, so that the smooth part decides under some of their votes.
		weights := tokens(random, 1500)
		for holder := range uint64(9) {
			weights = append(weights, game.Whole(1500+700*holder)...)
		}
		g := withRandomDelegates(random, weights, rule)
		checkLight(t, rule, g, forestOf(g), g.Size*9/10)
	}
}

func TestLightChancesAverageToTheWholeWithLeansAndParcels(t *testing.T) {
	random := testgame.Seeded(1)
	source := staked(random, 150)
	source.Delegations = slices.CompactFunc(source.Delegations, func(a, b game.Delegation) bool { return a.From == a.To && b.From == a.From })
	for delegate := range uint64(150) {
		source.Weights[delegate] = game.Whole(100 + random.Uint64N(200))[0]
		if delegate < 4 {
			source.Weights[delegate] = game.Whole(30000 + 700*delegate)[0]
		}
	}
	source.OwnLean, source.Assume = map[int]float64{10: 0.2, 11: 0.9, 12: 1}, map[int]game.Vote{13: game.No}
	g := testgame.Compiled(source)
	checkLight(t, "parcels", g, drawnForest(nil, g), 440) // nearly all 450 holders; the delegates carry too much
}

// checkLight takes heavy blocks that toss fair coins.
func checkLight(t *testing.T, label string, g *model.Game, f Forest, leastServed int) {
	t.Helper()
	in, want := NewIntegrator(g), testgame.Must(Engine.Run(t.Context(), g, fullRequest))
	in.solver.histogram.fill(f, &in.solver.laws)
	cutoff, _, _ := in.solver.histogram.smoothBelow()
	heavy := slices.DeleteFunc(slices.Clone(f.Roots), func(root int32) bool { return f.Carried[root] <= cutoff })
	mean, out, unserved := roomFor(g.Size), roomFor(g.Size), make([]bool, g.Size)
	for votes := range uint(1) << len(heavy) {
		left, ok := in.IntegrateLight(f, func(root int32) bool { return votes>>slices.Index(heavy, root)&1 == 1 }, out)
		if !ok {
			t.Fatalf("%s: declined with %d heavy blocks at yes", label, bits.OnesCount(votes))
		}
		for _, voter := range left {
			// Those who carry little are left only where they have next to no chance.
			unserved[voter] = unserved[voter] || len(left) < g.Size || f.Carried[voter] > cutoff/4
		}
		for voter := range g.Size {
			mean.Power[voter] += math.Ldexp(out.Power[voter], out.Exponent-len(heavy))
			mean.Positive[voter] += math.Ldexp(out.Positive[voter], out.Exponent-len(heavy))
		}
	}
	served := 0
	for voter := range g.Size {
		power, positive := want.Values[voter].Value.Float64(), want.Positive[voter].Value.Float64()
		if unserved[voter] || power < 1e-8 {
			continue
		}
		served++
		if allowed := sampleTolerance*power + 1e-11; math.Abs(mean.Power[voter]-power) > allowed || math.Abs(mean.Positive[voter]-positive) > allowed {
			t.Fatalf("%s: voter %d has %g and %g, want %g and %g", label, voter, mean.Power[voter], mean.Positive[voter], power, positive)
		}
	}
	if len(heavy) == 0 || served < leastServed {
		t.Errorf("%s: %d heavy blocks, and %d voters served", label, len(heavy), served)
	}
}
