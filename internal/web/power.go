package web

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"io"
	"net/http"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/shellword"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

type powerAnswer struct {
	ID      string        `json:"id"`
	Command string        `json:"command"`
	Notes   []string      `json:"notes"`
	HTML    template.HTML `json:"html"`
}

func (s *server) power(out *reply, r *http.Request) error {
	q, err := readBody[question](out, r, s.limits)
	if err != nil {
		return err
	}
	run := &storedResult{args: q.Spec.Args()}
	run.options, err = q.options()
	if err != nil {
		return err
	}
	run.loaded, err = s.limits.load(r.Context(), q.Spec, q.Files)
	if err != nil {
		return err
	}
	options := run.options
	options.Progress = out.progress
	measured, err := measure.Run(r.Context(), run.loaded.Game, options)
	if measured != nil && errors.Is(err, context.DeadlineExceeded) {
		measured.Warnings = append(measured.Warnings, s.limits.cutShort())
	} else if err != nil {
		return err
	}
	run.power = report.Power{Game: run.loaded.Game, Words: run.loaded.Words, Result: measured, Command: run.command("power", options)}.Prepared()
	body, err := document.Power(run.power).HTML(0)
	if err != nil {
		return err
	}
	s.results.add(run)
	send(out, http.StatusOK, powerAnswer{run.id, run.power.Command, append([]string{}, run.loaded.Notes...), body})
	return nil
}

func (r *storedResult) command(name string, options measure.Options, more ...string) string {
	return shellword.Join(slices.Concat([]string{"liquidpower", name}, r.args, more, optionArgs(options))...)
}

var downloads = map[string]struct {
	contentType string
	write       func(document.Document, io.Writer) error
}{
	"power.csv":   {"text/csv; charset=utf-8", document.Document.WriteCSV},
	"power.json":  {"application/json", document.Document.WriteJSON},
	"report.html": {"text/html; charset=utf-8", func(d document.Document, w io.Writer) error { return d.WriteHTML(w, 0) }},
}

func (s *server) download(out *reply, r *http.Request) error {
	run, err := s.results.find(r)
	if err != nil {
		return err
	}
	name := r.PathValue("file")
	file, offered := downloads[name]
	if !offered {
		return refusal{http.StatusNotFound, problem.New("a result has no file %q", problem.Clip(name)).Hint("ask for power.csv, power.json or report.html")}
	}
	out.Header().Set("Content-Type", file.contentType)
	out.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", name))
	if err := file.write(document.Power(run.power), out); err != nil {
		// Breaking the connection keeps the client from taking a part for the whole.
		panic(http.ErrAbortHandler)
	}
	return nil
}
