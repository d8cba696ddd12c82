package result

import (
	"math/big"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Parameter is what a sweep varies: one of the constants, a name in the rule, or a parameter of the network.
type Parameter string

const (
	Delegate Parameter = "delegate"
	Abstain  Parameter = "abstain"
	Lean     Parameter = "lean"
	Quota    Parameter = "quota"
	Proxies  Parameter = "proxies" // the first so many voters are the proxies
)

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
	case Delegate, Abstain:
		return "chance to " + string(p)
	}
	return "value of " + string(p)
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

// Compare orders two values.
func (v Value) Compare(other Value) int { return v.Exact.Cmp(other.Exact) }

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
	// InPercent says that some value was written as a percentage, and so is no amount.
	InPercent bool
}

// Plan is what a sweep does to a game.
type Plan struct {
	// Variations has one or two. With two, the second runs through its values at each value of the first.
	Variations []Variation
	// Rule is set if it names a parameter that varies, and Network if the sweep builds networks from it. Network
	// lacks the parameters that vary.
	Rule, Network string
	Averaging
}

// Averaging asks for means over several random networks, unless Networks is 0.
type Averaging struct {
	Networks  int
	FirstSeed uint64
	// ByRank takes the mean of each network's strongest voter, of its second strongest and so on, rather than of each voter.
	ByRank bool
}

// Varies reports whether a parameter is among the Variations.
func (p Plan) Varies(parameter Parameter) bool {
	return slices.ContainsFunc(p.Variations, func(v Variation) bool { return v.Parameter == parameter })
}

// Size is the number of runs.
func (p Plan) Size() int {
	size := 1
	for _, v := range p.Variations {
		size *= len(v.Values)
	}
	return size
}

// Words names what varies, so as to follow "the".
func (p Plan) Words() string {
	var words []string
	for _, v := range p.Variations {
		words = append(words, v.Parameter.Words())
	}
	return strings.Join(words, " and the ")
}

// Settings words the values of a run, as in "delegate=0.5 and quota=12".
func (p Plan) Settings(values []Value) string {
	var words []string
	for at, v := range p.Variations {
		words = append(words, string(v.Parameter)+"="+values[at].String())
	}
	return strings.Join(words, " and ")
}

// Run is the measurement at one point of a sweep.
type Run struct {
	// Values has one for each of the Variations.
	Values []Value
	Game   *game.Game
	Result *Result
	// Means is nil unless the Result holds means over networks. The Game then has no Network.
	Means *Means
}

// Means holds figures that are found on each network, and then averaged.
type Means struct {
	// Median is the power of the voter in the middle, and the others are as in Concentration.
	Median, Gini, Top1, Top10 model.Estimate
	// Choices says how the power was found on each network.
	Choices []Choice
}
