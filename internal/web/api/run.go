package api

import (
	"cmp"
	"context"
	"html/template"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/shellword"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/document"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// run is one command at work. Once finished, it is kept for downloads and further questions.
type run struct {
	question
	name    string // of the command
	limits  Limits
	options measure.Options

	loaded   *setup.Loaded // nil for a history
	notes    []string
	measured *report.Power // nil but for power
	document document.Document
	// These say what the result holds: a row for each voter in each of its games, further rows, and
	// networks that are no larger than the loaded one.
	games, rows, networks int
}

type resultAnswer struct {
	ID      string        `json:"id"`
	Title   string        `json:"title"`
	Command string        `json:"command"`
	Notes   []string      `json:"notes"`
	Total   string        `json:"total,omitempty"`
	Table   [][2]string   `json:"table,omitempty"`
	HTML    template.HTML `json:"html"`
}

func (s *Service) compute(ctx context.Context, name string, request Request) (none Answer, err error) {
	r, c := &run{name: name, limits: s.limits, games: 1, networks: 1}, commands[name]
	if err := c.fields(&r.question).decode(request.Body); err != nil {
		return none, err
	}
	if err := r.files.check(s.limits); err != nil {
		return none, err
	}
	r.options, err = r.question.options()
	if err != nil {
		return none, err
	}
	style, err := r.publishing.style()
	if err != nil {
		return none, err
	}
	r.options.Progress, r.ballots.Bounds = request.Progress, s.limits.bounds()
	r.document, err = c.compute(r, ctx)
	if err != nil {
		return none, err
	}
	r.document.Style, r.document.Paths = style, r.files.paths()
	// The page's command is there to be run, and that of a download to be read by others.
	onPage := r.document
	onPage.Style.Size = chart.Size{} // there, charts fit the screen and can be clicked
	onPage.Command = r.publishing.addedTo(onPage.Command)
	r.document.Command = withoutFolders(r.document.Command, r.document.Paths)
	body, err := onPage.HTML(r.publishing.top)
	if err != nil {
		return none, err
	}
	// The page shows these notes itself, and a downloaded report must keep them.
	r.document.Reading = r.notes
	// A kept result must not hold on to its request.
	r.files, r.options.Progress = nil, nil
	return asJSON(statusOK, resultAnswer{
		ID: s.results.add(r), Title: cmp.Or(style.Title, onPage.Title), Command: onPage.Command,
		Notes: append([]string{}, r.notes...), Total: r.total(), Table: r.table(), HTML: body,
	}), nil
}

func (r *run) total() string {
	if r.loaded == nil {
		return ""
	}
	return report.ShortWeight(report.TotalWeight(r.loaded.Game))
}

func (r *run) load(ctx context.Context) (err error) {
	r.loaded, err = setup.LoadWithin(ctx, r.spec, r.files.open, r.limits.bounds())
	if err == nil {
		r.notes = append(r.notes, r.loaded.Notes...)
	}
	return err
}

func (r *run) commandLine(own ...string) string {
	return shellword.Join(slices.Concat([]string{"liquidpower", r.name}, r.spec.Args(), own, optionArgs(r.options))...)
}

// table lists the names and weights of a file of voters, if they are few and are all that was taken from it.
func (r *run) table() (rows [][2]string) {
	// Past a large parliament, a spreadsheet is the better editor.
	const mostRows = 300
	if r.loaded == nil || r.spec.Voters == "" || r.spec.Rest != "" || len(r.loaded.Game.Weights) > mostRows {
		return nil
	}
	for _, column := range r.loaded.Files[0].Columns {
		if column.Role != "voter" && column.Role != "weight" {
			return nil
		}
	}
	for voter, weight := range r.loaded.Game.Weights {
		rows = append(rows, [2]string{r.loaded.Game.ID(voter), weight.String()})
	}
	return rows
}
