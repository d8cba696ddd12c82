package workbook

import (
	"cmp"
	"strconv"
	"strings"
)

const odsContent = "content.xml"

// ods follows the XML of an OpenDocument spreadsheet, which holds all its sheets.
type ods struct {
	*Book
	// hiding has the styles that hide a sheet, and style is the one being read.
	hiding map[string]bool
	style  string
	// skipped is the depth within a comment or a drawing, whose text is not the cell's.
	skipped int

	sheet                   *Sheet
	row                     Row
	cell                    Cell
	formula                 string
	rowRepeats, cellRepeats int32
	// shown is the text of the cell's paragraphs.
	shown       []byte
	inParagraph bool
}

func (b *Book) openODS() error {
	b.Format = "ods"
	return b.walk(odsContent, (&ods{Book: b, hiding: map[string]bool{}}).visit)
}

// count reads how often something repeats. Any count past the largest sheet is as good as another.
func count(t *tag, attribute string) int32 {
	n, _ := strconv.Atoi(t.attribute(attribute))
	return int32(min(max(n, 1), mostRows+1))
}

func (o *ods) visit(t *tag) (err error) {
	if o.inParagraph && o.skipped == 0 {
		o.shown = append(o.shown, t.text...)
	}
	isCell := t.name == "table-cell" || t.name == "covered-table-cell"
	switch {
	case len(o.shown) > tokenBytes:
		return longText()
	case o.skipped > 0 && t.end:
		o.skipped--
	case o.skipped > 0, t.opens("annotation"), t.opens("shapes"), t.opens("dde-links"), t.opens("tracked-changes"), t.attribute("z-index") != "":
		o.skipped++
	case t.opens("text"):
		return damaged("it is a text document")
	case t.opens("style"):
		o.style = t.attribute("name")
	case t.opens("table-properties") && t.attribute("display") == "false":
		o.hiding[o.style] = true
	case t.opens("table"):
		o.row = Row{Line: 1}
		o.sheet, err = o.addSheet(t.attribute("name"), o.hiding[t.attribute("style-name")])
	case o.sheet == nil:
	case t.opens("table-row"):
		o.row.Cells, o.row.Hidden = o.row.Cells[:0], cmp.Or(t.attribute("visibility"), "visible") != "visible"
		o.cell.Column, o.rowRepeats = 0, count(t, "number-rows-repeated")
	case t.closes("table-row"):
		err = o.endRow()
	case isCell && !t.end:
		err = o.startCell(t)
	case isCell:
		err = o.endCell()
	case t.opens("p"):
		o.inParagraph, o.shown = true, append(o.shown, '\n')
	case t.closes("p"):
		o.inParagraph = false
	case t.opens("line-break"):
		o.shown = append(o.shown, '\n')
	case t.opens("tab"):
		o.shown = append(o.shown, '\t')
	case t.opens("s"):
		spaces := count(t, "c")
		err = o.charge(int64(spaces))
		if err == nil {
			o.shown = append(o.shown, strings.Repeat(" ", int(spaces))...)
		}
	}
	return err
}

// odsSyntax turns of:=SUM([.A1:.A3];1) into =SUM(A1:A3,1).
var odsSyntax = strings.NewReplacer("of:=", "=", "[.", "", ":.", ":", "]", "", ";", ",")

func (o *ods) startCell(t *tag) error {
	cell := Cell{Column: o.cell.Column}
	switch t.attribute("value-type") {
	case "float", "currency":
		cell.Text, cell.Type = t.attribute("value"), Number
	case "percentage":
		cell.Text, cell.Type = t.attribute("value"), Percent
	case "date":
		cell.Text = dateText(t.attribute("date-value"))
	case "boolean":
		cell.Text = truthText(cmp.Or(t.attribute("boolean-value"), t.attribute("value"))) // pandas writes the latter
	default:
		cell.Text = t.attribute("string-value")
	}
	o.cell, o.cellRepeats, o.shown, o.formula = cell, count(t, "number-columns-repeated"), o.shown[:0], t.attribute("formula")
	first := place{o.row.Line, cell.Column}
	return o.sheet.addMerge(area{first, place{first.line + count(t, "number-rows-spanned") - 1, first.column}})
}

func (o *ods) endCell() error {
	cell := o.cell
	// A spreadsheet shows the 0 that it computed, unlike a program that only holds the place.
	isPlaceholder := o.formula != "" && cell.Text == "0" && len(o.shown) == 0
	switch {
	case cell.Text != "" && !isPlaceholder:
	case len(o.shown) > 0:
		cell.Text, cell.Type = string(o.shown[1:]), Text
	case o.formula != "":
		cell.Text, cell.Type, cell.pending = odsSyntax.Replace(o.formula), max(cell.Type, Number), true
	}
	end := cell.Column + o.cellRepeats
	o.cell.Column = min(end, mostColumns)
	for ; cell.Text != "" && cell.Column < end; cell.Column++ {
		if err := cmp.Or(o.row.put(cell), o.charge(1)); err != nil {
			return err
		}
	}
	return nil
}

func (o *ods) endRow() error {
	end := o.row.Line + o.rowRepeats
	for ; len(o.row.Cells) > 0 && o.row.Line < end; o.row.Line++ {
		if err := o.sheet.add(o.row); err != nil {
			return err
		}
	}
	o.row.Line = min(end, mostRows+1)
	return nil
}
