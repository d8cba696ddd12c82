package sample

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// These costs are fixed numbers rather than measurements, so that a run depends on its input alone.
// They are seconds on one core of a current x86-64 server.

// defaultSeconds is a wait that suits a command typed at a prompt.
const defaultSeconds = 5

// fewestSamples in a default run give each of fewestBlocks blocks several.
const fewestSamples = 200

// countingCost is the time for one sample. A function is asked about all voters for each voter; any other
// rule but a plain quota costs a little for each test.
func countingCost(g *model.Game) float64 {
	voters := float64(g.Size)
	perVoter := 4e-9
	switch {
	case g.Accept != nil:
		perVoter = 10e-9 + 8e-9*voters
	case !forest.HasPlainQuota(g):
		perVoter = 5e-9 + 3e-9*float64(len(g.Rule.Tests)) + 20e-9/math.Cbrt(voters)
	}
	return 60e-9 + voters*perVoter*cacheFactor(g) + arcsCost(g)
}

// blocCost is the time for one sample of an index of blocs, which moves each voter a few times, and may decide after each move.
func blocCost(g *model.Game) float64 {
	voters := float64(g.Size)
	if g.Rule == nil {
		return 60e-9 + voters*(30e-9+8e-9*voters)
	}
	return 60e-9 + voters*(30e-9+15e-9*float64(len(g.Rule.Tests)))*cacheFactor(g)
}

// arcsCost is what a sample spends on parcels, or on looking up aliases for arcs of unequal strength.
func arcsCost(g *model.Game) float64 {
	switch {
	case g.Parcels != nil:
		return 3e-9 * float64(len(g.Parcels.Delegate))
	case g.Graph.HasUnequalArcs():
		return 1e-9 * float64(g.Size) * cacheFactor(g)
	}
	return 0
}

// integratingCost is that of one sample that takes so many steps of Fourier work. It is rounded to a
// power of two, so that machines which round a step differently still plan the same run.
func integratingCost(g *model.Game, work float64) float64 {
	seconds := 10e-6 + 4e-9*work + 14e-9*float64(g.Size)*cacheFactor(g) + arcsCost(g)
	return math.Exp2(math.Round(math.Log2(seconds)))
}

// cacheFactor allows for arrays that outgrow the caches, from about a million voters on.
func cacheFactor(g *model.Game) float64 { return min(1+float64(g.Size)/1e6, 4) }

func (p *Plan) sampleCost() (seconds float64) {
	for _, task := range p.Tasks {
		switch {
		case task == model.Power && p.Tilt:
			seconds += p.tilting.cost
		case p.integrates(task):
			seconds += p.integratingCost[task]
		case index.OfTask(task).OfBlocs:
			seconds += blocCost(p.g)
		default:
			seconds += countingCost(p.g)
		}
	}
	return seconds
}

// defaultSamples is a round number that takes a few seconds.
func (p *Plan) defaultSamples() int64 {
	if p.Tilt {
		return p.samplesWithin(tiltedSeconds)
	}
	return p.samplesWithin(defaultSeconds)
}

func (p *Plan) samplesWithin(seconds float64) int64 {
	const most = 2_000_000 // counts any chance to within 0.001
	return p.rounded(min(max(seconds/p.sampleCost(), fewestSamples), most), math.Floor)
}

// fullBlock is enough samples to outweigh a block's own cost, and few enough to keep progress smooth.
func (p *Plan) fullBlock() int64 {
	const seconds, fewest = 2e-3, 16
	if p.Tilt {
		return p.tilting.fullBlock
	}
	if p.CountFlow {
		return max(int64(seconds/p.sampleCost()), flowingBlock)
	}
	return max(int64(seconds/p.sampleCost()), fewest)
}

// affordableThreads keeps the threads' own arrays within a few GiB.
func affordableThreads(g *model.Game, threads int) int {
	const bytes, perVoter = 8 << 30, 120
	return min(threads, max(2, int(bytes/perVoter/int64(g.Size))))
}
