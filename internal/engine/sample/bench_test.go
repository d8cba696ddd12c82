package sample

import (
	"fmt"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// BenchmarkBlock is for profiling. It runs whole blocks on a random network of mean degree 10.
func BenchmarkBlock(b *testing.B) {
	for _, voters := range []int{100, 10_000, 100_000, 1_000_000} {
		for name, request := range map[string]Request{"count": {Count: true}, "integrate": {Integrate: true}} {
			b.Run(fmt.Sprintf("%s/voters=%d", name, voters), func(b *testing.B) {
				request.Samples = 1e9
				plan := planFor(b, testgame.Compiled(&game.Game{
					Weights: game.Whole(slices.Repeat([]uint64{1}, voters)...),
					Network: testgame.Must(network.Gnp(voters, 10/float64(voters-1), 1)),
				}), request)
				sums := plan.NewSums()
				r := plan.newRun(sums, unwatched)
				b.ReportAllocs()
				for block := int64(0); b.Loop(); block++ {
					if err := r.doBlock(b.Context(), 0, block); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(sums.Samples())/float64(voters), "ns/voter")
			})
		}
	}
}
