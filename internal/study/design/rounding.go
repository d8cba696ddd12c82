package design

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// rounding turns amounts into the weights that a user gets, so that the search measures nothing else.
type rounding struct {
	// sum is that of whole weights. If it is 0, weights are percentages with so many decimals.
	sum      int64
	decimals int
	// byTarget lists the voters from the least target up. It is nil unless they differ in nothing but their weights.
	byTarget []int
	targets  []float64
}

func newRounding(g *model.Game, targets []float64, sum int64) rounding {
	const (
		// The lightest voter gets five digits, which hold a share to a hundredth of a percent.
		leastUnits = 1e4
		// A float64 holds 100 with so many decimals exactly, as a whole number.
		mostDecimals = 13
	)
	least := 1.0
	for _, target := range targets {
		if target > 0 {
			least = min(least, target)
		}
	}
	r := rounding{sum: sum, targets: targets}
	if sum == 0 {
		r.decimals = min(int(math.Ceil(math.Log10(leastUnits/least/100))), mostDecimals)
	}
	isAlike := func(chances []float64) bool { return slices.Min(chances) == slices.Max(chances) }
	if !g.Delegates() && g.Apart == nil && isAlike(g.Yes) && isAlike(g.No) {
		r.byTarget = ascending(targets)
	}
	return r
}

// ascending lists the places of values from the least up. Of equal values, the first comes last.
func ascending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(values[a], values[b]), b-a) })
	return order
}

// units returns whole numbers in proportion to amounts. Percentages are rounded one by one, so that equal amounts stay
// equal. A given sum is met by largest remainders.
func (r rounding) units(amounts []float64) []float64 {
	units, remainders := normalised(slices.Clone(amounts)), make([]float64, len(amounts))
	for i, share := range units {
		if r.sum == 0 {
			units[i] = math.Round(share * math.Pow10(r.decimals+2))
		} else {
			units[i], remainders[i] = math.Modf(share * float64(r.sum))
		}
	}
	if r.sum > 0 {
		left := r.sum - int64(floats.Sum(units))
		for _, voter := range ascending(remainders)[len(units)-int(left):] {
			units[voter]++
		}
	}
	// Among such voters more weight never means less power, so the order of the targets is the best one.
	// Unless a sum forbids it, equal targets also get equal weights.
	if r.byTarget != nil {
		for place, amount := range slices.Sorted(slices.Values(units)) {
			voter, before := r.byTarget[place], r.byTarget[max(place-1, 0)]
			units[voter] = amount
			if r.sum == 0 && r.targets[voter] == r.targets[before] {
				units[voter] = units[before]
			}
		}
	}
	return units
}

func (r rounding) weights(units []float64) []game.Weight {
	weights := make([]game.Weight, len(units))
	for i, amount := range units {
		weights[i] = game.Weight(decimal.FromDigits(big.NewInt(int64(amount)), r.decimals))
	}
	return weights
}
