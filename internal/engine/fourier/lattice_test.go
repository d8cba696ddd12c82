package fourier

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// noisyWholeAmounts have noise in the 8th decimal, and a step that is too fine for the sieve to reach. Their whole parts
// add up to an odd number, so under a majority every sum misses the quota by about half a token.
func noisyWholeAmounts(seed int, last string) (weights []game.Weight) {
	random, total := testgame.Seeded(seed), int64(0)
	for voter := range 300 {
		whole := 10000 + random.Int64N(1e7)
		if voter == 299 {
			whole += (total + whole + 1) % 2
		}
		total += whole
		weights = append(weights, testgame.Must(game.ParseWeight(fmt.Sprintf("%d.%08d", whole, random.IntN(10)))))
	}
	return append(weights, testgame.Must(game.ParseWeight(last)))
}

func TestAFractionAmongNoisyWholeAmountsIsADummy(t *testing.T) {
	answer := mustRun(t, noisyWholeAmounts(1, "0.25"), "1/2")
	if answer.Values[300] != (model.Estimate{}) || exceeds(answer.Values[0], 1e-7) || answer.Warnings != nil {
		t.Errorf("the dummy has %v and an ordinary holder %v, with the warnings %q", answer.Values[300], answer.Values[0], answer.Warnings)
	}
	// No finer lattice holds this fraction, so nothing proves it a dummy.
	answer = mustRun(t, noisyWholeAmounts(1, "0.25372811"), "1/2")
	if e := answer.Values[300]; e.Low != (wide.Float{}) || e.High == e.Low || exceeds(answer.Values[0], 1e-6) {
		t.Errorf("the dummy has %v and an ordinary holder %v", e, answer.Values[0])
	}
	if len(answer.Warnings) != 1 || !strings.HasPrefix(answer.Warnings[0], `the power of "301" is`) {
		t.Errorf("got the warnings %q", answer.Warnings)
	}
}

// The lattices here are coarse enough to convolve, so the solver is kept from tightening them and from reaching their returns.
func TestIntervalsCoverTheReturnsBeyondTheReach(t *testing.T) {
	for seed := range *seeds / 2 {
		random := testgame.Seeded(seed)
		l, noise := &layered{digits: testgame.Pick[int64](random, 4, 8, 12)}, testgame.Pick[int64](random, 1, 1, 2, 4)
		l.add(60+random.IntN(30), func() int64 { return 1 + random.Int64N(100) }, func() int64 { return random.Int64N(noise) })
		l.add(1+random.IntN(2), always(0), func() int64 { return 1 + random.Int64N(3) })
		g := testgame.Compiled(&game.Game{Weights: l.weights(), Rule: awkwardRule(random)})
		tr := trial{g: g, voters: []int{0, slices.Index(l.coarse, slices.Min(l.coarse[:60])), g.Size - 1}}
		tr.truth = newOracle(l, g).truth(tr.voters)

		w := wholeGameOf(g)
		view := w.view(0)
		r := w.inUnits(view)
		r.resolution.lattices = view.withNear(view.exactLattices(), view.roundStep(), 1)
		s := r.solver(t.Context(), engineEfforts(g.Size))
		s.forest, s.least = r.forest, r.thresholds[0]
		s.efforts[0].searchWork = 64 << random.IntN(10)
		s.aim(nil)
		s.adopt(plan{})
		checkAnswer(t, fmt.Sprint("seed ", seed), tr, r.answer(tr.g, s, true), math.Inf(1))
	}
}
