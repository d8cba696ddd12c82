package rule

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

const (
	// mostJudgedTests bounds the 2^tests cases that the search for an inert test goes through.
	mostJudgedTests = 8
	// suspectShare is the share of the total below which a quorum was probably meant in larger units.
	// Real quorums are above a thousandth, and tokens have six decimals or more.
	suspectShare = 1e-6
)

// Turnout says which elections can occur.
type Turnout uint8

const (
	// Full turnout has all weight at yes or no.
	Full Turnout = iota
	// Partial turnout lets weight stay away.
	Partial
	// Ballots lets it also say abstain, as in a tally.
	Ballots
	// OnlyCast is Ballots where the electorate is just those who turned out, which shows no test to be inert.
	OnlyCast
)

// Warnings name the tests that cannot change any outcome, and those whose amount looks as if it were
// in other units than the weights.
func (b *Bound) Warnings(turnout Turnout, wording problem.Wording) (warnings []string) {
	inert, inertAnyway := b.inertTests(turnout), b.inertTests(max(turnout, Partial))
	for i := range b.Tests {
		t := &b.Tests[i]
		if t.source == nil {
			continue
		}
		name, isInert := fmt.Sprintf("the test %q", problem.Clip(t.source.source())), inert>>i&1 == 1
		units := fmt.Sprintf("asks for only %.2g of the total weight; if the weights are in a token's smallest units, use %s",
			t.share(), wording(problem.Option("decimals")))
		switch {
		case t.isSuspect() && isInert:
			warnings = append(warnings, name+" cannot change any outcome, and "+units)
		case t.isSuspect():
			warnings = append(warnings, name+" "+units)
		case isInert && inertAnyway>>i&1 == 0:
			warnings = append(warnings, fmt.Sprintf("%s cannot change any outcome while everyone votes; use %s for a lower turnout",
				name, wording(problem.Option("abstain"))))
		case isInert:
			warnings = append(warnings, name+" cannot change any outcome: the rule decides alike without it")
		}
	}
	return warnings
}

// MayMislead is a quick test of whether there can be any Warnings.
func (b *Bound) MayMislead() bool { return b.written.parts != nil || b.Tests[0].isSuspect() }

// share is about the part of the total that a test on an amount, or on a share of the total, speaks of.
func (t *Test) share() float64 {
	coefficient := t.Yes
	if coefficient.Sign() == 0 {
		coefficient = t.No
	}
	if t.source.base == "cast" || coefficient.Sign() == 0 || t.total.Sign() == 0 {
		return 0
	}
	amount := new(big.Rat).SetFrac(t.Least, coefficient)
	if t.source.base == "" {
		amount.Quo(t.source.amount, t.unit)
	}
	share, _ := amount.Quo(amount, t.total).Float64()
	return share
}

// isSuspect passes over an amount of 1 or less, which is a way to ask for any vote at all.
func (t *Test) isSuspect() bool {
	return t.source.base == "" && t.source.amount.Cmp(one) > 0 && t.share() < suspectShare
}

// inertTests marks tests that can all be struck from the rule without changing any outcome. It may
// miss some, but never marks one that matters: it looks for a difference among all real sums within
// the bounds, and not just among those that the weights can make.
func (b *Bound) inertTests(turnout Turnout) (inert uint64) {
	countsBallots := slices.ContainsFunc(b.Tests, func(t Test) bool { return t.Abstain.Sign() != 0 })
	if len(b.Tests) > mostJudgedTests || b.written.parts == nil || turnout == Ballots && countsBallots || turnout == OnlyCast {
		return 0
	}
	var lightests []*big.Int
	for _, column := range b.Columns {
		lightests = append(lightests, column.lightest())
	}
	var possible []uint64
	for passed := range uint64(1) << len(b.Tests) {
		if b.mayOccur(passed, turnout, lightests) {
			possible = append(possible, passed)
		}
	}
	for i := len(b.Tests) - 1; i >= 0; i-- {
		struck := inert | 1<<i
		differs := func(passed uint64) bool {
			holds, isLeft := b.written.holdsWithout(struck, passed)
			return !isLeft || holds != b.written.holds(passed)
		}
		if b.Tests[i].source != nil && !slices.ContainsFunc(possible, differs) {
			inert = struck
		}
	}
	return inert
}

// holdsWithout is holds for the rule from which some tests are struck. isLeft says whether any remains.
func (n *node) holdsWithout(struck, passed uint64) (holds, isLeft bool) {
	if n.parts == nil {
		return n.holds(passed), struck>>n.test&1 == 0
	}
	for i := range n.parts {
		partHolds, partIsLeft := n.parts[i].holdsWithout(struck, passed)
		if partIsLeft && partHolds != n.all {
			return partHolds, true
		}
		isLeft = isLeft || partIsLeft
	}
	return n.all, isLeft
}

// point is a yes weight and a no weight.
type point struct{ yes, no *big.Rat }

// mayOccur reports whether, in an election with a yes voter, just the marked tests may hold. In each
// column the possible sums form a triangle, from which every test cuts a half-plane.
func (b *Bound) mayOccur(passed uint64, turnout Turnout, lightests []*big.Int) bool {
	for at, column := range b.Columns {
		lightest, total := new(big.Rat).SetInt(lightests[at]), new(big.Rat).SetInt(column.Total)
		region := []point{{total, new(big.Rat)}, {lightest, new(big.Rat).Sub(total, lightest)}}
		if turnout != Full {
			region = append(region, point{lightest, new(big.Rat)})
		}
		for i := range b.Tests {
			if b.Tests[i].Column == at {
				region = b.Tests[i].cut(region, passed>>i&1 == 1)
			}
		}
		if len(region) == 0 {
			return false
		}
	}
	return true
}

// cut returns the part of a convex polygon in which the test holds, or else that in which it fails.
// Sums are whole, so it fails at a score of Least - 1 or less.
func (t *Test) cut(polygon []point, holds bool) (kept []point) {
	margin := func(p point) *big.Rat {
		score := new(big.Rat).Mul(p.yes, new(big.Rat).SetInt(t.Yes))
		score.Add(score, new(big.Rat).Mul(p.no, new(big.Rat).SetInt(t.No))).Sub(score, new(big.Rat).SetInt(t.Least))
		if !holds {
			score.Neg(score).Sub(score, one)
		}
		return score
	}
	for i, p := range polygon {
		next := polygon[(i+1)%len(polygon)]
		here, there := margin(p), margin(next)
		if here.Sign() >= 0 {
			kept = append(kept, p)
		}
		if here.Sign()*there.Sign() < 0 {
			way := new(big.Rat).Quo(here, new(big.Rat).Sub(here, there))
			along := func(from, to *big.Rat) *big.Rat {
				step := new(big.Rat).Sub(to, from)
				return step.Mul(step, way).Add(step, from)
			}
			kept = append(kept, point{along(p.yes, next.yes), along(p.no, next.no)})
		}
	}
	return kept
}
