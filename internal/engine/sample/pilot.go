package sample

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// forecast is what a pilot expects of the integrating estimator.
type forecast struct {
	correction *correction // nil if it would do harm
	// variance is that of one sample relative to the power squared, for a typical voter.
	variance float64
	// power is the median among voters who weigh something. It is 0 only if theirs is, not by underflow.
	power float64
	// counted is the share of samples whose votes could not be integrated out.
	counted float64
	cost    float64 // seconds for a sample
}

// favoursCounting asks for the gain of letting power flow through the counts only if that may decide.
func (f forecast) favoursCounting(countingCost float64, randomForest bool, flowGain func() (float64, error)) (bool, error) {
	// A count of 10 has an error of a third, and one of 1000 an error of 3%.
	const fewHits, ampleHits = 10, 1000
	hits := f.power * defaultSeconds / countingCost
	// Where nine samples in ten end up counted, trying to integrate them only costs time. So it does where
	// most do, and the others give the median voter no chance either.
	if f.counted > 0.9 || f.counted > 0.5 && f.power == 0 {
		return true, nil
	}
	// Integrating one forest again and again repeats the numeric engine. Whoever asks for samples instead
	// wants an independent check, and gets it where counts can give one, or most voters are dummies anyway.
	if !randomForest {
		return hits >= ampleHits || f.power == 0, nil
	}
	if hits < fewHits {
		return false, nil
	}
	gain, err := flowGain()
	countingVariance := (1 - f.power) / f.power / gain
	return (f.variance+f.counted*countingVariance)*f.cost > countingVariance*countingCost, err
}

// parcelsAreSlow reports whether integrating the fewest samples of a default run would take many times
// the usual wait. Each split follower needs a sum of their own, so one sample is tried before a whole pilot.
func parcelsAreSlow(ctx context.Context, d Design, games []*model.Game) (bool, error) {
	const (
		trialBlock = -4 // the pilot has -1 and -2, and the effective weights -3
		longest    = 6 * defaultSeconds
	)
	for _, g := range games {
		if g.Parcels == nil {
			continue
		}
		w := newIntegrating(g, d, unpooled(g)).newIntegrator()
		if err := w.gather(ctx, trialBlock, 1); err != nil {
			return false, err
		}
		if fewestSamples*integratingCost(g, float64(w.votes.Work())) > longest {
			return true, nil
		}
	}
	return false, nil
}

// pilotSamples gives a block about 2^17 voters in all, which takes milliseconds, and at least 8 samples for a ratio of means.
func (e *integrating) pilotSamples() int64 { return int64(min(max(1<<17/e.g.Size, 8), 32)) }

// runHalves runs two blocks that are no part of the result, and judges by how far they differ. It sets the sweeps of
// the correction, and returns the gaps that are yet to be added.
func (e *integrating) runHalves(ctx context.Context, threads int, c *correction) (halves [2]*integrator, gaps [2][]float64, found forecast, err error) {
	samples := e.pilotSamples()
	var sweeps [2]int
	err = parallel.For(ctx, threads, len(halves), func(_, half int) error {
		halves[half] = e.newIntegrator()
		halves[half].prepareFlow(c)
		err := halves[half].gather(ctx, int64(-1-half), samples)
		if err == nil {
			gaps[half], sweeps[half] = halves[half].batch.Settle()
		}
		return err
	})
	if err != nil {
		return halves, gaps, found, err
	}
	c.sweeps = max(sweeps[0], sweeps[1])
	first, second := halves[0], halves[1]
	c.exponent = max(first.exponent, second.exponent)
	for half, w := range halves {
		if c.ofPower {
			floats.Scale(math.Ldexp(1, w.exponent-c.exponent), gaps[half])
		}
		w.raiseExponent(c.exponent)
	}
	return halves, gaps, forecast{
		variance: disagreement(first, second), power: medianPower(first, second),
		counted: float64(first.counted+second.counted) / float64(2*samples),
		cost:    integratingCost(e.g, float64(first.work()+second.work())/float64(2*samples)),
	}, nil
}

// pilot tries the flow of weight.
func (e *integrating) pilot(ctx context.Context, threads int) (forecast, error) {
	samples := e.pilotSamples()
	units, err := e.effectiveWeights(ctx, samples)
	if err != nil {
		return forecast{}, err
	}
	c := &correction{units: units}
	halves, gaps, found, err := e.runHalves(ctx, threads, c)
	if err != nil {
		return forecast{}, err
	}
	first, second := halves[0], halves[1]
	c.slopes = slopes(first, second, units)
	first.correct(c, gaps[0])
	second.correct(c, gaps[1])
	first.totals.Merge(&second.totals)
	// Where a few samples dominate, slopes from the pilot say nothing about the run. Even means an
	// effective size of over an eighth of the two blocks.
	even := first.totals.Effective() > float64(samples)/4
	// Two blocks give only a rough variance, so the correction is kept unless it looks half as bad again.
	if corrected := disagreement(first, second); even && corrected < 1.5*found.variance {
		found.correction, found.variance = c, corrected
	}
	return found, nil
}

func (e *integrating) resume(ctx context.Context, p *Plan) error {
	if e.design.Mix {
		if err := e.chooseMixture(ctx); err != nil {
			return err
		}
	}
	expected, err := e.repeatPilot(ctx, p.request.Threads)
	p.integratingCost[e.task] = expected.cost
	if e.design.Flow {
		e.correction = expected.correction
	}
	return err
}

// bestPilot lets power flow if that suits all the games and helps, and otherwise tries the flow of weight.
func (e *integrating) bestPilot(ctx context.Context, threads int, games []*model.Game) (forecast, error) {
	if powerMayFlow(games...) {
		if found, helps, err := e.pilotPower(ctx, threads); helps || err != nil {
			return found, err
		}
	}
	return e.pilot(ctx, threads)
}

// repeatPilot runs the pilot that the design was chosen by.
func (e *integrating) repeatPilot(ctx context.Context, threads int) (forecast, error) {
	if e.design.PowerFlow {
		found, _, err := e.pilotPower(ctx, threads)
		return found, err
	}
	return e.pilot(ctx, threads)
}

// disagreement estimates the relative variance of one sample.
func disagreement(first, second *integrator) float64 {
	first.average()
	second.average()
	squares, voters := 0.0, 0.0
	for group, size := range first.pool.sizes {
		if a, b := first.means[0][group], second.means[0][group]; a != 0 || b != 0 {
			relative := (a - b) / (math.Abs(a) + math.Abs(b))
			squares += float64(size) * relative * relative
			voters += float64(size)
		}
	}
	// Each relative is (a - b) / (2 mean), whose variance is that of one sample over twice the samples.
	return 2 * float64(first.samples) * squares / max(voters, 1)
}

func medianPower(first, second *integrator) float64 {
	powers := make([]float64, 0, first.g.Size)
	for voter, sum := range first.sums[0] {
		sum += second.sums[0][voter]
		if sum > 0 || mayHavePower(first.g, voter) {
			powers = append(powers, sum)
		}
	}
	if len(powers) == 0 {
		return 0
	}
	slices.Sort(powers)
	median := powers[len(powers)/2]
	if median <= 0 {
		return 0
	}
	return max(math.Ldexp(median/float64(2*first.samples), first.exponent), math.SmallestNonzeroFloat64)
}
