package api

import (
	"context"
	"errors"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/coalition"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

// command is one of the program's commands, as the API offers it.
type command struct {
	// own gives the fields that it has beside those of a game.
	own     []fieldGroup
	compute func(*run, context.Context) (document.Document, error)
}

type fieldGroup = func(*question) fields

// commands holds what POST /api/NAME does.
var commands = map[string]command{
	"power":      {[]fieldGroup{(*question).samplingFields, (*question).indexFields}, (*run).power},
	"sweep":      {[]fieldGroup{(*question).samplingFields, (*question).indexFields, (*question).sweepFields}, (*run).sweep},
	"whatif":     {[]fieldGroup{(*question).samplingFields, (*question).indexFields, (*question).editFields}, (*run).whatIf},
	"coalitions": {[]fieldGroup{(*question).coalitionFields}, (*run).coalitions},
	"tally":      {[]fieldGroup{(*question).ballotFields}, (*run).tally},
	"history":    {[]fieldGroup{(*question).ballotFields}, (*run).history},
}

func (c command) fields(q *question) fields {
	all := q.gameFields()
	for _, group := range c.own {
		all = joined(all, group(q))
	}
	return all
}

func (r *run) power(ctx context.Context) (none document.Document, err error) {
	if err := r.load(ctx); err != nil {
		return none, err
	}
	measured, err := measure.Run(ctx, r.loaded.Game, r.options)
	if measured != nil && errors.Is(err, context.DeadlineExceeded) {
		measured.Warnings = append(measured.Warnings, r.limits.cutShort())
	} else if err != nil {
		return none, err
	}
	r.measured = new(report.Power{Game: r.loaded.Game, Words: r.loaded.Words, Result: measured, Command: r.commandLine()}.Prepared())
	return document.Power(*r.measured), nil
}

func (r *run) whatIf(ctx context.Context) (none document.Document, err error) {
	if err := r.load(ctx); err != nil {
		return none, err
	}
	compared, err := r.compare(ctx)
	if err != nil {
		return none, err
	}
	r.games = 2
	return document.WhatIf(compared), nil
}

func (r *run) coalitions(ctx context.Context) (none document.Document, err error) {
	if err := r.load(ctx); err != nil {
		return none, err
	}
	var options coalition.Options
	var args []string
	for _, filter := range []struct {
		field  string
		ids    []string
		voters *[]int
	}{{"with", r.with, &options.With}, {"without", r.without, &options.Without}} {
		for _, id := range filter.ids {
			voter, err := r.loaded.Find(id)
			if err != nil {
				return none, problem.From(err).For(filter.field)
			}
			*filter.voters, args = append(*filter.voters, voter), append(args, "--"+filter.field, id)
		}
	}
	found, err := coalition.Find(ctx, r.loaded.Game, options)
	if err != nil {
		return none, err
	}
	// The coalitions listed may each hold most voters, at a few bytes for each.
	r.games = 5
	return document.Coalitions(r.loaded.Game, r.loaded.Words, found, r.commandLine(args...)), nil
}

func (r *run) sweep(ctx context.Context) (none document.Document, err error) {
	variation, err := study.ParseVariation(r.vary)
	if err != nil {
		return none, err
	}
	if err := checkSwept(variation.Parameter, r.spec); err != nil {
		return none, err
	}
	if err := r.load(ctx); err != nil {
		return none, err
	}
	r.games = len(variation.Values)
	if int64(r.games)*int64(len(r.loaded.Game.Weights)) > r.limits.Voters {
		return none, Refuse(statusPastLimit, problem.New("values times voters are past the page's limit of %d", r.limits.Voters).Hint("give fewer values").For("vary"))
	}
	runs, err := study.Sweep(ctx, r.loaded.Game, variation, r.options)
	if len(runs) == 0 || err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return none, err
	}
	words, plan := r.loaded.Words, result.Plan{Variations: []result.Variation{variation}}
	words.Behaviour = r.loaded.BehaviourWords(plan)
	d := document.Sweep(report.Sweep{Words: words, Plan: plan, Runs: runs, Command: r.commandLine("--vary", r.vary)})
	if err != nil {
		d.Warnings = append(d.Warnings, r.limits.cutShort())
	}
	return d, nil
}

// checkSwept refuses a field that a sweep would override.
func checkSwept(parameter result.Parameter, spec setup.Spec) error {
	given := map[result.Parameter]string{
		result.Delegate: spec.Delegate, result.Abstain: spec.Abstain, result.Lean: spec.Lean, result.Quota: spec.Quota + spec.Rule,
	}
	switch {
	case given[parameter] != "":
		return problem.New("the %s is both given and varied", parameter.Words()).Hint("leave out its own field").For("vary")
	case parameter == result.Proxies && !strings.HasPrefix(spec.Network, "proxy:"):
		return problem.New("only a network of the first few voters as proxies has a number of proxies to vary").Hint("choose that network, proxy:K").For("vary")
	}
	return nil
}

func (r *run) tally(ctx context.Context) (none document.Document, err error) {
	e, err := setup.LoadElection(ctx, r.spec, r.ballots, r.files.open)
	if err != nil {
		return none, err
	}
	r.loaded, r.notes = e.Loaded, e.Notes
	outcome, err := e.Game.Tally(e.Ballots)
	if err != nil {
		return none, err
	}
	d := document.Tally(report.Tally{Game: e.Game, Ballots: e.Ballots, Outcome: outcome, Warnings: e.Warnings})
	d.Command = r.commandLine(r.ballots.Args()...)
	return d, nil
}

func (r *run) history(ctx context.Context) (none document.Document, err error) {
	log, notes, err := setup.LoadHistory(ctx, r.spec, r.ballots, r.files.open)
	if err != nil {
		return none, err
	}
	tallied, err := log.Tally(ctx, problem.AsFlag)
	if err != nil {
		return none, err
	}
	r.notes, r.rows = notes, len(tallied.Voters)+len(tallied.Outcomes)
	return document.History(tallied, r.commandLine(r.ballots.Args()...)), nil
}
