// Package parcels computes power exactly where some followers have split their weight among several
// delegates. It reduces such a game to many without split followers, which the other exact engines serve.
//
//	conditioning.go  a game for each set of split followers who follow
//	blocks.go        a plain weighted game for each follower, where all of them always follow
package parcels

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	traits = model.SplitFollowers | model.Delegation | model.RandomDelegation | model.Abstention |
		model.UnlikeAbstention | model.Assumption
	// secondsPerVoter is the time to set up one reduced game and to add up its answer.
	secondsPerVoter = 2e-6
	// hopeless is a time beyond any budget, from which the reduced games are not even priced.
	hopeless = 1e4
	nobody   = -1
)

// Engine returns the engine that hands each reduced game to the cheapest of some others.
func Engine(others []model.Engine) model.Engine {
	return model.Engine{
		Name:  "parcels",
		Scope: model.Scope{model.Power: traits | model.Lean, model.Shapley: traits},
		Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
			// A follower whose parcels end at both votes is on neither side.
			if g.Parcels == nil || request.Task == model.Power && request.Sides {
				return model.Cost{}, false
			}
			chosen, cost := cheapestReduction(g, request, others)
			return cost, chosen != nil
		},
		Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
			chosen, cost := cheapestReduction(g, request, others)
			return chosen.run(ctx, cost)
		},
	}
}

// reduction is a way to answer a request from games without split followers.
type reduction interface {
	cost() (model.Cost, bool)
	run(ctx context.Context, priced model.Cost) (*model.Answer, error)
}

// cheapestReduction returns nil if none serves.
func cheapestReduction(g *model.Game, request model.Request, engines []model.Engine) (best reduction, least model.Cost) {
	request.Sides = false
	for _, r := range (solver{g, request, engines}).reductions() {
		if cost, ok := r.cost(); ok && (best == nil || cost.Seconds < least.Seconds) {
			best, least = r, cost
		}
	}
	return best, least
}

// solver puts the request about g to reduced games.
type solver struct {
	g       *model.Game
	request model.Request
	engines []model.Engine
}

func (s solver) reductions() []reduction {
	if b, ok := newBlocks(s); ok {
		return []reduction{newConditioning(s), b}
	}
	return []reduction{newConditioning(s)}
}

// reducedGame builds a game when it is needed.
type reducedGame func() (*model.Game, error)

// price is the cost of so many games of so many voters, if each is as dear as the dearest sample.
func (s solver) price(games float64, voters int, samples ...reducedGame) (total model.Cost, ok bool) {
	setUp := secondsPerVoter * float64(voters)
	if games*setUp > hopeless {
		return model.Cost{}, false
	}
	for _, sample := range samples {
		reduced, err := sample()
		if err != nil {
			return model.Cost{}, false
		}
		_, each, found := s.cheapest(reduced)
		if !found {
			return model.Cost{}, false
		}
		total = model.Cost{Seconds: max(total.Seconds, games*(setUp+each.Seconds)), Bytes: max(total.Bytes, each.Bytes)}
	}
	return total, true
}

func (s solver) cheapest(reduced *model.Game) (best model.Engine, least model.Cost, found bool) {
	for _, engine := range s.engines {
		if cost, ok := engine.Offer(reduced, s.request); ok && (!found || cost.Seconds < least.Seconds) {
			best, least, found = engine, cost, true
		}
	}
	return best, least, found
}

// solve answers one of so many games, unless it turns out far dearer than the samples that were priced.
func (s solver) solve(ctx context.Context, priced model.Cost, games float64, threads int, build reducedGame) (*model.Answer, error) {
	// The run may take a few times its price, or as much as any engine that is chosen freely.
	const overrun, freeSeconds, freeBytes = 4, 10, 1 << 30
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	reduced, err := build()
	if err != nil {
		return nil, err
	}
	engine, cost, found := s.cheapest(reduced)
	if !found || cost.Seconds*games > max(overrun*priced.Seconds, freeSeconds) || cost.Bytes > max(priced.Bytes, freeBytes) {
		return nil, &model.Declined{Reason: "some choices of the followers leave a game that is out of reach"}
	}
	answer, err := engine.Run(ctx, reduced, model.Request{Task: s.request.Task, Threads: threads, Progress: func(float64) {}})
	if err == nil && len(answer.Warnings) > 0 {
		return nil, &model.Declined{Reason: answer.Warnings[0]}
	}
	return answer, err
}
