package workbook

import (
	"cmp"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// xlsx is what the sheets of an Office Open XML workbook (ECMA-376) share.
type xlsx struct {
	*Book
	texts []string
	// styles says what a number of each style stands for.
	styles []Type
	// stale is set by programs that compute nothing, and store 0 as the result of each formula.
	stale bool
}

func (b *Book) openXLSX(main string) error {
	b.Format = "xlsx"
	x, folder := &xlsx{Book: b}, path.Dir(main)
	targets, byKind := map[string]string{}, map[string]string{}
	err := b.walk(path.Join(folder, "_rels", path.Base(main)+".rels"), func(t *tag) error {
		if !t.opens("Relationship") {
			return nil
		}
		target, absolute := strings.CutPrefix(t.attribute("Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		targets[t.attribute("Id")], byKind[path.Base(t.attribute("Type"))] = target, target
		return b.charge(2*itemBytes + int64(len(target)))
	})
	if err != nil {
		return err
	}
	if err := x.listSheets(main, targets); err != nil {
		return err
	}
	if part := byKind["styles"]; b.parts[strings.ToLower(part)] != nil {
		err = x.readStyles(part)
	}
	if part := byKind["sharedStrings"]; b.parts[strings.ToLower(part)] != nil && err == nil {
		err = x.readTexts(part)
	}
	return err
}

func (x *xlsx) listSheets(main string, targets map[string]string) error {
	return x.walk(main, func(t *tag) error {
		switch {
		case t.opens("workbookPr"):
			x.from1904 = x.from1904 || t.has("date1904")
		case t.opens("calcPr"):
			x.stale = t.has("fullCalcOnLoad")
		case t.opens("sheet") && targets[t.attribute("id")] != "":
			sheet, err := x.addSheet(t.attribute("name"), cmp.Or(t.attribute("state"), "visible") != "visible")
			part := targets[t.attribute("id")]
			sheet.read = func(firstOnly bool) error {
				return x.walk(part, (&xlsxSheet{xlsx: x, sheet: sheet, firstOnly: firstOnly}).visit)
			}
			return err
		}
		return nil
	})
}

func (x *xlsx) readStyles(part string) error {
	own, inCells := map[string]Type{}, false
	return x.walk(part, func(t *tag) error {
		switch {
		case t.name == "cellXfs":
			inCells = !t.end
		case t.opens("numFmt"):
			own[t.attribute("numFmtId")] = formatType(t.attribute("formatCode"))
			return x.charge(itemBytes)
		case t.opens("xf") && inCells:
			id := t.attribute("numFmtId")
			x.styles = append(x.styles, cmp.Or(own[id], builtInType(id)))
		}
		return nil
	})
}

// builtInType knows the formats that ECMA-376 numbers in part 1, 18.8.30, with the East Asian dates.
func builtInType(id string) Type {
	switch n, _ := strconv.Atoi(id); {
	case n == 9, n == 10:
		return Percent
	case n >= 14 && n <= 17, n == 22, n >= 27 && n <= 31, n == 36, n >= 50 && n <= 58:
		return days
	}
	return Number
}

// formatLiterals are the parts of a number format that are shown as they stand, or give a colour or a locale.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

func formatType(code string) Type {
	// Excel takes no longer format.
	const longest = 255
	code = strings.ToLower(formatLiterals.ReplaceAllString(code[:min(len(code), longest)], ""))
	switch {
	case strings.Contains(code, "%"):
		return Percent
	case strings.ContainsAny(code, "dy") && !strings.ContainsAny(code, "#?") && !strings.Contains(code, "standard"):
		return days
	}
	return Number
}

// richText gathers the runs of a string, without the guides to its pronunciation.
type richText struct {
	runs     []byte
	phonetic bool
}

func (r *richText) visit(t *tag) error {
	if t.name == "rPh" {
		r.phonetic = !t.end
	} else if t.closes("t") && !r.phonetic {
		r.runs = append(r.runs, t.text...)
	}
	if len(r.runs) > tokenBytes {
		return longText()
	}
	return nil
}

// take returns the string, in which _x000D_ stands for the character of that number, and starts the next.
func (r *richText) take() string {
	var text strings.Builder
	rest := string(r.runs)
	r.runs = r.runs[:0]
	for {
		before, after, found := strings.Cut(rest, "_x")
		text.WriteString(before)
		if !found {
			return text.String()
		}
		code, err := strconv.ParseUint(after[:min(len(after), 4)], 16, 16)
		if err == nil && len(after) > 4 && after[4] == '_' {
			text.WriteRune(rune(code))
			rest = after[5:]
		} else {
			text.WriteString("_x")
			rest = after
		}
	}
}

func (x *xlsx) readTexts(part string) error {
	var text richText
	return x.walk(part, func(t *tag) error {
		if !t.closes("si") {
			return text.visit(t)
		}
		x.texts = append(x.texts, text.take())
		return x.charge(itemBytes)
	})
}

// xlsxSheet follows the XML of a sheet. A row or a cell that does not state its place is the next one.
type xlsxSheet struct {
	*xlsx
	sheet     *Sheet
	firstOnly bool

	row                         Row
	column                      int32
	kind, style, value, formula string
	inline                      richText
}

func (s *xlsxSheet) visit(t *tag) error {
	switch {
	case s.firstOnly && len(s.sheet.Rows) > 0:
		return errEnough
	case t.opens("row"):
		s.row, s.column = Row{Cells: s.row.Cells[:0], Line: s.row.Line + 1, Hidden: t.has("hidden")}, -1
		if stated := t.attribute("r"); stated != "" {
			line, _ := strconv.ParseInt(stated, 10, 32)
			s.row.Line = int32(line)
		}
	case t.closes("row"):
		return s.sheet.add(s.row)
	case t.opens("c"):
		s.column, s.kind, s.style, s.value, s.formula = s.column+1, t.attribute("t"), t.attribute("s"), "", ""
		if stated, ok := parsePlace(t.attribute("r")); ok {
			s.column = stated.column
		}
	case t.closes("v"):
		s.value = string(t.text)
	case t.closes("f"):
		s.formula = "=" + string(t.text)
	case t.closes("c"):
		return s.endCell()
	case t.opens("mergeCell"):
		if merge, ok := parseArea(t.attribute("ref")); ok {
			return s.sheet.addMerge(merge)
		}
	default:
		return s.inline.visit(t)
	}
	return nil
}

func (s *xlsxSheet) endCell() error {
	cell, inline := Cell{Column: s.column, Text: s.value}, s.inline.take()
	numberType := Number
	if style, _ := strconv.Atoi(s.style); uint(style) < uint(len(s.styles)) {
		numberType = s.styles[style]
	}
	switch {
	// Only a formula of text can have the empty result.
	case s.formula != "" && (s.value+inline == "" && s.kind != "str" || s.stale && (s.value == "0" || s.value+inline == "")):
		cell.Text, cell.Type, cell.pending = s.formula, numberType, true
	case s.value == "":
		cell.Text = inline
	case s.kind == "s":
		at, err := strconv.Atoi(strings.TrimSpace(s.value))
		if err != nil || uint(at) >= uint(len(s.texts)) {
			return damaged("row %d refers to a text that is not there", s.row.Line)
		}
		cell.Text = s.texts[at]
	case s.kind == "b":
		cell.Text = truthText(s.value)
	case s.kind == "d":
		cell.Text = dateText(s.value)
	case s.kind == "" || s.kind == "n":
		cell.Type = numberType
	}
	return s.row.put(cell)
}
