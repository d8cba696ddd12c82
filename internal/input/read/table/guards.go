package table

import (
	"bytes"

	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

// withoutGuards removes what writers of CSV add to keep a cell text in a spreadsheet: the apostrophe
// of '=1+1, which our own output has too, and the formula of ="007".
func withoutGuards(rows source) source {
	return func(row *Row) error {
		err := rows(row)
		for at, cell := range row.Cells {
			if len(cell) > 1 && (cell[0] == '\'' || cell[0] == '=') {
				row.Cells[at] = unguarded(cell)
			}
		}
		return err
	}
}

func unguarded(cell []byte) []byte {
	if cell[0] == '\'' && safetext.Cell(string(cell[1:])) == string(cell) {
		return trim(cell[1:])
	}
	if quoted, ok := bytes.CutPrefix(cell, []byte(`="`)); ok && len(quoted) > 0 && bytes.IndexByte(quoted, '"') == len(quoted)-1 {
		return trim(quoted[:len(quoted)-1])
	}
	return cell
}
