package web

import (
	"bytes"
	"encoding/json"
	"html/template"
	"net/http"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

// editQuestion is the body of a what-if. Its fields are named after the flags of `whatif`.
type editQuestion struct {
	AddArc      []string `json:"add-arc"`
	RemoveArc   []string `json:"remove-arc"`
	Move        []string `json:"move"`
	SetWeight   []string `json:"set-weight"`
	RemoveVoter []string `json:"remove-voter"`
	// For names a voter whose change the answer's HTML is to state first.
	For string `json:"for"`
}

type whatIfAnswer struct {
	Command string          `json:"command"`
	HTML    template.HTML   `json:"html"`
	Effect  json.RawMessage `json:"effect,omitempty"`
}

func (s *server) whatIf(out *reply, r *http.Request) error {
	run, err := s.results.find(r)
	if err != nil {
		return err
	}
	q, err := readBody[editQuestion](out, r, s.limits)
	if err != nil {
		return err
	}
	answer := report.WhatIf{Game: run.power.Game, Words: run.power.Words}
	options := run.options
	options.Indices, options.Progress = nil, out.progress
	answer.Command = run.command("whatif", options, q.edits().Args()...)
	edits, err := s.limits.resolve(q, run)
	if err != nil {
		return err
	}
	var featured []int
	if q.For != "" {
		voter, err := run.loaded.Find(q.For)
		if err != nil {
			return problem.From(err).For("for")
		}
		featured = append(featured, voter)
	}
	answer.Effect, err = study.WhatIf(r.Context(), answer.Game, edits, options)
	if err != nil {
		return err
	}
	return sendEffect(out, answer, featured)
}

func (q editQuestion) edits() study.EditText {
	return study.EditText{AddArc: q.AddArc, RemoveArc: q.RemoveArc, Move: q.Move, SetWeight: q.SetWeight, RemoveVoter: q.RemoveVoter}
}

func (l limits) resolve(q editQuestion, run *storedResult) (study.Edits, error) {
	const mostEdits = 100
	if len(slices.Concat(q.AddArc, q.RemoveArc, q.Move, q.SetWeight, q.RemoveVoter)) > mostEdits {
		return study.Edits{}, refusal{http.StatusUnprocessableEntity, problem.New("the edits are past the page's limit of %d", mostEdits).Hint(useCommand)}
	}
	// These edits make a network store the arcs that it only implied.
	g := model.GraphOf(run.power.Game)
	if len(q.AddArc)+len(q.RemoveArc)+len(q.Move) > 0 || len(q.RemoveVoter) > 0 && g.Shape() == graph.Layered {
		if g.ArcCount() > l.arcs {
			return study.Edits{}, gamePast("network", l.arcs, "arc")
		}
	}
	return q.edits().Resolve(run.loaded.Find)
}

// sendEffect leaves out the list of all voters when the question is about one.
func sendEffect(out *reply, answer report.WhatIf, featured []int) error {
	body, err := page.Effect(answer, featured)
	if err != nil {
		return err
	}
	var effect bytes.Buffer
	if featured == nil {
		if err := report.WriteJSON(&effect, answer.AddTo); err != nil {
			return err
		}
	}
	send(out, http.StatusOK, whatIfAnswer{answer.Command, body, effect.Bytes()})
	return nil
}
