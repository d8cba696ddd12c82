package measure

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

func concentrationOf(source *game.Game, voters []result.Voter, method Method) result.Concentration {
	var c result.Concentration
	amounts := make([]float64, len(voters))
	for i, weight := range source.Weights {
		amounts[i] = weight.Float64()
	}
	c.WeightGini, c.WeightTop1, c.WeightTop10 = unevenness(amounts)
	if total := source.Total.Float64(); total > 0 {
		listed := floats.Sum(amounts) / total
		c.WeightTop1, c.WeightTop10 = c.WeightTop1*listed, c.WeightTop10*listed
	}
	for i, voter := range voters {
		amounts[i] = voter.Share
	}
	c.PowerGini, c.PowerTop1, c.PowerTop10 = unevenness(amounts)
	c.DummiesKnown = true
	for _, voter := range voters {
		switch value := voter.Power; {
		case value.High.Fraction == 0:
			c.Dummies++
		// A sampled power above 0 shows that the voter can be critical; a numeric one must be clear of its error.
		case value.Value.Fraction == 0, value.Low.Fraction == 0 && method != Sample:
			c.DummiesKnown = false
		}
	}
	if !c.DummiesKnown {
		c.Dummies = 0
	}
	return c
}

// unevenness sorts the amounts, and returns their Gini coefficient and the shares of the largest one and ten.
func unevenness(amounts []float64) (gini, top1, top10 float64) {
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
