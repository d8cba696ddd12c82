package number

import (
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Chance reads 0.25, 25% or 1/4. No chance has thousands, so a comma is a decimal mark.
func Chance(text string) (float64, error) {
	ratio, err := decimal.ParseRatio(strings.Replace(text, ",", ".", 1))
	if err != nil || !ratio.IsShare() {
		return 0, problem.New("%q is not a chance", problem.Clip(text)).Hint("give a number from 0 to 1, such as 0.25, 25%% or 1/4")
	}
	return ratio.Float64()
}
