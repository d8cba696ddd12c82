package fourier

import "context"

// budget counts work in steps of a few nanoseconds. It is never timed, so that a result depends on the input alone.
type budget struct {
	ctx            context.Context
	allowed, spent int
	// ever is all that was spent, under any allowance.
	ever int64
	// failed is set once the budget has run out. All answers are void from then on.
	failed bool
}

func (b *budget) allow(work int) { b.allowed, b.spent, b.failed = work, 0, false }

// spend counts work that is about to be done, and sets failed if it may not be.
func (b *budget) spend(work int) {
	const lookEvery = 1 << 22 // the context is checked about every 10 ms
	before := b.spent
	b.spent, b.ever = b.spent+work, b.ever+int64(work)
	b.failed = b.failed || b.spent > b.allowed || b.spent/lookEvery != before/lookEvery && b.ctx.Err() != nil
}

// failIfShortOf fails at once if work that is sure to come would exceed the budget.
func (b *budget) failIfShortOf(work float64) {
	b.failed = b.failed || float64(b.spent)+work > float64(b.allowed)
}
