package chain

import (
	"slices"
	"testing"
)

func TestFollowResolvesTreesAndCycles(t *testing.T) {
	// A tree with the root 1, and the cycle 4, 6, 5 with 7 hanging on it.
	delegates := []int32{1, Nobody, 0, 0, 6, 4, 5, 5}
	c := Follow(len(delegates), func(voter int) int32 { return delegates[voter] })
	if want := []int32{1, 1, 1, 1, Nobody, Nobody, Nobody, Nobody}; !slices.Equal(c.Root, want) {
		t.Errorf("roots: got %v, want %v", c.Root, want)
	}
	if len(c.Cycles) != 1 || !slices.Equal(c.Cycles[0], []int32{4, 6, 5}) {
		t.Errorf("cycles: got %v", c.Cycles)
	}
	got, want := Sums(c, []int64{1, 2, 4, 8, 16, 32, 64, 128}), []int64{13, 15, 4, 8, 240, 240, 240, 128}
	if !slices.Equal(got, want) {
		t.Errorf("carried: got %v, want %v", got, want)
	}
}
