// Package sample estimates power from random elections.
//
// A run is cut into blocks. Each block draws from a stream that depends only on the seed and the
// block's number, and Sums add up to the same bits in any order. So threads, shards and checkpoints
// only decide who does which block, and never change the result.
package sample

import (
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Design is all that must be known, beside the game, to read the Sums of a run.
type Design struct {
	Tasks []model.Task
	Sides bool
	// Integrate says that the Power task integrates the votes out, and Flow that it corrects for the flow.
	Integrate, Flow bool
	Seed            uint64
	// Samples are spread evenly over Blocks. An open-ended run goes on with further blocks of the same size.
	Samples, Blocks int64
}

func (d Design) samplesIn(block int64) int64 {
	if block < d.Samples%d.Blocks {
		return d.Samples/d.Blocks + 1
	}
	return d.Samples / d.Blocks
}

// Engine names the estimator that serves a task.
func (d Design) Engine(task model.Task) string {
	if task == model.Power && d.Integrate {
		return "integrate"
	}
	return "count"
}

// NewSums returns the sums of no samples.
func (d Design) NewSums(g *model.Game) *Sums { return newSums(d.estimators(g)) }

// Answers turns sums of at least one block into one answer for each of Tasks.
func (d Design) Answers(g *model.Game, sums *Sums, confidence float64) []*model.Answer {
	return answers(d.estimators(g), sums, confidence)
}

func (d Design) estimators(g *model.Game) []estimator {
	estimators := make([]estimator, len(d.Tasks))
	for i, task := range d.Tasks {
		switch {
		case task == model.Power && d.Integrate:
			estimators[i] = newIntegrating(g, d, poolOf(g))
		case task == model.Power, task == model.Shapley, task == model.Delegative:
			estimators[i] = newCounting(g, d, task)
		default:
			estimators[i] = newCoalitional(g, d, task)
		}
	}
	return estimators
}
