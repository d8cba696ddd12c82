package exact

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Engines lists the engines of this package.
var Engines = []model.Engine{unanimityEngine, proxyEngine, completeEngine, subsetsEngine, refusalsEngine}

// anyChoice holds the ways in which a voter may freely do other than vote yes or no.
const anyChoice = model.Delegation | model.RandomDelegation | model.Abstention

// ownChances holds the ways in which voters may differ in their direct votes.
const ownChances = model.UnlikeAbstention | model.Lean | model.Assumption

// powerAndShapley is the Scope of an engine that finds the power under any coin. Shapley sees no lean.
func powerAndShapley(traits model.Traits) model.Scope {
	return model.Scope{model.Power: traits, model.Shapley: traits &^ model.Lean}
}

// isEven reports whether each voter votes yes as often as no, so that a no mirrors a yes.
func isEven(g *model.Game) bool { return slices.Equal(g.Yes, g.No) }

func wantsSides(request model.Request) bool { return request.Task == model.Power && request.Sides }

// job is one run of an engine.
type job struct {
	ctx     context.Context
	g       *model.Game
	request model.Request
	done    float64
}

// each spreads items over the threads, and counts them as the given share of the whole job.
func (j *job) each(share float64, count int, do func(worker, item int) error) error {
	var finished atomic.Int64
	err := parallel.For(j.ctx, j.request.Threads, count, func(worker, item int) error {
		if err := do(worker, item); err != nil {
			return err
		}
		j.request.Progress(min(1, j.done+share*float64(finished.Add(1))/float64(count)))
		return nil
	})
	j.done += share
	return err
}

// voterPower is the power of one voter, or of each of several who are alike, with its two sides.
type voterPower struct{ power, positive, negative wide.Float }

func (s *voterPower) add(other voterPower, weight wide.Float) {
	s.power = s.power.Add(other.power.Mul(weight))
	s.positive = s.positive.Add(other.positive.Mul(weight))
	s.negative = s.negative.Add(other.negative.Mul(weight))
}

// outcomeChances holds the chances of the two outcomes.
type outcomeChances struct{ accept, reject wide.Float }

func (v *outcomeChances) add(other outcomeChances, weight wide.Float) {
	v.accept, v.reject = v.accept.Add(other.accept.Mul(weight)), v.reject.Add(other.reject.Mul(weight))
}

func (j *job) answer(outcome outcomeChances, of func(voter int) voterPower) *model.Answer {
	column := func(pick func(voterPower) wide.Float) []model.Estimate {
		values := make([]model.Estimate, j.g.Size)
		for voter := range values {
			if !j.g.IsAssumed(voter) {
				values[voter] = asChance(pick(of(voter)))
			}
		}
		return values
	}
	answer := &model.Answer{Values: column(func(s voterPower) wide.Float { return s.power })}
	if j.request.Task == model.Power {
		answer.Accept, answer.Reject = asChance(outcome.accept), asChance(outcome.reject)
	}
	if wantsSides(j.request) {
		answer.Positive = column(func(s voterPower) wide.Float { return s.positive })
		answer.Negative = column(func(s voterPower) wide.Float { return s.negative })
	}
	return answer
}

// asChance keeps rounding from carrying a value outside [0, 1].
func asChance(value wide.Float) model.Estimate {
	switch {
	case value.Fraction < 0:
		value = wide.Float{}
	case value.Exponent > 0:
		value = one
	}
	return model.Exactly(value)
}

var one = wide.Of(1)
