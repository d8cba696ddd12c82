package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExpandMatchesItsPortableTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for round := range 300 {
		voters, heaviest := random.IntN(70), int64(1)<<(1+random.IntN(61))
		s := Series{Slope: random.Float64(), Offset: random.Float64(), BlockLimit: random.Int64N(heaviest) - 1, AbstainerLimit: random.Int64N(heaviest) - 1}
		for _, coefficients := range [][]float64{s.Power[:], s.Asymmetry[:], s.Cumulative[:]} {
			for i := range coefficients {
				coefficients[i] = random.NormFloat64()
			}
		}
		carried, block := make([]int64, voters), make([]int32, voters)
		for i := range voters {
			carried[i], block[i] = random.Int64N(heaviest), max(int32(random.IntN(2*voters)-voters), -1)
		}
		blank := func() *Expansion {
			e := &Expansion{Carried: carried, Block: block, Power: make([]float64, voters), Beyond: make([]int32, voters)}
			if round%2 == 0 {
				e.Positive, e.Negative = make([]float64, voters), make([]float64, voters)
			}
			return e
		}
		got, want := blank(), blank()
		if beyond, wanted := s.Expand(got), want.Beyond[:s.expandFrom(want, 0, 0)]; !slices.Equal(beyond, wanted) {
			t.Fatalf("round %d: beyond the limits are %v, want %v", round, beyond, wanted)
		}
		sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
		if !slices.EqualFunc(slices.Concat(got.Power, got.Positive, got.Negative), slices.Concat(want.Power, want.Positive, want.Negative), sameBits) {
			t.Fatalf("round %d: got %v, want %v", round, got, want)
		}
	}
}
