// Package parallel spreads numbered items of work over threads.
package parallel

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// For calls do for each item below count, starting them in ascending order on up to threads workers.
// Calls with the same worker, a number below threads, never overlap. It stops at the first error or
// when ctx ends, and returns once all calls have.
func For(ctx context.Context, threads, count int, do func(worker, item int) error) error {
	var next atomic.Int64
	work := func(ctx context.Context, worker int) error {
		for item := int(next.Add(1) - 1); item < count; item = int(next.Add(1) - 1) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := do(worker, item); err != nil {
				return err
			}
		}
		return nil
	}
	if threads <= 1 || count <= 1 {
		return work(ctx, 0)
	}
	group, ctx := errgroup.WithContext(ctx)
	for worker := range min(threads, count) {
		group.Go(func() error { return work(ctx, worker) })
	}
	return group.Wait()
}
