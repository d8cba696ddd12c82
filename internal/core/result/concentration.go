package result

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Concentration summarises how unevenly weight and power are spread.
type Concentration struct {
	WeightGini, PowerGini float64
	// The shares held by the one and the ten voters who have most of each.
	WeightTop1, WeightTop10 float64
	PowerTop1, PowerTop10   float64
	// The Herfindahl-Hirschman index and the entropy, as Spread gives them.
	WeightHHI, PowerHHI         float64
	WeightEntropy, PowerEntropy float64
	// Dummies counts the voters without any power, if DummiesKnown.
	Dummies      int
	DummiesKnown bool
	// Fewest is nil for a game that has no winning sets, such as one with random delegation.
	Fewest *Fewest
}

// Unevenness sorts the amounts, and returns their Gini coefficient and the shares of the largest one and ten.
func Unevenness(amounts []float64) (gini, top1, top10 float64) {
	slices.Sort(amounts)
	total, count := floats.Sum(amounts), len(amounts)
	if total == 0 {
		return 0, 0, 0
	}
	// Pairing ranks from both ends makes equal amounts give exactly 0.
	for low, high := 0, count-1; low < high; low, high = low+1, high-1 {
		gini += float64(high-low) * (amounts[high] - amounts[low])
	}
	return gini / (float64(count) * total), amounts[count-1] / total, min(1, floats.Sum(amounts[max(0, count-10):])/total)
}

// Spread returns the sum of the amounts' squared shares, and Shannon's entropy of those shares in bits.
// Both are 0 if all amounts are.
func Spread(amounts []float64) (hhi, entropy float64) {
	total := floats.Sum(amounts)
	for _, amount := range amounts {
		if share := amount / total; share > 0 {
			// The conversions keep processors from fusing the operations, which would change the last digit.
			hhi, entropy = hhi+float64(share*share), entropy-float64(share*math.Log2(share))
		}
	}
	return hhi, entropy
}
