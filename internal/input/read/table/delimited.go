package table

import (
	"bufio"
	"bytes"
	"io"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

// noSeparator makes each line one cell.
const noSeparator = '\n'

// delimited splits text into rows. encoding/csv would allocate for each, and knows no runs of spaces.
type delimited struct {
	in        *bufio.Reader
	separator byte
	line      int
	long      []byte // a line longer than the reader's buffer
	record    []byte // a row with quotes, which may span lines
}

func (t *Table) openDelimited(file *text.File) error {
	if err := refuseForeign(file.Head); err != nil {
		return err
	}
	for !file.Whole && !bytes.Contains(afterComments(file.Head), []byte("\n")) && len(file.Head) < limit.LineBytes {
		if err := file.LookFurther(); err != nil {
			return err
		}
	}
	if !file.Whole && !bytes.Contains(afterComments(file.Head), []byte("\n")) {
		return problem.New("no row ends within the limit of %d MiB", limit.LineBytes>>20).Hint("write one row a line")
	}
	t.startsQuoted = quotedNames.Match(file.Head)
	d := &delimited{in: file.Reader}
	var declared bool
	d.separator, declared = declaredSeparator(file.Head)
	t.source = withoutGuards(d.next)
	list, err := t.findTypedList(file.Head, file.Whole)
	switch {
	case declared:
		_, _ = d.nextLine() // it is in the head, so it can be read
	case err != nil:
		return err
	case list != nil && list.typedLine == typedLine{}:
		d.separator = noSeparator
	case list != nil:
		d.separator, t.source, t.isTyped = ' ', list.joinNames(t.source), true
	default:
		d.separator = sniff(file.Head, file.Whole, t.options.Decimal)
	}
	t.Separator = d.separator
	switch d.separator {
	case ',':
		t.Format = "CSV"
	case '\t':
		t.Format = "TSV"
	case ' ':
		t.Format = "whitespace-separated"
	case ';':
		t.Format = "CSV with semicolons"
	case noSeparator:
		t.Format = "list"
	default:
		t.Format = "text separated by " + string(rune(d.separator))
	}
	if d.separator == '|' && markdownRule.Match(file.Head) {
		t.Format, t.source = "Markdown", withoutMarkup(t.source)
	}
	if _, found := arcDataSeparator(file.Head); found {
		t.expandArcData(file.Head)
	}
	return nil
}

// afterComments returns head from its first line that is neither blank nor a comment.
func afterComments(head []byte) []byte {
	for isRemark(head) || bytes.HasPrefix(head, []byte("\n")) {
		_, head, _ = bytes.Cut(head, []byte("\n"))
	}
	return head
}

func (d *delimited) nextLine() ([]byte, error) {
	d.line++
	line, err := d.in.ReadSlice('\n')
	if err == bufio.ErrBufferFull {
		for d.long = append(d.long[:0], line...); err == bufio.ErrBufferFull; d.long = append(d.long, line...) {
			if len(d.long) > limit.LineBytes {
				return nil, problem.New("the line is past the limit of %d MiB", limit.LineBytes>>20).Hint("write one row a line").At("", d.line)
			}
			line, err = d.in.ReadSlice('\n')
		}
		line = d.long
	}
	switch {
	case err == nil:
		return line[:len(line)-1], nil
	case err == io.EOF && len(line) > 0:
		return line, nil
	}
	return nil, err
}

func (d *delimited) next(row *Row) error {
	line, err := d.nextLine()
	if err != nil {
		return err
	}
	row.Line, row.Cells, row.remark = d.line, row.Cells[:0], nil
	if d.splitPlain(line, row) {
		return nil
	}
	row.Cells = row.Cells[:0]
	if start := trim(line); isRemark(start) {
		row.remark = start
	} else if isRuler(start) {
		return nil
	}
	return d.splitWithCare(line, row)
}

func isRemark(line []byte) bool {
	return len(line) > 0 && (line[0] == '#' || line[0] == '%' || bytes.HasPrefix(line, []byte("//")))
}

// isRuler recognises the line that Markdown and database shells draw below a header, and Markdown's fence.
func isRuler(line []byte) bool {
	isLong := bytes.Contains(line, []byte("---")) || bytes.ContainsRune(line, '|') && bytes.ContainsRune(line, '-')
	return bytes.HasPrefix(line, []byte("```")) || isLong && len(bytes.Trim(line, "-+|: \t")) == 0
}

var special = [256]bool{'"': true, '#': true, '%': true, '{': true, '/': true, '-': true, '|': true, '`': true}

// splitPlain is the quick path. It gives up where a cell starts with anything that needs care.
func (d *delimited) splitPlain(line []byte, row *Row) bool {
	if len(line) > limit.Columns {
		return false
	}
	for at := 0; at <= len(line); at++ {
		start := at
		if d.separator == ' ' {
			for at < len(line) && line[at] != ' ' && line[at] != '\t' {
				at++
			}
			if at == start {
				continue
			}
		} else {
			for at < len(line) && line[at] != d.separator {
				at++
			}
		}
		cell := trim(line[start:at])
		if len(cell) > 0 && special[cell[0]] && (cell[0] != '-' || len(cell) > 1 && cell[1] == '-') {
			return false
		}
		row.Cells = append(row.Cells, cell)
	}
	return d.separator != '|' || !isRuler(line)
}

// splitWithCare handles quotes, the data that NetworkX puts in braces, and a comment after the cells.
func (d *delimited) splitWithCare(line []byte, row *Row) (err error) {
	d.record = append(d.record[:0], line...)
	if row.remark != nil {
		row.remark = bytes.Clone(row.remark)
	}
	for at := 0; at <= len(d.record); at++ {
		at = d.skipPadding(at)
		rest := d.record[at:]
		var cell []byte
		switch {
		case len(row.Cells) == limit.Columns:
			return problem.New("the row is past the limit of %d cells", limit.Columns).Hint("write one voter or arc a line").At("", row.Line)
		case d.separator == ' ' && (len(rest) == 0 || rest[0] == '#' && (len(row.Cells) >= 2 || len(row.Cells) == 1 && isSpacedRemark(rest))):
			return nil
		case len(row.Cells) >= 2 && isArcData(rest):
			cell, at = rest, len(d.record)
		case len(rest) > 0 && rest[0] == '"' && row.remark == nil:
			cell, at, err = d.quoted(at, row.Line)
			if err != nil {
				return err
			}
		default:
			end := d.cellEnd(at)
			cell, at = d.record[at:end], end
		}
		row.Cells = append(row.Cells, trim(cell))
	}
	return nil
}

func (d *delimited) skipPadding(at int) int {
	for at < len(d.record) && (d.record[at] == ' ' || d.record[at] == '\t' && d.separator != '\t') {
		at++
	}
	return at
}

func (d *delimited) cellEnd(at int) int {
	for at < len(d.record) && d.record[at] != d.separator && (d.separator != ' ' || d.record[at] != '\t') {
		at++
	}
	return at
}

// quoted reads the cell whose opening quote is at start, and returns where its separator is.
func (d *delimited) quoted(start, line int) (cell []byte, end int, err error) {
	unclosed := func() error {
		return problem.New("a quote opens here and is not closed at the end of a cell").
			Hint(`close it, and write "" for a quote within quotes`).At("", line)
	}
	closing, doubled, spans := start+1, false, false
	for {
		found := bytes.IndexByte(d.record[closing:], '"')
		if found < 0 {
			more, err := d.nextLine()
			if err == io.EOF || len(d.record) > limit.LineBytes {
				return nil, 0, unclosed()
			} else if err != nil {
				return nil, 0, err
			}
			closing, spans = len(d.record), true
			d.record = append(append(d.record, '\n'), more...)
			continue
		}
		closing += found
		if closing+1 == len(d.record) || d.record[closing+1] != '"' {
			break
		}
		closing, doubled = closing+2, true
	}
	end = d.cellEnd(closing + 1)
	cell = d.record[start+1 : closing]
	switch {
	case len(trim(d.record[closing+1:end])) > 0 && spans:
		return nil, 0, unclosed()
	case len(trim(d.record[closing+1:end])) > 0:
		return d.record[start:end], end, nil // "Big" Jim: the quotes belong to the name
	case doubled:
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return cell, end, nil
}
