// Package workbook reads the sheets of .xlsx and .ods files.
//
// A few bytes of a workbook can stand for billions of cells, through packing, shared text, repeats and merges.
// General libraries build those cells, so this reader keeps only the filled ones, and counts all against one bound.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

const (
	// itemBytes is about the memory of a cell, a row or any other entry, beside its text.
	itemBytes = 32
	// tokenBytes bounds a tag or a text, whose parsing takes many times its size. A cell holds 32,767 characters at most.
	tokenBytes = 1 << 20
)

// Book is an open workbook.
type Book struct {
	// Format is "xlsx" or "ods".
	Format string
	Sheets []*Sheet

	file  *text.File
	parts map[string]*zip.File // by their names in lower case
	// room is what is left of the bound on bytes.
	room int64
	// from1904 tells that dates count their days from 1904, and not from 1900.
	from1904 bool
}

// Open reads a workbook as far as the names of its sheets.
func Open(file *text.File) (*Book, error) {
	content, err := file.All()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, damaged("%v", err)
	}
	b := &Book{file: file, parts: map[string]*zip.File{}, room: file.Bounds.HeldBytes}
	main := ""
	for _, part := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		b.parts[name] = part
		if strings.HasSuffix(name, "workbook.xml") {
			main = name
		}
	}
	switch {
	case main != "":
		return b, b.openXLSX(main)
	case b.parts[odsContent] != nil:
		return b, b.openODS()
	}
	return nil, problem.New("this is a zip archive, but not an .xlsx or .ods workbook").Hint("unpack it, or save the sheet as .xlsx or CSV")
}

func damaged(format string, args ...any) error {
	return problem.New("the workbook cannot be read: %s", fmt.Sprintf(format, args...)).Hint("save it again as .xlsx or CSV")
}

func longText() error { return damaged("a tag or a text is past the limit of %d MiB", tokenBytes>>20) }

// charge counts bytes against the bound.
func (b *Book) charge(bytes int64) error {
	b.room -= bytes
	if b.room < 0 {
		return b.file.Bounds.TooLongToHold()
	}
	return b.file.Cancelled()
}

// tag is the start or the end of an element.
type tag struct {
	name       string
	end        bool
	attributes []xml.Attr
	// text is what stands between the tag before and this one.
	text []byte
}

func (t *tag) opens(name string) bool  { return !t.end && t.name == name }
func (t *tag) closes(name string) bool { return t.end && t.name == name }

func (t *tag) attribute(name string) string {
	for _, a := range t.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (t *tag) has(flag string) bool { return t.attribute(flag) == "1" || t.attribute(flag) == "true" }

// errEnough lets a visitor end a walk early.
var errEnough = errors.New("enough was read")

// walk shows visit each tag of a part.
func (b *Book) walk(name string, visit func(*tag) error) error {
	part := b.parts[strings.ToLower(name)]
	switch {
	case part == nil:
		return damaged("it lacks the part %q", problem.Clip(name))
	case part.UncompressedSize64 > uint64(max(b.room, 0)):
		return b.file.Bounds.TooLongToHold()
	}
	content, err := part.Open()
	if err != nil {
		return damaged("%v", err)
	}
	defer content.Close()
	metered := &meter{book: b, content: content}
	decoder, t := xml.NewDecoder(metered), new(tag)
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch {
		case metered.err != nil:
			return metered.err
		case err == io.EOF && depth == 0:
			return nil
		case err != nil:
			return damaged("%v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			t.name, t.end, t.attributes, depth = token.Name.Local, false, token.Attr, depth+1
		case xml.EndElement:
			t.name, t.end, t.attributes, depth = token.Name.Local, true, nil, depth-1
		case xml.CharData:
			t.text = append(t.text, token...)
			continue
		default:
			continue
		}
		switch err := visit(t); {
		case err == errEnough:
			return nil
		case err != nil:
			return err
		}
		t.text, metered.sinceTag = t.text[:0], 0
	}
}

// meter charges for a part as it is unpacked.
type meter struct {
	book     *Book
	content  io.Reader
	sinceTag int
	err      error
}

func (m *meter) Read(into []byte) (int, error) {
	n, err := m.content.Read(into)
	m.sinceTag += n
	m.err = m.book.charge(int64(n))
	if m.sinceTag > tokenBytes {
		m.err = longText()
	}
	if m.err != nil {
		return 0, m.err
	}
	return n, err
}

func (b *Book) addSheet(name string, hidden bool) (*Sheet, error) {
	// Looking into a sheet takes buffers of about this size, however little it holds.
	const sheetBytes = 64 << 10
	sheet := &Sheet{Name: name, Hidden: hidden, book: b}
	b.Sheets = append(b.Sheets, sheet)
	return sheet, b.charge(sheetBytes)
}
