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
	bars  []bar
	given uint64 // the tests on the head count, which only ask that somebody votes yes
	// blur is the weight that Units lack, with an allowance for rounding. It is 0 if they are exact.
	blur int64
	// unwieldy is set when a share has too many digits for a bar.
	unwieldy bool
}

// bar is one test: it needs a yes weight of base + floor((slope*cast + carry) / gain).
// A turnout quorum has no gain, and needs a cast weight of base.
type bar struct {
	test               int
	base               int64
	slope, carry, gain uint64
	least              int64 // scratch
}

func newThresholds(bound *rule.Bound) thresholds {
	column := bound.Columns[0]
	t := thresholds{rule: bound}
	if column.Shift > 0 {
		t.blur = new(big.Int).Rsh(column.Total, column.Shift).Int64() - column.UnitTotal + 3
	}
	for i, test := range bound.Tests {
		if test.Column != 0 {
			t.given |= 1 << i
			continue
		}
		gain := new(big.Int).Sub(test.Yes, test.No)
		t.unwieldy = t.unwieldy || !gain.IsInt64()
		t.bars = append(t.bars, newBar(i, test, gain, column.Shift))
	}
	return t
}

func newBar(index int, test rule.Test, gain *big.Int, shift uint) bar {
	b, divisor := bar{test: index}, big.NewInt(1)
	if gain.Sign() > 0 {
		b.gain, b.slope, divisor = gain.Uint64(), new(big.Int).Neg(test.No).Uint64(), gain
	} else if test.Yes.Sign() > 0 {
		divisor = test.Yes
	} else if test.Least.Sign() > 0 {
		return bar{test: index, base: outOfReach}
	}
	base, carry := new(big.Int).Add(test.Least, divisor), new(big.Int)
	base.DivMod(base.Sub(base, big.NewInt(1)), divisor, carry)
	if b.carry = carry.Uint64(); shift > 0 {
		b.carry = 0
	}
	if base = unitsAbove(base, shift); base.BitLen() < 62 {
		b.base = base.Int64()
	} else {
		b.base = int64(base.Sign()) * outOfReach
	}
	return b
}

// outOfReach is a threshold that no yes weight comes near.
const outOfReach = 3 << 60

// unitsAbove rounds up, so that a positive threshold stays positive.
func unitsAbove(amount *big.Int, shift uint) *big.Int {
	return amount.Neg(amount.Rsh(amount.Neg(amount), shift))
}

// at returns the least yes weight that passes: more than cast if none does, 0 if any yes voter will do.
// It is not sure when a turnout quorum, or the 0, hinges on what Units lack.
func (t *thresholds) at(cast int64) (least int64, sure bool) {
	if t.unwieldy {
		shift := t.rule.Columns[0].Shift
		return unitsAbove(t.rule.Threshold(new(big.Int).Lsh(big.NewInt(cast), shift)), shift).Int64(), true
	}
	sure = true
	for i := range t.bars {
		b := &t.bars[i]
		if b.gain == 0 {
			if b.least = 0; cast < b.base {
				b.least, sure = outOfReach, sure && cast+t.blur < b.base
			}
			continue
		}
		needed := b.needs(cast)
		b.least, sure = min(max(needed, 0), outOfReach), sure && (needed > 0 || needed <= -t.blur)
	}
	if len(t.bars) == 1 {
		return t.bars[0].least, sure
	}
	least = outOfReach
	for i := range t.bars {
		if yes := t.bars[i].least; yes < least && t.passes(yes) {
			least = yes
		}
	}
	return least, sure
}

func (t *thresholds) passes(yes int64) bool {
	passed := t.given
	for i := range t.bars {
		if t.bars[i].least <= yes {
			passed |= 1 << t.bars[i].test
		}
	}
	return t.rule.Holds(passed)
}

func (b *bar) needs(cast int64) int64 {
	share, _ := b.divide(cast)
	return b.base + int64(share)
}

func (b *bar) divide(cast int64) (share, carry uint64) {
	high, low := bits.Mul64(b.slope, uint64(cast))
	low, overflow := bits.Add64(low, b.carry, 0)
	return bits.Div64(high+overflow, low, b.gain)
}

// line returns how the threshold, now least, rises with further weight cast: by floor(weight*slope +
// offset), for a weight of at most limit. The limit is at most the one given, and -1 if there is no such line.
func (t *thresholds) line(cast, least, wanted int64) (slope, offset float64, limit int64) {
	index := slices.IndexFunc(t.bars, func(b bar) bool { return b.gain > 0 && b.needs(cast) == least })
	if t.unwieldy || index < 0 {
		return 0, 0, -1
	}
	b := &t.bars[index]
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

// governs reports whether no other bar crosses b, or changes its verdict, between two weights cast.
func (t *thresholds) governs(b *bar, from, to int64) bool {
	for i := range t.bars {
		switch other := &t.bars[i]; {
		case other == b:
		case other.gain == 0:
			if from < other.base && to+t.blur >= other.base {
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
