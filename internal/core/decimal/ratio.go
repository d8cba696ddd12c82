package decimal

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Ratio is a decimal, a percentage or a fraction, as it was written. Its denominator may be zero.
type Ratio struct {
	// Plain is set for a decimal, which has neither a percent sign nor a slash.
	Plain bool

	numerator, denominator Number
	text                   string
}

// ParseRatio reads 0.25, 25% or 1/4. Spaces may stand around each number.
func ParseRatio(text string) (Ratio, error) {
	ratio := Ratio{text: strings.TrimSpace(text)}
	top, bottom, isFraction := strings.Cut(ratio.text, "/")
	if !isFraction {
		var isPercentage bool
		top, isPercentage = strings.CutSuffix(top, "%")
		bottom, ratio.Plain = "1", !isPercentage
		if isPercentage {
			bottom = "100"
		}
	}
	var err error
	ratio.numerator, err = Parse(strings.TrimSpace(top))
	if err != nil {
		return Ratio{}, err
	}
	ratio.denominator, err = Parse(strings.TrimSpace(bottom))
	if err != nil {
		return Ratio{}, err
	}
	return ratio, nil
}

// IsShare reports whether the ratio has a value, and that is from 0 to 1.
func (r Ratio) IsShare() bool { return !r.denominator.IsZero() && r.numerator.Cmp(r.denominator) <= 0 }

// Rat returns the exact value.
func (r Ratio) Rat() (*big.Rat, error) {
	if r.denominator.IsZero() {
		return nil, problem.New("%s divides by zero", r.text)
	}
	value := r.numerator.Rat()
	return value.Quo(value, r.denominator.Rat()), nil
}

// Float64 returns the nearest float64.
func (r Ratio) Float64() (float64, error) {
	if r.Plain {
		return r.numerator.Float64(), nil
	}
	exact, err := r.Rat()
	if err != nil {
		return 0, err
	}
	value, _ := exact.Float64()
	return value, nil
}

// ParseFloat reads a ratio whose exact value is not needed. It therefore also takes the floats that
// a Number cannot hold or spell, such as 1e-300 and 0x1p-10.
func ParseFloat(text string) (float64, error) {
	if ratio, err := ParseRatio(text); err == nil {
		return ratio.Float64()
	}
	if percentage, ok := strings.CutSuffix(text, "%"); ok {
		text = percentage + "e-2"
	}
	return strconv.ParseFloat(text, 64)
}
