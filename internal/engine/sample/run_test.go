package sample

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func randomNetworkGame(voters int) *model.Game {
	random := testgame.Seeded(7)
	weights := game.Whole(slices.Repeat([]uint64{1, 2, 3, 5}, voters/4)...)
	return testgame.Compiled(&game.Game{Weights: weights, Network: testgame.Network(random, voters, 8)})
}

func encoded(t *testing.T, sums *Sums) []byte {
	var data bytes.Buffer
	if err := sums.Encode(&data); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

var fixedRuns = []Request{
	{Count: true, Sides: true, Samples: 1001, Tasks: []model.Task{model.Power, model.Shapley}},
	{Integrate: true, Sides: true, Samples: 301},
}

func TestThreadsChangeNothing(t *testing.T) {
	g := randomNetworkGame(400)
	for _, request := range append(fixedRuns, Request{Integrate: true, Relative: 0.01, Confidence: 0.95}, Request{Count: true, Relative: 0.2}) {
		alone := encoded(t, complete(t, planFor(t, g, request)))
		request.Threads = 5
		if !bytes.Equal(alone, encoded(t, complete(t, planFor(t, g, request)))) {
			t.Errorf("%+v: five threads differ from one", request)
		}
	}
}

func TestPartsJoinIntoTheWhole(t *testing.T) {
	g := randomNetworkGame(400)
	for _, request := range fixedRuns {
		plan := planFor(t, g, request)
		joined := testgame.Must(plan.Design.NewSums(g))
		var last []byte
		for _, part := range []int64{2, 0, 4, 1, 3} {
			sums := plan.NewSums()
			if err := plan.RunPart(t.Context(), sums, plan.Part(part, 5), unwatched); err != nil {
				t.Fatal(err)
			}
			last = encoded(t, sums)
			if err := joined.Absorb(bytes.NewReader(last)); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(joined.Answers(nearlySure), plan.Answers(complete(t, plan))) || joined.Samples() != request.Samples {
			t.Errorf("%+v: the parts differ from the whole", request)
		}
		if err := joined.Absorb(bytes.NewReader(last)); err == nil {
			t.Error("a part was taken in twice")
		}
	}
}

func TestAnInterruptedRunCarriesOn(t *testing.T) {
	g := randomNetworkGame(400)
	for _, request := range append(fixedRuns, Request{Count: true, Relative: 0.2}) {
		request.Threads = 3
		plan := planFor(t, g, request)
		sums, interruptions := plan.NewSums(), 0
		for err := context.Canceled; errors.Is(err, context.Canceled); interruptions++ {
			ctx, cancel := context.WithCancel(t.Context())
			stop := sums.Blocks() + 9
			_, err = plan.Run(ctx, sums, func(float64) error {
				if sums.Blocks() >= stop {
					cancel()
				}
				return nil
			})
			cancel()
		}
		if interruptions < 3 || !bytes.Equal(encoded(t, sums), encoded(t, complete(t, plan))) {
			t.Errorf("%+v: the run differs after %d interruptions", request, interruptions)
		}
	}
}

// Shards of one run may come from different processors and builds, so a seed must mean the same on all.
func TestSeededCountsAreFrozen(t *testing.T) {
	counts := complete(t, planFor(t, randomNetworkGame(12), Request{Count: true, Samples: 5000, Seed: 1})).sections[0].counts
	if want := []int64{817, 708, 806, 1773, 1718, 1409, 1495, 2354, 756, 911, 1342, 1407, 2471}; !slices.Equal(counts, want) {
		t.Errorf("got %#v", counts)
	}
}

func TestRelativeGoalIsMet(t *testing.T) {
	const goal = 0.02
	precise, values := 0, estimate(t, randomNetworkGame(400), Request{Relative: goal, Confidence: 0.95})[0].Values
	for _, e := range values {
		if e.High.Float64() <= (1+goal)*e.Value.Float64() && e.Low.Float64() >= (1-goal)*e.Value.Float64() {
			precise++
		}
	}
	if precise < 380 {
		t.Errorf("only %d of 400 voters are within the goal", precise)
	}
}

func TestTimeEndsARunAndSaysWhatIsMissing(t *testing.T) {
	for request, word := range map[*Request]string{{Samples: 1e12}: "time ran out", {Relative: 1e-7}: "short of", {}: ""} {
		request.Time = time.Nanosecond
		plan := planFor(t, randomNetworkGame(400), *request)
		sums := plan.NewSums()
		warnings, err := plan.Run(t.Context(), sums, unwatched)
		if err != nil || sums.Blocks() != 2 || !strings.Contains(strings.Join(warnings, ""), word) || word == "" && warnings != nil {
			t.Errorf("%+v: %d blocks, warnings %q, error %v", *request, sums.Blocks(), warnings, err)
		}
	}
}

func TestSamplesAllocateNothing(t *testing.T) {
	for _, request := range fixedRuns {
		for _, e := range planFor(t, randomNetworkGame(400), request).estimators {
			w := e.newWorker(nil)
			allocations := testing.AllocsPerRun(3, func() {
				if err := w.run(t.Context(), 0, 50); err != nil {
					t.Fatal(err)
				}
			})
			if allocations > 2 {
				t.Errorf("%T: %v allocations for 50 samples", e, allocations)
			}
		}
	}
}

func TestRelativeGoalLetsDummiesGoOnTime(t *testing.T) {
	plan := testgame.Must(NewPlan(t.Context(), randomNetworkGame(40), filled(Request{Count: true, Relative: 0.05})))
	last := plan.blocksBeforeDummy()
	if samples, most := last*plan.fullBlock(), runsBeforeDummy*plan.defaultSamples(); samples <= most || samples > most+plan.fullBlock() {
		t.Errorf("the wait for dummies ends after %d samples, want just over %d", samples, most)
	}
	if got := plan.nextRound(last/2, math.Inf(1)); got != last {
		t.Errorf("with dummies, the next round ends at block %d, want %d", got, last)
	}
}

func TestFixedDelegationsAreIntegratedWhereCountsWouldBeZero(t *testing.T) {
	for quota, integrates := range map[string]bool{"1/2": false, "2/3": true} {
		g := testgame.Compiled(&game.Game{Weights: game.Whole(slices.Repeat([]uint64{1, 2}, 150)...), Rule: testgame.Must(game.Quota(quota))})
		plan := testgame.Must(NewPlan(t.Context(), g, filled(Request{Samples: 64})))
		if plan.Integrate != integrates {
			t.Fatalf("quota %s: integrates is %v", quota, plan.Integrate)
		}
		got, want := plan.Answers(complete(t, plan))[0].Values[0], exactly(t, g).Values[0].Value
		if integrates && (want.Less(got.Low) || got.High.Less(want) || want.Times(1.001).Less(got.High)) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestAFirstArcIsComparedByIntegrating(t *testing.T) {
	const voters = 1000
	before, origin := &game.Game{Weights: game.Whole(slices.Repeat([]uint64{1}, voters)...)}, make([]int, voters)
	for voter := range origin {
		origin[voter] = voter
	}
	after := &game.Game{Weights: before.Weights, Network: testgame.Must(network.New(voters, []network.Arc{{From: 1, To: 0}}))}
	first, second := testgame.Compiled(before), testgame.Compiled(after)
	plan := testgame.Must(NewComparison(t.Context(), first, second, origin, filled(Request{Samples: 500})))
	got := plan.Answers(complete(t, plan))[2].Values[0]
	// A third of the time the voter carries twice the weight, and so has about twice the power.
	want := exactly(t, first).Values[0].Value.Float64() / 3
	if low, high := got.Low.Float64(), got.High.Float64(); low > want || high < want || low < want/2 {
		t.Errorf("the change is from %v to %v, want about %v", low, high, want)
	}
}

func TestRoundingDoesNotPassForAChange(t *testing.T) {
	const voters = 300
	random, origin, weights := testgame.Seeded(1), make([]int, voters), make([]uint64, voters)
	for voter := range origin {
		origin[voter], weights[voter] = voter, random.Uint64()>>12
	}
	before := &game.Game{Weights: game.Whole(weights...)}
	after := &game.Game{Weights: before.Weights, Network: testgame.Must(network.New(voters, []network.Arc{{From: 1, To: 0}}))}
	request := filled(Request{Integrate: true, Samples: 128})
	plan := testgame.Must(NewComparison(t.Context(), testgame.Compiled(before), testgame.Compiled(after), origin, request))
	// A voter's own arcs never change their power.
	if got := plan.Answers(complete(t, plan))[2].Values[1]; got.Low.Fraction > 0 || got.High.Fraction < 0 {
		t.Errorf("the change is from %v to %v", got.Low.Float64(), got.High.Float64())
	}
}

func TestDummiesAreCountedButTinyPowersIntegrated(t *testing.T) {
	for integrates, source := range map[bool]*game.Game{
		false: {Weights: withHub(100, 1000, 1)},
		true:  {Weights: withHub(3000, 1, 1), Rule: testgame.Must(game.Quota("0.9"))},
	} {
		if plan := testgame.Must(NewPlan(t.Context(), testgame.Compiled(source), filled(Request{}))); plan.Integrate != integrates {
			t.Errorf("%d voters: integrates is %v", len(source.Weights), plan.Integrate)
		}
	}
}
