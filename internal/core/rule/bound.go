package rule

import (
	"math"
	"math/big"
)

// Bound is a rule tied to an electorate: "and" and "or" over linear tests. It is immutable, and safe
// for concurrent use.
//
// A proposal without a yes voter fails. Where the written rule does not see to that, a last test does.
type Bound struct {
	Columns []*Column // those that the tests use, without repeats
	Tests   []Test    // at most 64

	root, written  node
	writtenColumns int
}

// Inequality holds when Yes*Y + No*N + Abstain*A >= Least, for the whole weights Y and N that vote yes
// and no, and A whose ballots say abstain. A priori A is 0, so only a tally reads Abstain.
// Yes is at least 0 and at least No; No is positive only in a turnout quorum, where it equals Yes.
type Inequality struct{ Yes, No, Abstain, Least *big.Int }

// Test is an inequality on one column.
type Test struct {
	Column int
	Inequality
	// Rough is the same test in floating point, for weights in Units.
	Rough Rough

	// source is the comparison as written. It is nil for the test that somebody votes yes.
	source *comparison
	scale
}

// Rough decides a test quickly unless it is close.
type Rough struct {
	Yes, No, Least float64
	// Slack bounds the error of Score. It is 0 when Score is exact.
	Slack float64
}

// Score is at least Slack where the test holds for certain, and below -Slack where it fails for certain.
func (r *Rough) Score(yes, no int64) float64 {
	return float64(r.Yes*float64(yes)) + float64(r.No*float64(no)) - r.Least
}

func newTest(index int, column *Column, inequality Inequality) Test {
	rough := Rough{Least: column.InUnits(inequality.Least)}
	rough.Yes, _ = inequality.Yes.Float64()
	rough.No, _ = inequality.No.Float64()
	spread := math.Abs(rough.Yes) + math.Abs(rough.No)
	// Below 2^52 whole numbers and their sums are exact in a float64.
	if largest := spread*float64(column.UnitTotal) + math.Abs(rough.Least); column.Shift > 0 || largest >= 1<<52 {
		// Each weight lost less than one unit to the shift, and each operation half a last place.
		rough.Slack = spread*float64(column.amounts()) + largest*0x1p-49
	}
	return Test{Column: index, Inequality: inequality, Rough: rough}
}

// Holds decides the test exactly.
func (t *Test) Holds(yes, no *big.Int) bool {
	var score, against big.Int
	return score.Add(score.Mul(t.Yes, yes), against.Mul(t.No, no)).Cmp(t.Least) >= 0
}

type node struct {
	test  int // when parts is nil
	all   bool
	parts []node
}

func (n *node) holds(passed uint64) bool {
	if n.parts == nil {
		return passed>>n.test&1 == 1
	}
	for i := range n.parts {
		if n.parts[i].holds(passed) != n.all {
			return !n.all
		}
	}
	return n.all
}

// Holds reports whether the proposal passes, given a set bit for each of the Tests that holds.
func (b *Bound) Holds(passed uint64) bool { return b.root.holds(passed) }

// Accepts decides exactly, from the whole weights that vote yes and no in each column.
func (b *Bound) Accepts(yes, no []*big.Int) bool {
	var passed uint64
	for i := range b.Tests {
		if t := &b.Tests[i]; t.Holds(yes[t.Column], no[t.Column]) {
			passed |= 1 << i
		}
	}
	return b.Holds(passed)
}

// Decide is the quick form of Accepts, for sums of Units. When it is not sure, ask Accepts.
func (b *Bound) Decide(yes, no []int64) (accepted, sure bool) {
	var certain, possible uint64
	for i := range b.Tests {
		t := &b.Tests[i]
		score := t.Rough.Score(yes[t.Column], no[t.Column])
		if score >= t.Rough.Slack {
			certain |= 1 << i
		}
		if score >= -t.Rough.Slack {
			possible |= 1 << i
		}
	}
	accepted = b.Holds(certain)
	return accepted, accepted || certain == possible || !b.Holds(possible)
}

// CanPass reports whether a proposal passes when everyone votes yes.
func (b *Bound) CanPass() bool { return b.Holds(b.bestCase(true)) }

// bestCase marks the tests that can hold: with everyone voting yes, or else with nobody doing so.
func (b *Bound) bestCase(everyoneYes bool) (passed uint64) {
	none := new(big.Int)
	for i := range b.Tests {
		t := &b.Tests[i]
		total := b.Columns[t.Column].Total
		if everyoneYes && t.Holds(total, none) || !everyoneYes && (t.Holds(none, none) || t.Holds(none, total)) {
			passed |= 1 << i
		}
	}
	return passed
}

// OnOneColumn reports whether the rule as written uses Columns[0] alone. Columns then has a second
// entry, the head count, only if a proposal could pass on yes voters who all weigh nothing.
func (b *Bound) OnOneColumn() bool { return b.writtenColumns == 1 }

// PassingInSilence returns the rule as its one written test, if that differs from the whole rule only
// by passing a proposal on which nobody votes at all.
func (b *Bound) PassingInSilence() (*Bound, bool) {
	test := &b.Tests[0]
	if len(b.Columns) > 1 || len(b.Tests) != 2 || b.written.parts != nil || test.Least.Sign() != 0 || test.No.Sign() >= 0 {
		return nil, false
	}
	return &Bound{Columns: b.Columns, Tests: b.Tests[:1], root: b.written, written: b.written, writtenColumns: 1}, true
}

// Threshold returns the least whole yes weight that passes a rule OnOneColumn when the whole weight
// cast is given: cast+1 if none does, and 0 if any yes voter will do, even one who weighs nothing.
func (b *Bound) Threshold(cast *big.Int) *big.Int {
	if len(b.Columns) == 1 {
		return b.threshold(&b.root, cast)
	}
	return b.threshold(&b.written, cast)
}

func (b *Bound) threshold(n *node, cast *big.Int) *big.Int {
	if n.parts != nil {
		least := b.threshold(&n.parts[0], cast)
		for i := 1; i < len(n.parts); i++ {
			if other := b.threshold(&n.parts[i], cast); (other.Cmp(least) > 0) == n.all {
				least = other
			}
		}
		return least
	}
	t := &b.Tests[n.test]
	gain, lacking := new(big.Int).Sub(t.Yes, t.No), new(big.Int).Mul(t.No, cast)
	if lacking.Sub(t.Least, lacking).Sign() <= 0 {
		return new(big.Int)
	}
	if gain.Sign() > 0 {
		if least := ceilDiv(lacking, gain); least.Cmp(cast) <= 0 {
			return least
		}
	}
	return new(big.Int).Add(cast, big.NewInt(1))
}

// AcceptsAgainstRest decides by the exact weights, where every voter who does not say yes says no.
func (b *Bound) AcceptsAgainstRest(saysYes func(voter int) bool) bool {
	var yes, no []*big.Int
	for _, column := range b.Columns {
		var sum, weight big.Int
		for voter := range column.Units {
			if saysYes(voter) {
				sum.Add(&sum, column.Exact(&weight, voter))
			}
		}
		yes, no = append(yes, &sum), append(no, new(big.Int).Sub(column.Total, &sum))
	}
	return b.Accepts(yes, no)
}
