package report

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/safetext"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Records is a table for programs. One definition serves JSON, CSV and workbooks, and rows are made
// as they are written.
type Records struct {
	Rows   int
	Fields []Field
}

// Field is a column of Records. Exactly one of its functions is set.
type Field struct {
	Name string
	Text func(row int) string
	// Number returns NaN where the row has no value.
	Number func(row int) float64
	Weight func(row int) game.Weight
	Flag   func(row int) bool
	// Digits, if it is set beside Number, gives CSV the number with more digits than a float64 has.
	Digits func(row int) string
}

// WriteCSV writes the records under a header.
func (r Records) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	cells := make([]string, len(r.Fields))
	for i, field := range r.Fields {
		cells[i] = safetext.Cell(field.Name)
	}
	err := out.Write(cells)
	var numbers numberFormatter
	for row := 0; row < r.Rows && err == nil; row++ {
		for i := range r.Fields {
			cells[i] = r.Fields[i].csvCell(row, &numbers)
		}
		err = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

func (f *Field) csvCell(row int, numbers *numberFormatter) string {
	switch {
	case f.Digits != nil:
		return f.Digits(row)
	case f.Text != nil:
		return safetext.Cell(f.Text(row))
	case f.Weight != nil:
		return f.Weight(row).String()
	case f.Flag != nil:
		return strconv.FormatBool(f.Flag(row))
	}
	return string(numbers.format(f.Number(row)))
}

// numberFormatter remembers its last number, since an exact power comes three times in a row.
type numberFormatter struct {
	last float64
	text []byte
}

// format returns the shortest text that reads back as value, or none if that is not finite.
// The text is valid until the next call.
func (n *numberFormatter) format(value float64) []byte {
	if value == n.last && len(n.text) > 0 {
		return n.text
	}
	n.last, n.text = value, n.text[:0]
	switch size := math.Abs(value); {
	case value == 0:
		n.text = append(n.text, '0')
	case size >= 1e-4 && size < 1e21:
		n.text = strconv.AppendFloat(n.text, value, 'f', -1, 64)
	case size <= math.MaxFloat64:
		n.text = strconv.AppendFloat(n.text, value, 'e', -1, 64)
	}
	return n.text
}

// EstimateFields returns the fields name, prefix+"low" and prefix+"high".
func EstimateFields(name, prefix string, at func(row int) model.Narrow) []Field {
	return []Field{
		{Name: name, Number: func(row int) float64 { return at(row).Value }},
		{Name: prefix + "low", Number: func(row int) float64 { return at(row).Low }},
		{Name: prefix + "high", Number: func(row int) float64 { return at(row).High }},
	}
}

// LogFields returns the EstimateFields of the logarithms of the sizes of tiny estimates, with "log10_" before their
// names. Other rows have no value there, and if no row is tiny there are no fields.
func LogFields(name, prefix string, rows int, at func(row int) model.Estimate) []Field {
	logs := func(row int) model.Narrow {
		if e := at(row); e.IsTiny() {
			return e.Log10()
		}
		return model.Narrow{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	for row := range rows {
		if at(row).IsTiny() {
			return EstimateFields("log10_"+name, "log10_"+prefix, logs)
		}
	}
	return nil
}

// MarkPartial adds the field "partial" if it is true, for formats that have no other place to say so.
func (r Records) MarkPartial(partial bool) Records {
	if partial {
		r.Fields = append(r.Fields, Field{Name: "partial", Flag: func(int) bool { return true }})
	}
	return r
}
