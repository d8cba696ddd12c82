package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomChances(seed, length int) []float64 {
	random, row := rand.New(rand.NewPCG(uint64(seed), 1)), make([]float64, length)
	for i := range row {
		row[i] = random.Float64()
	}
	return row
}

func TestMixInPlaceMatchesItsTwinOnACopy(t *testing.T) {
	for length := range 100 {
		for shift := range length + 1 {
			row := randomChances(shift, length)
			want := slices.Clone(row)
			mixPortable(want[shift:], row[shift:], row, 0.3, 0.7)
			Mix(row[shift:], row[shift:], row, 0.3, 0.7)
			if !slices.Equal(row, want) {
				t.Fatalf("length %d, shift %d: got %v, want %v", length, shift, row, want)
			}
		}
	}
}

func TestDotMatchesItsTwinAndThePlainSum(t *testing.T) {
	for length := range 100 {
		x, y := randomChances(1, length), randomChances(2, length)
		var got, want [convolveRound]float64
		whole := length - length%convolveRound
		dotLanes(&got, x[:whole], y)
		dotLanesPortable(&want, x[:whole], y)
		if got != want {
			t.Fatalf("length %d: lanes %v, want %v", length, got, want)
		}
		plain := 0.0
		for i := range x {
			plain += x[i] * y[i]
		}
		if sum := Dot(x, y); math.Abs(sum-plain) > 1e-14*plain {
			t.Fatalf("length %d: got %v, want %v", length, sum, plain)
		}
	}
}

func BenchmarkMix(b *testing.B) {
	row := randomChances(1, 2048)
	for b.Loop() {
		Mix(row[101:], row[101:], row, 0.5, 0.5)
	}
}
