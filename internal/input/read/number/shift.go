package number

import (
	"fmt"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// InTokens returns an amount of units of 10^-decimals in whole tokens, exactly.
func InTokens(units decimal.Number, decimals int) (decimal.Number, error) {
	if scale := units.Scale() + decimals; scale <= limit.Digits {
		return decimal.FromDigits(units.Scaled(new(big.Int), units.Scale()), scale), nil
	}
	// Without its trailing zeros, it may fit all the same.
	tokens, err := decimal.Parse(fmt.Sprintf("%se-%d", units, decimals))
	if err != nil {
		return tokens, problem.New("with --decimals %d, %s is past the limit of %d digits after the point", decimals, units, limit.Digits).
			Hint("leave out --decimals if the weights are in whole tokens already").For("decimals")
	}
	return tokens, nil
}
