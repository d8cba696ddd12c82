package document

import (
	"cmp"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Style is what the user chose for pictures and reports. Its zero value leaves all to the Document.
type Style struct {
	Title, Source string
	Size          chart.Size
}

// Picture draws one of the kinds that the command offers for --plot. It fails if that kind cannot obey the options.
func (d Document) Picture(kind chart.Kind, options chart.Options) (chart.Chart, error) {
	c, err := d.plot(options, kind)
	c.Title = cmp.Or(d.Style.Title, c.Title)
	return d.captioned(c), err
}

// Plot is Picture under the zero Options, which never fail.
func (d Document) Plot(kind chart.Kind) chart.Chart {
	c, _ := d.Picture(kind, chart.Options{})
	return c
}

// captioned adds what a picture needs to stand alone.
func (d Document) captioned(c chart.Chart) chart.Chart {
	if at := slices.IndexFunc(d.Facts, func(f report.Fact) bool { return f.Label == report.RuleLabel }); at >= 0 {
		c.Rule = english.Capital(d.Facts[at].Text) + "."
	}
	c.Rule = d.withTerms(c.Rule)
	if d.caveat != nil {
		c.Rule = strings.TrimSpace(c.Rule + " " + d.caveat())
	}
	if d.Style.Source != "" {
		c.Source = "Source: " + d.Style.Source
	}
	c.Size = d.Style.Size
	return c
}

// withTerms adds what the voters are taken to do to a line that states the rule.
func (d Document) withTerms(line string) string {
	return strings.Join(append([]string{line}, d.public(report.Terms(d.Facts))...), " ")
}

// summaryOf gives the plots of the HTML report, and whatever else only reports show.
func (d Document) summaryOf(top int) (s page.Summary) {
	if d.summary != nil {
		s = d.summary(top)
	}
	for _, kind := range d.gallery {
		// A report has room for more rows in its table than in a picture, and some pictures show all voters.
		c, err := d.plot(chart.Options{Top: top}, kind)
		if err != nil {
			c, _ = d.plot(chart.Options{}, kind)
		}
		s.Charts = append(s.Charts, c)
	}
	for i, c := range s.Charts {
		s.Charts[i] = d.captioned(c)
	}
	return s
}

// WriteHTML writes the report as a page that stands alone.
func (d Document) WriteHTML(w io.Writer, top int) error {
	body, err := d.HTML(top)
	if err != nil {
		return err
	}
	return page.Document{Title: d.title(), Subtitle: d.withTerms(d.Subtitle), Body: body}.Write(w)
}

// HTML returns the report without the page around it.
func (d Document) HTML(top int) (template.HTML, error) { return d.report(top).HTML() }

// WriteMarkdown writes the report for a forum.
func (d Document) WriteMarkdown(w io.Writer, top int) error {
	return d.report(top).WriteMarkdown(w, d.title(), d.withTerms(d.Subtitle))
}

func (d Document) title() string { return safetext.Line(cmp.Or(d.Style.Title, d.Title)) }

func (d Document) report(top int) page.Report {
	r := page.Report{
		Summary: d.summaryOf(top), Warnings: d.public(d.Warnings), Notes: d.public(d.Notes), Reading: d.public(d.Reading),
		Facts: d.publicFacts(slices.Concat(d.Facts, d.Totals)), Source: d.Style.Source, Command: d.Command, Top: top,
		Body: func(layout report.Layout) { d.Body(layout, top) },
	}
	r.About = d.publicFacts(r.About)
	if d.Partial != "" {
		r.Interrupted = cmp.Or(d.interruption, "This run was interrupted. The report holds "+d.Partial+".")
	}
	if d.Conclusion != nil {
		r.Conclusion = d.Conclusion()
	}
	return r
}

// public takes the user's folders out of texts that others will read.
func (d Document) public(texts []string) (cleared []string) {
	// One path may end in another, so the longest goes first.
	paths := slices.SortedFunc(slices.Values(d.Paths), func(a, b string) int { return len(b) - len(a) })
	for _, text := range texts {
		for _, path := range paths {
			text = strings.ReplaceAll(text, path, filepath.Base(path))
		}
		cleared = append(cleared, safetext.Line(text))
	}
	return cleared
}

func (d Document) publicFacts(facts []report.Fact) (cleared []report.Fact) {
	for _, fact := range facts {
		cleared = append(cleared, report.Fact{Label: fact.Label, Text: d.public([]string{fact.Text})[0]})
	}
	return cleared
}
