package netwrite

import (
	"strings"
	"unicode"

	"github.com/liquidpower/liquidpower/internal/safetext"
)

var cleanCell = safetext.Cell

// writeRows writes a row an arc, and a row with a blank target for each voter whom no arc touches.
func writeRows(d document, separator string) {
	if separator == "\t" {
		d.put("# ") // tools that read edge lists expect no header but a comment
	}
	d.put("source", separator, "target\n")
	inDegrees := d.Graph.InDegrees()
	for from, id := range d.ids {
		if d.Graph.OutDegree(from) == 0 && inDegrees[from] == 0 {
			d.put(id, separator, "\n")
		}
		for _, to := range d.Graph.Neighbours(from) {
			if !d.put(id, separator, d.ids[to], "\n") {
				return
			}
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
