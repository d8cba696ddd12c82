package design

import (
	"context"
	"errors"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
)

const (
	// searchSeconds is the work of a search under one rule, in the engines' estimated seconds. No clock is read.
	searchSeconds = 5.0
	// fewestSteps are taken however dear they are. The corrections have mostly settled by then.
	fewestSteps = 16
	// A step draws this fraction of the samples of the result, so that all steps cost about twice as much as that.
	stepFraction = 8
	// fewestSamples give each block of a run several.
	fewestSamples = 200
	// searchPart is the part of the progress that comes before the last measurement.
	searchPart = 0.75
	// searchStream turns the user's seed into that of the search. It is far from any seed that a user would type.
	searchStream = 0x9e3779b97f4a7c15
)

// gauge measures the games of a search, and keeps account of the work.
type gauge struct {
	// options are the user's. sampling, once its Samples are set, holds those of every sampled step.
	options, sampling measure.Options
	spent, budget     float64
}

func (g *gauge) progress(done float64) {
	if g.options.Progress != nil {
		g.options.Progress(done)
	}
}

// step measures one game of the search. Every sampled step uses the same random numbers.
func (g *gauge) step(ctx context.Context, source *game.Game) (*result.Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	options := g.options
	options.Progress, options.Seed = nil, options.Seed^searchStream
	method, seconds, err := measure.Quickest(source, options)
	if err != nil {
		return nil, err
	}
	var measured *result.Result
	if method != measure.Sample {
		measured, err = solve(ctx, source, options, method)
	}
	if measured == nil && err == nil {
		seconds = searchSeconds
		measured, err = g.sample(ctx, source, options)
	}
	// Building and compiling a game takes time that no engine counts.
	overhead := 1e-4 + 2e-6*float64(len(source.Weights))
	g.spent += min(seconds+overhead, searchSeconds/fewestSteps)
	g.progress(searchPart * min(g.spent/g.budget, 1))
	return measured, err
}

// solve returns neither a result nor an error where the engines decline and the game is left to sample.
func solve(ctx context.Context, source *game.Game, options measure.Options, method measure.Method) (*result.Result, error) {
	quick := options
	quick.Method = method
	job, err := measure.Prepare(ctx, source, quick)
	if _, declined := errors.AsType[*problem.Error](err); declined && method != options.Method {
		job, err = measure.Prepare(ctx, source, options)
	}
	if err != nil || job.Plan != nil {
		return nil, err
	}
	return job.Result(), nil
}

func (g *gauge) sample(ctx context.Context, source *game.Game, options measure.Options) (*result.Result, error) {
	if g.sampling.Samples > 0 {
		return measure.Run(ctx, source, g.sampling)
	}
	job, err := measure.Prepare(ctx, source, options)
	if err != nil {
		return nil, err
	}
	length := job.Plan.Samples
	if job.Plan.OpenEnded() {
		whole, err := job.Sample(ctx, job.Plan.NewSums(), func() error { return nil })
		if err != nil {
			return nil, err
		}
		length = whole.Samples
	}
	g.sampling = withLength(options, max(length/stepFraction, min(length, fewestSamples)), job.Plan.Engine(job.Plan.Tasks[0]))
	return measure.Run(ctx, source, g.sampling)
}

// withLength fixes the samples of a run, and with them the estimator, since a number that suits one may take the other hours.
func withLength(options measure.Options, samples int64, engine string) measure.Options {
	options.Samples, options.Epsilon, options.Relative, options.Progress = samples, 0, 0, nil
	if estimator := measure.Estimator(engine); estimator == measure.Count || estimator == measure.Integrate {
		options.Estimator = estimator
	}
	return options
}

// confirm measures the best game as the user asked. Once ctx has ended, it settles for what is quick and still owes
// nothing to the luck of the search. searched is the search's own measurement.
func (g *gauge) confirm(ctx context.Context, source *game.Game, searched *result.Result) (*result.Result, error) {
	if ctx.Err() == nil {
		options := g.options
		options.Progress = func(done float64) { g.progress(searchPart + (1-searchPart)*done) }
		measured, err := measure.Run(ctx, source, options)
		if err == nil || ctx.Err() == nil {
			return measured, err
		}
	}
	if searched.Method != result.Sample {
		return searched, ctx.Err()
	}
	fresh := withLength(g.options, searched.Samples, searched.Engine)
	measured, err := measure.Run(context.WithoutCancel(ctx), source, fresh)
	if err != nil {
		return nil, err
	}
	return measured, ctx.Err()
}

// votersOf sets the shares of a measurement beside the targets. They are those of its index, if it has one.
func votersOf(targets []float64, measured *result.Result) []result.DesignedVoter {
	voters := make([]result.DesignedVoter, len(targets))
	for i, v := range measured.Voters {
		voters[i] = result.DesignedVoter{Target: targets[i], Share: model.Narrow{Value: v.Share, Low: v.ShareLow, High: v.ShareHigh}}
	}
	if len(measured.Indices) > 0 {
		// With delegation or abstention the index need not sum to 1.
		var total model.Estimate
		for _, e := range measured.Indices[0].Values {
			total = total.Plus(e)
		}
		for i, e := range measured.Indices[0].Values {
			voters[i].Share = model.Ratio(e, total).Nearest()
		}
	}
	return voters
}
