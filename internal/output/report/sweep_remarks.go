package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// Warnings lists the first few warnings, each with the values at which it holds.
func (s Sweep) Warnings() []string {
	return s.remarks(func(r *result.Result) []string { return r.Warnings }, func(warning string) string { return warning })
}

// Notes is the same for notes. Those that differ only in the reason after a colon count as one.
func (s Sweep) Notes() []string {
	return s.remarks(func(r *result.Result) []string { return r.Notes }, func(note string) string {
		claim, _, _ := strings.Cut(note, ": ")
		return claim
	})
}

// remark is one claim that some runs make.
type remark struct {
	claim string
	// text is that of the first of the runs, and varies says that others give another reason.
	text   string
	varies bool
	runs   []int
}

func (s Sweep) remarks(of func(*result.Result) []string, claimOf func(string) string) (texts []string) {
	runs := slices.SortedStableFunc(slices.Values(s.Runs), func(a, b result.Run) int { return a.Value.Exact.Cmp(b.Value.Exact) })
	var found []*remark
	byClaim := map[string]*remark{}
	for at, run := range runs {
		for _, text := range appendNew(nil, of(run.Result)...) {
			claim := claimOf(text)
			if byClaim[claim] == nil {
				byClaim[claim] = &remark{claim: claim, text: text}
				found = append(found, byClaim[claim])
			}
			r := byClaim[claim]
			r.runs, r.varies = append(r.runs, at), r.varies || text != r.text
		}
	}
	for _, r := range found {
		if r.varies {
			r.text = fmt.Sprintf("%s; at %s%s", r.claim, runs[r.runs[0]].Value, strings.TrimPrefix(r.text, r.claim))
		}
		texts = append(texts, "At "+s.valueWords(runs, r.runs)+": "+r.text)
	}
	const most = 3 // runs tend to repeat a warning with other numbers
	if len(texts) > most+1 {
		return append(texts[:most], fmt.Sprintf("There are %d more; --format json has those of every run.", len(texts)-most))
	}
	return texts
}

// valueWords names the values of some of the sorted runs, and three or more in a row by their ends.
func (s Sweep) valueWords(runs []result.Run, some []int) string {
	if len(some) == len(s.Variation.Values) && len(some) > 1 {
		return "every value"
	}
	var spans []string
	for len(some) > 0 {
		length := 1
		for length < len(some) && some[length] == some[0]+length {
			length++
		}
		span := runs[some[0]].Value.String()
		if length < 3 {
			length = 1
		} else {
			span += " to " + runs[some[length-1]].Value.String()
		}
		spans, some = append(spans, span), some[length:]
	}
	return string(s.Variation.Parameter) + "=" + strings.Join(spans, ", ")
}
