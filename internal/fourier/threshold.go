package fourier

import (
	"math/big"
	"math/bits"

	"github.com/liquidpower/liquidpower/internal/rule"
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
	switch base = unitsAbove(base, shift); {
	case base.BitLen() < 62:
		b.base = base.Int64()
	default:
		b.base = int64(base.Sign()) * outOfReach
	}
	return b
}

const outOfReach = 1 << 62

// unitsAbove rounds up, so that a positive threshold stays positive.
func unitsAbove(amount *big.Int, shift uint) *big.Int {
	return amount.Neg(amount.Rsh(amount.Neg(amount), shift))
}

// at returns the least yes weight that passes: cast+1 if none does, 0 if any yes voter will do.
// It is not sure when a turnout quorum hinges on what Units lack.
func (t *thresholds) at(cast int64) (least int64, sure bool) {
	if t.unwieldy {
		shift := t.rule.Columns[0].Shift
		return unitsAbove(t.rule.Threshold(new(big.Int).Lsh(big.NewInt(cast), shift)), shift).Int64(), true
	}
	sure = true
	for i := range t.bars {
		b := &t.bars[i]
		b.least = b.needs(cast)
		sure = sure && (b.gain > 0 || cast >= b.base || cast+t.blur < b.base)
	}
	if len(t.bars) == 1 {
		return t.bars[0].least, sure
	}
	least = cast + 1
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
	if b.gain == 0 {
		if cast >= b.base {
			return 0
		}
		return cast + 1
	}
	high, low := bits.Mul64(b.slope, uint64(cast))
	low, overflow := bits.Add64(low, b.carry, 0)
	share, _ := bits.Div64(high+overflow, low, b.gain)
	return min(max(b.base+int64(share), 0), cast+1)
}
