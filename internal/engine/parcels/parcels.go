// Package parcels computes power exactly where some followers have split their weight among several
// delegates, by conditioning on which of them follow.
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
package parcels

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	traits = model.SplitFollowers | model.Delegation | model.RandomDelegation | model.Abstention |
		model.UnlikeAbstention | model.Lean | model.Assumption
	// secondsPerVoter is the time to set up one conditioned game and to add up its answer.
	secondsPerVoter = 2e-6
	// hopeless is a time beyond any budget, from which the conditioned games are not even priced.
	hopeless = 1e4
)

// Engine returns the engine that hands the conditioned games to the cheapest of some others.
func Engine(others []model.Engine) model.Engine {
	return model.Engine{
		Name:  "parcels",
		Scope: model.Scope{model.Power: traits, model.Shapley: traits},
		Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
			if g.Parcels == nil || request.Sides {
				return model.Cost{}, false
			}
			return newConditioning(g, request, others).cost()
		},
		Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
			return newConditioning(g, request, others).run(ctx)
		},
	}
}

type conditioning struct {
	g       *model.Game
	request model.Request
	engines []model.Engine
	// The split followers who always follow, and the others. A set of the others is a bit mask.
	certain, uncertain []int
}

const nobody = -1

func newConditioning(g *model.Game, request model.Request, engines []model.Engine) *conditioning {
	c := &conditioning{g: g, request: request, engines: engines}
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

// cost prices every game as one of those with the most direct voters.
func (c *conditioning) cost() (model.Cost, bool) {
	setUp := secondsPerVoter * float64(c.g.Size)
	if c.games()*setUp > hopeless {
		return model.Cost{}, false
	}
	voting := nobody
	if len(c.certain) > 0 {
		voting = c.certain[0]
	}
	given, err := c.given(0, voting)
	if err != nil {
		return model.Cost{}, false
	}
	_, each, ok := c.cheapest(given)
	return model.Cost{Seconds: c.games() * (setUp + each.Seconds), Bytes: each.Bytes}, ok
}

// given returns the game in which a set of the uncertain followers follow, and all the certain ones but voting.
func (c *conditioning) given(following uint64, voting int) (*model.Game, error) {
	return c.g.Given(func(voter int) bool {
		bit, isUncertain := slices.BinarySearch(c.uncertain, voter)
		return isUncertain && following>>bit&1 == 1 || !isUncertain && voter != voting
	})
}

func (c *conditioning) cheapest(given *model.Game) (best model.Engine, least model.Cost, found bool) {
	for _, engine := range c.engines {
		if cost, ok := engine.Offer(given, c.request); ok && (!found || cost.Seconds < least.Seconds) {
			best, least, found = engine, cost, true
		}
	}
	return best, least, found
}

func (c *conditioning) run(ctx context.Context) (*model.Answer, error) {
	sum, done := &model.Answer{Values: make([]model.Estimate, c.g.Size)}, 0.0
	add := func(to *model.Estimate, term model.Estimate, chance wide.Float) {
		*to = model.Exactly(to.Value.Add(term.Value.Mul(chance)))
	}
	for following := range uint64(1) << len(c.uncertain) {
		chance := c.chance(following)
		for _, voting := range append([]int{nobody}, c.certain...) {
			answer, err := c.solve(ctx, following, voting)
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

func (c *conditioning) solve(ctx context.Context, following uint64, voting int) (*model.Answer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	given, err := c.given(following, voting)
	if err != nil {
		return nil, err
	}
	engine, cost, found := c.cheapest(given)
	if !found || cost.Seconds*c.games() > hopeless {
		return nil, &model.Declined{Reason: "some choices of the followers leave a game that is out of reach"}
	}
	request := c.request
	request.Progress = func(float64) {}
	answer, err := engine.Run(ctx, given, request)
	if err == nil && len(answer.Warnings) > 0 {
		return nil, &model.Declined{Reason: answer.Warnings[0]}
	}
	return answer, err
}
