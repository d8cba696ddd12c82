package fourier

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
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
		f, in, want := forestOf(g), NewIntegrator(g), testgame.Must(Engine.Run(t.Context(), g, fullRequest))
		in.solver.histogram.fill(f, &in.solver.laws)
		cutoff, _, _ := in.solver.histogram.smoothBelow()
		heavy := slices.DeleteFunc(slices.Clone(f.Roots), func(root int32) bool { return f.Carried[root] <= cutoff })
		mean, out, unserved := roomFor(g.Size), roomFor(g.Size), make([]bool, g.Size)
		for votes := range uint(1) << len(heavy) {
			left, ok := in.IntegrateLight(f, func(root int32) bool { return votes>>slices.Index(heavy, root)&1 == 1 }, out)
			if !ok {
				t.Fatalf("%s: declined with %d heavy blocks at yes", rule, bits.OnesCount(votes))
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
				t.Fatalf("%s: voter %d has %g and %g, want %g and %g", rule, voter, mean.Power[voter], mean.Positive[voter], power, positive)
			}
		}
		if len(heavy) == 0 || served < g.Size*9/10 {
			t.Errorf("%s: %d heavy blocks, and %d voters served", rule, len(heavy), served)
		}
	}
}
