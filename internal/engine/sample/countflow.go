package sample

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/flow"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

const (
	// countedSweeps follow chains of at least that length. Counts are too noisy to gain from more.
	countedSweeps = 8
	// flowingBlock is the number of counted samples that outweigh the cost of those sweeps.
	flowingBlock = 256
)

// countsMayFlow reports whether the task counts criticality, and nothing that depends on the voter's own choice.
func (d Design) countsMayFlow(task model.Task) bool {
	return d.Engine(task) == "count" && (task == model.Power && !d.Sides || task == model.Shapley)
}

// chooseCountFlow lets power flow through the counts if that pays in the first task that allows it.
func (p *Plan) chooseCountFlow(ctx context.Context) error {
	at := slices.IndexFunc(p.Tasks, p.countsMayFlow)
	if at < 0 {
		return nil
	}
	gain, err := p.countFlowGain(ctx, p.Tasks[at])
	p.CountFlow = gain > 1
	return err
}

// countFlowGain is how many times sooner counting would reach an error for the weaker half of the voters if power
// flowed, or 1 if it should not flow. A plain count has the variance p(1 - p). With the flow, nearly all that is left
// is that of a voter's criticality less that of their followers.
func (p *Plan) countFlowGain(ctx context.Context, task model.Task) (float64, error) {
	const (
		pilotBlock = -1
		// The flow costs a third more. A small gain is given up, since exact intervals are worth a little too.
		costFactor, leastGain = 4.0 / 3, 3
		fewestHits            = 30 // leave the gain uncertain by a fifth or more
		// A shorter run has too few hits in a block for Student's interval.
		shortest = 1000
	)
	isShort := 0 < p.request.Samples && p.request.Samples < shortest
	if !p.countsMayFlow(task) || p.request.Epsilon > 0 || isShort || !powerMayFlow(p.games...) {
		return 1, nil
	}
	g := p.g.For(task)
	carried := ownWeights(g)
	floats.Add(carried, flow.NewSystem(g).Received(carried))
	median := slices.Sorted(slices.Values(carried))[g.Size/2]

	// The pilot has about 2^22 voters in all, which takes as long as that of the integrating estimator.
	samples := min(max(1<<22/g.Size, 16), shortest)
	w := newCounting(g, p.Design, task).newCounter()
	critical, passed := make([]int64, forest.Padded(g.Size)), flow.NewPassed(g.Size)
	hits, left := make([]float64, g.Size), 0.0
	err := w.elections.each(ctx, pilotBlock, int64(samples), func() {
		clear(critical)
		clear(passed)
		w.judge.Count(w.elections.Forest, critical)
		for voter, parent := range w.elections.Parent {
			passed[parent] += float64(critical[voter])
		}
		for voter, weight := range carried {
			if own := float64(critical[voter]) - passed[voter]; weight <= median && !g.IsAssumed(voter) {
				hits[voter], left = hits[voter]+float64(critical[voter]), left+own*own
			}
		}
	})
	plain := floats.Sum(hits) - floats.Dot(hits, hits)/float64(samples)
	if plain <= max(leastGain*left, fewestHits) {
		return 1, err
	}
	return plain / max(costFactor*left, fewestHits), err
}

// countFlow is what a counter needs to let power flow.
type countFlow struct {
	batch        *flow.Batch
	sums, passed []float64
}

func newCountFlow(s *flow.System, voters int) *countFlow {
	return &countFlow{s.NewPowerBatch(nil), make([]float64, voters), flow.NewPassed(voters)}
}

func (w *counter) countPassing() (accepted bool) {
	accepted = w.judge.Count(w.elections.Forest, w.critical)
	for voter, critical := range w.critical {
		if critical != 0 {
			w.critical[voter] = 0
			w.columns[0][voter]++
			w.flow.passed[w.elections.Parent[voter]]++
		}
	}
	return accepted
}

// correct sets sums to the block's counts plus what the flow says that they lack, and readies the next block.
func (f *countFlow) correct(counts []int64, assumed []int) {
	for voter := range f.sums {
		f.sums[voter] = float64(counts[voter])
	}
	f.batch.Stack(f.sums, f.passed, 0)
	floats.Add(f.sums, f.batch.Solve(countedSweeps))
	clearAssumed(assumed, [][]float64{f.sums})
	f.batch.Reset()
	clear(f.passed)
}

// flowedEstimates have Student's intervals, widened for a criticality that is too rare to have been drawn.
func flowedEstimates(s section, at progress) []model.Estimate {
	estimates, unseen := make([]model.Estimate, len(s.moments)), at.unseen()
	for voter := range estimates {
		estimates[voter] = estimateOf(notBelowZero(at.batches.Mean(&s.moments[voter])).AddIndependent(unseen))
	}
	return estimates
}
