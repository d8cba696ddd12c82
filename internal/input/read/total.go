package read

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/input/read/heading"
)

func sum(values []decimal.Number) decimal.Number {
	scale := 0
	for _, value := range values {
		scale = max(scale, value.Scale())
	}
	total, term := new(big.Int), new(big.Int)
	for _, value := range values {
		total.Add(total, value.Scaled(term, scale))
	}
	return decimal.FromDigits(total, scale)
}

// totalRow returns the row that is the total of the others, or none.
//
// The sum alone proves nothing, since a voter may weigh as much as all others together, and nor does
// the label, since a company is called Total. It takes both.
func (in *Input) totalRow(r *rows) (int, error) {
	if len(r.amounts) == 0 || len(r.lines) < 2 || in.network != nil {
		return none, nil
	}
	values, last := r.amounts[0].Values, len(r.lines)-1
	all := sum(values)
	isSum := func(row int) bool { return values[row].Add(values[row]).Cmp(all) == 0 }
	if at := slices.IndexFunc(r.maybeTotals, isSum); at >= 0 {
		row := r.maybeTotals[at]
		in.drop(fmt.Sprintf("the total of the other rows (line %d: %q)", r.lines[row], r.ids[row]))
		return row, nil
	}
	labelled := slices.DeleteFunc(slices.Clone(r.maybeTotals), func(row int) bool { return totalLikeness([]byte(r.ids[row])) != likeTotal })
	if err := in.refuseSubtotals(r, labelled); err != nil {
		return none, err
	}
	for _, row := range labelled {
		// Rounded shares miss their total by a little.
		const tolerance = 0.01
		value := values[row].Float64()
		others := all.Float64() - value
		switch {
		case row == last && math.Abs(value-others) <= tolerance*others:
			in.drop(fmt.Sprintf("a total within 1%% of the sum of the other rows (line %d: %q)", r.lines[row], r.ids[row]))
			return row, nil
		case row == last && value > others:
			return none, in.fault(int(r.lines[row]), "%q looks like a total, but has %s where the other rows add up to %s",
				r.ids[row], values[row], sum(values[:last])).
				Hint("remove the row, or leave it out with --where '%s!=%s'; if it is a voter, move it up", in.table.Label(r.id), r.ids[row])
		}
	}
	in.noteKeptTotals(r, labelled, isSum)
	return none, nil
}

// refuseSubtotals stops at a labelled row that is the sum of those since the one before. As a voter, it would count them twice.
func (in *Input) refuseSubtotals(r *rows, labelled []int) error {
	values, start := r.amounts[0].Values, 0
	for _, row := range labelled {
		if row-start >= 2 && sum(values[start:row]).Cmp(values[row]) == 0 {
			return in.fault(int(r.lines[row]), "%q is the total of the %d rows above it, but not of the whole table", r.ids[row], row-start).
				Hint("keep one part of the table with --where, or leave the row out with --where '%s!=%s'", in.table.Label(r.id), r.ids[row]).For("where")
		}
		start = row + 1
	}
	return nil
}

func (in *Input) noteKeptTotals(r *rows, labelled []int, isSum func(row int) bool) {
	last := len(r.lines) - 1
	if len(labelled) > 0 {
		row := labelled[0]
		in.note("kept %q (line %d) as a voter, since it is not the total of the other rows", r.ids[row], r.lines[row])
		return
	}
	// Statistical offices put the whole above its parts. Among three voters, that is too often chance.
	for _, end := range []struct{ row, leastOthers int }{{last, 2}, {0, 3}} {
		if r.id != none && last >= end.leastOthers && isSum(end.row) {
			id := problem.Clip(r.ids[end.row])
			in.note("kept %q (line %d) as a voter, though it weighs as much as all others together; if it is their total, give --where '%s!=%s'",
				id, r.lines[end.row], in.table.Label(r.id), id)
			return
		}
	}
}

// noteShortPercentages points out a list of the largest holders alone, whose quota may be meant of all the weight.
func (in *Input) noteShortPercentages(a *amounts, voterList *VoterList) {
	if a == nil || in.options.HasTotal || in.options.Decimals != nil {
		return
	}
	name, whole := heading.Key(in.table.Header[a.column]), 100.0
	isNamed := a.Unit() == "" && (strings.Contains(name, "percent") || strings.HasSuffix(name, "pct"))
	isShown := in.table.Sample[0].IsPercent(a.column)
	if a.Unit() != "%" && !isNamed && !isShown {
		return
	}
	// Rounding does not lose this much.
	const least = 0.98
	listed := decimal.Sum(voterList.Weights)
	if isShown || isNamed && listed.Float64() <= 1/least {
		whole = 1
	}
	if listed.Float64() < least*whole {
		in.note("the percentages add up to %s; if others hold the rest and the quota counts it, give --total %v", listed, whole)
	}
}
