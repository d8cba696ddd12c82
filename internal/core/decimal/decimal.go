// Package decimal holds exact non-negative decimal numbers.
package decimal

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// Number is an immutable decimal, zero or more. Its zero value is 0.
type Number struct {
	small uint64   // the digits, when large is nil
	large *big.Int // the digits, when they need more than 64 bits
	scale uint8    // how many of the digits stand after the point
}

// Like is Number, or a type defined on it.
type Like interface {
	~struct {
		small uint64
		large *big.Int
		scale uint8
	}
}

// FromUint returns a whole number.
func FromUint(n uint64) Number { return Number{small: n} }

// FromDigits returns digits / 10^scale. It keeps digits, which must not be negative.
func FromDigits(digits *big.Int, scale int) Number {
	if digits.IsUint64() {
		return Number{small: digits.Uint64(), scale: uint8(scale)}
	}
	return Number{large: digits, scale: uint8(scale)}
}

// Parse reads digits with an optional point and an optional exponent, such as 12, 0.5 or 1.2e6.
func Parse(text string) (Number, error) {
	body, negative := strings.CutPrefix(text, "-")
	if !negative {
		body = strings.TrimPrefix(body, "+")
	}
	mantissa, exponentText := body, "0"
	if at := strings.IndexAny(body, "eE"); at >= 0 {
		mantissa, exponentText = body[:at], body[at+1:]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	exponentDigits := strings.TrimLeft(exponentText, "+-")
	if whole == "" && fraction == "" || !allDigits(whole) || !allDigits(fraction) ||
		exponentDigits == "" || !allDigits(exponentDigits) || len(exponentText) > len(exponentDigits)+1 {
		return Number{}, problem.New("%q is not a number", problem.Clip(text)).Hint("write a decimal such as 12 or 0.5")
	}
	// An exponent out of range saturates, and then fails the limit below.
	exponent, _ := strconv.ParseInt(exponentText, 10, 32)
	digits := strings.TrimLeft(whole+fraction, "0")
	significant := strings.TrimRight(digits, "0")
	if significant == "" {
		return Number{}, nil
	}
	if negative {
		return Number{}, problem.New("%s is negative", problem.Clip(text)).Hint("use a number that is zero or more")
	}
	exponent += int64(len(digits) - len(significant) - len(fraction))
	if -exponent > limit.Digits || int64(len(significant))+exponent > limit.Digits {
		return Number{}, problem.New("%s is past the limit of %d digits on either side of the point", problem.Clip(text), limit.Digits).
			Hint("round it, or use a larger unit")
	}
	if exponent > 0 {
		significant, exponent = significant+strings.Repeat("0", int(exponent)), 0
	}
	// 10^19 < 2^64.
	if len(significant) <= 19 {
		small, _ := strconv.ParseUint(significant, 10, 64)
		return Number{small: small, scale: uint8(-exponent)}, nil
	}
	large, _ := new(big.Int).SetString(significant, 10)
	return FromDigits(large, int(-exponent)), nil
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

var powersOfTen = func() (powers [limit.Digits + 1]*big.Int) {
	powers[0] = big.NewInt(1)
	for i := 1; i < len(powers); i++ {
		powers[i] = new(big.Int).Mul(powers[i-1], big.NewInt(10))
	}
	return powers
}()

// IsZero reports whether n is 0.
func (n Number) IsZero() bool { return n.large == nil && n.small == 0 }

// Scale is the number of decimals that n is stored with.
func (n Number) Scale() int { return int(n.scale) }

// Scaled sets into to n * 10^scale and returns it. scale must be at least n.Scale().
func (n Number) Scaled(into *big.Int, scale int) *big.Int {
	if n.large != nil {
		into.Set(n.large)
	} else {
		into.SetUint64(n.small)
	}
	if scale > n.Scale() {
		into.Mul(into, powersOfTen[scale-n.Scale()])
	}
	return into
}

// Rat returns n as a fraction.
func (n Number) Rat() *big.Rat {
	return new(big.Rat).SetFrac(n.Scaled(new(big.Int), n.Scale()), powersOfTen[n.scale])
}

// Add returns n + m.
func (n Number) Add(m Number) Number {
	if n.large == nil && m.large == nil && n.scale == m.scale {
		if sum, carry := bits.Add64(n.small, m.small, 0); carry == 0 {
			return Number{small: sum, scale: n.scale}
		}
	}
	scale := max(n.Scale(), m.Scale())
	sum := n.Scaled(new(big.Int), scale)
	return FromDigits(sum.Add(sum, m.Scaled(new(big.Int), scale)), scale)
}

// Cmp returns -1, 0 or 1 as n is below, equal to or above m.
func (n Number) Cmp(m Number) int {
	if n.large == nil && m.large == nil && n.scale == m.scale {
		return cmp.Compare(n.small, m.small)
	}
	scale := max(n.Scale(), m.Scale())
	return n.Scaled(new(big.Int), scale).Cmp(m.Scaled(new(big.Int), scale))
}

// Float64 returns the nearest float64.
func (n Number) Float64() float64 {
	if n.large == nil && n.scale == 0 {
		return float64(n.small)
	}
	value, _ := strconv.ParseFloat(n.String(), 64)
	return value
}

// String returns a plain decimal without trailing zeros.
func (n Number) String() string {
	var digits string
	if n.large != nil {
		digits = n.large.String()
	} else {
		digits = strconv.FormatUint(n.small, 10)
	}
	if n.scale == 0 {
		return digits
	}
	digits = strings.Repeat("0", max(0, n.Scale()+1-len(digits))) + digits
	point := len(digits) - n.Scale()
	if fraction := strings.TrimRight(digits[point:], "0"); fraction != "" {
		return digits[:point] + "." + fraction
	}
	return digits[:point]
}
