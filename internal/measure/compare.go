package measure

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// Comparison is the power in two games, and its change for each voter of the second.
type Comparison struct {
	Before, After *Result
	Change        []model.Estimate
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
	c := &Comparison{Before: first.Result(), After: second.Result(), Change: make([]model.Estimate, len(origin))}
	for voter, was := range origin {
		c.Change[voter] = Difference(c.Before.Voters[was].Power, c.After.Voters[voter].Power, engineRounding)
	}
	return c, nil
}

func solveBoth(ctx context.Context, jobs ...*Job) (solved bool, err error) {
	able := make([][]candidate, len(jobs))
	for i, job := range jobs {
		able[i] = candidates(job.g, job.request(model.Power), job.options.Method)
		if len(able[i]) == 0 {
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

const (
	// engineRounding is the relative error allowed to an exact power: some hundreds of units in its last place.
	engineRounding = 1e-13
	// tinyRounding is that of a tiny power, which may have been through a logarithm of many thousands.
	tinyRounding = 1e-9
)

// Difference returns after minus before. An exact change of at most the share rounding of the larger counts as none.
func Difference(before, after model.Estimate, rounding float64) model.Estimate {
	change, larger := after.Minus(before), before
	if change.Value.Fraction > 0 {
		larger = after
	}
	if larger.IsTiny() {
		rounding = max(rounding, tinyRounding)
	}
	if change.Low == change.High && math.Abs(change.Value.Scaled(larger.Value.Exponent)) <= rounding*larger.Value.Fraction {
		return model.Estimate{}
	}
	return change
}

func sampleBoth(ctx context.Context, first, second *Job, origin []int) (*Comparison, error) {
	seen, err := leaveOutOfBoth(first, second, origin)
	if err != nil {
		return nil, err
	}
	plan, err := sample.NewComparison(ctx, first.g, second.g, seen, first.sampling(nil))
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
	c.Change = second.forEveryone(answers[2].Values)
	for voter, was := range origin {
		// Where both powers lie below the range of a float64, their own intervals bound the change.
		before, after := c.Before.Voters[was].Power, c.After.Voters[voter].Power
		if (before.IsTiny() || after.IsTiny()) && before.Flushed().High == 0 && after.Flushed().High == 0 {
			c.Change[voter] = Difference(before, after, engineRounding)
		}
	}
	return c, err
}
