package liquidpower

import (
	"cmp"
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// Comparison is the power in two games.
type Comparison struct {
	Before, After *Result
	// Change is the power after less the power before, in the order of After.Voters. What is too small for
	// a float64 is 0.
	Change []Estimate
}

// Compare measures two games. If either is sampled, both are, on shared random numbers, so that a small
// change gets a far tighter interval than two calls of Measure give.
//
// Voters are matched by ID. The game after may lack some of the voters, but has no new ones.
// If ctx ends, Compare returns as Measure does.
func Compare(ctx context.Context, before, after *game.Game, options Options) (*Comparison, error) {
	if err := cmp.Or(before.Validate(), after.Validate()); err != nil {
		return nil, err
	}
	origin, err := originOf(before, after)
	if err != nil {
		return nil, exported(err)
	}
	found, err := measure.Compare(ctx, before, after, origin, options.internal())
	if found == nil {
		return nil, exported(err)
	}
	c := &Comparison{Before: resultOf(before, found.Before), After: resultOf(after, found.After)}
	for _, change := range found.Change {
		c.Change = append(c.Change, Estimate(change.Flushed()))
	}
	return c, err
}

// originOf says who each voter of after was before. Namesakes are matched in order.
func originOf(before, after *game.Game) ([]int, error) {
	unmatched := make(map[string][]int, len(before.Weights))
	for voter := range before.Weights {
		id := before.ID(voter)
		unmatched[id] = append(unmatched[id], voter)
	}
	origin := make([]int, len(after.Weights))
	for voter := range origin {
		id := after.ID(voter)
		if len(unmatched[id]) == 0 {
			return nil, problem.New("voter %q is in the game after, and not in the game before", problem.Clip(id)).
				Hint("add them to the game before with the weight 0, or swap the games")
		}
		origin[voter], unmatched[id] = unmatched[id][0], unmatched[id][1:]
	}
	return origin, nil
}
