package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// IgnoringEmptyElection helps an engine that is quick under abstention only for a rule of one test.
// A rule such as "yes >= 2/3 of cast" has a second test just to fail the election in which nobody votes.
// No power depends on that election, so the engine gets the first test alone, and the chances of the
// outcomes are corrected afterwards.
func IgnoringEmptyElection(engine Engine) Engine {
	return Engine{
		Name: engine.Name, Scope: engine.Scope,
		Cost: func(g *Game, request Request) (Cost, bool) { return engine.Cost(g.passingInSilence(), request) },
		Run: func(ctx context.Context, g *Game, request Request) (*Answer, error) {
			lenient := g.passingInSilence()
			answer, err := engine.Run(ctx, lenient, request)
			if err == nil && lenient != g && request.Task == Power {
				silence := g.Silence()
				answer.Accept, answer.Reject = answer.Accept.plus(silence.Times(-1)), answer.Reject.plus(silence)
			}
			return answer, err
		},
	}
}

// passingInSilence returns g itself where nothing is gained. With a sum of yes chances of at least 1,
// Silence is at most half of the lenient game's acceptance, so taking it away loses no digits.
func (g *Game) passingInSilence() *Game {
	if g.Rule == nil || !g.Abstains() || floats.Sum(g.Yes) < 1 {
		return g
	}
	bound, ok := g.Rule.PassingInSilence()
	if !ok {
		return g
	}
	lenient := *g
	lenient.Rule = bound
	return &lenient
}

// Silence is the chance that nobody votes yes or no.
func (g *Game) Silence() wide.Float {
	logarithm := 0.0
	for voter, yes := range g.Yes {
		logarithm += math.Log1p(-min(yes+g.No[voter], 1))
	}
	return wide.Exp(logarithm)
}

func (e Estimate) plus(amount wide.Float) Estimate {
	return Estimate{e.Value.Add(amount), e.Low.Add(amount), e.High.Add(amount)}
}
