package page

import (
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// sheet is the report.Layout for HTML. It gathers the parts that sheet.html sets.
type sheet []part

// part has one of its fields set.
type part struct {
	Text  string
	Facts []report.Fact
	Rows  [][]plainCell // the titles first
}

type plainCell struct {
	Text   string
	Number bool
}

func (s *sheet) Facts(facts ...report.Fact) {
	var shown []report.Fact
	for _, fact := range facts {
		if fact.Text != "" {
			shown = append(shown, report.Fact{Label: safetext.Line(fact.Label), Text: safetext.Line(fact.Text)})
		}
	}
	if shown != nil {
		*s = append(*s, part{Facts: shown})
	}
}

func (s *sheet) Paragraph(format string, args ...any) {
	*s = append(*s, part{Text: safetext.Line(fmt.Sprintf(format, args...))})
}

func (s *sheet) Rest(shown, rows int, noun string) {
	if shown < rows {
		s.Paragraph("%s CSV and JSON list them all.", report.RestWords(rows-shown, noun))
	}
}

func (s *sheet) WideTable(rows int, key report.Column, groups [][]report.Column) {
	s.Table(rows, append([]report.Column{key}, slices.Concat(groups...)...)...)
}

func (s *sheet) Table(rows int, columns ...report.Column) {
	cells := make([][]plainCell, rows+1)
	for _, column := range columns {
		texts := make([]string, rows)
		for row := range texts {
			// The plots take the place of bars that are drawn with letters.
			if text := column.Cell(row); column.Title != "" || !report.IsBar(text) {
				texts[row] = text
			}
		}
		if !slices.ContainsFunc(texts, func(text string) bool { return text != "" }) {
			continue
		}
		for row, text := range slices.Insert(texts, 0, column.Title) {
			cells[row] = append(cells[row], plainCell{safetext.Line(text), column.Align != report.Left})
		}
	}
	*s = append(*s, part{Rows: cells})
}
