package sample

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/tilt"
)

const (
	// leastRarity leaves alone a game whose rarer outcome may have a chance of e^-3, or one in twenty.
	leastRarity = 3
	// leastDivergence is where untilted forests are worth less than a quarter of their number. That outweighs
	// the cost of the chain, and the flow correction, which does not hold under a tilt.
	leastDivergence = 1.5
	// tiltedSeconds is the length of a default run, which is under ten seconds on two cores. Games that need a tilt are the hard ones.
	tiltedSeconds = 14
	// stepsPerSample of the chain are worth about one independent sample, since a step keeps part of the election.
	stepsPerSample = 4
	// tiltPilotBlock is no part of any run.
	tiltPilotBlock = -1
)

// pace says how a block divides its time.
type pace struct {
	// annealing is the number of steps of annealing for each sample, and fewestSteps the least for a block.
	annealing   float64
	fewestSteps int64
	// cost is the seconds for a sample, with its part of the annealing.
	cost float64
	// fullBlock is enough samples that the weights of the blocks are even.
	fullBlock int64
}

func (p pace) stepsFor(samples int64) int64 {
	return max(int64(p.annealing*float64(samples)), p.fewestSteps)
}

// chooseTilt sets the plan up to tilt the Power task, where that is worthwhile.
func (p *Plan) chooseTilt(ctx context.Context) error {
	g, request, traits := p.g, p.request, p.g.Traits()
	integrable := integratingScope.Covers(model.Power, traits)
	if !slices.Contains(p.Tasks, model.Power) || request.Count || request.Epsilon > 0 || request.Integrate && !integrable ||
		!tilt.Scope.Covers(model.Power, traits) {
		return nil
	}
	space := tilt.NewSpace(g, lazily(g, forest.Independent))
	chain := space.NewChain()
	chain.Restart(p.Seed, tiltPilotBlock)
	tilts, rejection, err := chain.Find(ctx, leastRarity)
	if len(tilts) == 0 {
		return err
	}
	design := p.Design
	design.Tilt, design.Integrate, design.Revision = true, integrable, LatestRevision
	e := newTilting(g, design)
	e.space, e.tilts, e.rejection = space, tilts, rejection
	observing, worthwhile, err := e.pilot(ctx, chain, request.Integrate)
	if !worthwhile || err != nil {
		return err
	}
	for _, t := range tilts {
		if err := chain.Survey(ctx, t); err != nil {
			return err
		}
	}
	e.setPace(observing, request)
	p.Design, p.tilting = e.design, e
	return nil
}

// resume repeats the pilot, which depends on the game and the seed alone.
func (e *tilting) resume(ctx context.Context, p *Plan) error {
	if err := p.chooseTilt(ctx); err != nil {
		return err
	}
	if p.tilting == nil || p.Integrate != e.design.Integrate {
		return problem.New("the stored run was tilted in a way that this release does not choose").
			Hint("carry on with the release that began it, or start the run afresh")
	}
	*e = *p.tilting
	return nil
}

// pilot settles whether the votes are integrated out, and whether tilting is worthwhile. It returns the seconds
// that it takes to find the chances in one election.
func (e *tilting) pilot(ctx context.Context, chain *tilt.Chain, mustIntegrate bool) (observing float64, worthwhile bool, err error) {
	const samples = 16
	e.setLimits(false)
	if !e.design.Integrate {
		return countingCost(e.g), e.servesAll(chain), nil
	}
	e.fewestSteps = samples
	w := e.newTilter()
	if err := w.run(ctx, tiltPilotBlock-1, samples); err != nil {
		return 0, false, err
	}
	counts, elections := w.counts[len(e.pool.sizes):], int64(samples*len(e.tilts))
	if 10*counts[countedSamples] > 9*elections && !mustIntegrate {
		e.design.Integrate = false
		return countingCost(e.g), e.servesAll(chain), nil
	}
	// Votes that are drawn need the tilt whatever the forests do.
	worthwhile = 2*counts[drawnSamples] > elections
	for k := 0; !worthwhile && k < len(e.tilts); k++ {
		divergence, err := chain.Divergence(ctx, e.tilts[k])
		if err != nil {
			return 0, false, err
		}
		worthwhile = divergence > leastDivergence
	}
	e.setLimits(counts[drawnSamples] == 0 && hasFairCoins(e.g))
	return integratingCost(e.g, float64(w.votes.Work())/float64(elections)), worthwhile && e.servesAll(chain), nil
}

// steppingCost is the seconds for one step of the chain. Blocks of unlike weights each need their own odds.
func steppingCost(g *model.Game) float64 {
	roots := 1 - floats.Sum(g.Delegate)/float64(g.Size)
	perVoter := 6e-9 + 14e-9*roots
	switch {
	case g.HasFixedDelegations():
		perVoter = 3e-9 + 4e-9*roots
	case g.Rule.Columns[0].UnitTotal > 64*int64(g.Size) || !g.Rule.OnOneColumn():
		perVoter += 50e-9 * roots
	}
	return 200e-9 + float64(g.Size)*perVoter*cacheFactor(g) + arcsCost(g)
}

// setPace divides a block between T steps of annealing at the cost a, and S samples at the cost s. Its relative variance
// is V / T + spread / S, for V = stepsPerSample * length^2. For a given time that is least at T / S = sqrt(V s / (spread a)).
func (e *tilting) setPace(observing float64, request Request) {
	const (
		// evenVariance of their logarithms leaves the blocks' weights worth four fifths of their number.
		evenVariance = 0.25
		fewestSteps  = 16
		// Adding a block to the sums costs as much as two samples, so it has over a hundred unless that takes long.
		fewest, enough            = 16, 128
		shortestBlock, longEnough = 10e-3, 0.1 // seconds
	)
	length := 0.0
	for _, t := range e.tilts {
		length = max(length, t.Length())
	}
	// Rounding keeps machines whose elementary functions differ to the same plan.
	length = math.Round(4*length) / 4
	variance := stepsPerSample * length * length
	// spread is a rough relative variance of one sample for a typical voter. Pooling averages most of it out.
	spread := 0.5 + 4*float64(len(e.pool.sizes))/float64(e.g.Size)
	if !e.design.Integrate {
		spread *= math.Sqrt(float64(e.g.Size))
	}
	stepping := steppingCost(e.g)
	sampling := stepping + observing
	// The second bound keeps the shortest default run of a huge game from taking many times the usual wait.
	e.annealing = min(math.Sqrt(variance*sampling/(stepping*spread)), max(2, tiltedSeconds/(fewestSamples*stepping)))
	e.cost = float64(len(e.tilts)) * (sampling + e.annealing*stepping)
	samples := max(shortestBlock/e.cost, min(longEnough/e.cost, enough), fewest)
	if length > 0 {
		samples = max(samples, variance/(evenVariance*e.annealing))
	}
	e.fewestSteps = fewestSteps
	if e.g.HasFixedDelegations() {
		e.fewestSteps = 1
	}
	if request.Time > 0 {
		samples = min(samples, max(request.Time.Seconds()/(fewestBlocks*e.cost), 1))
	}
	e.fullBlock = int64(samples)
}
