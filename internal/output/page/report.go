package page

import (
	"html/template"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/finding"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Summary is what a report shows beyond the text for a terminal. Any part may be empty.
type Summary struct {
	// Findings are the sentences that open the report, the main one first.
	Findings []finding.Sentence
	// Brief holds up to four figures, which are set large.
	Brief  []report.Fact
	Charts []chart.Chart
	// Voters is a table to sort and search. It takes the place of the report's Body.
	Voters func(top int) *table
	// About, under AboutTitle, takes the place of the report's Facts.
	AboutTitle string
	About      []report.Fact
}

// Report is the content of a page on any result.
type Report struct {
	Summary
	// Interrupted is a warning that comes before the others.
	Interrupted     string
	Warnings, Notes []string
	// Conclusion follows the Findings.
	Conclusion string
	Body       func(report.Layout)
	Facts      []report.Fact
	// Reading holds the notes on how the files were read.
	Reading         []string
	Source, Command string
	// Top is how many Voters to show, or 0 for the default.
	Top int
}

func (r Report) sentences() []finding.Sentence {
	if r.Conclusion == "" {
		return r.Findings
	}
	return slices.Concat(r.Findings, []finding.Sentence{{{Text: safetext.Line(r.Conclusion)}}})
}

// origin says where the data came from, and how they were read.
func (r Report) origin() (facts []report.Fact) {
	if r.Source != "" {
		facts = append(facts, report.Fact{Label: "Source", Text: safetext.Line(r.Source)})
	}
	for _, note := range r.Reading {
		facts = append(facts, report.Fact{Label: "Reading", Text: note})
	}
	return facts
}

// HTML returns the report without the page around it.
func (r Report) HTML() (template.HTML, error) {
	view := struct {
		Report
		Findings []template.HTML
		Figures  []template.HTML
		Details  sheet
		Table    *table
	}{Report: r}
	for _, sentence := range r.sentences() {
		view.Findings = append(view.Findings, markup(sentence))
	}
	if r.About == nil {
		view.AboutTitle, view.About = "About this result", r.Facts
	}
	view.About = slices.Concat(view.About, r.origin())
	if r.Voters == nil {
		r.Body(&view.Details)
	} else {
		view.Table = r.Voters(r.Top)
	}
	for _, picture := range r.Charts {
		figure, err := sizedFigure(picture)
		if err != nil {
			return "", err
		}
		view.Figures = append(view.Figures, figure)
	}
	return render("report.html", view)
}
