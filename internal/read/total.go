package read

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"

	"github.com/liquidpower/liquidpower/internal/decimal"
	"github.com/liquidpower/liquidpower/internal/problem"
)

var totalLabel = regexp.MustCompile(`(?i)^\W*((grand|sub|overall|eu|column) ?-?)?(totals?|totale|totaal|totalt|sum|summe|somme|suma|all|overall|gesamt|gesamtsumme|insgesamt|razem|итого|всего|合计|合計|総計)([ :(].*|\W*)$|(?i) total\W*$`)

func isTotalLabel(id []byte) bool {
	// The pattern is too slow for every row.
	hasLabel := false
	for at := 0; at+2 < len(id) && !hasLabel; at++ {
		switch a, b := id[at]|0x20, id[at+1]|0x20; {
		case a == 't' && b == 'o', a == 's' && (b == 'u' || b == 'o' || b == 'a'), a == 'a' && (b == 'l' || b == 'z'), id[at] >= 0xd0:
			hasLabel = true
		}
	}
	const longest = 40
	return hasLabel && len(id) <= longest && totalLabel.Match(bytes.TrimSpace(id))
}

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
	for _, row := range r.maybeTotals {
		if r.ids[row] == "" {
			continue
		}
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
	in.noteKeptTotals(r, isSum(last))
	return none, nil
}

func (in *Input) noteKeptTotals(r *rows, lastIsSum bool) {
	last := len(r.lines) - 1
	if at := slices.IndexFunc(r.maybeTotals, func(row int) bool { return r.ids[row] != "" }); at >= 0 {
		row := r.maybeTotals[at]
		in.note("kept %q (line %d) as a voter, since it is not the total of the other rows", r.ids[row], r.lines[row])
	} else if lastIsSum && last >= 2 && r.id != none {
		in.note("kept %q (line %d) as a voter, though it weighs as much as all others together; if it is their total, give --where '%s!=%s'",
			problem.Clip(r.ids[last]), r.lines[last], in.table.Label(r.id), problem.Clip(r.ids[last]))
	}
}
