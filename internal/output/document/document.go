// Package document describes each command's result once, as sentences, tables and plots, and writes
// that description in every format.
//
// A new command needs one file here, with a function that returns its [Document]. What is for people
// draws on the game as [report.Named] gives it, and what is for programs on the game itself.
package document

import (
	"io"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/page"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Document describes a result. Its functions are called only by the formats that need them.
type Document struct {
	// Name is that of the workbook's sheet. Title and Subtitle head the HTML report.
	Name, Title, Subtitle string
	// Facts say what was asked and how it was answered. They come before the Body, and Totals after it.
	Facts, Totals []report.Fact
	// Body lays out the tables and paragraphs for people. See [report.Shown] for top.
	Body func(layout report.Layout, top int)
	// Conclusion, if it is set, is a few sentences that end the text and open the HTML report.
	Conclusion func() string
	// Warnings say why the result may mislead, and Notes explain what is right but may surprise.
	Warnings, Notes []string
	// Partial is empty unless the run was interrupted, and then says what the result holds: "the first 10 samples".
	Partial string
	// Command, if it is set, is a command line that gives this result.
	Command string
	// Settings are the flags of Command, for JSON.
	Settings []Setting
	// Reading holds the notes on how the files were read, and Paths their names with the folders, which reports leave out.
	Reading, Paths []string
	Style          Style

	// Records are the rows of CSV and of the workbook.
	Records func() report.Records
	// JSON adds the members of the result's object.
	JSON func(*report.JSON)
	// GraphML is set for a result that can be written as a network.
	GraphML func(io.Writer) error

	// plot draws one of the kinds that the command offers for --plot, if it offers any.
	plot func(chart.Options, chart.Kind) (chart.Chart, error)
	// gallery lists the plots of a report, and summary, if it is set, gives whatever else only a report shows.
	gallery []chart.Kind
	summary func(top int) page.Summary
	// caveat, if it is set, gives sentences without which a picture could mislead.
	caveat func() string
	// interruption, if it is set, words Partial for the HTML report.
	interruption string
}

// WriteTable writes the text for a terminal.
func (d Document) WriteTable(w io.Writer, top int) error {
	s := report.NewSheet(w)
	s.Facts(d.Facts...)
	d.Body(s, top)
	s.Facts(d.Totals...)
	if d.Conclusion != nil {
		s.Paragraph("%s", d.Conclusion())
	}
	s.Warnings(d.Warnings)
	return s.Close()
}

// WriteCSV writes the records.
func (d Document) WriteCSV(w io.Writer) error { return d.markedRecords().WriteCSV(w) }

func (d Document) markedRecords() report.Records { return d.Records().MarkPartial(d.Partial != "") }

// WriteJSON writes the whole result as one object.
func (d Document) WriteJSON(w io.Writer) error {
	return report.WriteJSON(w, func(j *report.JSON) {
		d.addOrigin(j)
		d.JSON(j)
	})
}

// WriteXLSX writes a workbook with the records, and a sheet on how they were found.
func (d Document) WriteXLSX(w io.Writer) error {
	about := slices.Concat(d.Facts, d.Totals)
	for _, warning := range d.Warnings {
		about = append(about, report.Fact{Label: "Warning", Text: warning})
	}
	for _, note := range slices.Concat(d.Notes, d.Reading) {
		about = append(about, report.Fact{Label: "Note", Text: note})
	}
	if d.Command != "" {
		about = append(about, report.Fact{Label: "Command", Text: d.Command})
	}
	return d.markedRecords().WriteXLSX(w, d.Name, d.publicFacts(about))
}

// finishedIf is the Partial of a run that may have stopped between its steps.
func finishedIf(interrupted bool) string {
	if interrupted {
		return "what was finished"
	}
	return ""
}

// subtitle gives the size and the rule of a game.
func subtitle(g *game.Game) string {
	return english.Plural(len(g.Weights), "voter") + "; " + report.RuleWords(g) + "."
}
