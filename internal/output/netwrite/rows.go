package netwrite

import (
	"strings"
	"unicode"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

var cleanCell = safetext.Cell

// writeRows writes a row an arc, then a row with a blank target for each voter whom no arc touches.
// Those come last so that no reader takes them for a title.
func writeRows(d document, separator string) {
	// Tools that read edge lists expect a comment, not a header; but without arcs only a header shows two columns.
	if separator == "\t" && d.Graph.ArcCount() > 0 {
		d.put("# ")
	}
	d.put("source", separator, "target\n")
	d.putArcs("", separator, "\n")
	for voter, inDegree := range d.Graph.InDegrees() {
		if inDegree == 0 && d.Graph.OutDegree(voter) == 0 {
			d.put(d.ids[voter], separator, "\n")
		}
	}
}

// quoteCell quotes whatever a reader that guesses the separator or skips comments could trip over.
func quoteCell(text string) string {
	if strings.ContainsAny(text, "\",;|\t\n#%") || strings.TrimSpace(text) != text {
		return quoted(text)
	}
	return text
}

func quoteWord(text string) string {
	if strings.ContainsFunc(text, unicode.IsSpace) {
		return quoted(text)
	}
	return quoteCell(text)
}

func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
