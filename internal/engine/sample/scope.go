package sample

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/fourier"
)

const (
	// drawnChoices are the traits of the voters' behaviour that package forest draws.
	drawnChoices = model.Delegation | model.RandomDelegation | model.Abstention |
		model.UnlikeAbstention | model.Lean | model.Assumption | model.UnequalArcs | model.SplitFollowers
	// judgedRules are the traits of the rule that a forest.Judge decides.
	judgedRules = model.MustDelegate | model.SeveralColumns | model.FunctionRule
)

// Each estimator is offered only what its scope lists.
var (
	countingScope = model.Scope{
		model.Power:      drawnChoices | judgedRules,
		model.Shapley:    drawnChoices | judgedRules,
		model.Delegative: drawnChoices&^(model.Assumption|model.SplitFollowers) | judgedRules,
	}
	coalitionalScope = model.Scope{
		model.DeeganPackel: judgedRules, model.Johnston: judgedRules, model.PublicGood: judgedRules, model.PublicHelpXi: judgedRules,
	}
	blocScope = model.BlocScope(model.SeveralColumns | model.FunctionRule)
	// A trait must suit package flow and the pooling of voters too, so a wider fourier.IntegratorScope is not enough.
	integratingScope = model.Scope{model.Power: integratedTraits, model.Shapley: integratedTraits}
	// The integrator takes a game with restricted proxy voting for one without, which restricted.go makes up for.
	integratedTraits = drawnChoices&fourier.IntegratorScope[model.Power] | model.MustDelegate
)

// Serves reports whether some estimator serves the task for a game with the given traits.
func Serves(task model.Task, traits model.Traits) bool {
	return countingScope.Covers(task, traits) || coalitionalScope.Covers(task, traits) || blocScope.Covers(task, traits) ||
		integratingScope.Covers(task, traits)
}

// traitsFor returns the traits that any of the games has, as a task sees it.
func traitsFor(task model.Task, games ...*model.Game) (traits model.Traits) {
	for _, g := range games {
		traits |= g.For(task).Traits()
	}
	return traits
}

// checkServed refuses the first task that no estimator serves.
func checkServed(tasks []model.Task, games ...*model.Game) error {
	for _, task := range tasks {
		if traits := traitsFor(task, games...); !Serves(task, traits) {
			return unserved(task, traits)
		}
	}
	return nil
}

// unserved names the traits that keep a task from being counted.
func unserved(task model.Task, traits model.Traits) error {
	name, games := index.OfTask(task).Name, "any game"
	for _, scope := range []model.Scope{countingScope, coalitionalScope, blocScope} {
		if served, listed := scope[task]; listed {
			games = "a game with " + (traits &^ served).String()
		}
	}
	return problem.New("the index %s cannot be sampled for %s", name, games).
		Hint("leave this index out, or use %s", problem.Set("method", "exact"))
}

// notIntegrable names the traits that keep the Power task from being integrated.
func notIntegrable(traits model.Traits) error {
	return problem.New("the votes cannot be integrated out for a game with %s", traits&^integratingScope[model.Power]).
		Hint("use %s", problem.Set("estimator", "count")).For("estimator")
}
