package game

import "github.com/liquidpower/liquidpower/internal/core/decimal"

// Weight is an exact decimal, zero or more, with up to 40 digits on either side of the point.
// Its zero value is 0. Compare weights with Cmp, not with ==.
type Weight decimal.Number

// ParseWeight reads a decimal such as "12", "0.5" or "1.2e6".
func ParseWeight(text string) (Weight, error) {
	number, err := decimal.Parse(text)
	return Weight(number), exported(err)
}

// Whole returns the given whole numbers as weights.
func Whole(numbers ...uint64) []Weight {
	weights := make([]Weight, len(numbers))
	for i, number := range numbers {
		weights[i] = Weight(decimal.FromUint(number))
	}
	return weights
}

// Add returns the exact sum of w and other.
func (w Weight) Add(other Weight) Weight {
	return Weight(decimal.Number(w).Add(decimal.Number(other)))
}

// Cmp returns -1, 0 or 1 as w is below, equal to or above other.
func (w Weight) Cmp(other Weight) int { return decimal.Number(w).Cmp(decimal.Number(other)) }

// Float64 returns the nearest float64.
func (w Weight) Float64() float64 { return decimal.Number(w).Float64() }

// String returns a plain decimal without trailing zeros.
func (w Weight) String() string { return decimal.Number(w).String() }
