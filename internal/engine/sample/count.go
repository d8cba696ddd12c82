package sample

import (
	"context"
	"sync"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/flow"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// counting counts how often each voter is critical. Its section holds one count for each voter, with
// sides one more for positive and one for negative criticality, and last the count of acceptances.
// If power flows, it holds each voter's corrected block means too.
type counting struct {
	g        *model.Game
	task     model.Task
	design   Design
	sides    bool
	source   forest.Source
	newJudge func(*model.Game) forest.Judge
	// system is nil unless power flows, and is set up on first use.
	system func() *flow.System
}

// newCounting takes a task within countingScope.
func newCounting(g *model.Game, d Design, task model.Task) *counting {
	c := &counting{g: g, task: task, design: d}
	switch task {
	case model.Power:
		c.source, c.newJudge, c.sides = lazily(g, forest.Independent), forest.NewJudge, d.Sides
	case model.Shapley:
		c.source, c.newJudge = lazily(g, forest.UniformBias), forest.NewJudge
	case model.Delegative:
		c.source, c.newJudge = lazily(g, forest.Coalitions), forest.NewDelegativeJudge
	}
	if d.CountFlow && d.countsMayFlow(task) {
		c.system = sync.OnceValue(func() *flow.System { return flow.NewSystem(g) })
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
	s := section{counts: make([]int64, columnsFor(c.sides)*c.g.Size+1)}
	if c.system != nil {
		s.moments = make([]stat.Moments, c.g.Size)
	}
	return s
}

func (c *counting) answer(s section, at progress) *model.Answer {
	column := func(k int) []model.Estimate { return at.chances(s.counts[k*c.g.Size:][:c.g.Size]) }
	accepted := s.counts[len(s.counts)-1]
	answer := &model.Answer{Accept: at.chance(accepted), Reject: at.chance(at.samples - accepted)}
	if c.system != nil {
		answer.Values, answer.Warnings = flowedEstimates(s, at), warnOfSpread(at, 0, 0, c.g.Size, "")
	} else {
		answer.Values = column(0)
	}
	if c.sides {
		answer.Positive, answer.Negative = column(1), column(2)
	}
	answer.Warnings = append(answer.Warnings, c.design.warnOfZeros(c.g, answer.Values)...)
	return answer
}

func (c *counting) newWorker([]worker) worker { return c.newCounter() }

func (c *counting) newCounter() *counter {
	w := &counter{counting: c, elections: newElections(c.g, c.source, c.design.Seed, c.task), judge: c.newJudge(c.g)}
	for range columnsFor(c.sides) {
		w.columns = append(w.columns, make([]int64, forest.Padded(c.g.Size)))
	}
	if c.system != nil {
		w.flow = newCountFlow(c.system(), c.g.Size)
	}
	if c.sides || w.flow != nil {
		w.critical = make([]int64, forest.Padded(c.g.Size))
	}
	return w
}

type counter struct {
	*counting
	elections         elections
	judge             forest.Judge
	columns           [][]int64
	critical          []int64    // in one sample, to be sorted into sides or passed on
	flow              *countFlow // nil unless power flows
	accepted, samples int64
}

func (w *counter) run(ctx context.Context, block, samples int64) error {
	for _, column := range w.columns {
		clear(column)
	}
	w.accepted, w.samples = 0, samples
	err := w.elections.each(ctx, block, samples, func() {
		accepted := false
		switch {
		case w.sides:
			accepted = w.countSides()
		case w.flow != nil:
			accepted = w.countPassing()
		default:
			accepted = w.judge.Count(w.elections.Forest, w.columns[0])
		}
		if accepted {
			w.accepted++
		}
	})
	clearAssumed(w.elections.assumed, w.columns)
	if w.flow != nil {
		w.flow.correct(w.columns[0], w.elections.assumed)
	}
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
	for voter := range s.moments {
		s.moments[voter].Add(w.meanPower(voter))
	}
	s.counts[len(s.counts)-1] += w.accepted
}

func (w *counter) meanPower(voter int) wide.Float {
	if w.flow != nil {
		return wide.Of(w.flow.sums[voter] / float64(w.samples))
	}
	return wide.Of(float64(w.columns[0][voter]) / float64(w.samples))
}
