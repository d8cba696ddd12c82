package design

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/limit"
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

const (
	// The lightest voter gets five digits, which hold a share to a hundredth of a percent.
	leastUnits = 1e4
	// A float64 holds 100 with so many decimals exactly, as a whole number.
	mostDecimals = 13
)

func newRounding(g *model.Game, targets []float64, sum int64) rounding {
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

// units returns weights in proportion to amounts, in units of the last decimal. Percentages are rounded one by one, so
// that equal amounts stay equal.
func (r rounding) units(amounts []float64) (units []float64) {
	if r.sum > 0 {
		units = apportioned(amounts, r.sum)
	} else {
		units = normalised(slices.Clone(amounts))
		for i, share := range units {
			amount := share * r.hundred()
			scale := math.Pow10(r.furtherDecimals(amount))
			units[i] = math.Round(amount*scale) / scale
			if scale > 1 {
				units[i] = max(units[i], 1/scale)
			}
		}
	}
	r.order(units)
	return units
}

// furtherDecimals are those that an amount needs to keep its five digits. Only targets that lie too far apart for one
// number of decimals get any.
func (r rounding) furtherDecimals(amount float64) int {
	if r.decimals < mostDecimals || amount == 0 || amount >= leastUnits {
		return 0
	}
	return min(int(math.Ceil(math.Log10(leastUnits)-math.Log10(amount))), limit.Digits-mostDecimals)
}

// hundred is 100 in units.
func (r rounding) hundred() float64 { return math.Pow10(r.decimals + 2) }

// multiple returns units in the ratio of small whole parts. Unless a sum forbids it, the ratio is exact and keeps its ties.
func (r rounding) multiple(parts []float64) []float64 {
	if r.sum > 0 {
		return r.units(parts)
	}
	return floats.ScaleTo(make([]float64, len(parts)), math.Round(r.hundred()/floats.Sum(parts)), parts)
}

// apportioned shares out a sum in proportion to amounts, by largest remainders.
func apportioned(amounts []float64, sum int64) []float64 {
	units, remainders := normalised(slices.Clone(amounts)), make([]float64, len(amounts))
	for i, share := range units {
		units[i], remainders[i] = math.Modf(share * float64(sum))
	}
	left := sum - int64(floats.Sum(units))
	for _, voter := range ascending(remainders)[len(units)-int(left):] {
		units[voter]++
	}
	return units
}

// order puts amounts in the order of the targets, if voters differ in nothing but their weights. More weight then never
// means less power, so that order is the best one.
func (r rounding) order(amounts []float64) {
	if r.byTarget == nil {
		return
	}
	for place, amount := range slices.Sorted(slices.Values(amounts)) {
		voter, before := r.byTarget[place], r.byTarget[max(place-1, 0)]
		amounts[voter] = amount
		if r.weighAlike(voter, before) {
			amounts[voter] = amounts[before]
		}
	}
}

// weighAlike reports whether two voters must get the same weight. A given sum may not allow that.
func (r rounding) weighAlike(a, b int) bool {
	return a == b || r.byTarget != nil && r.sum == 0 && r.targets[a] == r.targets[b]
}

func (r rounding) weights(units []float64) []game.Weight {
	weights := make([]game.Weight, len(units))
	for i, amount := range units {
		further := r.furtherDecimals(amount)
		digits := big.NewInt(int64(math.Round(amount * math.Pow10(further))))
		weights[i] = game.Weight(decimal.FromDigits(digits, r.decimals+further))
	}
	return weights
}
