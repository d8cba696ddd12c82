package result

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Target says how the wanted shares of power follow from the given weights.
type Target string

const (
	Linear Target = "linear" // in proportion to them
	Sqrt   Target = "sqrt"   // in proportion to their square roots, which is Penrose's law
	Equal  Target = "equal"  // all alike
)

// Targets lists them, the default first.
var Targets = []Target{Linear, Sqrt, Equal}

// Design is the best that a search for weights found.
type Design struct {
	Target Target
	// Index is the index whose shares were aimed at. It is empty for the power itself.
	Index index.Name
	// FreeQuota says that the quota was searched too, and Whole that the weights had to be whole.
	FreeQuota, Whole bool
	// Game is the given game with the new weights and rule, and Measured is its measurement.
	// Any samples behind that played no part in the search.
	Game     *game.Game
	Measured *Result
	Voters   []DesignedVoter
	// Error is the largest size of a voter's Miss. The true one is at most ErrorHigh, at the level of Measured's intervals.
	Error, ErrorHigh float64
	// PlainError is the Error of weights in proportion to the targets, where the search began, as it measured them by PlainMethod.
	PlainError  float64
	PlainMethod Method
	// Tried counts the sets of weights that were measured, or passed over because their game was refused.
	Tried int
	// Partial marks a run that was interrupted.
	Partial bool
}

// DesignedVoter is the share that a voter should have, and the share that they get.
type DesignedVoter struct {
	Target float64
	Share  model.Narrow
	// Cause is empty unless the voter clearly misses by more than MissTolerance.
	Cause Cause
}

// MissTolerance is the largest miss that needs no explanation.
const MissTolerance = 0.01

// Miss is share / target - 1, or 0 for a voter who is to have no power.
func (v DesignedVoter) Miss() model.Narrow {
	if v.Target == 0 {
		return model.Narrow{}
	}
	return model.Narrow{Value: v.Share.Value/v.Target - 1, Low: v.Share.Low/v.Target - 1, High: v.Share.High/v.Target - 1}
}

// MissSize is the size of the Miss.
func (v DesignedVoter) MissSize() float64 { return math.Abs(v.Miss().Value) }

// Cause is what stands between a voter and their target.
type Cause string

const (
	// Receives is a voter with too much power at weight 0, to whom others may delegate.
	Receives Cause = "receives"
	// Feeds is a voter with too little power, who may delegate to one who Receives.
	Feeds Cause = "feeds"
	// Remainder is a voter with too much power, where those who feed a hub lack more than the hubs have in excess.
	Remainder Cause = "remainder"
	// Heads is a voter with too much power at weight 0, under a rule that counts heads.
	Heads Cause = "heads"
	// Whole is a voter whose whole weight is so small that one unit is a larger part of it than the miss.
	Whole Cause = "whole"
	// FewVoters is a voter in a game without delegation that is too small for fine shades of power.
	FewVoters Cause = "few_voters"
	// Unknown is any other voter who misses.
	Unknown Cause = "unknown"
)

// Causes lists them in the order in which they are looked for.
var Causes = []Cause{Receives, Heads, Feeds, Remainder, FewVoters, Whole, Unknown}
