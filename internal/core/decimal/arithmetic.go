package decimal

import (
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/limit"
)

// Sum adds numbers of any type built on Number.
func Sum[N Like](numbers []N) Number {
	scale := 0
	for _, n := range numbers {
		scale = max(scale, Number(n).Scale())
	}
	sum, term := new(big.Int), new(big.Int)
	for _, n := range numbers {
		sum.Add(sum, Number(n).Scaled(term, scale))
	}
	return FromDigits(sum, scale)
}

// Sub returns n - m. m must not be above n.
func (n Number) Sub(m Number) Number {
	scale := max(n.Scale(), m.Scale())
	difference := n.Scaled(new(big.Int), scale)
	return FromDigits(difference.Sub(difference, m.Scaled(new(big.Int), scale)), scale)
}

// portionDecimals is the precision of most tokens.
const portionDecimals = 18

// Portion returns n * part / whole. Where that does not end within the limit of digits, it is rounded
// to the nearest number of 18 decimals, or of as many as n has. whole must not be 0.
func (n Number) Portion(part, whole Number) Number {
	common := max(part.Scale(), whole.Scale())
	top, bottom := part.Scaled(new(big.Int), common), whole.Scaled(new(big.Int), common)
	top.Mul(top, n.Scaled(new(big.Int), limit.Digits))
	digits, remainder := new(big.Int).QuoRem(top, bottom, new(big.Int))
	if remainder.Sign() == 0 {
		return trimmed(digits, limit.Digits)
	}
	scale := max(portionDecimals, n.Scale())
	bottom.Mul(bottom, powersOfTen[limit.Digits-scale])
	top.Add(top.Lsh(top, 1), bottom)
	return trimmed(digits.Quo(top, bottom.Lsh(bottom, 1)), scale)
}

// trimmed returns digits / 10^scale with the least scale that holds it.
func trimmed(digits *big.Int, scale int) Number {
	shorter, remainder := new(big.Int), new(big.Int)
	for zeros := 32; zeros > 0; zeros /= 2 {
		if zeros > scale {
			continue
		}
		shorter.QuoRem(digits, powersOfTen[zeros], remainder)
		if remainder.Sign() == 0 {
			digits, shorter, scale = shorter, digits, scale-zeros
		}
	}
	return FromDigits(digits, scale)
}
