package page

import (
	"bufio"
	"io"
	"regexp"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// markdownSigns matches what a forum would take for formatting, HTML, a link, a mention, an emoji or a formula.
var markdownSigns = regexp.MustCompile("[][\\\\`*_<>|~&#$!@]|:\\S|(?i:www)\\.")

// listMarker matches the start of a line that would open a list, or underline the line before.
var listMarker = regexp.MustCompile(`^\s*(\d+[.)](\s|$)|[-+=])`)

// literal escapes text, so that Markdown shows it as it is.
func literal(text string) string {
	return markdownSigns.ReplaceAllStringFunc(safetext.Line(text), func(match string) string {
		switch {
		case len(match) == 1:
			return `\` + match
		case match[0] == ':':
			return `\:` + literal(match[1:])
		}
		return strings.Replace(match, ".", `\.`, 1)
	})
}

// block makes escaped text safe at the start of a line.
func block(text string) string {
	return listMarker.ReplaceAllStringFunc(strings.TrimLeft(text, " "), func(marker string) string {
		sign := strings.IndexAny(marker, ".)-+=")
		return marker[:sign] + `\` + marker[sign:]
	})
}

// markdown writes blocks, with blank lines between them.
type markdown struct{ *bufio.Writer }

// WriteMarkdown writes the report without its pictures, in the Markdown of GitHub and Discourse.
func (r Report) WriteMarkdown(w io.Writer, title, subtitle string) error {
	m := markdown{bufio.NewWriter(w)}
	m.WriteString("## " + literal(title) + "\n")
	m.paragraph("", subtitle)
	m.paragraph("**Warning:** ", r.Interrupted)
	for _, warning := range r.Warnings {
		m.paragraph("**Warning:** ", warning)
	}
	for i, sentence := range r.sentences() {
		if i == 0 {
			m.WriteString("\n")
		}
		var text strings.Builder
		for _, part := range sentence {
			if part.IsName {
				text.WriteString("**" + literal(part.Text) + "**")
			} else {
				text.WriteString(literal(part.Text))
			}
		}
		m.WriteString("- " + block(text.String()) + "\n")
	}
	var body sheet
	r.Body(&body)
	for _, part := range body {
		m.paragraph("", part.Text)
		m.facts(part.Facts)
		m.table(part.Rows)
	}
	for _, note := range r.Notes {
		m.paragraph("**Note:** ", note)
	}
	m.WriteString("\n### About this result\n")
	m.facts(append(r.Facts, r.origin()...))
	if r.Command != "" {
		m.WriteString("\nMade with this command:\n\n    " + safetext.Line(r.Command) + "\n")
	}
	return m.Flush()
}

func (m markdown) paragraph(lead, text string) {
	if text != "" {
		m.WriteString("\n" + block(lead+literal(text)) + "\n")
	}
}

func (m markdown) facts(facts []report.Fact) {
	for i, fact := range facts {
		if i == 0 {
			m.WriteString("\n")
		}
		m.WriteString("- **" + literal(fact.Label) + ":** " + literal(fact.Text) + "\n")
	}
}

func (m markdown) table(rows [][]plainCell) {
	for i, row := range rows {
		line, alignments := "|", "|"
		for _, cell := range row {
			line += " " + literal(cell.Text) + " |"
			if cell.Number {
				alignments += " ---: |"
			} else {
				alignments += " --- |"
			}
		}
		if i == 0 {
			line = "\n" + line + "\n" + alignments
		}
		m.WriteString(line + "\n")
	}
}
