package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/classic"
	"github.com/liquidpower/liquidpower/internal/engine/exact"
	"github.com/liquidpower/liquidpower/internal/engine/fourier"
	"github.com/liquidpower/liquidpower/internal/engine/parcels"
	"github.com/liquidpower/liquidpower/internal/engine/quorum"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

var (
	plainEngines   = slices.Concat(classic.Engines, exact.Engines)
	exactEngines   = append(slices.Clip(plainEngines), parcels.Engine(plainEngines))
	numericEngines = []model.Engine{fourier.Engine, quorum.Engine}
)

// What an engine may cost when it is chosen freely, and when its method is asked for.
var (
	autoBudget   = model.Cost{Seconds: 10, Bytes: 1 << 30}
	insistBudget = model.Cost{Seconds: 1200, Bytes: 6 << 30}
)

type candidate struct {
	model.Engine
	method Method
	cost   model.Cost
}

// candidates lists the deterministic engines to try, best first. Sampling comes after them all.
func candidates(g *model.Game, request model.Request, method Method) []candidate {
	within := func(budget model.Cost, offers []candidate) []candidate {
		return slices.DeleteFunc(offers, func(c candidate) bool { return c.cost.Seconds > budget.Seconds || c.cost.Bytes > budget.Bytes })
	}
	switch method {
	case Auto:
		return append(within(autoBudget, offers(g, request, Exact)), within(insistBudget, offers(g, request, Numeric))...)
	case Exact, Numeric:
		return within(insistBudget, offers(g, request, method))
	}
	return nil
}

// offers lists the engines of a method that can serve the request, cheapest first.
func offers(g *model.Game, request model.Request, method Method) (able []candidate) {
	engines := exactEngines
	if method == Numeric {
		engines = numericEngines
	}
	g = g.For(request.Task)
	for _, engine := range engines {
		if cost, can := engine.Offer(g, request); can {
			able = append(able, candidate{engine, method, cost})
		}
	}
	slices.SortStableFunc(able, func(a, b candidate) int { return cmp.Compare(a.cost.Seconds, b.cost.Seconds) })
	return able
}

// outOfReach refuses a method that cannot serve a request. declined is an engine's own reason, if it gave one.
func outOfReach(g *model.Game, request model.Request, method Method, declined string) error {
	what := "the power"
	if request.Task != model.Power {
		what = "the index " + string(index.OfTask(request.Task).Name)
	}
	refusal := problem.New("no %s engine can compute %s in this game of %d voters", method, what, g.Size).For("method")
	if able := offers(g, request, method); declined != "" {
		refusal.Cause += ": " + declined
	} else if len(able) > 0 && !math.IsInf(able[0].cost.Seconds+able[0].cost.Bytes, 0) {
		refusal.Cause += fmt.Sprintf(": the best, %q, would need about %.2g seconds and %.2g GiB",
			able[0].Name, able[0].cost.Seconds, able[0].cost.Bytes/(1<<30))
	}
	if !sample.Serves(request.Task, g.For(request.Task).Traits()) {
		return withoutSampling(g, request, what, declined)
	}
	sampling := problem.Set("method", string(Sample))
	if others := candidates(g, request, Auto); len(others) > 0 && others[0].method != method {
		return refusal.Hint("use %s, which is %s here, or %s", problem.Set("method", string(Auto)), others[0].method, sampling)
	}
	return refusal.Hint("use %s, with %s or %s for the accuracy that you need", sampling, problem.Option("epsilon"), problem.Option("relative"))
}

// withoutSampling refuses what no estimator serves, and so has no last resort.
func withoutSampling(g *model.Game, request model.Request, what, declined string) error {
	switch able, traits := candidates(g, request, Exact), g.Traits(); {
	case len(able) > 0 && declined == "":
		return problem.New("%s can only be computed exactly, which in this game of %d voters takes up to about %.0f s and %.0f MiB",
			what, g.Size, math.Ceil(able[0].cost.Seconds), math.Ceil(able[0].cost.Bytes/(1<<20))).
			Hint("use %s, or leave out the index", problem.Set("method", string(Exact))).For("method")
	case traits != 0:
		return problem.New("no engine can compute %s in this game of %d voters, which has %s", what, g.Size, traits).
			Hint("leave out the index, or simplify the game").For("index")
	}
	return problem.New("%s can only be computed exactly, which is out of reach in this game of %d voters: %s",
		what, g.Size, cmp.Or(declined, "they are too many, or their weights have too many digits")).
		Hint("leave out the index, or round the weights").For("index")
}
