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

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/text"
)

var (
	storedFloat = regexp.MustCompile(`^-?\d+(\.\d+([eE][-+]?\d+)?|[eE][-+]?\d+)$`)
	likeGrouped = regexp.MustCompile(`^-?[1-9]\d{0,2}\.\d{3}$`)
)

// dependsOnType reports whether a cell reads differently as a number than as text.
func dependsOnType(cell []byte) bool {
	// A float64 keeps any decimal of this many digits.
	const exactDigits = 15
	return (len(cell) > exactDigits || likeGrouped.Match(cell)) && storedFloat.Match(cell)
}

// floats holds the cells, of any sheet, that depend on their type and are numbers. To tell a cell's
// type, excelize would build every cell of the sheet, the empty ones too.
type floats map[placedCell]bool

type placedCell struct {
	row, column int
	text        string
}

// surveyArchive refuses by the sizes declared, before anything is unpacked. It also parses each
// sheet once, because excelize ends a damaged sheet early without a word.
func surveyArchive(file *text.File, content []byte) (floats, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	room := uint64(file.Bounds.HeldBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, file.Bounds.TooLongToHold()
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return nil, problem.New("this is a zip archive, but not an .xlsx workbook").Hint("unpack it, or save the sheet as .xlsx or CSV")
	}
	found := floats{}
	for _, part := range archive.File {
		if strings.Contains(part.Name, "worksheets") && strings.HasSuffix(part.Name, ".xml") {
			if err := surveySheet(file, part, found); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

func surveySheet(file *text.File, part *zip.File, found floats) error {
	content, err := part.Open()
	if err != nil {
		return damagedWorkbook(err)
	}
	defer content.Close()
	var at sheetPlace
	for decoder, depth := xml.NewDecoder(content), 0; file.Cancelled() == nil; {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			at.enter(token)
			if depth == limit.Nesting {
				return damagedWorkbook(problem.New("it nests past the limit of %d", limit.Nesting))
			}
			depth++
		case xml.EndElement:
			depth, at.inValue = depth-1, false
		case xml.CharData:
			if at.inValue && at.isNumber && dependsOnType(token) {
				found[placedCell{at.row, at.column, string(token)}] = true
			}
		}
		switch {
		case err == io.EOF && depth != 0:
			return damagedWorkbook(io.ErrUnexpectedEOF)
		case err == io.EOF:
			return nil
		case err != nil:
			return damagedWorkbook(err)
		}
	}
	return file.Cancelled()
}

// sheetPlace follows the XML of a sheet. A row or a cell that does not state its place is the next one.
type sheetPlace struct {
	row, column       int
	isNumber, inValue bool
}

func (p *sheetPlace) enter(element xml.StartElement) {
	switch element.Name.Local {
	case "row":
		p.row, p.column = p.row+1, 0
		if row, err := strconv.Atoi(attribute(element, "r")); err == nil {
			p.row = row
		}
	case "c":
		kind := attribute(element, "t")
		p.column, p.isNumber = p.column+1, kind == "" || kind == "n"
		if column, _, err := excelize.CellNameToCoordinates(attribute(element, "r")); err == nil {
			p.column = column
		}
	case "v":
		p.inValue = true
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
