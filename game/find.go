package game

import "github.com/liquidpower/liquidpower/internal/base/problem"

// Find returns the number of the one voter who has exactly that ID. It looks at every voter, so name
// many arcs at once with [network.Named].
func (g *Game) Find(id string) (voter int, err error) {
	if err := g.validateIDs(); err != nil {
		return Nobody, exported(err)
	}
	voter = Nobody
	for other := range g.Weights {
		if g.ID(other) != id {
			continue
		}
		if voter != Nobody {
			return Nobody, exported(problem.New("two voters are called %q", problem.Clip(id)).Hint("give each an id of their own"))
		}
		voter = other
	}
	if voter == Nobody {
		return Nobody, exported(problem.New("%q is not one of the voters", problem.Clip(id)).Hint(`give one of Game.IDs, or "1", "2" and so on if it is nil`))
	}
	return voter, nil
}
