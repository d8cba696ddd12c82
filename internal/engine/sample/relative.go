package sample

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

const (
	// preciseShare of the voters must reach the relative error.
	preciseShare = 0.95
	// runsBeforeDummy is how many default runs of counting are spent before voters who were never critical are taken
	// for dummies and left out of the goal.
	runsBeforeDummy = 10
	// A run gives up if its goal lies beyond hopelessBlocks, which would take years, or if it has grown by
	// stalledGrowth, which should quarter the error, and gained less than a tenth.
	hopelessBlocks = 16 * stat.MostTerms
	stalledGrowth  = 16
)

// untilRelative checks the goal only at the ends of rounds, whose lengths follow from the sums. So
// where it stops does not depend on the threads.
func (r *run) untilRelative(ctx context.Context) ([]string, error) {
	r.sums.round = max(r.sums.round, r.Blocks)
	r.expected = 2 * float64(r.sums.round)
	// mark is the round at which the error last fell by a tenth, to marked.
	mark, marked := r.sums.round, math.Inf(1)
	for {
		err := r.do(ctx, BlockRange{0, r.sums.round})
		if err != nil && !errors.Is(err, errTimeUp) {
			return nil, err
		}
		reached := relativeError(r.g, r.Answers(r.sums)[0].Values, r.sums.Blocks() >= r.blocksBeforeDummy())
		if reached <= r.request.Relative {
			return nil, nil
		}
		if err != nil || r.sums.round == stat.MostTerms-1 {
			return []string{shortOfGoal(reached, r.request.Relative)}, nil
		}
		if reached < 0.9*marked || r.sums.round < r.blocksBeforeDummy() {
			mark, marked = r.sums.round, reached
		}
		isHopeless := growth(reached, r.request.Relative)*float64(r.sums.round) > hopelessBlocks || r.sums.round >= stalledGrowth*mark
		if isHopeless && r.sums.round >= r.blocksBeforeDummy() {
			return []string{fmt.Sprintf("the run ended at a relative error of %.2g, short of %g, which more samples are unlikely to reach; "+
				"the intervals show which powers are resolved", reached, r.request.Relative)}, nil
		}
		next := r.nextRound(r.sums.round, reached)
		r.expected = float64(next)
		if !math.IsInf(reached, 1) {
			r.expected = growth(reached, r.request.Relative) * float64(r.sums.round)
		}
		r.sums.round = next
	}
}

// blocksBeforeDummy is where voters who were never critical are taken for dummies. An integrated sample has tried all
// votes, so one default run is enough.
func (p *Plan) blocksBeforeDummy() int64 {
	samples := p.defaultSamples()
	if !p.integrates(p.Tasks[0]) {
		samples *= runsBeforeDummy
	}
	return samples/p.fullBlock() + 1
}

// growth is how many times as long a run should be to meet its goal. The error falls as the root of the
// length; a tenth more, and a fifth at least, spares a string of rounds that each just miss.
func growth(reached, goal float64) float64 { return max(1.1*math.Pow(reached/goal, 2), 1.2) }

// nextRound grows a run at most eightfold, as an early error is rough, and fourfold while there is none.
func (p *Plan) nextRound(round int64, reached float64) int64 {
	if math.IsInf(reached, 1) && round < p.blocksBeforeDummy() {
		return min(4*round, p.blocksBeforeDummy())
	}
	return int64(min(math.Ceil(min(growth(reached, p.request.Relative), 8)*float64(round)), stat.MostTerms-1))
}

func shortOfGoal(reached, goal float64) string {
	if math.IsInf(reached, 1) {
		return fmt.Sprintf("the run ended short of a relative error of %g, with many voters never critical; allow more time", goal)
	}
	return fmt.Sprintf("the run ended at a relative error of %.2g, short of %g; about %.1f times as long would reach it",
		reached, goal, max(1.1, math.Pow(reached/goal, 2)))
}

// relativeError is the one that preciseShare of the voters stay within. A dummy never gets a relative
// error, so voters who were never critical are left out if they weigh nothing or are assumed,
// or once spent is set.
func relativeError(g *model.Game, values []model.Estimate, spent bool) float64 {
	relative := make([]float64, 0, len(values))
	for voter, v := range values {
		switch {
		case v.Value.Fraction != 0:
			relative = append(relative, max(v.High.Div(v.Value).Float64()-1, 1-v.Low.Div(v.Value).Float64()))
		case !spent && mayHavePower(g, voter):
			relative = append(relative, math.Inf(1))
		}
	}
	if len(relative) == 0 {
		return 0
	}
	slices.Sort(relative)
	return relative[int(math.Ceil(preciseShare*float64(len(relative))))-1]
}
