package study

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

// The effort of a screened search, which depends on the game alone so that a seed fixes the result.
const (
	// The work for one confirmed arc is samples times voters. A sample that integrates the votes out
	// tells far more than one that counts, and costs more: also a fixed amount, here in voters.
	countingWork, integratingWork, integratingOverhead = 20_000_000, 5_000_000, 1000
	fewestSamples, mostSamples                         = 256, 100_000
	// A trial draws this many times fewer samples than a confirmation.
	trialDiscount = 4
	// Flow is a poorer guide among few voters, where trials are cheap: try this many, over the voters.
	trialBreadth, mostTrials = 3000, 60
)

// screenAndConfirm narrows the arcs down by flow and then by a short trial. The finalists are measured
// again on other random numbers, so that luck in the trial does not flatter them.
func (s *search) screenAndConfirm(ctx context.Context, options measure.Options) error {
	shortlist, err := s.screen(ctx)
	if err != nil {
		return err
	}
	s.advice.Screened, s.advice.Measured = true, len(shortlist)
	choice, err := measure.Explain(s.g, options)
	if err != nil {
		return err
	}
	confirm, trial := s.efforts(options, choice, len(shortlist))
	whole := confirm
	whole.Progress = nil
	s.advice.Before, err = measure.Run(ctx, s.g, whole)
	if err != nil {
		return err
	}
	if len(shortlist) > s.top {
		tried, err := s.measureEach(ctx, shortlist, trial.Part(0, 2))
		if err != nil {
			return err
		}
		shortlist, confirm = finalists(shortlist, tried, s.top), confirm.Part(1, 2)
	}
	s.advice.Arcs, err = s.measureEach(ctx, shortlist, confirm)
	return err
}

func (s *search) screen(ctx context.Context) ([]network.Arc, error) {
	if s.advice.Possible == 0 {
		return nil, nil
	}
	if err := checkStorable(model.GraphOf(s.g)); err != nil {
		return nil, err
	}
	f, err := solveFlow(ctx, s.g, s.advice.Voter)
	if err != nil {
		return nil, err
	}
	return f.bestArcs(max(s.top+max(5, s.top/2), min(trialBreadth/len(s.g.Weights), mostTrials))), nil
}

// efforts returns the options for confirming an arc and for trying one.
func (s *search) efforts(options measure.Options, choice measure.Choice, arcs int) (confirm, trial measure.Options) {
	confirm = options
	confirm.Time /= time.Duration(1 + arcs + min(arcs, s.top))
	trial = confirm
	trial.Seed = ^options.Seed
	if choice.Method != measure.Sample {
		return confirm, trial
	}
	samples := cmp.Or(options.Samples, defaultSamples(len(s.g.Weights), measure.Estimator(choice.Engine)))
	if options.Epsilon == 0 && options.Relative == 0 && options.Time == 0 {
		confirm.Samples = samples
	}
	trial.Samples, trial.Epsilon, trial.Relative = max(samples/trialDiscount, min(samples, fewestSamples)), 0, 0
	return confirm, trial
}

func defaultSamples(voters int, estimator measure.Estimator) int64 {
	samples := countingWork / voters
	if estimator == measure.Integrate {
		samples = integratingWork / (voters + integratingOverhead)
	}
	return int64(min(max(samples, fewestSamples), mostSamples))
}

// finalists keeps the order of the screening, so that an interrupted search has confirmed the likeliest.
func finalists(shortlist []network.Arc, tried []result.Suggestion, count int) []network.Arc {
	best := bestFirst(tried, count)
	return slices.DeleteFunc(shortlist, func(arc network.Arc) bool {
		return !slices.ContainsFunc(best, func(s result.Suggestion) bool { return s.Arc == arc })
	})
}

// measureEach returns the finished measurements even with an error.
func (s *search) measureEach(ctx context.Context, arcs []network.Arc, options measure.Options) (measured []result.Suggestion, err error) {
	for i, arc := range arcs {
		effect, err := WhatIf(ctx, s.g, adding(arc), options.Part(i, len(arcs)))
		if err != nil {
			return measured, err
		}
		measured = append(measured, result.Suggestion{Arc: arc, Change: effect.Voters[s.advice.Voter].Change})
	}
	return measured, nil
}
