package fourier

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// thresholds is rule.Bound.Threshold for amounts in Units, without big numbers.
type thresholds struct {
	rule  *rule.Bound
	tests []linearTest
	given uint64 // the tests on the head count, which only ask that somebody votes yes
	// roundoff is the weight that Units lack, with an allowance for rounding. It is 0 if they are exact.
	roundoff int64
	// needsBig is set when a share has too many digits for 64 bits.
	needsBig bool
}

// linearTest is one test of the rule: it needs a yes weight of base + floor((slope*cast + carry) / gain).
// A turnout quorum has no gain, and needs a cast weight of base.
type linearTest struct {
	test               int
	base               int64
	slope, carry, gain uint64
	least              int64 // scratch
}

func newThresholds(bound *rule.Bound) thresholds {
	column := bound.Columns[0]
	t := thresholds{rule: bound}
	if column.Shift > 0 {
		t.roundoff = new(big.Int).Rsh(column.Total, column.Shift).Int64() - column.UnitTotal + 3
		if column.Parts != nil {
			t.roundoff += int64(len(column.Parts.Units))
		}
	}
	for i, test := range bound.Tests {
		if test.Column != 0 {
			t.given |= 1 << i
			continue
		}
		gain := new(big.Int).Sub(test.Yes, test.No)
		t.needsBig = t.needsBig || !gain.IsInt64()
		t.tests = append(t.tests, newLinearTest(i, test, gain, column.Shift))
	}
	return t
}

func newLinearTest(index int, test rule.Test, gain *big.Int, shift uint) linearTest {
	b, divisor := linearTest{test: index}, big.NewInt(1)
	if gain.Sign() > 0 {
		b.gain, b.slope, divisor = gain.Uint64(), new(big.Int).Neg(test.No).Uint64(), gain
	} else if test.Yes.Sign() > 0 {
		divisor = test.Yes
	} else if test.Least.Sign() > 0 {
		return linearTest{test: index, base: outOfReach}
	}
	base, carry := new(big.Int).Add(test.Least, divisor), new(big.Int)
	base.DivMod(base.Sub(base, big.NewInt(1)), divisor, carry)
	b.carry = carry.Uint64()
	if shift > 0 {
		b.carry = 0
	}
	base = unitsAbove(base, shift)
	if base.BitLen() < 62 {
		b.base = base.Int64()
	} else {
		b.base = int64(base.Sign()) * outOfReach
	}
	return b
}

// outOfReach is a threshold that no yes weight comes near: weights total less than 2^61, and to add
// such a total to it does not overflow.
const outOfReach = 3 << 60

// unitsAbove rounds up, so that a positive threshold stays positive.
func unitsAbove(amount *big.Int, shift uint) *big.Int {
	return amount.Neg(amount.Rsh(amount.Neg(amount), shift))
}

// at returns the least yes weight that passes: more than cast if none does, 0 if any yes voter will do.
// It is not sure when a turnout quorum, or the 0, hinges on what Units lack.
func (t *thresholds) at(cast int64) (least int64, sure bool) {
	if t.needsBig {
		shift := t.rule.Columns[0].Shift
		return unitsAbove(t.rule.Threshold(new(big.Int).Lsh(big.NewInt(cast), shift)), shift).Int64(), true
	}
	sure = true
	for i := range t.tests {
		b := &t.tests[i]
		if b.gain == 0 {
			b.least = 0
			if cast < b.base {
				b.least, sure = outOfReach, sure && cast+t.roundoff < b.base
			}
			continue
		}
		needed := b.needs(cast)
		b.least, sure = min(max(needed, 0), outOfReach), sure && (needed > 0 || needed <= -t.roundoff)
	}
	if len(t.tests) == 1 {
		return t.tests[0].least, sure
	}
	least = outOfReach
	for i := range t.tests {
		if yes := t.tests[i].least; yes < least && t.passes(yes) {
			least = yes
		}
	}
	return least, sure
}

func (t *thresholds) passes(yes int64) bool {
	passed := t.given
	for i := range t.tests {
		if t.tests[i].least <= yes {
			passed |= 1 << t.tests[i].test
		}
	}
	return t.rule.Holds(passed)
}

func (b *linearTest) needs(cast int64) int64 {
	share, _ := b.divide(cast)
	return b.base + int64(share)
}

func (b *linearTest) divide(cast int64) (share, carry uint64) {
	high, low := bits.Mul64(b.slope, uint64(cast))
	low, overflow := bits.Add64(low, b.carry, 0)
	return bits.Div64(high+overflow, low, b.gain)
}

// line returns how the threshold, now least, rises with further weight cast: by floor(weight*slope +
// offset), for a weight of at most limit. The limit is at most the one given, and -1 if there is no such line.
func (t *thresholds) line(cast, least, wanted int64) (slope, offset float64, limit int64) {
	index := slices.IndexFunc(t.tests, func(b linearTest) bool { return b.gain > 0 && b.needs(cast) == least })
	if t.needsBig || index < 0 {
		return 0, 0, -1
	}
	b := &t.tests[index]
	gain := float64(b.gain)
	if gain*float64(min(wanted, 1<<26)) >= 1<<50 {
		return 0, 0, -1 // the floor would be inexact where a unit matters
	}
	for limit = min(wanted, 1<<60); limit > 0 && !t.governs(b, cast, cast+limit); {
		limit /= 2
	}
	_, carry := b.divide(cast)
	return float64(b.slope) / gain, (float64(carry) + 0.5) / gain, limit
}

// governs reports whether no other test's threshold crosses that of b, and no quorum changes its
// verdict, between two weights cast. Two floors can each be off by one, hence the margin of 2.
func (t *thresholds) governs(b *linearTest, from, to int64) bool {
	for i := range t.tests {
		switch other := &t.tests[i]; {
		case other == b:
		case other.gain == 0:
			if from < other.base && to+t.roundoff >= other.base {
				return false
			}
		default:
			if before, after := other.needs(from)-b.needs(from), other.needs(to)-b.needs(to); min(before, after) < 2 && max(before, after) > -2 {
				return false
			}
		}
	}
	return true
}
