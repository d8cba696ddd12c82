// Package result holds what the commands find: the power of every voter, and the answers to questions
// about variants of a game. It is all that the outputs know of a computation.
package result

import (
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Method is a way to compute, or Auto to have one chosen.
type Method string

const (
	Auto    Method = "auto"
	Exact   Method = "exact"   // floating-point rounding only
	Numeric Method = "numeric" // deterministic, within Low and High
	Sample  Method = "sample"
)

// Choice is how the power of a game would be computed.
type Choice struct {
	Method Method
	Engine string
}

// Result is the power of every voter of a game.
type Result struct {
	// Rule is the rule in the language of --rule.
	Rule string
	// Method is the least exact of the methods behind the power and the indices.
	Method Method
	// PowerMethod and Engine say how the power itself was found.
	PowerMethod Method
	Engine      string

	// Samples, Seed and Confidence are set when Method is Sample.
	Samples    int64
	Seed       uint64
	Confidence float64
	// Epsilon, if it is positive, bounds the error of all powers at once, at the confidence level.
	Epsilon float64
	// Partial marks a run that was interrupted before its goal.
	Partial bool

	// Accept is the chance that a proposal passes.
	Accept model.Estimate

	Voters        []Voter
	Indices       []IndexColumn
	Concentration Concentration
	// Warnings say why the result may mislead, and Notes explain what is right but may surprise.
	Warnings, Notes []string
}

// Voter is one voter's power. The game has their name and weight, at the same position.
type Voter struct {
	Power model.Estimate
	// Share is the power over the sum of all powers, and lies between ShareLow and ShareHigh.
	Share, ShareLow, ShareHigh float64
	// Votes is the chance that the voter casts yes or no themselves.
	Votes float64
}

// Exercised is the chance that the voter casts yes or no themselves and is critical.
func (v Voter) Exercised() model.Estimate { return v.Power.Times(v.Votes) }

// IndexColumn is a further index for every voter.
type IndexColumn struct {
	Index  index.Name
	Method Method
	Engine string
	Values []model.Estimate
}
