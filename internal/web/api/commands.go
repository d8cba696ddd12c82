package api

import (
	"context"
	"errors"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/coalition"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
	"github.com/liquidpower/liquidpower/internal/study/design"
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
	"design":     {[]fieldGroup{(*question).samplingFields, (*question).indexFields, (*question).designFields}, (*run).findWeights},
	"tally":      {[]fieldGroup{(*question).ballotFields}, (*run).tally},
	"history":    {[]fieldGroup{(*question).ballotFields}, (*run).history},
}

func (c command) fields(q *question) fields {
	all := joined(q.gameFields(), q.publishing.fields())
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
		measured.Warnings = append(measured.Warnings, r.limits.cutShort("Sampling"))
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
	plan, base, notes, err := study.NewPlan(r.vary, result.Averaging{}, r.spec)
	if err != nil {
		return none, err
	}
	var args []string
	for _, text := range r.vary {
		args = append(args, "--vary", text)
	}
	sweep := report.Sweep{Plan: result.Plan(plan), Command: r.commandLine(args...)}
	r.spec, r.notes, r.games = base, notes, sweep.Plan.Size()
	if err := r.load(ctx); err != nil {
		return none, err
	}
	if plan.Network != "" {
		r.networks = r.games
	}
	if int64(r.games)*int64(len(r.loaded.Game.Weights)) > r.limits.Voters || r.storedArcs() > r.limits.Arcs {
		return none, Refuse(statusPastLimit, problem.New("the runs are together past the page's limit of %s or %s",
			english.Plural(r.limits.Voters, "voter"), english.Plural(r.limits.Arcs, "arc")).Hint("give fewer values").For("vary"))
	}
	sweep.Runs, err = plan.Run(ctx, r.loaded.Game, r.options)
	if len(sweep.Runs) == 0 {
		return none, err
	}
	sweep.Words = r.loaded.Words
	sweep.Words.Behaviour = r.loaded.BehaviourWords(sweep.Plan)
	return r.reached(document.Sweep(sweep), err)
}

// reached passes on what a run had when its time was up, and any other error that stopped it.
func (r *run) reached(d document.Document, stopped error) (document.Document, error) {
	if errors.Is(stopped, context.DeadlineExceeded) {
		d.Warnings = append(d.Warnings, r.limits.cutShort("The run"))
		return d, nil
	}
	return d, stopped
}

func (r *run) findWeights(ctx context.Context) (none document.Document, err error) {
	if err := r.load(ctx); err != nil {
		return none, err
	}
	options := r.design
	options.Measure = r.options
	found, err := design.Run(ctx, r.loaded.Game, options)
	if found == nil {
		return none, err
	}
	args := []string{"--target", string(found.Target)}
	if found.Whole {
		args = append(args, "--sum", strconv.FormatInt(options.Sum, 10))
	}
	if found.FreeQuota {
		args = append(args, "--free-quota")
	}
	r.games = 2
	return r.reached(document.Design(report.Design{Given: r.loaded.Game, Words: r.loaded.Words, Found: found, Command: r.commandLine(args...)}), err)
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
	d := document.Tally(report.Tally{Game: e.Game, Words: e.Words, Ballots: e.Ballots, Outcome: outcome, Warnings: e.Warnings})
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
