package table

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
	"github.com/liquidpower/liquidpower/internal/input/read/table/workbook"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

func (t *Table) openWorkbook(file *text.File) error {
	book, err := workbook.Open(file)
	if err != nil {
		return err
	}
	sheet, err := t.pickSheet(book)
	if err != nil {
		return err
	}
	if err := sheet.Load(); err != nil {
		return err
	}
	t.isSheet, t.Format = true, book.Format+", sheet "+strconv.Quote(sheet.Name)
	for _, formula := range sheet.Computed {
		t.computed.Add(formula.Line, []byte(formula.Text))
	}
	for _, cell := range sheet.Merged {
		t.merged.Add(cell.Line, []byte(cell.Text))
	}
	rows, sheets, err := withContinuations(book, sheet)
	if sheets > 1 {
		t.Format += fmt.Sprintf(" and %d more", sheets-1)
	}
	t.source = t.sheetRows(rows)
	return err
}

// withContinuations follows a full sheet to the next, as our own results go on in "power 2" below the same header.
// The lines count on.
func withContinuations(book *workbook.Book, first *workbook.Sheet) (rows []workbook.Row, sheets int, err error) {
	rows, sheets = first.Rows, 1
	for _, next := range book.Sheets {
		if len(rows) == 0 || int(rows[len(rows)-1].Line) != sheets*workbook.FullRows || next.Name != fmt.Sprint(first.Name, " ", sheets+1) {
			continue
		}
		if err := next.Load(); err != nil {
			return nil, 0, err
		}
		// A line is counted in an int32.
		const mostSheets = 1000
		if len(next.Rows) == 0 || !slices.Equal(next.Rows[0].Cells, rows[0].Cells) || sheets == mostSheets {
			break
		}
		for _, row := range next.Rows[1:] {
			row.Line += int32(sheets * workbook.FullRows)
			rows = append(rows, row)
		}
		sheets++
	}
	return rows, sheets, nil
}

func (t *Table) sheetRows(rows []workbook.Row) source {
	var content []byte
	return func(row *Row) error {
		if len(rows) == 0 {
			return io.EOF
		}
		row.start(int(rows[0].Line))
		content = content[:0]
		for _, cell := range rows[0].Cells {
			for len(row.Cells) <= int(cell.Column) {
				row.Cells, row.types = append(row.Cells, nil), append(row.types, workbook.Text)
			}
			content = append(content, cell.Text...)
			row.Cells[cell.Column], row.types[cell.Column] = trim(slices.Clip(content[len(content)-len(cell.Text):])), cell.Type
			if cell.Repeated {
				row.types[cell.Column] |= repeated
			}
		}
		if rows[0].Hidden {
			t.hiddenRows.Add(row.Line, []byte(rows[0].Cells[0].Text))
		}
		rows = rows[1:]
		return nil
	}
}

func (t *Table) pickSheet(book *workbook.Book) (*workbook.Sheet, error) {
	var inUse []*workbook.Sheet
	var names []string
	for _, sheet := range book.Sheets {
		if t.options.Sheet != "" && strings.EqualFold(sheet.Name, t.options.Sheet) {
			t.UsedSheet = true
			return sheet, nil
		}
	}
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			continue
		}
		if filled, err := sheet.IsFilled(); err != nil {
			return nil, err
		} else if filled {
			inUse, names = append(inUse, sheet), append(names, sheet.Name)
		}
	}
	if len(inUse) == 0 {
		return nil, problem.New("the workbook has no visible sheet with data").Hint("check that it is the right file")
	}
	at, err := t.pick(names, "sheet")
	return inUse[at], err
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

// Use says that a column will be read, so that Next refuses a formula there that has no result.
func (t *Table) Use(column int) {
	if t.isSheet {
		t.used = append(t.used, column)
	}
}

func (t *Table) refuseUnsolved(column int) error {
	if t.Row.typeOf(column) != workbook.Unsolved {
		return nil
	}
	return t.Fault("column %q has the formula %s, whose result the workbook does not store", t.Label(column), problem.Clip(string(t.Row.Cell(column)))).
		Hint("recalculate and save it in a spreadsheet program, or write the value")
}
