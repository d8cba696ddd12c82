package result

import (
	"math/big"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/limit"
)

// Parameter is what a sweep varies.
type Parameter string

const (
	Delegate Parameter = "delegate"
	Abstain  Parameter = "abstain"
	Lean     Parameter = "lean"
	Quota    Parameter = "quota"
	Proxies  Parameter = "proxies" // the first so many voters are the proxies
)

// Parameters lists all that can vary.
var Parameters = []Parameter{Delegate, Abstain, Lean, Quota, Proxies}

// IsChance reports whether the parameter is one of the voters' chances.
func (p Parameter) IsChance() bool { return p == Delegate || p == Abstain || p == Lean }

// Words names the parameter to a reader.
func (p Parameter) Words() string {
	switch p {
	case Quota:
		return "quota"
	case Lean:
		return "chance to vote yes"
	case Proxies:
		return "number of proxies"
	}
	return "chance to " + string(p)
}

// Label is Words with a capital, for an axis.
func (p Parameter) Label() string { return english.Capital(p.Words()) }

// Value is one exact setting of a parameter.
type Value struct{ Exact *big.Rat }

// Float64 returns the nearest float64.
func (v Value) Float64() float64 {
	number, _ := v.Exact.Float64()
	return number
}

// String returns a plain decimal, or a fraction where no decimal is exact.
func (v Value) String() string {
	if decimals, exact := v.Exact.FloatPrec(); exact && decimals <= limit.Digits {
		return v.Exact.FloatString(decimals)
	}
	return v.Exact.String()
}

// Variation is a parameter and the values that it is to take.
type Variation struct {
	Parameter Parameter
	Values    []Value
}

// Run is the measurement at one value of a sweep.
type Run struct {
	Value  Value
	Game   *game.Game
	Result *Result
}
