package flow

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

const (
	// With more voters the residuals outgrow the cache, and are fetched a stride of voters ahead.
	cachedVoters   = 1 << 17
	prefetchStride = 4
)

// Solve returns, for each voter, an estimate of the expected value of Carried less its actual value.
// The estimate has mean zero for any number of sweeps that was fixed beforehand. The slice belongs to
// the batch, which must be Reset before it takes more samples.
func (b *Batch) Solve(sweeps int) []float64 {
	b.begin()
	for range sweeps {
		b.sweep()
	}
	return b.finish()
}

// Received returns roughly how much of the others' amounts would follow each voter, on average.
func (s *System) Received(amounts []float64) []float64 {
	const sweeps = 12 // follows chains of at least that length, which is enough for a rough allowance
	b := s.NewBatch(nil)
	b.spread(s.excess, func(voter int) float64 { return amounts[voter] })
	for range sweeps {
		b.sweep()
	}
	return b.finish()
}

// Settle is Solve for a pilot batch: it sweeps until little is left, and says how often it did.
func (b *Batch) Settle() (gap []float64, sweeps int) {
	const (
		mostSweeps = 24   // bounds the cost where the sweeps converge slowly, or never
		enough     = 0.02 // of the residual's first size
	)
	b.begin()
	for first := b.residualSize(); sweeps < mostSweeps && b.residualSize() > enough*first; sweeps++ {
		b.sweep()
	}
	return b.finish(), sweeps
}

// residualSize takes each voter's residual relative to what they carry, so that large holders do not decide it.
func (b *Batch) residualSize() (size float64) {
	for voter, residual := range b.residual {
		if residual != 0 {
			size += math.Abs(residual) / (math.Abs(residual) + b.Carried[voter])
		}
	}
	return size
}

func (b *Batch) begin() {
	s := b.system
	clear(b.gap)
	if b.forPower {
		return
	}
	for voter, units := range b.units {
		b.residual[voter] += b.samples*float64(units) - b.Carried[voter]/s.inverse[voter]
	}
	b.spread(s.excess, func(voter int) float64 { return b.Carried[voter] })
}

// sweep moves each voter's residual into the solution and passes its effect on to their neighbours.
func (b *Batch) sweep() {
	b.spread(b.system.excess, func(voter int) float64 {
		step := b.residual[voter] * b.system.inverse[voter]
		b.residual[voter] = 0
		b.gap[voter] += step
		return step
	})
}

func (b *Batch) finish() []float64 {
	for voter, residual := range b.residual {
		b.gap[voter] += residual * b.system.inverse[voter]
	}
	return b.gap
}

// spread adds each voter's amount, times a_ji (1 + e), to their neighbours' residuals. A nil excess stands for e = 0.
func (b *Batch) spread(excess []float32, amount func(voter int) float64) {
	s, residual := b.system, b.residual
	start, degree, targets := s.g.Graph.Windows()
	clear(b.opened)
	isLarge := b.opened == nil && s.g.Size > cachedVoters
	for voter, perArc := range s.perArc {
		if ahead := voter + 2*prefetchStride; isLarge && voter%prefetchStride == 0 && ahead < len(start) {
			vector.Prefetch(residual, targets[start[ahead-prefetchStride]:start[ahead]])
		}
		whole := amount(voter)
		each, first, end := whole*perArc, start[voter], start[voter]+degree[voter]
		switch {
		case s.g.IsSplit(voter):
			s.eachParcel(voter, whole*s.g.Delegate[voter], func(delegate int32, part float64) { residual[delegate] += part })
		case s.unequal != nil && excess != nil:
			coefficients, excess := s.unequal[first:end], excess[first:end]
			for at, to := range targets[first:end] {
				residual[to] += whole * (coefficients[at] * (1 + float64(excess[at])))
			}
		case s.unequal != nil:
			coefficients := s.unequal[first:end]
			for at, to := range targets[first:end] {
				residual[to] += whole * coefficients[at]
			}
		case b.opened != nil:
			b.opened[first] += each
			b.opened[end] -= each
		case excess == nil:
			for _, to := range targets[first:end] {
				residual[to] += each
			}
		default:
			excess := excess[first:end]
			for at, to := range targets[first:end] {
				residual[to] += each * (1 + float64(excess[at]))
			}
		}
	}
	if b.opened != nil {
		open := 0.0
		for at, to := range targets {
			open += b.opened[at]
			residual[to] += open
		}
	}
}
