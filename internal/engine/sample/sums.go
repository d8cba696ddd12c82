package sample

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// Sums is what some blocks of a run found. Its size does not grow with their number.
type Sums struct {
	done       []Span // ascending, and neither touching nor overlapping
	samples    int64
	estimators []estimator
	sections   []section // one for each estimator
	// round is the number of blocks at which a run for a relative error next checks its goal.
	round int64
}

// Span is the blocks from First up to, but not including, End.
type Span struct{ First, End int64 }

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
	for _, span := range s.done {
		blocks += span.End - span.First
	}
	return blocks
}

// Covers reports whether all blocks of the span are taken in.
func (s *Sums) Covers(span Span) bool {
	return span.First >= span.End ||
		slices.ContainsFunc(s.done, func(done Span) bool { return done.First <= span.First && span.End <= done.End })
}

func (s *Sums) overlaps(span Span) bool {
	return slices.ContainsFunc(s.done, func(done Span) bool { return done.First < span.End && span.First < done.End })
}

func (s *Sums) markDone(span Span) {
	s.done = append(s.done, span)
	slices.SortFunc(s.done, func(a, b Span) int { return cmp.Compare(a.First, b.First) })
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

func (s *Sums) checkNew(span Span) error {
	if span.First < 0 || span.End <= span.First || s.overlaps(span) {
		return fmt.Errorf("blocks %d to %d are counted twice, or are no blocks", span.First, span.End-1)
	}
	return nil
}
