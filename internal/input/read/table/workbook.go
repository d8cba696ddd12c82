package table

import (
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

func (t *Table) openWorkbook(file *text.File) error {
	content, err := file.All()
	if err != nil {
		return err
	}
	floats, err := surveyArchive(file, content)
	if err != nil {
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
	t.Format, t.source = "xlsx, sheet "+strconv.Quote(name), (&sheet{rows: rows, floats: floats, hidden: &t.hiddenRows}).next
	return nil
}

func damagedWorkbook(err error) error {
	return problem.New("the workbook cannot be read: %v", err).Hint("save it again as .xlsx or CSV")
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
	rows   *excelize.Rows
	floats floats
	hidden *Tally
	line   int
}

func (s *sheet) next(row *Row) error {
	if !s.rows.Next() {
		if err := s.rows.Error(); err != nil {
			return damagedWorkbook(err)
		}
		return io.EOF
	}
	hidden := s.rows.GetRowOpts().Hidden
	cells, err := s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return damagedWorkbook(err)
	}
	s.line++
	if hidden && len(cells) > 0 {
		s.hidden.Add(s.line, []byte(cells[0]))
	}
	row.Line, row.Cells, row.typed = s.line, row.Cells[:0], row.typed[:0]
	for column, cell := range cells {
		typed := s.floats[placedCell{s.line, column + 1, cell}]
		if typed {
			cell = shortest(cell)
		}
		row.Cells, row.typed = append(row.Cells, trim([]byte(cell))), append(row.typed, typed)
	}
	return nil
}

// shortest undoes the noise of a float: 1.1 is stored as 1.1000000000000001.
func shortest(cell string) string {
	if value, err := strconv.ParseFloat(cell, 64); err == nil {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return cell
}
