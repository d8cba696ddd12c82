package table

import (
	"io"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/table/workbook"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

// The names of the columns that hold the keys and the values of a JSON map.
const KeyColumn, ValueColumn = "(key)", "(value)"

func (t *Table) openJSON(file *text.File) error {
	content, err := file.All()
	if err != nil {
		return err
	}
	d := &document{text: content}
	count, err := d.check()
	if err != nil {
		return err
	}
	top, _, _ := cutValue(skipSpace(content))
	found := list{shape: arrays, items: cursor{rest: content}}
	t.Format = "JSON Lines"
	if count == 1 {
		found, err = t.pickList(findLists(top, ""))
		if err != nil {
			return err
		}
		t.Format = "JSON"
		if found.path != "" {
			t.Format += ", under " + strconv.Quote(problem.Clip(found.path))
		}
	} else if top.isObject() {
		found.shape = records
	}
	switch found.shape {
	case records:
		return t.readRecords(d, found.items)
	case pairs:
		t.readPairs(d, found.items)
	case columns:
		return t.readColumns(d, found.whole)
	case splitFrame:
		t.readSplitFrame(d, found.whole)
	default:
		t.source = arrayRows(d, found.items)
	}
	return nil
}

func (t *Table) pickList(lists []list) (list, error) {
	if at := slices.IndexFunc(lists, func(l list) bool { return l.path == t.options.Sheet }); at >= 0 && t.options.Sheet != "" {
		t.UsedSheet = true
		return lists[at], nil
	}
	if slices.ContainsFunc(lists, func(l list) bool { return !l.maybeMetadata }) {
		lists = slices.DeleteFunc(lists, func(l list) bool { return l.maybeMetadata })
	}
	if len(lists) == 0 {
		return list{}, problem.New("the JSON holds no table").Hint("give an array of records, or a map from id to amount")
	}
	var paths []string
	for _, l := range lists {
		paths = append(paths, l.path)
	}
	at, err := t.pick(paths, "list")
	return lists[at], err
}

func (r *Row) start(line int) { r.Line, r.Cells, r.types = line, r.Cells[:0], r.types[:0] }

func (r *Row) add(d *document, v value) error {
	if len(v) > 0 && !v.isScalar() {
		return problem.New("%s stands where a single value should", problem.Clip(string(v))).
			Hint("write one row for each voter or arc").At("", d.lineOf(v))
	}
	if len(r.Cells) == limit.Columns {
		return problem.New("the row is past the limit of %d cells", limit.Columns).Hint("write one row for each voter or arc").At("", r.Line)
	}
	stored := workbook.Text
	if len(v) > 0 && v.isNumber() {
		stored = workbook.Number
	}
	r.Cells, r.types = append(r.Cells, v.cell()), append(r.types, stored)
	return nil
}

func arrayRows(d *document, items cursor) source {
	return func(row *Row) error {
		_, item := items.next()
		if item == nil {
			return io.EOF
		}
		row.start(d.lineOf(item))
		if !item.isArray() {
			return row.add(d, item)
		}
		for _, cell := range item.cursor().all() {
			if cell.isObject() && len(row.Cells) >= 2 {
				continue // the data of an arc
			}
			if err := row.add(d, cell); err != nil {
				return err
			}
		}
		return nil
	}
}

func (t *Table) readSplitFrame(d *document, frame value) {
	for _, name := range frame.member("columns").cursor().all() {
		t.Header = append(t.Header, string(name.cell()))
	}
	t.HasHeader, t.source = true, arrayRows(d, frame.member("data").cursor())
	index := frame.member("index")
	if index == nil || !index.isArray() {
		return
	}
	labels, rows := index.cursor(), t.source
	t.Header = append(t.Header, "")
	t.source = func(row *Row) error {
		if err := rows(row); err != nil {
			return err
		}
		_, label := labels.next()
		return row.add(d, label)
	}
}

// readPairs gives a row for each member, or for each element where a member holds an array.
func (t *Table) readPairs(d *document, members cursor) {
	t.Header, t.HasHeader = []string{KeyColumn, ValueColumn}, true
	var key value
	var elements cursor
	t.source = func(row *Row) error {
		_, item := elements.next()
		if item == nil {
			key, item = members.next()
			if item == nil {
				return io.EOF
			}
			if item.isArray() {
				elements = item.cursor()
				_, item = elements.next()
			}
		}
		row.start(d.lineOf(key))
		_ = row.add(d, key) // a key is a string
		return row.add(d, item)
	}
}

func (t *Table) readColumns(d *document, frame value) error {
	var cursors []cursor
	for name, column := range frame.cursor().all() {
		if len(cursors) == limit.Fields {
			return tooManyFields()
		}
		t.Header, cursors = append(t.Header, string(name.cell())), append(cursors, column.cursor())
	}
	t.HasHeader = true
	if cursors[0].keyed {
		t.Header = append(t.Header, "")
	}
	t.source = func(row *Row) error {
		key, first := cursors[0].next()
		if first != nil {
			row.start(d.lineOf(first))
			_ = row.add(d, first) // the columns are flat
		}
		for at := 1; at < len(cursors); at++ {
			otherKey, item := cursors[at].next()
			if (item == nil) != (first == nil) || string(otherKey) != string(key) {
				return problem.New("the entries of %q and %q do not line up", problem.Clip(t.Header[0]), problem.Clip(t.Header[at])).
					Hint("save an array of records")
			}
			_ = row.add(d, item)
		}
		if first == nil {
			return io.EOF
		}
		return row.add(d, key)
	}
	return nil
}

func tooManyFields() error {
	return problem.New("the records are past the limit of %d different fields", limit.Fields).Hint("give all records the same fields")
}

// fields flattens records: a nested field is called "account.address".
type fields struct {
	path    []byte
	columns map[string]int
}

func (f *fields) walk(record value, visit func(item value) error) error {
	prefix := len(f.path)
	for key, item := range record.cursor().all() {
		var err error
		f.path = append(f.path[:prefix], key.cell()...)
		if item.isObject() {
			f.path = append(f.path, '.')
			err = f.walk(item, visit)
		} else {
			err = visit(item)
		}
		if err != nil {
			return err
		}
	}
	f.path = f.path[:prefix]
	return nil
}

func (t *Table) readRecords(d *document, items cursor) error {
	f := &fields{columns: map[string]int{}}
	t.Header, t.HasHeader = []string{}, true
	if items.keyed {
		t.Header = append(t.Header, KeyColumn)
	}
	for _, record := range items.all() {
		if !record.isObject() {
			return problem.New("%s stands among records", problem.Clip(string(record))).Hint("make each entry an object").At("", d.lineOf(record))
		}
		if err := f.walk(record, func(item value) error { return t.learnField(f, item) }); err != nil {
			return err
		}
	}
	cells := make([]value, len(t.Header))
	t.source = func(row *Row) error {
		key, record := items.next()
		if record == nil {
			return io.EOF
		}
		row.start(d.lineOf(record))
		clear(cells)
		if key != nil {
			cells[0] = key
		}
		err := f.walk(record, func(item value) error {
			column, known := f.columns[string(f.path)]
			if known && cells[column] != nil {
				return problem.New("the record has %q twice", problem.Clip(string(f.path))).Hint("keep one").At("", d.lineOf(item))
			} else if known {
				cells[column] = item
			}
			return nil
		})
		for at := 0; at < len(cells) && err == nil; at++ {
			err = row.add(d, cells[at])
		}
		return err
	}
	return nil
}

func (t *Table) learnField(f *fields, item value) error {
	if _, known := f.columns[string(f.path)]; known || item.isArray() || item[0] == 'n' {
		return nil
	}
	if len(t.Header) == limit.Fields {
		return tooManyFields()
	}
	f.columns[string(f.path)] = len(t.Header)
	t.Header = append(t.Header, string(f.path))
	return nil
}
