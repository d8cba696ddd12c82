package measure

import (
	"context"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// Comparison is the power in two games, and its change for each voter of the second.
type Comparison struct {
	Before, After *Result
	Change        []result.Estimate
}

// Compare measures the power, without indices, in two games; origin[i] is the voter of before that
// voter i of after is. If either game must be sampled, both are, on shared random numbers.
// If ctx ends, it returns as Run does.
func Compare(ctx context.Context, before, after *game.Game, origin []int, options Options) (*Comparison, error) {
	options.Indices = nil
	first, err := newJob(before, options)
	if err != nil {
		return nil, err
	}
	second, err := newJob(after, options)
	if err != nil {
		return nil, err
	}
	second.meter = first.meter
	solved, err := solveBoth(ctx, first, second)
	if err != nil {
		return nil, err
	}
	if !solved {
		return sampleBoth(ctx, first, second, origin)
	}
	c := &Comparison{Before: first.Result(), After: second.Result(), Change: make([]result.Estimate, len(origin))}
	for voter, was := range origin {
		c.Change[voter] = difference(c.Before.Voters[was], c.After.Voters[voter])
	}
	return c, nil
}

func solveBoth(ctx context.Context, jobs ...*Job) (solved bool, err error) {
	able := make([][]candidate, len(jobs))
	for i, job := range jobs {
		if able[i] = candidates(job.g, job.request(model.Power), job.options.Method); len(able[i]) == 0 {
			return false, job.try(ctx, model.Power, nil)
		}
	}
	for i, job := range jobs {
		job.meter.begin(1 / float64(len(jobs)))
		if err := job.try(ctx, model.Power, able[i]); err != nil || job.findings[model.Power].Answer == nil {
			return false, err
		}
	}
	return true, nil
}

// difference reports a change within rounding of exact powers as none.
func difference(before, after result.Voter) result.Estimate {
	const rounding = 1e-13
	change := result.Estimate{after.Power - before.Power, after.Low - before.High, after.High - before.Low}
	if change.Low == change.High && max(change.Value, -change.Value) <= rounding*max(before.Power, after.Power) {
		return result.Estimate{}
	}
	return change
}

func sampleBoth(ctx context.Context, first, second *Job, origin []int) (*Comparison, error) {
	plan, err := sample.NewComparison(ctx, first.g, second.g, origin, first.sampling(nil))
	if err != nil {
		return nil, err
	}
	sums := plan.NewSums()
	warnings, err := plan.Run(ctx, sums, first.watcher(func() error { return nil }))
	if sums.Samples() == 0 {
		return nil, err
	}
	answers := plan.Answers(sums)
	resultOf := func(job *Job, answer *model.Answer) *Result {
		job.takeSamples(plan.Design, sums, []*model.Answer{answer})
		found := job.Result()
		found.Partial, found.Warnings = err != nil, slices.Concat(found.Warnings, warnings)
		return found
	}
	c := &Comparison{Before: resultOf(first, answers[0]), After: resultOf(second, answers[1])}
	for _, change := range answers[2].Values {
		c.Change = append(c.Change, result.Estimate{change.Value.Float64(), change.Low.Float64(), change.High.Float64()})
	}
	return c, err
}
