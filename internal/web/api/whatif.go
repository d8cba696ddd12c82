package api

import (
	"bytes"
	"context"
	"encoding/json"
	"html/template"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

type whatIfAnswer struct {
	Command string          `json:"command"`
	HTML    template.HTML   `json:"html"`
	Effect  json.RawMessage `json:"effect,omitempty"`
}

// whatIf edits the game of a kept measurement.
func (s *Service) whatIf(ctx context.Context, kept *run, request Request) (none Answer, err error) {
	if kept.measured == nil {
		return none, notPower()
	}
	r := run{question: question{spec: kept.spec}, name: "whatif", limits: s.limits, options: kept.options, loaded: kept.loaded}
	r.options.Indices, r.options.Progress = nil, request.Progress
	var featuredID string
	if err := joined(r.editFields(), fields{"for": into(&featuredID)}).decode(request.Body); err != nil {
		return none, err
	}
	var featured []int
	if featuredID != "" {
		voter, err := r.loaded.Find(featuredID)
		if err != nil {
			return none, problem.From(err).For("for")
		}
		featured = append(featured, voter)
	}
	compared, err := r.compare(ctx)
	if err != nil {
		return none, err
	}
	body, err := page.Effect(compared, featured)
	// The list of all voters is left out when the question is about one.
	var effect bytes.Buffer
	if err == nil && featured == nil {
		err = report.WriteJSON(&effect, compared.AddTo)
	}
	return asJSON(statusOK, whatIfAnswer{compared.Command, body, effect.Bytes()}), err
}

// compare makes the edits in the loaded game.
func (r *run) compare(ctx context.Context) (none report.WhatIf, err error) {
	if err := r.checkEdits(); err != nil {
		return none, err
	}
	edits, err := r.edits.Resolve(r.loaded.Find)
	if err != nil {
		return none, err
	}
	effect, err := study.WhatIf(ctx, r.loaded.Game, edits, r.options)
	return report.WhatIf{Game: r.loaded.Game, Words: r.loaded.Words, Effect: effect, Command: r.commandLine(r.edits.Args()...)}, err
}

func (r *run) checkEdits() error {
	const mostEdits = 100
	e, g := r.edits, model.GraphOf(r.loaded.Game)
	if len(e.Args())/2 > mostEdits {
		return Refuse(statusPastLimit, problem.New("the edits are past the page's limit of %d", mostEdits).Hint(useCommand))
	}
	// These edits make a network store the arcs that it only implied.
	stores := len(slices.Concat(e.AddArc, e.RemoveArc, e.Move, e.Merge)) > 0 || len(e.RemoveVoter) > 0 && g.Shape() == graph.Layered
	if stores && g.ArcCount() > r.limits.Arcs {
		return gamePast("network", r.limits.Arcs, "arc")
	}
	return nil
}
