package rule

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Expected holds the mean weights that vote yes and no in one column, in its Units.
type Expected struct {
	Yes, No float64
	// AtMost says that both are only upper bounds, and InProportion that their ratio is right all the same.
	AtMost, InProportion bool
}

// Reasons sets the expected votes, one entry for each of Columns, against each test that they pass, or
// else against each that they fail. It leaves out a test that upper bounds cannot settle.
func (b *Bound) Reasons(expected []Expected, passing bool) (reasons []string) {
	if !slices.ContainsFunc(expected, func(e Expected) bool { return e.Yes+e.No > 0 }) {
		return []string{"no weight is ever cast"}
	}
	for i := range b.Tests {
		t := &b.Tests[i]
		if t.source == nil {
			continue
		}
		e, column := expected[t.Column], b.Columns[t.Column]
		margin := t.Rough.Yes*e.Yes + t.Rough.No*e.No - t.Rough.Least
		holds := margin >= 0
		// Votes that are expected at a tie, as under a simple majority, explain neither outcome.
		tie := 1e-9 * (math.Abs(t.Rough.Yes)*e.Yes + math.Abs(t.Rough.No)*e.No)
		if !strings.HasSuffix(t.source.operator, "=") {
			tie++ // a strict test asks for one unit more
		}
		if math.Abs(margin) <= tie {
			continue
		}
		isSettled := !e.AtMost || t.source.base == "cast" && e.InProportion || t.source.base != "cast" && holds == (t.source.subject == "no")
		if holds == passing && isSettled && e.Yes+e.No > 0 && t.total.Sign() > 0 {
			total, _ := t.total.Float64()
			reasons = append(reasons, t.reason(e, total*column.InUnits(one.Num())))
		}
	}
	return reasons
}

func (t *Test) reason(e Expected, total float64) string {
	c := t.source
	what, amount := "the expected "+c.subject+" vote", map[string]float64{"yes": e.Yes, "no": e.No, "cast": e.Yes + e.No}[c.subject]
	if c.subject == "cast" {
		what = "the expected turnout"
	}
	if c.column != "" {
		what += " by " + problem.Clip(c.column)
	}
	test := strconv.Quote(problem.Clip(c.source()))
	if c.base == "cast" {
		return fmt.Sprintf("%s is %s of the expected turnout, and the rule has %s", what, percent(amount/(e.Yes+e.No)), test)
	}
	size := percent(amount / total)
	if e.AtMost {
		size = "at most " + size
	}
	if c.base == "" {
		test += ", which is " + percent(t.share())
	}
	return fmt.Sprintf("%s is %s of the total, and the rule has %s", what, size, test)
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'g', 3, 64) + "%" }
