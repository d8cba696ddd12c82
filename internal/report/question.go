package report

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/study"
)

// KnownChange is Known with a sign.
func KnownChange(change measure.Estimate) Figure {
	figure := Known(change)
	if first := figure.Value[0]; change.Value > 0 && first != '<' && figure.Value != "0" {
		figure.Value = "+" + figure.Value
	}
	return figure
}

// changeColumns shows changes, each with a bar or else the remark that it may be none.
func changeColumns(rows int, change func(row int) measure.Estimate) []Column {
	largest := 0.0
	for row := range rows {
		largest = max(largest, change(row).Value, -change(row).Value)
	}
	return append(FigureColumns("change", func(row int) Figure { return KnownChange(change(row)) }),
		Column{"", Left, func(row int) string {
			if study.Unclear(change(row)) {
				return "cannot be told from zero"
			}
			return Bar(max(change(row).Value, -change(row).Value) / largest)
		}})
}

func changeFields(change func(row int) measure.Estimate) []Field {
	return []Field{
		{Name: "change", Number: func(row int) float64 { return change(row).Value }},
		{Name: "low", Number: func(row int) float64 { return change(row).Low }},
		{Name: "high", Number: func(row int) float64 { return change(row).High }},
		{Name: "unclear", Flag: func(row int) bool { return study.Unclear(change(row)) }},
	}
}

// addProvenance adds the members that say how an answer was found.
func addProvenance(j *JSON, r *measure.Result, partial bool) {
	j.Text("rule", r.Rule)
	j.Text("method", string(r.Method))
	j.Text("engine", r.Engine)
	if r.Method == measure.Sample {
		j.Integer("samples", r.Samples)
		j.Seed(r.Seed)
		j.Number("confidence", r.Confidence)
	}
	j.Flag("partial", partial)
}

func confidenceWords(r *measure.Result) string {
	return "each margin holds with " + known(exactly(100*r.Confidence), 0, 12).Value + "% confidence"
}

// markPartial serves the formats that have no other place to say that an answer is partial.
func markPartial(fields []Field, partial bool) []Field {
	if !partial {
		return fields
	}
	return append(fields, Field{Name: "partial", Flag: func(int) bool { return true }})
}

// aboutFacts fills a workbook's sheet on how an answer was found.
func aboutFacts(facts []Fact, warnings []string, command string) []Fact {
	for _, warning := range warnings {
		facts = append(facts, Fact{"Warning", warning})
	}
	return append(facts, Fact{"Command", command})
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
