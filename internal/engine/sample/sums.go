package sample

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// Sums is what some blocks of a run found. Its size does not grow with their number.
type Sums struct {
	done       []BlockRange // ascending, and neither touching nor overlapping
	samples    int64
	estimators []estimator
	sections   []section // one for each estimator
	// round is the number of blocks at which a run for a relative error next checks its goal.
	round int64
}

// BlockRange is the blocks from First up to, but not including, End.
type BlockRange struct{ First, End int64 }

type section struct {
	counts  []int64
	moments []stat.Moments
}

func newSums(estimators []estimator) *Sums {
	sums := &Sums{estimators: estimators}
	for _, e := range estimators {
		sums.sections = append(sums.sections, e.newSection())
	}
	return sums
}

// Samples is the number of samples taken in.
func (s *Sums) Samples() int64 { return s.samples }

// Blocks is the number of blocks taken in.
func (s *Sums) Blocks() (blocks int64) {
	for _, blockRange := range s.done {
		blocks += blockRange.End - blockRange.First
	}
	return blocks
}

// Covers reports whether all blocks of the range are taken in.
func (s *Sums) Covers(blockRange BlockRange) bool {
	return blockRange.First >= blockRange.End ||
		slices.ContainsFunc(s.done, func(done BlockRange) bool { return done.First <= blockRange.First && blockRange.End <= done.End })
}

func (s *Sums) overlaps(blockRange BlockRange) bool {
	return slices.ContainsFunc(s.done, func(done BlockRange) bool { return done.First < blockRange.End && blockRange.First < done.End })
}

func (s *Sums) markDone(blockRange BlockRange) {
	s.done = append(s.done, blockRange)
	slices.SortFunc(s.done, func(a, b BlockRange) int { return cmp.Compare(a.First, b.First) })
	joined := s.done[:1]
	for _, next := range s.done[1:] {
		if last := &joined[len(joined)-1]; last.End == next.First {
			last.End = next.End
		} else {
			joined = append(joined, next)
		}
	}
	s.done = joined
}

func (s *Sums) checkNew(blockRange BlockRange) error {
	if blockRange.First < 0 || blockRange.End <= blockRange.First || s.overlaps(blockRange) {
		return fmt.Errorf("blocks %d to %d are counted twice, or are no blocks", blockRange.First, blockRange.End-1)
	}
	return nil
}
