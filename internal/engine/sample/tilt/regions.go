package tilt

import (
	"math"
	"math/bits"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

const (
	// mostTests keeps the list of all sets of tests short.
	mostTests = 10
	// mostRegions bounds the time of the pilot, and of each block, which visits every region.
	mostRegions = 6
)

// A margin is by how much an election passes a test, or fails it, in a column's Units.
type margin struct {
	column          int
	yes, no, offset float64
}

func marginOf(test *rule.Test, sign float64) margin {
	return margin{test.Column, sign * test.Rough.Yes, sign * test.Rough.No, -sign * test.Rough.Least}
}

// A region is one way to the rare outcome: the elections in which none of its margins is below 0.
type region []margin

// regionsOf returns the least sets of tests that, by passing or else by failing, turn the outcome of the chain's mean
// election. It returns none for a rule that has too many.
func regionsOf(c *Chain) (regions []region, rejection bool) {
	var tests []int
	var passed uint64
	for at := range c.g.Rule.Tests {
		test := &c.g.Rule.Tests[at]
		if !isTiltable(c.g, test) {
			passed |= 1 << at
		} else {
			tests = append(tests, at)
		}
	}
	if len(tests) > mostTests {
		return nil, false
	}
	all := make(region, len(tests))
	for k, at := range tests {
		all[k] = marginOf(&c.g.Rule.Tests[at], 1)
	}
	holds := func(set uint) bool {
		passed := passed
		for k, at := range tests {
			passed |= uint64(set>>k&1) << at
		}
		return c.g.Rule.Holds(passed)
	}
	usual := uint(0)
	means, _ := all.moments(c, all.tilt(c.g, make([]float64, len(all))))
	for k, mean := range means {
		if mean >= 0 {
			usual |= 1 << k
		}
	}
	rejection = holds(usual)
	sign, turns := 1.0, holds
	if rejection {
		sign, turns = -1, func(set uint) bool { return !holds(^set) }
	}
	for set := uint(1); set < 1<<len(tests); set++ {
		var margins region
		isLeast := turns(set)
		for rest := set; isLeast && rest != 0; rest &= rest - 1 {
			k := bits.TrailingZeros(rest)
			isLeast, margins = !turns(set&^(1<<k)), append(margins, marginOf(&c.g.Rule.Tests[tests[k]], sign))
		}
		if isLeast {
			regions = append(regions, margins)
		}
	}
	if len(regions) > mostRegions {
		return nil, false
	}
	return regions, rejection
}

// isTiltable leaves out a test that only asks, beside others, whether anyone votes yes.
func isTiltable(g *model.Game, test *rule.Test) bool {
	anyYes := test.Rough.No == 0 && test.Rough.Least <= test.Rough.Yes
	return test.Column < columnsOf(g) && (!anyYes || len(g.Rule.Tests) == 1)
}

// untiltedRarity is at most minus the logarithm of the chance that a test which is not tiltable fails, with any one
// voter left out. That is a way to rejection without a region. One direct yes with weight in its column passes it.
func untiltedRarity(g *model.Game) float64 {
	least := math.Inf(1)
	for at := range g.Rule.Tests {
		test := &g.Rule.Tests[at]
		if isTiltable(g, test) {
			continue
		}
		rarity, leftOut := 0.0, 0.0
		for voter, yes := range g.Yes {
			if !g.Rule.Columns[test.Column].IsZero(voter) {
				own := -math.Log1p(-yes)
				rarity, leftOut = rarity+min(own, leftOut), max(own, leftOut)
			}
		}
		least = min(least, rarity)
	}
	return least
}

// logSpan is the logarithm of the total weight over the lightest, in the column where that is greatest.
func logSpan(g *model.Game) (span float64) {
	for _, column := range g.Rule.Columns {
		lightest := column.UnitTotal
		for voter, units := range column.Units {
			if !column.IsZero(voter) {
				lightest = min(lightest, max(units, 1))
			}
		}
		span = max(span, math.Log(float64(column.UnitTotal+1)/float64(lightest+1)))
	}
	return span
}

// tilt returns the score that is the sum of the margins, each times its factor.
func (r region) tilt(g *model.Game, factors []float64) *Tilt {
	t := &Tilt{slopes: make([][3]float64, columnsOf(g))}
	for k, m := range r {
		t.slopes[m.column][game.Yes] += float64(factors[k] * m.yes)
		t.slopes[m.column][game.No] += float64(factors[k] * m.no)
		t.offset += float64(factors[k] * m.offset)
	}
	return t
}

// A matrix has a row and a column for each margin of a region.
type matrix [][]float64

func newMatrix(size int) matrix {
	return slices.Collect(slices.Chunk(make([]float64, size*size), max(size, 1)))
}

// addOuter adds factor * x * transposed x.
func (m matrix) addOuter(factor float64, x []float64) {
	for i, row := range m {
		for j := range row {
			row[j] += float64(factor * x[i] * x[j])
		}
	}
}

// form returns transposed x * m * x.
func (m matrix) form(x []float64) (sum float64) {
	for i, row := range m {
		for j, entry := range row {
			sum += float64(entry * x[i] * x[j])
		}
	}
	return sum
}

// moments returns the means and covariances of the margins over the tilted votes, given who follows whom.
func (r region) moments(c *Chain, t *Tilt) (means []float64, covariance matrix) {
	c.weigh(t, 1)
	means, covariance = make([]float64, len(r)), newMatrix(len(r))
	for k, m := range r {
		means[k] = m.offset
	}
	yes, no, swing := make([]float64, len(r)), make([]float64, len(r)), make([]float64, len(r))
	for _, class := range c.classes {
		count, toYes, toNo, toNeither := float64(class.count), class.yes, math.Max(class.cast-class.yes, 0), 1-class.cast
		for k, m := range r {
			weight := float64(c.carried[m.column][class.root])
			yes[k], no[k], swing[k] = m.yes*weight, m.no*weight, (m.yes-m.no)*weight
			means[k] += float64(count * (float64(toYes*yes[k]) + float64(toNo*no[k])))
		}
		// A covariance is the sum, over pairs of outcomes, of their chances times the square of their difference.
		covariance.addOuter(count*toYes*toNo, swing)
		if toNeither > 0 {
			covariance.addOuter(count*toYes*toNeither, yes)
			covariance.addOuter(count*toNo*toNeither, no)
		}
	}
	return means, covariance
}
