package coalition

import (
	"math/big"
	"slices"
)

// goal is what a set of players is to achieve, as "and" and "or" over quotas on its own weight.
// A set that meets a goal still does with more members.
type goal struct {
	// camps holds the quotas once for each camp. One camp is enough, unless inEvery is set.
	camps   [][]quota
	inEvery bool
	// holds is given a set bit for each quota that is reached.
	holds func(reached uint64) bool
}

type quota struct {
	column int
	least  *big.Int
}

func (g goal) isMet(sums []big.Int) bool {
	return g.isMetIf(func(q quota) bool { return sums[q.column].Cmp(q.least) >= 0 })
}

func (g goal) isMetIf(reaches func(quota) bool) bool {
	for _, quotas := range g.camps {
		var reached uint64
		for i, q := range quotas {
			if reaches(q) {
				reached |= 1 << i
			}
		}
		if g.holds(reached) != g.inEvery {
			return !g.inEvery
		}
	}
	return g.inEvery
}

func (g goal) weighs(column int) bool {
	return slices.ContainsFunc(slices.Concat(g.camps...), func(q quota) bool { return q.column == column })
}

// passing is the goal of a yes against the no of all other players if opposed is set, and else against nobody.
//
// A test holds when Yes*Y + No*N >= Least. Opposed, N is total - Y, so (Yes - No)*Y >= Least - No*total.
// Unopposed, N is 0. Either way the factor of Y is not negative, which makes the test a quota.
func (p *players) passing(opposed bool) goal {
	g := goal{holds: p.rule.Holds, camps: make([][]quota, len(p.camps))}
	for _, test := range p.rule.Tests {
		total := &p.totals[test.Column]
		factor, least := new(big.Int).Set(test.Yes), new(big.Int).Set(test.Least)
		if opposed {
			factor.Sub(factor, test.No)
			least.Sub(least, new(big.Int).Mul(test.No, total))
		}
		switch {
		case least.Sign() <= 0:
			least.SetInt64(0)
		case factor.Sign() == 0:
			least.Add(total, one)
		default:
			least.Sub(least, one).Quo(least, factor).Add(least, one)
		}
		for camp, first := range p.camps {
			g.camps[camp] = append(g.camps[camp], quota{first + test.Column, least})
		}
	}
	return g
}

var one = big.NewInt(1)

// denied is the goal of a set without which the others miss g. They miss a quota when the set holds
// more than total - least.
func (g goal) denied(totals []big.Int) goal {
	dual := goal{holds: func(missed uint64) bool { return !g.holds(^missed) }, camps: make([][]quota, len(g.camps)), inEvery: !g.inEvery}
	for camp, quotas := range g.camps {
		for _, q := range quotas {
			least := new(big.Int).Sub(&totals[q.column], q.least)
			dual.camps[camp] = append(dual.camps[camp], quota{q.column, least.Add(least, one)})
		}
	}
	return dual
}

// leastToPass is the least weight in one column with which a set can win, if it has at most the given
// sums in the others. It takes no notice of camps, which can only ask for more.
func (p *players) leastToPass(pass goal, column int, most []big.Int) *big.Int {
	quotas := slices.Clone(pass.camps[0])
	for i := range quotas {
		quotas[i].column -= p.camps[0]
	}
	pass.camps = [][]quota{quotas}
	least := &most[column]
	for _, tried := range append([]quota{{column, new(big.Int)}}, quotas...) {
		reaches := func(q quota) bool {
			if q.column == column {
				return tried.least.Cmp(q.least) >= 0
			}
			return most[q.column].Cmp(q.least) >= 0
		}
		if tried.column == column && tried.least.Cmp(least) < 0 && pass.isMetIf(reaches) {
			least = tried.least
		}
	}
	return new(big.Int).Set(least)
}
