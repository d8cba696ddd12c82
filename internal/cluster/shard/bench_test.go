package shard

import (
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/atomicfile"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// BenchmarkOverhead measures all that sharding adds to a run, on a stored network with ten arcs a voter.
// Writing includes the checksum and the flush to disk. The two merges differ by 14 shards.
func BenchmarkOverhead(b *testing.B) {
	const voters = 100_000
	subject := Subject{Game: &game.Game{Weights: slices.Repeat(game.Whole(1), voters), Network: testgame.Network(testgame.Seeded(1), voters, 20)}}
	timed := func(b *testing.B, work func() error) {
		b.ReportAllocs()
		for b.Loop() {
			check(b, work())
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/voters, "ns/voter")
	}
	for _, estimator := range []measure.Estimator{measure.Count, measure.Integrate} {
		options := sampling(estimator, 1024)
		run, _ := prepare(b, subject, options)
		b.Run(fmt.Sprint(estimator, "/fingerprint"), func(b *testing.B) {
			timed(b, func() error { _, err := newHeader(subject.Game, options, run.job.Plan.Design); return err })
		})
		for index, name := range []string{"with-game", "sums-only"} {
			b.Run(fmt.Sprint(estimator, "/write-", name), func(b *testing.B) {
				h, sums, path := run.header.of(shardKind, Part{index, 16}), run.job.Plan.NewSums(), scratch(b)
				check(b, run.job.SamplePart(b.Context(), sums, h.span(), func() error { return nil }))
				timed(b, func() error {
					return atomicfile.Write(path, func(w io.Writer) error { return encode(w, h, subject, sums) })
				})
				b.ReportMetric(float64(testgame.Must(os.Stat(path)).Size())/voters, "bytes/voter")
			})
		}
		for _, count := range []int{2, 16} {
			b.Run(fmt.Sprint(estimator, "/merge-", count), func(b *testing.B) {
				paths := writeParts(b, scratch(b), subject, options, count)
				timed(b, func() error { _, _, err := merge(b, paths...); return err })
			})
		}
	}
}
