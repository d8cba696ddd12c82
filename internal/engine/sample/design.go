package sample

import (
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/tilt"
)

// Design is all that must be known, beside the game, to read the Sums of a run.
type Design struct {
	Tasks []model.Task
	Sides bool
	// Integrate says that the Power task integrates the votes out, and Flow that it corrects for the flow.
	Integrate, Flow bool
	// PowerFlow says that this correction lets power itself flow, and not only weight.
	PowerFlow bool
	// CountFlow says that power flows through the counts of the tasks that allow it.
	CountFlow bool
	// Mix says that every second integrated sample is steered to rare choices of the heavy voters.
	Mix bool
	// Shapley says the same of the Shapley task.
	Shapley Integration
	// Tilt says that the Power task draws from a law under which the rarer outcome is common.
	Tilt bool
	// Revision numbers the rules by which integrated sums become intervals, so that stored runs keep theirs.
	Revision int
	Seed     uint64
	// Samples are spread evenly over Blocks. An open-ended run goes on with further blocks of the same size.
	Samples, Blocks int64
}

// Integration is how a task is estimated, as in Design.
type Integration struct{ Integrate, Flow, Mix, PowerFlow bool }

// forTask returns the design with a task's own Integration in place of that of Power.
func (d Design) forTask(task model.Task) Design {
	if task == model.Shapley {
		d.Sides, d.Integrate, d.Flow, d.Mix = false, d.Shapley.Integrate, d.Shapley.Flow, d.Shapley.Mix
		d.PowerFlow = d.Shapley.PowerFlow
	}
	return d
}

func (d Design) integrates(task model.Task) bool {
	return task == model.Power && d.Integrate || task == model.Shapley && d.Shapley.Integrate
}

// LatestRevision is that of new runs. From revision 1 on, an estimate below 0 has the interval of an estimate of 0,
// an unresolved power has the upper end of a zero count, and warnings name the voters concerned.
const LatestRevision = 1

func (d Design) samplesIn(block int64) int64 {
	if 0 <= block && block < d.Samples%d.Blocks {
		return d.Samples/d.Blocks + 1
	}
	return d.Samples / d.Blocks
}

// Engine names the estimator that serves a task.
func (d Design) Engine(task model.Task) string {
	switch {
	case task == model.Power && d.Tilt:
		return "tilt"
	case d.integrates(task):
		return "integrate"
	}
	return "count"
}

// NewSums returns the sums of no samples. It refuses a game that the design's estimators do not serve.
func (d Design) NewSums(g *model.Game) (*Sums, error) {
	estimators, err := d.estimators(g)
	if err != nil {
		return nil, err
	}
	return newSums(estimators), nil
}

func (d Design) estimators(g *model.Game) ([]estimator, error) {
	estimators := make([]estimator, len(d.Tasks))
	for i, task := range d.Tasks {
		g := g.For(task)
		switch traits := g.Traits(); {
		case d.Tilt && tilt.Scope.Covers(task, traits):
			estimators[i] = newTilting(g, d)
		case d.integrates(task) && integratingScope.Covers(task, traits):
			estimators[i] = newIntegrating(g, d, poolOf(g)).forTask(task)
		case d.integrates(task):
			return nil, notIntegrable(traits)
		case countingScope.Covers(task, traits):
			estimators[i] = newCounting(g, d, task)
		case coalitionalScope.Covers(task, traits):
			estimators[i] = newCoalitional(g, d, task)
		case blocScope.Covers(task, traits):
			estimators[i] = &blocCounting{g: g, task: task, design: d}
		default:
			return nil, unserved(task, traits)
		}
	}
	return estimators, nil
}
