package network

import "github.com/liquidpower/liquidpower/internal/base/problem"

// NamedArc is an Arc between two voters who are given by their ids.
type NamedArc struct{ From, To string }

// Named is New for voters who have ids, such as a game's IDs. They are numbered in that order.
func Named(ids []string, arcs []NamedArc) (*Network, error) {
	numbers := make(map[string]int, len(ids))
	for voter, id := range ids {
		if _, taken := numbers[id]; taken {
			return nil, exported(problem.New("two voters are called %q", problem.Clip(id)).Hint("give each an id of their own"))
		}
		numbers[id] = voter
	}
	numbered := make([]Arc, len(arcs))
	for i, arc := range arcs {
		for _, id := range [...]string{arc.From, arc.To} {
			if _, known := numbers[id]; !known {
				return nil, exported(problem.New("the arc from %q to %q leaves the network", problem.Clip(arc.From), problem.Clip(arc.To)).
					Hint("correct %q, or add it to the ids", problem.Clip(id)))
			}
		}
		numbered[i] = Arc{numbers[arc.From], numbers[arc.To]}
	}
	return New(len(ids), numbered)
}
