package report

import (
	"cmp"
	"math"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// KnownChange is Known with a sign.
func KnownChange(change model.Estimate) Figure {
	figure := Known(change)
	if change.Value.Fraction > 0 && figure.Value[0] != '<' && figure.Value != "0" {
		figure.Value = "+" + figure.Value
	}
	return figure
}

// changeColumns shows changes, each with a bar or else the remark that it may be none.
func changeColumns(rows int, change func(row int) model.Estimate) []Column {
	largest := math.Inf(-1)
	for row := range rows {
		largest = max(largest, model.Log10Size(change(row).Value))
	}
	return append(FigureColumns("change", func(row int) Figure { return KnownChange(change(row)) }),
		Column{"", Left, func(row int) string {
			if result.Unclear(change(row)) {
				return "cannot be told from zero"
			}
			return Bar(math.Pow(10, model.Log10Size(change(row).Value)-largest))
		}})
}

func changeFields(change func(row int) model.Estimate) []Field {
	return append(EstimateFields("change", "", func(row int) model.Narrow { return change(row).Flushed() }),
		Field{Name: "unclear", Flag: func(row int) bool { return result.Unclear(change(row)) }})
}

// tinyChangeFields gives tiny changes as their sign and the logarithms of their size, if there are any.
func tinyChangeFields(rows int, change func(row int) model.Estimate) []Field {
	logs := LogFields("change", "", rows, change)
	if logs == nil {
		return nil
	}
	return append(logs, Field{Name: "sign", Number: func(row int) float64 { return float64(cmp.Compare(change(row).Value.Fraction, 0)) }})
}
