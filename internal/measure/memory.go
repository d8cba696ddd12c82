package measure

import (
	"context"
	"fmt"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/memory"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// These are bytes for each voter, from the peaks of the live heap in games of 300,000 to a million voters.
const (
	compiledBytes = 70
	resultBytes   = 120
	numericBytes  = 200
)

// A footprint is the memory that a step takes: once, and again for each thread.
type footprint struct{ shared, perThread float64 }

// fit lowers the job's threads, which change no result, until the step fits, and refuses it if one is too many.
func (j *Job) fit(f footprint, doing string) error {
	for j.options.Threads > 1 && !memory.Fits(f.shared+f.perThread*float64(j.options.Threads)) {
		j.options.Threads /= 2
	}
	return memory.Check(f.shared+f.perThread, doing)
}

func checkCompiling(source *game.Game) error {
	return memory.Check(compiledBytes*float64(len(source.Weights)), "a game of "+english.Plural(len(source.Weights), "voter"))
}

// checkMeasuring refuses at once what the later checks would, so that the amount named is that of the whole run.
func checkMeasuring(source *game.Game, options Options) error {
	voters, weighty := len(source.Weights), 0
	more, doing := resultBytes*float64(voters), "measuring "
	if options.Method == Sample {
		// Voters without weight may be left out.
		for _, weight := range source.Weights {
			if !decimal.Number(weight).IsZero() {
				weighty++
			}
		}
		f := samplingFootprint(weighty, (*graph.Graph)(source.Network), 1, options)
		more, doing = max(more, f.shared+f.perThread), "sampling "
	}
	return memory.Check(more+compiledBytes*float64(voters), doing+english.Plural(voters, "voter"))
}

// fitEngine never passes on to an engine that needs less, since that would give other digits.
func (j *Job) fitEngine(engine candidate) error {
	voters := float64(j.whole.Size)
	// The cost of a numeric engine allows for the hardest game, which few come near.
	f := footprint{shared: numericBytes * voters}
	if engine.method == Exact {
		// Whatever their number, the further threads of an exact engine keep within a gibibyte together.
		held := engine.cost.Bytes - engine.cost.Garbage
		f.perThread = min(held, 1<<30/float64(j.options.Threads))
		f.shared = max(held, resultBytes*voters) - f.perThread
	}
	return j.fit(f, fmt.Sprintf("the %s engine %q", engine.method, engine.Name))
}

// newPlan plans the sampling of some tasks, if it fits.
func (j *Job) newPlan(ctx context.Context, tasks []model.Task) (*sample.Plan, error) {
	if err := j.fitSampling(len(tasks)); err != nil {
		return nil, err
	}
	return sample.NewPlan(ctx, j.g, j.sampling(tasks))
}

func (j *Job) fitSampling(quantities int) error {
	if j.sides {
		quantities++
	}
	return j.fit(samplingFootprint(j.g.Size, j.g.Graph, quantities, j.options), "sampling "+english.Plural(j.g.Size, "voter"))
}

// samplingFootprint takes the number of quantities that are estimated for each voter. arcs may be nil.
func samplingFootprint(voters int, arcs *graph.Graph, quantities int, options Options) footprint {
	// Unless counting is asked for, a pilot tries integrating, which keeps sums for each voter of a stored network.
	first, further, perThread := 160.0, 100.0, 100.0
	switch {
	case options.Estimator == Count || options.Epsilon > 0:
		first, further, perThread = 110, 60, 20
	case arcs != nil && arcs.Shape() == graph.Stored:
		first, further, perThread = 240, 250, 135
	}
	return footprint{float64(voters) * (first + further*float64(quantities-1)), float64(voters) * perThread}
}
