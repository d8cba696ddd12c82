//go:build !js

package report

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
)

// WriteXLSX writes a workbook with the records on a sheet of the given name, and the facts on another.
// Records that do not fit on one sheet continue on the next.
func (r Records) WriteXLSX(w io.Writer, name string, facts []Fact) error {
	return r.writeXLSX(w, name, facts, excelize.TotalRows-1)
}

func (r Records) writeXLSX(w io.Writer, name string, facts []Fact, rowsPerSheet int) error {
	book := excelize.NewFile()
	defer book.Close()
	err := book.SetSheetName(book.GetSheetName(0), name)
	for first := 0; err == nil && first < max(1, r.Rows); first += rowsPerSheet {
		sheet := name
		if first > 0 {
			sheet = fmt.Sprintf("%s %d", name, first/rowsPerSheet+1)
		}
		err = r.fillSheet(book, sheet, first, min(r.Rows, first+rowsPerSheet), 16)
	}
	if err != nil {
		return err
	}
	about := Records{len(facts), []Field{
		{Name: "about", Text: func(row int) string { return facts[row].Label }},
		{Name: "this result", Text: func(row int) string { return facts[row].Text }},
	}}
	if err := about.fillSheet(book, "about", 0, about.Rows, proseWidth); err != nil {
		return err
	}
	return writeInOrder(w, book)
}

// writeInOrder makes the bytes repeatable: excelize packs the sheets in the random order of a map.
func writeInOrder(w io.Writer, book *excelize.File) error {
	packed, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return err
	}
	ordered := zip.NewWriter(w)
	for _, part := range slices.SortedFunc(slices.Values(archive.File), func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) }) {
		if err := ordered.Copy(part); err != nil {
			return err
		}
	}
	return ordered.Close()
}

func (r Records) fillSheet(book *excelize.File, name string, first, end int, width float64) error {
	if _, err := book.NewSheet(name); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	cells := make([]any, len(r.Fields))
	for i, field := range r.Fields {
		cells[i] = field.Name
	}
	err = cmp.Or(
		sheet.SetColWidth(1, 1, 24),
		sheet.SetColWidth(2, max(2, len(cells)), width),
		sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		sheet.SetRow("A1", cells),
	)
	for row := first; row < end && err == nil; row++ {
		for i := range r.Fields {
			cells[i] = r.Fields[i].workbookCell(row)
			// excelize would cut such a text without a word.
			if text, isText := cells[i].(string); isText && len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars {
				return problem.New("a cell of the column %q is too long for a workbook", r.Fields[i].Name).Hint("write CSV or JSON instead").For("format")
			}
		}
		err = sheet.SetRow(fmt.Sprint("A", row-first+2), cells)
	}
	return cmp.Or(err, sheet.Flush())
}

// workbookCell needs no guard against formulas, since a workbook's cells have types.
func (f *Field) workbookCell(row int) any {
	switch {
	case f.Text != nil:
		return safetext.Lines(f.Text(row))
	case f.Flag != nil:
		return f.Flag(row)
	case f.Weight != nil:
		// A spreadsheet would round a longer number.
		const heldDigits = 15
		weight := f.Weight(row)
		if text := weight.String(); len(strings.Trim(strings.Replace(text, ".", "", 1), "0")) > heldDigits {
			return text
		}
		return weight.Float64()
	}
	if value := f.Number(row); math.Abs(value) <= math.MaxFloat64 {
		return value
	}
	return nil
}
