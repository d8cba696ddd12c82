package sample

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// An estimator serves one task.
type estimator interface {
	newSection() section
	// newWorker is given the same thread's workers of the estimators before this one.
	newWorker(earlier []worker) worker
	answer(s section, at progress) *model.Answer
}

// A worker does one block at a time, on one thread.
type worker interface {
	run(ctx context.Context, block, samples int64) error
	// addTo adds the block that was run last.
	addTo(s section)
}

// progress is how far a run has come, with the means to make intervals from that.
type progress struct {
	samples, blocks int64
	binomial        *stat.Binomial
	batches         stat.Batches
}

// unseen is the largest chance that an event may have when no sample showed it.
func (p progress) unseen() wide.Float {
	_, high := p.binomial.Interval(0)
	return wide.Of(high)
}

// chance estimates that of an event from the number of samples that showed it.
func (p progress) chance(hits int64) model.Estimate {
	low, high := p.binomial.Interval(hits)
	return model.Estimate{Value: wide.Of(float64(hits) / float64(p.samples)), Low: wide.Of(low), High: wide.Of(high)}
}

func (p progress) chances(hits []int64) []model.Estimate {
	estimates := make([]model.Estimate, len(hits))
	for i, count := range hits {
		estimates[i] = p.chance(count)
	}
	return estimates
}

func (s *Sums) progress(confidence float64) progress {
	blocks := s.Blocks()
	return progress{s.samples, blocks, stat.NewBinomial(s.samples, confidence), stat.NewBatches(blocks, confidence)}
}

// Answers turns sums of at least one block into one answer for each of their tasks.
func (s *Sums) Answers(confidence float64) []*model.Answer {
	at := s.progress(confidence)
	found := make([]*model.Answer, len(s.estimators))
	for i, e := range s.estimators {
		found[i] = e.answer(s.sections[i], at)
	}
	return found
}

func estimateOf(mean stat.Mean) model.Estimate {
	value, low, high := mean.Within(0)
	return model.Estimate{Value: value, Low: low, High: high}
}

// elections draws and peels the samples of a block.
type elections struct {
	*forest.Forest
	random *forest.Random
	draw   forest.Drawer
	seed   uint64
	task   model.Task
	// assumed lists the voters whose choice is assumed.
	assumed []int

	// mixture is nil if all samples come from the game's law. weight is that of the sample in the forest.
	mixture *mixture
	steerer *forest.Steerer
	weight  wide.Float
	// Each sample reseeds steering from a stream of its own, so that two games that are compared stay in step.
	seeds    *forest.Random
	steering *rand.PCG
}

func (e *elections) mixWith(g *model.Game, m *mixture) {
	e.mixture, e.seeds, e.steering = m, forest.NewRandom(), &rand.PCG{}
	e.steerer = forest.NewSteerer(g, m.heavy, rand.New(e.steering))
}

func newElections(g *model.Game, source forest.Source, seed uint64, task model.Task) elections {
	e := elections{Forest: forest.New(g), random: forest.NewRandom(), draw: source(), seed: seed, task: task, weight: wide.Of(1)}
	for voter, assumed := range g.Assumed {
		if assumed {
			e.assumed = append(e.assumed, voter)
		}
	}
	return e
}

// clearAssumed takes the power from voters who have no choice left, before it enters a change or a warning.
func clearAssumed[Value int64 | float64](assumed []int, columns [][]Value) {
	for _, voter := range assumed {
		for _, column := range columns {
			column[voter] = 0
		}
	}
}

// each calls visit once the forest holds each of the block's samples.
func (e *elections) each(ctx context.Context, block, samples int64, visit func()) error {
	e.restart(block)
	for at := range samples {
		if err := ctx.Err(); err != nil {
			return err
		}
		var law forest.Steering
		if e.mixture != nil && at%2 == 1 {
			law = e.mixture.pick(e.seeds.Float64())
		}
		e.next(law, float64(samples/2)/float64(samples))
		visit()
	}
	return nil
}

func (e *elections) restart(block int64) {
	const steeringPurpose = 1 << 32 // no task has this number
	e.random.Restart(e.seed, uint64(e.task), block)
	if e.mixture != nil {
		e.seeds.Restart(e.seed, steeringPurpose, block)
	}
}

// next draws and peels a sample. With a mixture it follows the law, and steered is the share of steered samples.
func (e *elections) next(law forest.Steering, steered float64) {
	e.draw(e.random, e.Forest)
	if e.mixture != nil {
		e.steering.Seed(e.seeds.Uint64(), e.seeds.Uint64())
		e.steerer.Steer(e.Forest, law)
		e.weight = e.mixture.weight(e.steerer, steered)
	}
	e.Peel()
}

// lazily defers a source's tables until a thread needs them; reading Sums does not.
func lazily(g *model.Game, build func(*model.Game) forest.Source) forest.Source {
	source := sync.OnceValue(func() forest.Source { return build(g) })
	return func() forest.Drawer { return source()() }
}
