package quorum

import (
	"context"
	"fmt"
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Engine computes power under a rule on two scores, for weights of any size, where no delegation is left to chance.
var Engine = model.Engine{
	Name: "quorum",
	Scope: model.Scope{model.Power: model.Delegation | model.Abstention | model.SeveralColumns |
		model.UnlikeAbstention | model.Lean | model.Assumption | model.UnequalArcs | model.SplitFollowers},
	Cost: cost, Run: run,
}

const (
	// roughError is the relative error from which a voter is named in a warning.
	roughError = 0.05
	// widest is the width of an interval at which sampling does better.
	widest = 0.02
	// leastSampled is the power below which a default run of the sampler has no useful answer either.
	leastSampled = 1e-4
	// mostWork bounds the products for the voters of one part, which take a few nanoseconds each.
	mostWork = 1e9
)

var errCoarse = &model.Declined{Reason: "the sums of these weights are too coarse for a Fourier sum in two scores, and too many to list"}

// cost lies above that of the engine for one score, which is more precise where both apply.
func cost(g *model.Game, _ model.Request) (model.Cost, bool) {
	applies := (g.Parcels == nil || isListable(g)) && scoredRuleOf(g) != nil
	return model.Cost{Seconds: 3 + 2e-5*float64(g.Size), Bytes: 4e8 + 1000*float64(g.Size)}, applies
}

func run(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	if isListable(g) {
		return listOf(g).answer(ctx, request)
	}
	return bySums(ctx, g, request, mostWork)
}

// A solver gives the powers of an electorate's members, and the chances of the outcomes by the scores alone.
type solver interface {
	powers(ctx context.Context, request model.Request) ([]sides, error)
	outcome(ctx context.Context, accepted bool, threads int) (approx, error)
}

// bySums answers by Fourier sums, with the dominant blocks listed if that serves all voters.
func bySums(ctx context.Context, g *model.Game, request model.Request, work float64) (*model.Answer, error) {
	e := electorateOf(g, scoredRuleOf(g), work)
	var listed *model.Answer
	if d := divisionOf(e); d != nil {
		answer, err := e.answer(ctx, g, d, request)
		listed = answer
		if err != errCoarse && (err != nil || answer.Warnings == nil) {
			return answer, err
		}
	}
	answer, err := e.answer(ctx, g, e, request)
	if listed != nil && (err == errCoarse || err == nil && answer.Warnings != nil) {
		return listed, nil
	}
	return answer, err
}

func (e *electorate) answer(ctx context.Context, g *model.Game, s solver, request model.Request) (*model.Answer, error) {
	powers, err := s.powers(ctx, request)
	if err != nil {
		return nil, err
	}
	answer := &model.Answer{Values: make([]model.Estimate, g.Size)}
	if request.Sides {
		answer.Positive, answer.Negative = make([]model.Estimate, g.Size), make([]model.Estimate, g.Size)
	}
	var rough []int
	// served counts the voters who have an answer that sampling would not better, and unserved the others.
	served, unserved := 0, 0
	for voter, member := range e.memberOf {
		if g.IsAssumed(voter) {
			continue
		}
		power := powers[member].power.estimate()
		answer.Values[voter] = power
		if request.Sides {
			answer.Positive[voter], answer.Negative[voter] = powers[member].positive.estimate(), powers[member].negative.estimate()
		}
		if !isNarrow(power) {
			return nil, errCoarse
		} else if isRough(power) {
			rough = append(rough, voter)
		}
		if isRough(power) && (power.Low == wide.Float{} || power.Low.Float64() > leastSampled) {
			unserved++
		} else if !power.IsZero() {
			served++
		}
	}
	if unserved > served {
		return nil, errCoarse
	} else if rough != nil {
		answer.Warnings = []string{fmt.Sprintf("the power of %d of the %d voters, such as %q, is not known to within 5%%: it hinges on "+
			"whether single sums of the others' weights fall near a quota; rely on low and high", len(rough), g.Size, g.ID(rough[0]))}
	}
	answer.Accept, err = e.outcomeOf(ctx, g, s, true, request.Threads)
	if err == nil && request.Sides {
		answer.Reject, err = e.outcomeOf(ctx, g, s, false, request.Threads)
	}
	if err != nil {
		return nil, err
	}
	request.Progress(1)
	return answer, nil
}

// outcomeOf is outcome, with the election in which nobody votes on its true side.
func (e *electorate) outcomeOf(ctx context.Context, g *model.Game, s solver, accepted bool, threads int) (model.Estimate, error) {
	total, err := s.outcome(ctx, accepted, threads)
	if e.failsInSilence {
		silence := g.Silence()
		if accepted {
			silence = silence.Times(-1)
		}
		total.value = total.value.Add(silence)
	}
	if err == nil && !isNarrow(total.estimate()) {
		err = errCoarse
	}
	return total.estimate(), err
}

// isNarrow is false, too, for an estimate that is not a number.
func isNarrow(e model.Estimate) bool {
	return e.High.Float64()-e.Low.Float64() <= widest && !math.IsNaN(e.Value.Fraction)
}

func isRough(e model.Estimate) bool {
	return e.Value == wide.Float{} && !e.IsZero() || e.Value.Times(1+roughError).Less(e.High)
}
