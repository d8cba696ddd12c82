package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestForVisitsEachItemOnce(t *testing.T) {
	for _, threads := range []int{1, 3, 200} {
		visits := make([]int, 100)
		err := For(t.Context(), threads, len(visits), func(_, item int) error { visits[item]++; return nil })
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, 100)) {
			t.Errorf("%d threads: visits %v, error %v", threads, visits, err)
		}
	}
}

func TestForReportsTheFirstErrorAndCancellation(t *testing.T) {
	broken := errors.New("broken")
	if err := For(t.Context(), 2, 1<<40, func(_, _ int) error { return broken }); !errors.Is(err, broken) {
		t.Errorf("got %v, want %v", err, broken)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := For(ctx, 2, 1<<40, func(_, _ int) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}
