package sample

import (
	"fmt"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// BenchmarkBlock is for profiling. It runs whole blocks on a random network of mean degree 10.
func BenchmarkBlock(b *testing.B) {
	for _, voters := range []int{100, 10_000, 100_000, 1_000_000} {
		for name, request := range map[string]Request{"count": {Count: true}, "integrate": {Integrate: true}} {
			b.Run(fmt.Sprintf("%s/voters=%d", name, voters), func(b *testing.B) {
				benchmarkBlocks(b, request, testgame.Compiled(&game.Game{
					Weights: game.Whole(slices.Repeat([]uint64{1}, voters)...),
					Network: testgame.Must(network.Gnp(voters, 10/float64(voters-1), 1)),
				}))
			})
		}
	}
}

// BenchmarkParcels counts whole blocks on a million parcels among 10,000 delegates.
func BenchmarkParcels(b *testing.B) {
	source := stakes(10_000, 250_000, 4)
	source.Delegate = game.SameChance(0.9)
	benchmarkBlocks(b, Request{Count: true}, testgame.Compiled(source))
}

func benchmarkBlocks(b *testing.B, request Request, g *model.Game) {
	request.Samples = 1e9
	plan := planFor(b, g, request)
	sums := plan.NewSums()
	r := plan.newRun(sums, unwatched)
	b.ReportAllocs()
	for block := int64(0); b.Loop(); block++ {
		if err := r.doBlock(b.Context(), 0, block); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(sums.Samples())/float64(g.Size), "ns/voter")
}
