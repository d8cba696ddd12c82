package measure

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// ownTasks holds the indices that need a task of their own. The others are sides of the power.
var ownTasks = map[Index]model.Task{
	Shapley: model.Shapley, Delegative: model.Delegative,
	DeeganPackel: model.DeeganPackel, Johnston: model.Johnston, PublicGood: model.PublicGood,
}

func indexOf(task model.Task) Index {
	return Indices[slices.IndexFunc(Indices, func(index Index) bool { return ownTasks[index] == task })]
}

// tasksFor lists the tasks behind the indices, Power first, and says whether its sides are needed.
func tasksFor(indices []Index) (tasks []model.Task, sides bool) {
	tasks = []model.Task{model.Power}
	for _, index := range indices {
		if task, own := ownTasks[index]; own {
			tasks = append(tasks, task)
		} else {
			sides = true
		}
	}
	return tasks, sides
}

// checkApplies refuses an index that is not defined for the game.
func checkApplies(g *model.Game, index Index) error {
	switch index {
	case Delegative:
		for voter := range g.Size {
			if delegates := g.Graph.Neighbours(voter); len(delegates) > 1 {
				return problem.New("the delegative index reads each arc as a fixed delegation, but %q has %d delegates, among them %q and %q",
					g.ID(voter), len(delegates), g.ID(int(delegates[0])), g.ID(int(delegates[1]))).
					Hint("give each voter at most one delegate, or leave this index out").For("index")
			}
		}
	case DeeganPackel, Johnston, PublicGood:
		if g.Delegates() || g.Abstains() {
			return problem.New("the index %s counts coalitions of yes and no voters, so it is not defined where voters delegate or abstain", index).
				Hint("use --delegate 0 and no --abstain, or an index that knows delegation, such as shapley").For("index")
		}
	}
	return nil
}

// valuesOf picks an index from the answer of its task.
func valuesOf(index Index, answer *model.Answer) []model.Estimate {
	over := func(parts []model.Estimate, whole model.Estimate) []model.Estimate {
		ratios := make([]model.Estimate, len(parts))
		for voter, part := range parts {
			ratios[voter] = model.Ratio(part, whole)
		}
		return ratios
	}
	switch index {
	case Positive:
		return answer.Positive
	case Negative:
		return answer.Negative
	case Prevent:
		return over(answer.Positive, answer.Accept)
	case Initiate:
		return over(answer.Negative, answer.Reject)
	}
	return answer.Values
}
