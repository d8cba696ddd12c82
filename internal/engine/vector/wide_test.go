package vector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

func randomWides(random *rand.Rand, count int) []wide.Float {
	values, largest := make([]wide.Float, count), []int{2, 60, 3000, WideExponent}[random.IntN(4)]
	for i := range values {
		if random.IntN(4) > 0 {
			values[i] = wide.New(random.Float64(), random.IntN(2*largest)-largest)
		}
	}
	return values
}

func TestWideKernelsMatchTheirTwinsAndPlainArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 2000 {
		count := round % 40
		x, y, factor := randomWides(random, count), randomWides(random, count), randomWides(random, 1)[0]
		got, twin := slices.Clone(y), slices.Clone(y)
		WideAddScaled(got, x, factor)
		wideAddScaledPortable(twin, x, factor)
		for i := range x {
			if want := y[i].Add(x[i].Mul(factor)); got[i] != want || twin[i] != want {
				t.Fatalf("round %d, entry %d: got %v and %v, want %v", round, i, got[i], twin[i], want)
			}
		}

		var lanes [wideLanes]wide.Float
		var want wide.Float
		whole := count &^ (wideLanes - 1)
		wideFoldPortable(&lanes, x[:whole], y[count-whole:])
		for _, lane := range lanes {
			want = want.Add(lane)
		}
		for i := whole; i < count; i++ {
			want = want.Add(x[i].Mul(y[count-1-i]))
		}
		if sum := WideFold(x, y); sum != want {
			t.Fatalf("round %d: the fold is %v, want %v", round, sum, want)
		}
	}
}

func BenchmarkWideAddScaled(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 4))
	dst, x := randomWides(random, 1000), randomWides(random, 1000)
	for b.Loop() {
		WideAddScaled(dst, x, wide.Of(0.3))
	}
}
