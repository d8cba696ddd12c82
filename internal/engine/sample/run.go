package sample

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// Watcher is called after each block with the fraction done. Nothing changes the sums during a call,
// so it may save them. An error from it ends the run.
type Watcher func(done float64) error

// Run adds to sums the blocks that the plan still lacks. If ctx ends, they hold the blocks that were
// finished, and a later Run carries on from those. The warnings say what kept it from its goal.
func (p *Plan) Run(ctx context.Context, sums *Sums, watch Watcher) (warnings []string, err error) {
	r := p.newRun(sums, watch)
	switch {
	case p.request.Relative > 0:
		return r.untilRelative(ctx)
	case p.OpenEnded():
		return nil, ignoreTimeUp(r.do(ctx, BlockRange{0, stat.MostTerms - 1}))
	}
	r.expected = float64(p.Blocks)
	err = r.do(ctx, BlockRange{0, p.Blocks})
	if errors.Is(err, errTimeUp) {
		return []string{"the time ran out before all the samples were drawn; allow more time"}, nil
	}
	return nil, err
}

// RunPart is Run for some blocks of a plan with neither a Relative goal nor a Time.
func (p *Plan) RunPart(ctx context.Context, sums *Sums, part BlockRange, watch Watcher) error {
	r := p.newRun(sums, watch)
	r.expected = float64(part.End - part.First)
	return r.do(ctx, part)
}

var errTimeUp = errors.New("time is up")

func ignoreTimeUp(err error) error {
	if errors.Is(err, errTimeUp) {
		return nil
	}
	return err
}

type run struct {
	*Plan
	watch    Watcher
	workers  [][]worker // by thread
	expected float64    // blocks in all, as far as that is known

	guard sync.Mutex // of all below
	sums  *Sums
	next  int64
}

func (p *Plan) newRun(sums *Sums, watch Watcher) *run {
	return &run{Plan: p, sums: sums, watch: watch, workers: make([][]worker, p.request.Threads)}
}

// do runs the blocks of the range that are not done yet.
func (r *run) do(ctx context.Context, blockRange BlockRange) error {
	r.next = blockRange.First
	err := parallel.For(ctx, len(r.workers), len(r.workers), func(_, thread int) error {
		for block, more := r.claim(blockRange.End); more; block, more = r.claim(blockRange.End) {
			if err := r.doBlock(ctx, thread, block); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && !r.sums.Covers(blockRange) {
		return errTimeUp
	}
	return err
}

// claim hands out blocks in order, so that those done when time is up form an unbroken start.
func (r *run) claim(end int64) (block int64, more bool) {
	r.guard.Lock()
	defer r.guard.Unlock()
	for r.next < end && r.sums.Covers(BlockRange{r.next, r.next + 1}) {
		r.next++
	}
	// Two blocks are the fewest that give an interval.
	if r.next == end || r.next >= 2 && r.timeUsed() >= 1 {
		return 0, false
	}
	r.next++
	return r.next - 1, true
}

func (r *run) timeUsed() float64 {
	if r.deadline.IsZero() {
		return 0
	}
	return 1 - float64(time.Until(r.deadline))/float64(r.request.Time)
}

func (r *run) doBlock(ctx context.Context, thread int, block int64) error {
	if r.workers[thread] == nil {
		for _, e := range r.estimators {
			r.workers[thread] = append(r.workers[thread], e.newWorker(r.workers[thread]))
		}
	}
	for _, w := range r.workers[thread] {
		if err := w.run(ctx, block, r.samplesIn(block)); err != nil {
			return err
		}
	}
	r.guard.Lock()
	defer r.guard.Unlock()
	for i, w := range r.workers[thread] {
		w.addTo(r.sums.sections[i])
	}
	r.sums.samples += r.samplesIn(block)
	r.sums.markDone(BlockRange{block, block + 1})
	done := r.timeUsed()
	if r.expected > 0 {
		done = max(done, float64(r.sums.Blocks())/r.expected)
	}
	return r.watch(min(done, 1))
}
