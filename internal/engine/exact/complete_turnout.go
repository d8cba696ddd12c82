package exact

import (
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// turnoutTails holds the tails of the elections in which a given number of the others cast a vote.
type turnoutTails struct {
	cast int
	// With fewer yes voters than open holds the proposal always fails, and with more it always passes.
	open                  halfOpenRange
	fails, hinges, passes []wide.Float

	// Room that is kept from one use to the next.
	sums     []tails[float64]
	products []wide.Float
}

func (u *turnoutTails) fill(s *assignments, cast int) {
	u.cast, u.open = cast, s.open(cast)
	u.sums = append(u.sums[:0], make([]tails[float64], u.open.size())...)
	s.addTails(u.sums, cast, u.open)
	u.fails, u.hinges, u.passes = u.fails[:0], u.hinges[:0], u.passes[:0]
	for _, t := range u.sums {
		u.fails, u.hinges, u.passes = append(u.fails, wide.Of(t.fails)), append(u.hinges, wide.Of(t.hinges)), append(u.passes, wide.Of(t.passes))
	}
}

// weigh adds up the tails, each times the entries for its numbers of yes and no voters.
func (u *turnoutTails) weigh(atYes, atNo []wide.Float) tails[wide.Float] {
	t := u.weighOpen(atYes, atNo)
	t.fails = t.fails.Add(vector.WideFold(atYes[:u.open.low], atNo[u.cast+1-u.open.low:]))
	t.passes = t.passes.Add(vector.WideFold(atYes[u.open.high:u.cast+1], atNo))
	return t
}

func (u *turnoutTails) weighOpen(atYes, atNo []wide.Float) tails[wide.Float] {
	u.products = u.products[:0]
	for yes := u.open.high - 1; yes >= u.open.low; yes-- {
		u.products = append(u.products, atYes[yes].Mul(atNo[u.cast-yes]))
	}
	fold := func(tail []wide.Float) wide.Float { return vector.WideFold(tail, u.products) }
	return tails[wide.Float]{fold(u.fails), fold(u.hinges), fold(u.passes)}
}
