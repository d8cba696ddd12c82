package measure

import (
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
	c.WeightGini, c.WeightTop1, c.WeightTop10 = result.Unevenness(amounts)
	c.WeightHHI, c.WeightEntropy = result.Spread(amounts)
	if total := source.Total.Float64(); total > 0 {
		listed := floats.Sum(amounts) / total
		c.WeightTop1, c.WeightTop10 = c.WeightTop1*listed, c.WeightTop10*listed
	}
	for i, voter := range voters {
		amounts[i] = voter.Share
	}
	c.PowerGini, c.PowerTop1, c.PowerTop10 = result.Unevenness(amounts)
	c.PowerHHI, c.PowerEntropy = result.Spread(amounts)
	c.DummiesKnown = true
	for _, voter := range voters {
		switch value := voter.Power; {
		case value.IsZero():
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
