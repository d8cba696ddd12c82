package table

import (
	"regexp"
	"strings"
)

// markdownRule matches the line below the header of a Markdown table whose rows open with a bar.
var markdownRule = regexp.MustCompile(`(?m)^ *\|( *:?-+:? *\|?)+ *$`)

// markup matches a cell of Markdown that is bold, slanted, code or a link.
var markup = regexp.MustCompile("^(?:\\*\\*(.+)\\*\\*|\\*([^*]+)\\*|`([^`]+)`|\\[([^\\]]+)\\]\\(\\S*\\))$")

// withoutMarkup leaves the text of Markdown's cells, without the bar that opens each row.
func withoutMarkup(rows source) source {
	return func(row *Row) error {
		err := rows(row)
		if len(row.Cells) > 1 && len(row.Cells[0]) == 0 {
			row.remove(0, 1)
		}
		for at := range row.Cells {
			// Twice, for a bold link.
			for range 2 {
				if cell := row.Cells[at]; len(cell) > 0 && strings.IndexByte("*`[", cell[0]) >= 0 {
					row.Cells[at] = trim(markup.ReplaceAll(cell, []byte("$1$2$3$4")))
				}
			}
		}
		return err
	}
}
