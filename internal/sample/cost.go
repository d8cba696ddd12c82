package sample

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/model"
	"github.com/liquidpower/liquidpower/internal/sample/forest"
)

// These costs are fixed numbers rather than measurements, so that a run depends on its input alone.
// They are seconds on one core of a current x86-64 server.

// countingCost is that of one sample.
func countingCost(g *model.Game) float64 {
	voters := float64(g.Size)
	perVoter := 4e-9
	switch {
	case g.Accept != nil:
		perVoter = 10e-9 + 8e-9*voters
	case !forest.HasPlainQuota(g):
		perVoter = 5e-9 + 3e-9*float64(len(g.Rule.Tests)) + 20e-9/math.Cbrt(voters)
	}
	return 60e-9 + voters*perVoter*cacheFactor(g)
}

// integratingCost is that of one sample.
func integratingCost(g *model.Game) float64 {
	return 20e-6 + 14e-9*float64(g.Size)*cacheFactor(g)
}

func cacheFactor(g *model.Game) float64 { return min(1+float64(g.Size)/1e6, 4) }

func (d Design) sampleCost(g *model.Game) (seconds float64) {
	for _, task := range d.Tasks {
		if task == model.Power && d.Integrate {
			seconds += integratingCost(g)
		} else {
			seconds += countingCost(g)
		}
	}
	return seconds
}

// defaultSamples is a round number that takes a few seconds.
func (d Design) defaultSamples(g *model.Game) int64 {
	const seconds, fewest, most = 5, 200, 2_000_000
	affordable := min(max(seconds/d.sampleCost(g), fewest), most)
	unit := math.Pow10(int(math.Log10(affordable)))
	return int64(math.Floor(affordable/unit) * unit)
}

// fullBlock is enough samples to outweigh a block's own cost, and few enough to keep progress smooth.
func (d Design) fullBlock(g *model.Game) int64 {
	const seconds, fewest = 2e-3, 16
	return max(int64(seconds/d.sampleCost(g)), fewest)
}

// affordableThreads keeps the threads' own arrays within a few GiB.
func affordableThreads(g *model.Game, threads int) int {
	const bytes, perVoter = 8 << 30, 120
	return min(threads, max(2, int(bytes/perVoter/int64(g.Size))))
}
