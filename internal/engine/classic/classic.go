// Package classic holds the exact engines for games in which nobody delegates, or all delegations
// are fixed, and for the indices that count coalitions.
package classic

import (
	"context"
	"math/big"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Engines lists the engines of this package.
var Engines = []model.Engine{symmetry, convolution, halves, ranked, trees, coalitions}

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

// spend records work, and reports whether to go on. Once it says no, results are void.
func (m *meter) spend(work int) bool {
	const reportEvery = 1 << 16
	if spent := m.spent.Add(int64(work)); spent/reportEvery != (spent-int64(work))/reportEvery {
		m.progress(min(float64(spent)/m.expected, 1))
	}
	return m.ctx.Err() == nil
}

// isYesOrNo reports whether every voter casts a direct yes or no.
func isYesOrNo(g *model.Game) bool { return !g.Delegates() && !g.Abstains() }

// fullQuota returns the least yes weight that passes a rule on one column when everybody votes.
func fullQuota(g *model.Game) (*big.Int, bool) {
	if g.Rule == nil || !g.Rule.OnOneColumn() {
		return nil, false
	}
	return g.Rule.Threshold(g.Rule.Columns[0].Total), true
}

// wholeWeights returns the weights and the quota of a rule on one column, if they can index a table.
func wholeWeights(g *model.Game) (weights []int64, quota int, ok bool) {
	least, ok := fullQuota(g)
	if !ok || least.Sign() == 0 || g.Rule.Columns[0].UnitTotal > maxScore {
		return nil, 0, false
	}
	return g.Rule.Columns[0].Units, int(least.Int64()), true
}

// answerOf wraps one value per voter. Indices that are defined as shares are scaled to sum to 1.
func answerOf(task model.Task, values []float64) *model.Answer {
	total := 1.0
	if task == model.DeeganPackel || task == model.Johnston || task == model.PublicGood {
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
