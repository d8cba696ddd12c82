package sample

import (
	"context"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// counting counts how often each voter is critical. Its section holds one count for each voter, with
// sides one more for positive and one for negative criticality, and last the count of acceptances.
type counting struct {
	g        *model.Game
	task     model.Task
	seed     uint64
	sides    bool
	source   forest.Source
	newJudge func(*model.Game) forest.Judge
}

// newCounting takes a task within countingScope.
func newCounting(g *model.Game, d Design, task model.Task) *counting {
	c := &counting{g: g, task: task, seed: d.Seed}
	switch task {
	case model.Power:
		c.source, c.newJudge, c.sides = lazily(g, forest.Independent), forest.NewJudge, d.Sides
	case model.Shapley:
		c.source, c.newJudge = lazily(g, forest.UniformBias), forest.NewJudge
	case model.Delegative:
		c.source, c.newJudge = lazily(g, forest.Coalitions), forest.NewDelegativeJudge
	}
	return c
}

// columnsFor is the number of quantities for each voter: power, and perhaps its two sides.
func columnsFor(sides bool) int {
	if sides {
		return 3
	}
	return 1
}

func (c *counting) newSection() section {
	return section{counts: make([]int64, columnsFor(c.sides)*c.g.Size+1)}
}

func (c *counting) answer(s section, at progress) *model.Answer {
	estimate := func(hits int64) model.Estimate {
		low, high := at.binomial.Interval(hits)
		return model.Estimate{Value: wide.Of(float64(hits) / float64(at.samples)), Low: wide.Of(low), High: wide.Of(high)}
	}
	column := func(k int) []model.Estimate {
		estimates := make([]model.Estimate, c.g.Size)
		for voter := range estimates {
			estimates[voter] = estimate(s.counts[k*c.g.Size+voter])
		}
		return estimates
	}
	accepted := s.counts[len(s.counts)-1]
	answer := &model.Answer{Values: column(0), Accept: estimate(accepted), Reject: estimate(at.samples - accepted)}
	if c.sides {
		answer.Positive, answer.Negative = column(1), column(2)
	}
	answer.Warnings = warnOfZeros(c.g, answer.Values)
	return answer
}

func (c *counting) newWorker([]worker) worker {
	w := &counter{counting: c, elections: newElections(c.g, c.source, c.seed, c.task), judge: c.newJudge(c.g)}
	for range columnsFor(c.sides) {
		w.columns = append(w.columns, make([]int64, forest.Padded(c.g.Size)))
	}
	if c.sides {
		w.critical = make([]int64, forest.Padded(c.g.Size))
	}
	return w
}

type counter struct {
	*counting
	elections         elections
	judge             forest.Judge
	columns           [][]int64
	critical          []int64 // in one sample, to be sorted into sides
	accepted, samples int64
}

func (w *counter) run(ctx context.Context, block, samples int64) error {
	for _, column := range w.columns {
		clear(column)
	}
	w.accepted, w.samples = 0, samples
	err := w.elections.each(ctx, block, samples, func() {
		accepted := false
		if w.sides {
			accepted = w.countSides()
		} else {
			accepted = w.judge.Count(w.elections.Forest, w.columns[0])
		}
		if accepted {
			w.accepted++
		}
	})
	clearAssumed(w.elections.assumed, w.columns)
	return err
}

func (w *counter) countSides() (accepted bool) {
	accepted = w.judge.Count(w.elections.Forest, w.critical)
	for voter, critical := range w.critical {
		if critical == 0 {
			continue
		}
		w.critical[voter] = 0
		w.columns[0][voter]++
		// The columns of the sides are numbered as the votes are.
		if vote := game.Vote(w.elections.Vote[voter]); vote != game.Abstain {
			w.columns[vote][voter]++
		}
	}
	return accepted
}

func (w *counter) addTo(s section) {
	for k, column := range w.columns {
		for voter, count := range column[:w.g.Size] {
			s.counts[k*w.g.Size+voter] += count
		}
	}
	s.counts[len(s.counts)-1] += w.accepted
}

func (w *counter) meanPower(voter int) wide.Float {
	return wide.Of(float64(w.columns[0][voter]) / float64(w.samples))
}
