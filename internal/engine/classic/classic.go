package classic

import (
	"context"
	"fmt"
	"math/big"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Engines lists the engines of this package.
var Engines = []model.Engine{symmetry, convolution, halves, ranked, paths, leanings, blocs, blocCoalitions, trees, coalitions}

const (
	// plainGame is one in which everyone votes yes or no directly, under a rule on one column.
	plainGame model.Traits = 0
	// anyRule holds the ways to write a rule.
	anyRule = model.SeveralColumns | model.FunctionRule
	// anyBehaviour holds the traits that the delegative index ignores, since it reads only the arcs.
	anyBehaviour = model.Delegation | model.RandomDelegation | model.MustDelegate | model.Abstention |
		model.UnlikeAbstention
)

// noFormula is the panic of an engine whose Scope lists a task that its code does not compute.
func noFormula(task model.Task) string { return fmt.Sprintf("classic: no formula for task %d", task) }

// secondsPerCell is the time to add one cell of a table to another. Costs are counted in cells.
const secondsPerCell = 0.3e-9

// meter turns work into progress, and tells when to stop. It is safe for concurrent use.
type meter struct {
	ctx      context.Context
	progress func(done float64)
	expected float64
	spent    atomic.Int64
}

func newMeter(ctx context.Context, request model.Request, expected float64) *meter {
	return &meter{ctx: ctx, progress: request.Progress, expected: max(expected, 1)}
}

// spend records work.
func (m *meter) spend(work int) {
	const reportEvery = 1 << 16 // cells, or about 20 microseconds, beside which a report costs little
	spent := m.spent.Add(int64(work))
	if spent/reportEvery != (spent-int64(work))/reportEvery {
		m.progress(min(float64(spent)/m.expected, 1))
	}
}

// cancelled reports whether to stop. From then on, results are void.
func (m *meter) cancelled() bool { return m.ctx.Err() != nil }

// fullQuota returns the least yes weight that passes a rule on one column when everybody votes.
func fullQuota(g *model.Game) *big.Int { return g.Rule.Threshold(g.Rule.Columns[0].Total) }

// wholeWeights returns the weights and the quota of a rule on one column, if they can index a table.
func wholeWeights(g *model.Game) (weights []int64, quota int, ok bool) {
	least := fullQuota(g)
	if least.Sign() == 0 || g.Rule.Columns[0].UnitTotal > maxScore {
		return nil, 0, false
	}
	return g.Rule.Columns[0].Units, int(least.Int64()), true
}

// answerOf wraps one value per voter. Indices that are defined as shares are scaled to sum to 1.
func answerOf(task model.Task, values []float64) *model.Answer {
	total := 1.0
	if index.OfTask(task).Scaled {
		total = floats.Sum(values)
	}
	answer := &model.Answer{Values: make([]model.Estimate, len(values))}
	for voter, value := range values {
		if value > 0 {
			answer.Values[voter] = model.Exactly(wide.Of(value / total))
		}
	}
	return answer
}

// addFairSides completes the Power task for a game of direct yes and no votes, where being critical
// does not depend on one's own vote.
func addFairSides(answer *model.Answer, request model.Request, accept, reject wide.Float) {
	answer.Accept, answer.Reject = model.Exactly(accept), model.Exactly(reject)
	if !request.Sides {
		return
	}
	for _, power := range answer.Values {
		half := model.Exactly(power.Value.Times(0.5))
		answer.Positive, answer.Negative = append(answer.Positive, half), append(answer.Negative, half)
	}
}

func complement(chance wide.Float) wide.Float { return wide.Of(1 - chance.Float64()) }
