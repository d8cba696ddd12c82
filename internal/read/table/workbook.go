package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/liquidpower/liquidpower/internal/limit"
	"github.com/liquidpower/liquidpower/internal/problem"
	"github.com/liquidpower/liquidpower/internal/read/heading"
	"github.com/liquidpower/liquidpower/internal/read/text"
)

func (t *Table) openWorkbook(file *text.File) error {
	content, err := file.All()
	if err != nil {
		return err
	}
	if err := checkArchive(content, file.Bounds); err != nil {
		return err
	}
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: limit.WholeFileBytes, UnzipXMLSizeLimit: limit.WholeFileBytes,
	})
	if err != nil {
		return damagedWorkbook(err)
	}
	t.close = book.Close
	name, err := t.pickSheet(book)
	if err != nil {
		return err
	}
	rows, err := book.Rows(name)
	if err != nil {
		return damagedWorkbook(err)
	}
	t.Format, t.source = "xlsx, sheet "+strconv.Quote(name), (&sheet{book: book, name: name, rows: rows}).next
	return nil
}

func damagedWorkbook(err error) error {
	return problem.New("the workbook cannot be read: %v", err).Hint("save it again as .xlsx or CSV")
}

// checkArchive refuses by the sizes declared, before anything is unpacked. It also parses each
// sheet once, because excelize ends a damaged sheet early without a word.
func checkArchive(content []byte, bounds limit.Bounds) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return damagedWorkbook(err)
	}
	room := uint64(bounds.HeldBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return bounds.TooLongToHold()
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return problem.New("this is a zip archive, but not an .xlsx workbook").Hint("unpack it, or save the sheet as .xlsx or CSV")
	}
	for _, part := range archive.File {
		if strings.Contains(part.Name, "worksheets") && strings.HasSuffix(part.Name, ".xml") {
			if err := checkXML(part); err != nil {
				return damagedWorkbook(err)
			}
		}
	}
	return nil
}

func checkXML(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	for decoder, depth := xml.NewDecoder(content), 0; ; {
		token, err := decoder.RawToken()
		switch token.(type) {
		case xml.StartElement:
			if depth++; depth > limit.Nesting {
				return problem.New("it nests past the limit of %d", limit.Nesting)
			}
		case xml.EndElement:
			depth--
		}
		switch {
		case err == io.EOF && depth != 0:
			return io.ErrUnexpectedEOF
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
	}
}

func (t *Table) pickSheet(book *excelize.File) (string, error) {
	all := book.GetSheetList()
	if at := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(name, t.options.Sheet) }); at >= 0 {
		t.UsedSheet = true
		return all[at], nil
	}
	inUse := slices.DeleteFunc(all, func(name string) bool { return !isInUse(book, name) })
	if len(inUse) == 0 {
		return "", problem.New("the workbook has no visible sheet with data").Hint("check that it is the right file")
	}
	at, err := t.pick(inUse, "sheet")
	if err != nil {
		return "", err
	}
	return inUse[at], nil
}

// pick chooses among the sheets or lists of a file, none of which is the one that --sheet names.
func (t *Table) pick(names []string, kind string) (int, error) {
	if len(names) == 1 {
		return 0, nil
	}
	onTopic := func(name string) bool { return slices.Contains(t.options.Topics, heading.Key(name)) }
	if at := slices.IndexFunc(names, onTopic); at >= 0 && !slices.ContainsFunc(names[at+1:], onTopic) {
		return at, nil
	}
	cause := problem.New("the file has more than one %s", kind)
	if t.options.Sheet != "" {
		cause = problem.New("the file has no %s %q", kind, problem.Clip(t.options.Sheet))
	}
	return 0, cause.Hint("choose %s with --sheet", problem.List(names, "or")).For("sheet", names...)
}

func isInUse(book *excelize.File, name string) bool {
	rows, err := book.Rows(name)
	if visible, _ := book.GetSheetVisible(name); err != nil || !visible {
		return false
	}
	defer rows.Close()
	for rows.Next() {
		if cells, err := rows.Columns(excelize.Options{RawCellValue: true}); err != nil || len(cells) > 0 {
			return true
		}
	}
	return false
}

type sheet struct {
	book *excelize.File
	name string
	rows *excelize.Rows
	line int
}

var (
	storedFloat = regexp.MustCompile(`^-?\d+(\.\d+([eE][-+]?\d+)?|[eE][-+]?\d+)$`)
	likeGrouped = regexp.MustCompile(`^-?[1-9]\d{0,2}\.\d{3}$`)
)

func (s *sheet) next(row *Row) error {
	if !s.rows.Next() {
		if err := s.rows.Error(); err != nil {
			return damagedWorkbook(err)
		}
		return io.EOF
	}
	cells, err := s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return damagedWorkbook(err)
	}
	s.line++
	row.Line, row.Cells, row.typed = s.line, row.Cells[:0], row.typed[:0]
	for column, cell := range cells {
		// Only a few spellings depend on the cell's type, which is slow to ask for.
		const exactDigits = 15
		typed := storedFloat.MatchString(cell) && (len(cell) > exactDigits || likeGrouped.MatchString(cell)) && s.holdsNumber(column)
		if value, err := strconv.ParseFloat(cell, 64); typed && err == nil {
			cell = strconv.FormatFloat(value, 'f', -1, 64) // 1.1 is stored as 1.1000000000000001
		}
		row.Cells, row.typed = append(row.Cells, trim([]byte(cell))), append(row.typed, typed)
	}
	return nil
}

func (s *sheet) holdsNumber(column int) bool {
	place, _ := excelize.CoordinatesToCellName(column+1, s.line)
	kind, err := s.book.GetCellType(s.name, place)
	return err == nil && (kind == excelize.CellTypeNumber || kind == excelize.CellTypeUnset)
}
