package exact

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// binomial returns the distribution of the number of hits among count tries at odds of hit to miss.
func binomial(count int, hit, miss float64) distribution {
	terms := newDistribution(halfOpenRange{0, count + 1})
	switch {
	case hit == 0:
		terms.chances[0] = one
	case miss == 0:
		terms.chances[count] = one
	default:
		odds, term := wide.Of(hit).Div(wide.Of(miss)), one
		for hits := range terms.chances {
			terms.chances[hits] = term
			term = wide.New(term.Fraction*(odds.Fraction*float64(count-hits)/float64(hits+1)), term.Exponent+odds.Exponent)
		}
		scaled := newDistribution(terms.support())
		scaled.add(terms, one.Div(terms.total()))
		return scaled
	}
	return terms
}

// transfer is a chance that moves from the misses to the hits of each try.
type transfer struct{ hitBefore, missAfter, moved float64 }

// crossing returns, for each j, the chance that the transfer takes the number of hits from at most j to
// more than j: the gap between the distribution functions before and after it.
//
// The two distributions cross once. Adding up their gaps from either end towards that point, each
// as a multiple of the larger term, subtracts nothing.
func (d transfer) crossing(before, after distribution) distribution {
	count := len(before.chances) - 1
	gaps := newDistribution(halfOpenRange{0, count})
	if d.moved == 0 {
		return gaps
	}
	gain, loss := math.Log1p(d.moved/d.hitBefore), math.Log1p(d.moved/d.missAfter)
	logRatio := func(hits int) float64 { return repeatedly(gain, hits) - repeatedly(loss, count-hits) }
	var sum wide.Float
	turn := 0
	for ; turn < count && !(logRatio(turn) > 0); turn++ {
		sum = sum.Add(excess(before.chances[turn], -logRatio(turn)))
		gaps.chances[turn] = sum
	}
	sum = wide.Float{}
	for hits := count; hits > turn; hits-- {
		sum = sum.Add(excess(after.chances[hits], logRatio(hits)))
		gaps.chances[hits-1] = sum
	}
	return gaps
}

// repeatedly is times * logarithm, where the logarithm may be infinite.
func repeatedly(logarithm float64, times int) float64 {
	if times == 0 {
		return 0
	}
	return float64(times) * logarithm
}

// excess returns by how much a term exceeds one that is smaller by the factor e^logRatio.
func excess(term wide.Float, logRatio float64) wide.Float {
	const beyondRounding = 40 // e^-40 is below the rounding error of a float64
	if logRatio < beyondRounding {
		return term.Times(-math.Expm1(-logRatio))
	}
	return term
}
