// Package measure picks the engines for a game, runs them, and assembles their answers.
package measure

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// Run measures a game. If ctx ends while it samples, it returns the estimate so far, marked as
// Partial, together with the error.
func Run(ctx context.Context, source *game.Game, options Options) (*Result, error) {
	job, err := Prepare(ctx, source, options)
	if err != nil {
		return nil, err
	}
	if job.Plan == nil {
		return job.Result(), nil
	}
	return job.Sample(ctx, job.Plan.NewSums(), func() error { return nil })
}

// Explain says what Run would use for the power, without computing it.
func Explain(source *game.Game, options Options) (Choice, error) {
	job, err := newJob(source, options)
	if err != nil {
		return Choice{}, err
	}
	request := job.request(model.Power)
	if able := candidates(job.g, request, job.options.Method); len(able) > 0 {
		return Choice{Method: able[0].method, Engine: able[0].Name}, nil
	}
	if !job.maySample(model.Power) {
		return Choice{}, outOfReach(job.g, request, job.options.Method, "")
	}
	plan, err := job.newPlan(context.Background(), []model.Task{model.Power})
	if err != nil {
		return Choice{}, err
	}
	return Choice{Method: Sample, Engine: plan.Engine(model.Power)}, nil
}

// Finish gives the result of a run whose sums were gathered elsewhere. gather is given empty sums to fill.
func Finish(ctx context.Context, source *game.Game, options Options, design sample.Design, gather func(*sample.Sums) error) (*Result, error) {
	job, err := newJob(source, options)
	if err != nil {
		return nil, err
	}
	sums, err := design.NewSums(job.g)
	if err != nil {
		return nil, err
	}
	if err := gather(sums); err != nil {
		return nil, err
	}
	job.takeSamples(design, sums, sums.Answers(job.options.Confidence))
	// The run itself found an engine for every other task.
	left, err := job.solve(ctx)
	if err != nil {
		return nil, err
	}
	if len(left) > 0 {
		return nil, outOfReach(job.g, job.request(left[0]), Exact, "")
	}
	return job.Result(), nil
}
