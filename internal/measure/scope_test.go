package measure

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// trial is one request about one game, with the answer that the definition gives.
type trial struct {
	name    string
	g       *model.Game
	request model.Request
	want    map[string][]float64
}

// trials puts every task, and the power with and without its sides, to games with every trait.
func trials(t *testing.T, games int) (all []trial) {
	var seen model.Traits
	tasks, _ := index.Tasks(index.Names())
	for seed := range games {
		g := testgame.Compiled(testgame.Varied(testgame.Seeded(seed)))
		seen |= g.Traits()
		truth := testgame.Enumerate(g)
		add := func(row index.Definition) {
			request := model.Request{Task: row.Task, Sides: row.Sides, Threads: 1, Progress: func(float64) {}}
			if row.Check(g) == nil {
				all = append(all, trial{fmt.Sprintf("%s in game %d (%v)", row.Name, seed, g.Traits()), g.For(row.Task), request, byDefinition(t, g, truth, request)})
			}
		}
		add(index.Positive.Definition())
		for _, task := range tasks {
			add(index.OfTask(task))
		}
	}
	for _, trait := range model.EachTrait() {
		if !seen.Has(trait) {
			t.Fatalf("testgame.Varied draws no game with %v", trait)
		}
	}
	return all
}

func byDefinition(t *testing.T, g *model.Game, truth testgame.Truth, request model.Request) map[string][]float64 {
	switch request.Task {
	case model.Power:
		want := map[string][]float64{"values": truth.Power, "accept": {truth.Accept}}
		if request.Sides {
			want["positive"], want["negative"], want["reject"] = truth.Positive, truth.Negative, []float64{truth.Reject}
		}
		return want
	case model.Shapley:
		return map[string][]float64{"values": truth.Shapley}
	case model.Delegative, model.DeeganPackel, model.Johnston, model.PublicGood, model.PublicHelpXi, model.Felsenthal, model.Shift:
		return map[string][]float64{"values": testgame.Coalitional(g, request.Task)}
	case model.Owen, model.BanzhafOwen, model.CoalitionalBanzhaf:
		return map[string][]float64{"values": testgame.OfBlocs(g, request.Task)}
	}
	t.Fatalf("the task of %s has no definition to be tested against", index.OfTask(request.Task).Name)
	return nil
}

// expect demands that each interval hold the truth, but for rounding, and be no wider than width.
func (tr trial) expect(t *testing.T, engine string, answer *model.Answer, width float64) {
	t.Helper()
	got := map[string][]model.Estimate{
		"values": answer.Values, "positive": answer.Positive, "negative": answer.Negative, "accept": {answer.Accept}, "reject": {answer.Reject},
	}
	for what, truths := range tr.want {
		if len(got[what]) != len(truths) {
			t.Fatalf("%s, %s: %d %s, want %d", engine, tr.name, len(got[what]), what, len(truths))
		}
		for i, truth := range truths {
			if len(truths) == tr.g.Size && tr.g.IsAssumed(i) {
				continue
			}
			low, high, rounding := got[what][i].Low.Float64(), got[what][i].High.Float64(), 1e-9*truth
			if !(low-rounding <= truth && truth <= high+rounding && high-low <= width) {
				t.Errorf("%s, %s: %s[%d] lies from %v to %v, want %v", engine, tr.name, what, i, low, high, truth)
			}
		}
	}
}

func TestEveryEngineAnswersWhatItAcceptsByTheDefinition(t *testing.T) {
	all := trials(t, 1000)
	for _, engine := range slices.Concat(exactEngines, numericEngines) {
		width, shown := 0.0, model.Scope{}
		if slices.ContainsFunc(numericEngines, func(other model.Engine) bool { return other.Name == engine.Name }) {
			width = 0.02
		}
		for _, tr := range all {
			if _, accepts := engine.Offer(tr.g, tr.request); !accepts {
				continue
			}
			answer, err := engine.Run(t.Context(), tr.g, tr.request)
			if _, declined := errors.AsType[*model.Declined](err); declined {
				continue
			} else if err != nil {
				t.Fatalf("%s, %s: %v", engine.Name, tr.name, err)
			}
			tr.expect(t, engine.Name, answer, width)
			shown[tr.request.Task] |= tr.g.Traits()
		}
		for task, claimed := range engine.Scope {
			if !shown.Covers(task, claimed) {
				t.Errorf("%s claims %s, but answered it in no game with %q", engine.Name, index.OfTask(task).Name, claimed&^shown[task])
			}
		}
	}
}

func TestEveryEstimatorAnswersWhatItAcceptsByTheDefinition(t *testing.T) {
	answered, all := map[string]int{}, trials(t, 110)
	for seed, tr := range all[:testgame.Seeds(len(all))] {
		for _, integrate := range []bool{false, true} {
			if integrate && tr.request.Task != model.Power && tr.request.Task != model.Shapley || !sample.Serves(tr.request.Task, tr.g.Traits()) {
				continue
			}
			// Among some ten thousand intervals, this level leaves room for no miss.
			const confidence = 1 - 1e-7
			plan, err := sample.NewPlan(t.Context(), tr.g, sample.Request{
				Tasks: []model.Task{tr.request.Task}, Sides: tr.request.Sides, Count: !integrate, Integrate: integrate,
				Samples: 4000, Confidence: confidence, Seed: uint64(seed), Threads: 1,
			})
			if _, refused := errors.AsType[*problem.Error](err); refused && integrate {
				continue
			} else if err != nil {
				t.Fatalf("%s: %v", tr.name, err)
			}
			sums := plan.NewSums()
			testgame.Must(plan.Run(t.Context(), sums, func(float64) error { return nil }))
			// A share is a quotient, whose interval is far wider at this level.
			width := map[bool]float64{false: 0.2, true: math.Inf(1)}[index.OfTask(tr.request.Task).Scaled]
			tr.expect(t, plan.Engine(tr.request.Task), plan.Answers(sums)[0], width)
			answered[plan.Engine(tr.request.Task)]++
		}
	}
	if answered["count"] < testgame.Seeds(200) || answered["integrate"] < testgame.Seeds(50) {
		t.Errorf("too few requests were answered: %v", answered)
	}
}

func TestWhatNobodyServesIsRefused(t *testing.T) {
	const unknownTask, unknownTrait = model.Task(math.MaxUint8), model.Traits(1 << 31)
	tasks, _ := index.Tasks(index.Names())
	for _, task := range tasks {
		for _, engine := range slices.Concat(exactEngines, numericEngines) {
			if engine.Scope.Covers(task, unknownTrait) {
				t.Errorf("%s takes a trait that it does not know", engine.Name)
			}
		}
		if sample.Serves(task, unknownTrait) {
			t.Errorf("the sampler takes a trait that it does not know for %s", index.OfTask(task).Name)
		}
	}
	for _, method := range []Method{Auto, Exact, Numeric, Sample} {
		job := testgame.Must(newJob(&game.Game{Weights: game.Whole(3, 2, 2)}, Options{Method: method}))
		job.tasks = append(job.tasks, unknownTask)
		_, err := job.solve(t.Context())
		if _, refused := errors.AsType[*problem.Error](err); !refused {
			t.Errorf("%s: got %v for a task that nobody serves, want a refusal", method, err)
		}
	}
}
