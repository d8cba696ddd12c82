package number

import (
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Chance reads 0.25, 25% or 1/4. No chance has thousands, so a comma is a decimal mark.
func Chance(text string) (float64, error) {
	top, bottom, isFraction := strings.Cut(strings.Replace(strings.TrimSpace(text), ",", ".", 1), "/")
	if !isFraction {
		var percent bool
		bottom = "1"
		top, percent = strings.CutSuffix(top, "%")
		if percent {
			bottom = "100"
		}
	}
	part, partErr := decimal.Parse(strings.TrimSpace(top))
	whole, wholeErr := decimal.Parse(strings.TrimSpace(bottom))
	if partErr != nil || wholeErr != nil || whole.IsZero() || part.Cmp(whole) > 0 {
		return 0, problem.New("%q is not a chance", problem.Clip(text)).Hint("give a number from 0 to 1, such as 0.25, 25%% or 1/4")
	}
	if !isFraction && bottom == "1" {
		return part.Float64(), nil
	}
	ratio := part.Rat()
	chance, _ := ratio.Quo(ratio, whole.Rat()).Float64()
	return chance, nil
}
