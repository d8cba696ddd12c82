package report

import (
	"cmp"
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
	runs := slices.SortedStableFunc(slices.Values(s.Runs), func(a, b result.Run) int {
		last := len(a.Values) - 1
		return cmp.Or(a.Values[last].Compare(b.Values[last]), a.Values[0].Compare(b.Values[0]))
	})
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
			at := runs[r.runs[0]].Values[0].String()
			if len(s.Plan.Variations) > 1 {
				at = s.Plan.Settings(runs[r.runs[0]].Values)
			}
			r.text = fmt.Sprintf("%s; at %s%s", r.claim, at, strings.TrimPrefix(r.text, r.claim))
		}
		texts = append(texts, "At "+s.valueWords(runs, r.runs)+": "+r.text)
	}
	const most = 3 // runs tend to repeat a warning with other numbers
	if len(texts) > most+1 {
		return append(texts[:most], fmt.Sprintf("There are %d more; --format json has those of every run.", len(texts)-most))
	}
	return texts
}

// valueWords names the values of some of the sorted runs.
func (s Sweep) valueWords(runs []result.Run, some []int) string {
	if len(some) == s.Plan.Size() && len(some) > 1 {
		return "every value"
	}
	if len(s.Plan.Variations) == 1 {
		return s.spanWords(runs, some)
	}
	const most = 3 // more groups would bury the remark
	var groups []string
	for len(some) > 0 && len(groups) < most {
		second, length := runs[some[0]].Values[1], 1
		for length < len(some) && runs[some[length]].Values[1].Compare(second) == 0 {
			length++
		}
		groups = append(groups, fmt.Sprintf("%s with %s=%s", s.spanWords(runs, some[:length]), s.Plan.Variations[1].Parameter, second))
		some = some[length:]
	}
	if len(some) > 0 {
		groups = append(groups, "another "+s.Points(len(some)))
	}
	return strings.Join(groups, ", and at ")
}

// spanWords names their values of the first parameter, and three or more in a row by their ends.
func (s Sweep) spanWords(runs []result.Run, some []int) string {
	var spans []string
	for len(some) > 0 {
		length := 1
		for length < len(some) && some[length] == some[0]+length {
			length++
		}
		span := runs[some[0]].Values[0].String()
		if length < 3 {
			length = 1
		} else {
			span += " to " + runs[some[length-1]].Values[0].String()
		}
		spans, some = append(spans, span), some[length:]
	}
	return string(s.Plan.Variations[0].Parameter) + "=" + strings.Join(spans, ", ")
}
