package report

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// ScaledChange is a change in units of 10^Exponent, which lets it be smaller than any float64.
type ScaledChange struct {
	result.Estimate
	Exponent int
}

// changeOfTiny subtracts two powers of which neither shows in a float64.
func changeOfTiny(before, after result.Voter) ScaledChange {
	from, fromExponent := scaledPower(before)
	to, toExponent := scaledPower(after)
	if !isTiny(before) {
		fromExponent = toExponent
	} else if !isTiny(after) {
		toExponent = fromExponent
	}
	exponent := max(fromExponent, toExponent)
	minus := func(a, b float64) float64 {
		return a*math.Pow10(toExponent-exponent) - b*math.Pow10(fromExponent-exponent)
	}
	change := result.Estimate{Value: minus(to.Value, from.Value), Low: minus(to.Low, from.High), High: minus(to.High, from.Low)}
	const rounding = 1e-9 // of a power that has been through its logarithm
	if change.Low == change.High && math.Abs(change.Value) < rounding {
		return ScaledChange{}
	}
	return ScaledChange{change, exponent}
}

func (c ScaledChange) log10Size() float64 { return math.Log10(math.Abs(c.Value)) + float64(c.Exponent) }

// Figure shows the known digits, with a sign.
func (c ScaledChange) Figure() Figure {
	figure := known(c.Estimate, c.Exponent, valueDigits)
	if first := figure.Value[0]; c.Value > 0 && first != '<' && figure.Value != "0" {
		figure.Value = "+" + figure.Value
	}
	return figure
}

// changeColumns shows changes, each with a bar or else the remark that it may be none.
func changeColumns(rows int, change func(row int) ScaledChange) []Column {
	largest := math.Inf(-1)
	for row := range rows {
		largest = max(largest, change(row).log10Size())
	}
	return append(FigureColumns("change", func(row int) Figure { return change(row).Figure() }),
		Column{"", Left, func(row int) string {
			if result.Unclear(change(row).Estimate) {
				return "cannot be told from zero"
			}
			return Bar(math.Pow(10, change(row).log10Size()-largest))
		}})
}

func changeFields(change func(row int) ScaledChange) []Field {
	plain := func(part func(ScaledChange) float64) func(int) float64 {
		return func(row int) float64 { return part(change(row)) * math.Pow10(change(row).Exponent) }
	}
	return []Field{
		{Name: "change", Number: plain(func(c ScaledChange) float64 { return c.Value })},
		{Name: "low", Number: plain(func(c ScaledChange) float64 { return c.Low })},
		{Name: "high", Number: plain(func(c ScaledChange) float64 { return c.High })},
		{Name: "unclear", Flag: func(row int) bool { return result.Unclear(change(row).Estimate) }},
	}
}
