package measure

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
)

// Comparison is the power in two games, and its change for each voter of the second.
type Comparison struct {
	Before, After *Result
	Change        []model.Estimate
}

// Compare measures two games; origin[i] is the voter of before that voter i of after is. If the power in either
// must be sampled, it is in both, on shared random numbers. If ctx ends during that, Compare returns as Run does.
func Compare(ctx context.Context, before, after *game.Game, origin []int, options Options) (*Comparison, error) {
	if len(options.Indices) == 0 {
		return comparePower(ctx, before, after, origin, options)
	}
	// The indices take a run for each game, and a sampled power a third.
	const runs = 3
	var alone [2]*Result
	for i, g := range []*game.Game{before, after} {
		var err error
		alone[i], err = Run(ctx, g, options.Part(i, runs))
		if err != nil {
			return nil, err
		}
	}
	if alone[0].PowerMethod != Sample && alone[1].PowerMethod != Sample {
		return compareSolved(alone[0], alone[1], origin), nil
	}
	c, err := comparePower(ctx, before, after, origin, options.Part(runs-1, runs))
	if c != nil {
		takeIndices(c.Before, alone[0])
		takeIndices(c.After, alone[1])
	}
	return c, err
}

// takeIndices adds to a result the indices of another run of its game.
func takeIndices(into, from *Result) {
	into.Indices = from.Indices
	for _, warning := range from.Warnings {
		if name, _, _ := strings.Cut(warning, ": "); slices.Contains(index.Names(), index.Name(name)) {
			into.Warnings = append(into.Warnings, warning)
		}
	}
	into.Notes = slices.Clone(from.Notes)
	if slices.ContainsFunc(from.Indices, func(column result.IndexColumn) bool { return column.Method == Sample }) {
		into.Notes = append(into.Notes, "the indices come from a run of their own, with "+english.Plural(from.Samples, "sample"))
	}
}

// Part returns options whose progress covers one of so many equal parts of the whole.
func (o Options) Part(index, parts int) Options {
	if whole := o.Progress; whole != nil {
		o.Progress = func(done float64) { whole((float64(index) + done) / float64(parts)) }
	}
	return o
}

func comparePower(ctx context.Context, before, after *game.Game, origin []int, options Options) (*Comparison, error) {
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
	return compareSolved(first.Result(), second.Result(), origin), nil
}

func compareSolved(before, after *Result, origin []int) *Comparison {
	c := &Comparison{Before: before, After: after, Change: make([]model.Estimate, len(origin))}
	for voter, was := range origin {
		c.Change[voter] = Difference(c.Before.Voters[was].Power, c.After.Voters[voter].Power, EngineRounding)
	}
	return c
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
	// EngineRounding is the relative error allowed to an exact power: some hundreds of units in its last place.
	EngineRounding = 1e-13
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
	// Both powers are estimated, and their difference.
	if err := first.fitSampling(3); err != nil {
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
		// Their own intervals bound the change where both powers lie below the range of a float64, and where the
		// voter has no choice in just one game, of which the samples know nothing.
		before, after := c.Before.Voters[was].Power, c.After.Voters[voter].Power
		areTiny := (before.IsTiny() || after.IsTiny()) && before.Flushed().High == 0 && after.Flushed().High == 0
		if areTiny || first.whole.IsAssumed(was) != second.whole.IsAssumed(voter) {
			c.Change[voter] = Difference(before, after, EngineRounding)
		}
	}
	return c, err
}
