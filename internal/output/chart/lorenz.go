package chart

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

func (r ranking) lorenz() Chart {
	s := r.standing
	shares, weights := r.byPlace(func(voter int) float64 { return s.Of(voter).Share }), r.byPlace(s.StakeShare)
	slices.Reverse(shares)
	slices.Sort(weights)
	summary := s.Concentration
	// Among many small holders, the curves and their Gini coefficients hide what the largest one has.
	most := " The most that one voter has is " + report.Percent(weights[len(weights)-1]) + " of the " + s.WeightNoun() +
		", and " + shareWords(r.withShares()[r.order[0]]) + " of the " + r.noun + "."
	if r.Result.PowerMethod == result.Sample {
		most += " The curve of " + r.the() + " is an estimate."
	}
	return XY{
		Title: "How evenly " + r.the() + " and " + s.WeightNoun() + " are spread",
		Note:  "Lorenz curves: the further one sags below the diagonal, the fewer voters hold most of it." + most,
		X:     Axis{Label: "Voters, from those who hold least", Scale: Percent},
		Y:     Axis{Label: "Share that they hold", Scale: Percent},
		Series: []Series{
			{Name: english.Capital(r.noun) + " (Gini " + report.Gini(summary.PowerGini, 2) + ")", Points: lorenzCurve(shares)},
			{Name: english.Capital(s.WeightNoun()) + " (Gini " + report.Gini(summary.WeightGini, 2) + ")", Style: Dashed, Points: lorenzCurve(weights)},
			{Name: "Equality", Style: Guide, Points: []Point{{}, {X: 1, Y: 1}}},
		},
	}.Chart()
}

// lorenzCurve takes amounts in ascending order. It is empty if they are all 0.
func lorenzCurve(amounts []float64) []Point {
	total, held := floats.Sum(amounts), 0.0
	if total == 0 {
		return nil
	}
	// Points that lie closer than this fall on one pixel.
	const step = 1.0 / 2000
	curve := []Point{{}}
	for i, amount := range amounts {
		held += amount
		point, last := Point{X: float64(i+1) / float64(len(amounts)), Y: held / total}, curve[len(curve)-1]
		if point.X-last.X+point.Y-last.Y >= step || i == len(amounts)-1 {
			curve = append(curve, point)
		}
	}
	return curve
}
