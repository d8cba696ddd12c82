package sample

import (
	"errors"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func expectRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if refusal, ok := errors.AsType[*problem.Error](err); !ok || !strings.Contains(refusal.Cause, words) {
		t.Errorf("got %v, want a refusal that says %q", err, words)
	}
}

func TestWhatNoScopeListsIsRefused(t *testing.T) {
	const newTask, newTrait = model.Task(255), model.Traits(1 << 31)
	if Serves(newTask, 0) || Serves(model.Power, newTrait) || !Serves(model.Johnston, model.FunctionRule) {
		t.Error("Serves disagrees with the scopes")
	}
	g := testgame.Compiled(&game.Game{Weights: game.Whole(1, 2, 3), Abstain: 0.5})
	for task, words := range map[model.Task]string{model.Johnston: "a game with abstention", newTask: "any game"} {
		tasks := []model.Task{model.Power, task}
		_, err := NewPlan(t.Context(), g, filled(Request{Tasks: tasks}))
		expectRefusal(t, err, words)
		_, err = Design{Tasks: tasks}.NewSums(g)
		expectRefusal(t, err, words)
	}
}

func TestIntegratingIsRefusedOutsideItsScope(t *testing.T) {
	plain := testgame.Compiled(&game.Game{Weights: game.Whole(1, 2, 3)})
	byFunction := *plain
	byFunction.Accept, byFunction.Rule = testgame.Decider(plain), nil
	request, words := filled(Request{Integrate: true}), model.FunctionRule.String()

	_, err := NewPlan(t.Context(), &byFunction, request)
	expectRefusal(t, err, words)
	_, err = Design{Tasks: request.Tasks, Integrate: true}.NewSums(&byFunction)
	expectRefusal(t, err, words)
	for _, games := range [][2]*model.Game{{plain, &byFunction}, {&byFunction, plain}} {
		_, err = NewComparison(t.Context(), games[0], games[1], []int{0, 1, 2}, request)
		expectRefusal(t, err, words)
	}
}
