package parcels

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// conditioning goes through the choices of the split followers.
//
// Given the set F of split followers who follow, their parcels are part of their delegates' weights,
// and what remains is a game G(F) that the other exact engines serve. Followers choose independently,
// each with a chance d(j) to follow, so for everyone else
//
//	power(i) = sum over F of P(F) power(i, G(F))
//
// Whether a split follower j is critical does not depend on their own choice, so
//
//	power(j) = sum over F without j of P(F) / (1 - d(j)) power(j, G(F))
//
// or, if j always follows, the sum over F of P(F) power(j, G(F without j)). Both hold for each lean,
// and so for the Shapley-Shubik index. With u split followers who may or may not follow, and c who always
// do, that makes 2^u (1 + c) games.
type conditioning struct {
	solver
	// The split followers who always follow, and the others. A set of the others is a bit mask.
	certain, uncertain []int
}

func newConditioning(s solver) *conditioning {
	g, c := s.g, &conditioning{solver: s}
	for voter, chance := range g.Delegate {
		if g.IsSplit(voter) && chance == 1 {
			c.certain = append(c.certain, voter)
		} else if g.IsSplit(voter) {
			c.uncertain = append(c.uncertain, voter)
		}
	}
	return c
}

func (c *conditioning) games() float64 {
	return math.Ldexp(float64(1+len(c.certain)), len(c.uncertain))
}

// cost prices the game with the most direct voters, and the one in which most parcels have joined a block.
func (c *conditioning) cost() (model.Cost, bool) {
	voting := nobody
	if len(c.certain) > 0 {
		voting = c.certain[0]
	}
	return c.price(c.games(), c.g.Size,
		func() (*model.Game, error) { return c.given(0, voting) }, func() (*model.Game, error) { return c.given(math.MaxUint64, voting) })
}

// given returns the game in which a set of the uncertain followers follow, and all the certain ones but voting.
func (c *conditioning) given(following uint64, voting int) (*model.Game, error) {
	return c.g.Given(func(voter int) bool {
		bit, isUncertain := slices.BinarySearch(c.uncertain, voter)
		return isUncertain && following>>bit&1 == 1 || !isUncertain && voter != voting
	})
}

func (c *conditioning) run(ctx context.Context, priced model.Cost) (*model.Answer, error) {
	sum, done := &model.Answer{Values: make([]model.Estimate, c.g.Size)}, 0.0
	add := func(to *model.Estimate, term model.Estimate, chance wide.Float) {
		total := to.Value.Add(term.Value.Mul(chance))
		if one := wide.Of(1); one.Less(total) { // by rounding
			total = one
		}
		*to = model.Exactly(total)
	}
	for following := range uint64(1) << len(c.uncertain) {
		chance := c.chance(following)
		for _, voting := range append([]int{nobody}, c.certain...) {
			answer, err := c.solve(ctx, priced, c.games(), c.request.Threads, func() (*model.Game, error) { return c.given(following, voting) })
			if err != nil {
				return nil, err
			}
			done++
			c.request.Progress(done / c.games())
			if voting != nobody {
				add(&sum.Values[voting], answer.Values[voting], chance)
				continue
			}
			add(&sum.Accept, answer.Accept, chance)
			for voter, value := range answer.Values {
				if !c.g.IsSplit(voter) {
					add(&sum.Values[voter], value, chance)
				}
			}
			for bit, voter := range c.uncertain {
				if following>>bit&1 == 0 {
					add(&sum.Values[voter], answer.Values[voter], chance.Div(wide.Of(1-c.g.Delegate[voter])))
				}
			}
		}
	}
	return sum, nil
}

func (c *conditioning) chance(following uint64) wide.Float {
	chance := wide.Of(1)
	for bit, voter := range c.uncertain {
		if following>>bit&1 == 1 {
			chance = chance.Times(c.g.Delegate[voter])
		} else {
			chance = chance.Times(1 - c.g.Delegate[voter])
		}
	}
	return chance
}
