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

// addRemarks adds the warnings, and the notes if there are any.
func addRemarks(j *JSON, warnings, notes []string) {
	j.Texts("warnings", warnings)
	if len(notes) > 0 {
		j.Texts("notes", notes)
	}
}

func confidenceWords(r *result.Result) string {
	return "each margin holds with " + ConfidenceLevel(r) + " confidence"
}

// ConfidenceLevel is a percentage with enough digits that no level in use is rounded to 100%.
func ConfidenceLevel(r *result.Result) string { return percent(r.Confidence, 12) }

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
