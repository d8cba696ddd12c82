package liquidpower

import "github.com/liquidpower/liquidpower/internal/core/result"

// Concentration says how unevenly weight and power are spread. The figures on power are estimates, without
// an interval, unless the power is exact.
type Concentration struct {
	Weight, Power Spread
	// Dummies counts the voters without any power, if DummiesKnown.
	Dummies      int
	DummiesKnown bool
	// Fewest is nil where delegations are left to chance, and wherever else it is not quickly found.
	Fewest *Fewest
}

// Spread sums up how something is shared among the voters.
type Spread struct {
	// Gini is 0 for equal shares. HHI is the sum of the squared shares, and Entropy is Shannon's, in bits.
	Gini, HHI, Entropy float64
	// Top1 and Top10 are the shares of the one and the ten voters who have most.
	Top1, Top10 float64
}

func concentrationOf(c result.Concentration) Concentration {
	public := Concentration{
		Weight:  Spread{Gini: c.WeightGini, HHI: c.WeightHHI, Entropy: c.WeightEntropy, Top1: c.WeightTop1, Top10: c.WeightTop10},
		Power:   Spread{Gini: c.PowerGini, HHI: c.PowerHHI, Entropy: c.PowerEntropy, Top1: c.PowerTop1, Top10: c.PowerTop10},
		Dummies: c.Dummies, DummiesKnown: c.DummiesKnown,
	}
	if c.Fewest != nil {
		public.Fewest = new(fewestOf(*c.Fewest))
	}
	return public
}
