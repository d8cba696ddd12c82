package sample

import (
	"math"
	"testing"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// nearlySure is a level at which thousands of seeded checks of an interval should all pass.
const nearlySure = 1 - 1e-7

func unwatched(float64) error { return nil }

func filled(request Request) Request {
	if request.Tasks == nil {
		request.Tasks = []model.Task{model.Power}
	}
	if request.Confidence == 0 {
		request.Confidence = nearlySure
	}
	request.Threads = max(request.Threads, 1)
	return request
}

func complete(t testing.TB, plan *Plan) *Sums {
	t.Helper()
	sums := plan.NewSums()
	if _, err := plan.Run(t.Context(), sums, unwatched); err != nil {
		t.Fatal(err)
	}
	return sums
}

func planFor(t testing.TB, g *model.Game, request Request) *Plan {
	return testgame.Must(NewPlan(t.Context(), g, filled(request)))
}

func estimate(t testing.TB, g *model.Game, request Request) []*model.Answer {
	t.Helper()
	plan := planFor(t, g, request)
	return plan.Answers(complete(t, plan))
}

func holds(e model.Estimate, truth float64) bool {
	return e.Low.Float64() <= truth+1e-12*math.Abs(truth) && truth-1e-12*math.Abs(truth) <= e.High.Float64()
}

// expectWithin checks that each interval holds the truth and is no longer than width.
func expectWithin(t *testing.T, what string, got []model.Estimate, truth []float64, width float64) {
	t.Helper()
	if len(got) != len(truth) {
		t.Fatalf("%s: got %d values, want %d", what, len(got), len(truth))
	}
	for voter, e := range got {
		if low, high := e.Low.Float64(), e.High.Float64(); !holds(e, truth[voter]) || high-low > width {
			t.Errorf("%s of voter %d: got %.5f in [%.5f, %.5f], want %.5f", what, voter, e.Value.Float64(), low, high, truth[voter])
		}
	}
}
