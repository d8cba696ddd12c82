package exact

import (
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// slice holds the tails of the elections in which a given number of the others cast a vote.
type slice struct {
	cast int
	// With fewer yes voters than open holds the proposal always fails, and with more it always passes.
	open                  span
	fails, hinges, passes []wide.Float

	// Room that is kept from one use to the next.
	sums     []tails[float64]
	products []wide.Float
}

func (l *slice) fill(s *seating, cast int) {
	l.cast, l.open = cast, s.open(cast)
	l.sums = append(l.sums[:0], make([]tails[float64], l.open.size())...)
	s.addTails(l.sums, cast, l.open)
	l.fails, l.hinges, l.passes = l.fails[:0], l.hinges[:0], l.passes[:0]
	for _, t := range l.sums {
		l.fails, l.hinges, l.passes = append(l.fails, wide.Of(t.fails)), append(l.hinges, wide.Of(t.hinges)), append(l.passes, wide.Of(t.passes))
	}
}

// weigh adds up the tails, each times the entries for its numbers of yes and no voters.
func (l *slice) weigh(atYes, atNo []wide.Float) tails[wide.Float] {
	t := l.weighOpen(atYes, atNo)
	t.fails = t.fails.Add(vector.WideFold(atYes[:l.open.low], atNo[l.cast+1-l.open.low:]))
	t.passes = t.passes.Add(vector.WideFold(atYes[l.open.high:l.cast+1], atNo))
	return t
}

func (l *slice) weighOpen(atYes, atNo []wide.Float) tails[wide.Float] {
	l.products = l.products[:0]
	for yes := l.open.high - 1; yes >= l.open.low; yes-- {
		l.products = append(l.products, atYes[yes].Mul(atNo[l.cast-yes]))
	}
	fold := func(tail []wide.Float) wide.Float { return vector.WideFold(tail, l.products) }
	return tails[wide.Float]{fold(l.fails), fold(l.hinges), fold(l.passes)}
}
