package report

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// addProvenance adds the members that say how an answer was found.
func addProvenance(j *JSON, r *result.Result, partial bool) {
	j.Text("rule", r.Rule)
	j.Text("method", string(r.Method))
	j.Text("engine", r.Engine)
	if r.Method == result.Sample {
		j.Integer("samples", r.Samples)
		j.Seed(r.Seed)
		j.Number("confidence", r.Confidence)
	}
	j.Flag("partial", partial)
}

func confidenceWords(r *result.Result) string {
	return "each margin holds with " + percent(r.Confidence, 12) + " confidence"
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
