package liquidpower

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/study/design"
)

// Target says how the wanted shares of power follow from a game's weights.
type Target string

const (
	// Linear asks for power in proportion to the weights.
	Linear Target = "linear"
	// Sqrt asks for power in proportion to their square roots, which is Penrose's law.
	Sqrt Target = "sqrt"
	// Equal asks for the same power for all.
	Equal Target = "equal"
)

// Goal says what a design aims at.
type Goal struct {
	// Target is Linear if it is empty.
	Target Target
	// FreeQuota searches for the quota too. The game must then have the zero Rule.
	FreeQuota bool
	// Sum, unless it is 0, asks for whole weights with that sum, such as seats. Otherwise they are percentages.
	Sum int64
}

// Design is the best that a search for weights found.
type Design struct {
	// Weights and Rule take the place of the game's, and Result measures the game that they make.
	Weights []game.Weight
	Rule    game.Rule
	Result  *Result
	// Targets holds the share that each voter should have, and Shares the share that they get.
	Targets []float64
	Shares  []Estimate
	// Miss is the largest size of share / target - 1. The true one is at most MissHigh, at the level of the intervals.
	Miss, MissHigh float64
	// Partial marks a search that its context cut short.
	Partial bool
}

// FindDesign searches for weights that give each voter a wanted share of power, or of Shapley if that is the
// one entry of Options.Indices. Most goals are met by no weights at all, so look at the Miss.
// If ctx ends during the search, it returns the best so far together with ctx's error.
func FindDesign(ctx context.Context, g *game.Game, goal Goal, options Options) (*Design, error) {
	if g == nil {
		return nil, g.Validate()
	}
	found, err := design.Run(ctx, g, design.Options{Target: result.Target(goal.Target), FreeQuota: goal.FreeQuota, Sum: goal.Sum, Measure: options.internal()})
	if found == nil {
		return nil, exported(err)
	}
	d := &Design{
		Weights: found.Game.Weights, Rule: found.Game.Rule, Result: resultOf(found.Game, found.Measured),
		Miss: found.Error, MissHigh: found.ErrorHigh, Partial: found.Partial,
	}
	for _, voter := range found.Voters {
		d.Targets, d.Shares = append(d.Targets, voter.Target), append(d.Shares, Estimate(voter.Share))
	}
	return d, err
}
