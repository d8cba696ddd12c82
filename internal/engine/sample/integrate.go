package sample

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/fourier"
	"github.com/liquidpower/liquidpower/internal/engine/sample/flow"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// integrating draws only the delegations, and takes each voter's chance of being critical over all
// votes. Its section holds the block means of each group, column after column, then those listed
// below. Its counts are of the blocks in which each group had any chance, likewise; from revision 1 on, those
// of drawnVotes; and last of the samples that had to be counted instead.
type integrating struct {
	g      *model.Game
	task   model.Task
	design Design
	pool   pool
	source forest.Source
	// system is set up on first use.
	system func() *flow.System
	// correction is what the pilot fixed for the flow; nil when that is not corrected.
	correction *correction
	// mixture is nil unless some samples are steered.
	mixture *mixture
}

const (
	acceptMoments = iota
	rejectMoments
	// totalMoments takes the sum of all powers in each single sample.
	totalMoments
	extraMoments
)

// drawnVotes counts the samples whose heavy votes were drawn and whose light ones were integrated out, those
// of them in which the vote was close, and the close votes that had to be counted after all.
type drawnVotes [3]int64

const (
	lightSamples = iota
	closeSamples
	closeCounted
)

func newIntegrating(g *model.Game, d Design, p pool) *integrating {
	system := sync.OnceValue(func() *flow.System { return flow.NewSystem(g) })
	return &integrating{g: g, design: d, pool: p, source: lazily(g, forest.Independent), system: system}
}

// forTask turns a new estimator of Power into one of any task in integratingScope.
func (e *integrating) forTask(task model.Task) *integrating {
	e.task, e.design = task, e.design.forTask(task)
	return e
}

func (e *integrating) newSection() section {
	counts := columnsFor(e.design.Sides)*len(e.pool.sizes) + 1
	if e.design.Revision > 0 {
		counts += len(drawnVotes{})
	}
	return section{
		counts:  make([]int64, counts),
		moments: make([]stat.Moments, columnsFor(e.design.Sides)*len(e.pool.sizes)+extraMoments),
	}
}

func (e *integrating) newWorker([]worker) worker { return e.newIntegrator() }

func (e *integrating) newIntegrator() *integrator {
	w := &integrator{
		integrating: e, elections: newElections(e.g, e.source, e.design.Seed, e.task), judge: forest.NewJudge(e.g),
	}
	if e.task == model.Shapley {
		w.votes, w.leans = fourier.NewLeaningIntegrator(e.g), &leans{mean: make([]float64, e.g.Size)}
	} else {
		w.votes = fourier.NewIntegrator(e.g)
	}
	if e.g.MustDelegate {
		w.restriction = newRestriction(e.g)
	}
	w.block, w.roots = make([]int32, len(w.elections.Carried)), make([]int32, len(w.elections.Carried))
	for range columnsFor(e.design.Sides) {
		w.sample, w.sums = append(w.sample, make([]float64, e.g.Size)), append(w.sums, make([]float64, e.g.Size))
		w.means = append(w.means, make([]float64, len(e.pool.sizes)))
	}
	w.seen = make([]bool, len(w.means)*len(e.pool.sizes))
	w.chances.Power = w.sample[0]
	if e.design.Sides {
		w.chances.Positive, w.chances.Negative = w.sample[game.Yes], w.sample[game.No]
	}
	if e.mixture != nil {
		w.elections.mixWith(e.g, e.mixture)
	}
	if e.correction != nil {
		w.prepareFlow(e.correction)
	}
	return w
}

func (w *integrator) prepareFlow(c *correction) {
	if c.ofPower {
		w.batch, w.passed, w.perUnit = w.system().NewPowerBatch(c.units), flow.NewPassed(w.g.Size), c.perUnit
	} else {
		w.batch = w.system().NewBatch(c.units)
	}
}

type integrator struct {
	*integrating
	elections    elections
	votes        *fourier.Integrator
	judge        forest.Judge
	batch        *flow.Batch
	block, roots []int32
	critical     []int64
	votedYes     func(root int32) bool
	// leans is nil for Power, and restriction unless proxy voting is restricted.
	leans       *leans
	restriction *restriction

	chances fourier.Chances
	sample  [][]float64 // the columns of chances

	// The block so far. sums, by voter, and means, by group, are times 2^exponent.
	sums, means      [][]float64
	seen             []bool // by column and group: whether there was any chance, before the correction
	exponent         int
	accept, reject   wide.Float
	totals           stat.Moments
	samples, counted int64
	drawn            drawnVotes
	weights          float64
	// passed is nil unless power flows. It sums the chances of each voter's followers, times 2^exponent.
	passed  []float64
	perUnit wide.Float
}

// noExponent is below that of any chance.
const noExponent = math.MinInt32

func (w *integrator) run(ctx context.Context, block, samples int64) error {
	if err := w.gather(ctx, block, samples); err != nil {
		return err
	}
	clear(w.seen)
	for k, column := range w.sums {
		for voter, sum := range column {
			if sum != 0 {
				w.seen[k*len(w.pool.sizes)+int(w.pool.group[voter])] = true
			}
		}
	}
	if c := w.correction; c != nil && c.ofPower {
		w.addGap(c.slopes, w.batch.Solve(c.sweeps), 1)
	} else if c != nil {
		w.correct(c, w.batch.Solve(c.sweeps))
	}
	w.average()
	return nil
}

func (w *integrator) gather(ctx context.Context, block, samples int64) error {
	for _, column := range w.sums {
		clear(column)
	}
	clear(w.passed)
	clear(w.drawn[:])
	w.exponent, w.samples, w.counted, w.weights = noExponent, samples, 0, 0
	w.accept, w.reject, w.totals = wide.Float{}, wide.Float{}, stat.Moments{}
	if w.batch != nil {
		w.batch.Reset()
	}
	err := w.elections.each(ctx, block, samples, w.addSample)
	if w.mixture != nil {
		w.raiseExponent(w.mixture.exponent)
	}
	if w.passed != nil {
		if w.perUnit.Fraction != 0 {
			w.raiseExponent(w.perUnit.Exponent)
		}
		w.batch.Stack(w.sums[0], w.passed, w.perUnit.Scaled(w.exponent))
	}
	if m, lacking := w.mixture, float64(samples)-w.weights; m != nil {
		w.accept, w.reject = w.accept.Add(m.accept.Times(lacking)), w.reject.Add(m.reject.Times(lacking))
		for k, column := range m.typical {
			floats.AddScaled(w.sums[k], math.Ldexp(lacking, m.exponent-w.exponent), column)
		}
	}
	return err
}

func (w *integrator) integrateSample() {
	f, voters := w.elections.Forest, w.g.Size
	blocks := fourier.Forest{Carried: f.Carried[:voters], Block: w.block[:voters], Roots: f.Blocks(w.block, w.roots), Following: f.Following}
	if w.leans != nil {
		w.integrateLeans(blocks)
	} else {
		w.integrateVotes(blocks)
	}
	clearAssumed(w.elections.assumed, w.sample)
}

func (w *integrator) integrateVotes(blocks fourier.Forest) {
	if !w.votes.Integrate(blocks, &w.chances) {
		w.useDrawnVotes(blocks)
	} else if w.restriction != nil {
		w.restrict(blocks)
	}
}

// work is that of the Fourier sums so far. Each lean also takes passes over the voters, without the vector kernel.
func (w *integrator) work() int64 {
	const workPerVoter = 4
	if w.leans == nil {
		return w.votes.Work()
	}
	return w.votes.Work() + workPerVoter*w.leans.served*int64(w.g.Size)
}

func (w *integrator) addSample() {
	w.integrateSample()
	weight := w.elections.weight
	w.weights += weight.Float64()
	if w.mixture != nil {
		w.weigh(weight)
	}
	if w.batch != nil {
		w.batch.Add(w.elections.Forest, weight.Float64())
	}
	w.addChances()
}

func (w *integrator) addChances() {
	w.accept, w.reject = w.accept.Add(w.chances.Accept), w.reject.Add(w.chances.Reject)
	total := wide.New(floats.Sum(w.chances.Power), w.chances.Exponent)
	if total.Fraction == 0 {
		return
	}
	w.totals.Add(total)
	w.raiseExponent(total.Exponent)
	for k, column := range w.sample {
		scale := addShifted(w.sums[k], column, w.chances.Exponent-w.exponent)
		if k == 0 && w.passed != nil {
			flow.Pass(w.elections.Forest, column, scale, w.passed)
		}
	}
}

// weigh multiplies the chances of the sample.
func (w *integrator) weigh(weight wide.Float) {
	for _, column := range w.sample {
		floats.Scale(weight.Fraction, column)
	}
	w.chances.Exponent += weight.Exponent
	w.chances.Accept, w.chances.Reject = w.chances.Accept.Mul(weight), w.chances.Reject.Mul(weight)
}

// addShifted adds values * 2^shift, where 2^shift alone might overflow. It may scale the values for that, and returns
// the factor that was left.
func addShifted(sums, values []float64, shift int) (factor float64) {
	const largest = 1000 // a float64 ends at 2^1024
	if shift > largest {
		floats.Scale(math.Ldexp(1, shift-largest), values)
	}
	factor = math.Ldexp(1, min(shift, largest))
	floats.AddScaled(sums, factor, values)
	return factor
}

// useDrawnVotes falls back on the votes of the heaviest blocks as drawn or, failing that, on all of them.
// No choice here depends on a vote that is then integrated out, so the mean stays the same.
func (w *integrator) useDrawnVotes(blocks fourier.Forest) {
	f := w.elections.Forest
	if w.critical == nil {
		w.critical = make([]int64, forest.Padded(w.g.Size))
		w.votedYes = func(root int32) bool { return f.Parent[root] == f.Sentinel(game.Yes) }
	}
	if w.leans != nil {
		w.drawVotes(blocks.Roots)
	}
	clear(w.critical)
	accepted := w.judge.Count(f, w.critical)
	count := func(voter int32) {
		if w.critical[voter] != 0 {
			w.chances.SetCritical(voter, game.Vote(f.Vote[voter]))
		}
	}
	// A restriction can be made up for only where no vote is drawn.
	if w.restriction == nil {
		left, ok := w.votes.IntegrateLight(blocks, w.votedYes, &w.chances)
		if ok {
			w.drawn[lightSamples]++
			if w.votes.WasClose() {
				w.drawn[closeSamples]++
			}
			for _, voter := range left {
				count(voter)
			}
			return
		}
		if w.votes.WasClose() {
			w.drawn[closeCounted]++
		}
	}
	w.counted++
	w.chances.Clear(accepted)
	for voter := range int32(w.g.Size) {
		count(voter)
	}
}

func (w *integrator) raiseExponent(exponent int) {
	if exponent <= w.exponent {
		return
	}
	for _, column := range w.sums {
		floats.Scale(math.Ldexp(1, w.exponent-exponent), column)
	}
	floats.Scale(math.Ldexp(1, w.exponent-exponent), w.passed)
	w.exponent = exponent
}

// correct adds the power that goes with the weight that each voter's samples lacked.
func (w *integrator) correct(c *correction, gap []float64) {
	w.raiseExponent(c.exponent)
	w.addGap(c.slopes, gap, math.Ldexp(1, c.exponent-w.exponent))
}

func (w *integrator) addGap(slopes [][]float64, gap []float64, scale float64) {
	// A gap is a difference of sums that are rounded to about 1e-14. Above this share of them, that rounding is within
	// integrationError. A smaller gap may be all rounding, which a slope could lift far above a tiny power.
	const leastGap = 1e-8
	for k, column := range w.sums {
		for voter, slope := range slopes[k] {
			if math.Abs(gap[voter]) > leastGap*w.batch.Carried[voter] {
				column[voter] += float64(scale * slope * gap[voter])
			}
		}
	}
}

func (w *integrator) average() {
	for k, column := range w.sums {
		w.pool.average(w.means[k], column, 1/float64(w.samples))
	}
}

func (w *integrator) addTo(s section) {
	groups := len(w.pool.sizes)
	for k, column := range w.means {
		for group, mean := range column {
			s.moments[k*groups+group].Add(wide.New(mean, w.exponent))
		}
	}
	extra := s.moments[len(s.moments)-extraMoments:]
	extra[acceptMoments].Add(w.accept.Times(1 / float64(w.samples)))
	extra[rejectMoments].Add(w.reject.Times(1 / float64(w.samples)))
	extra[totalMoments].Merge(&w.totals)
	for i, seen := range w.seen {
		if seen {
			s.counts[i]++
		}
	}
	s.counts[len(s.counts)-1] += w.counted
	for at := 0; w.design.Revision > 0 && at < len(w.drawn); at++ {
		// A sample of shapley has several leans, but no stored count may pass the samples.
		s.counts[len(w.seen)+at] += min(w.drawn[at], w.samples)
	}
}

func (w *integrator) meanPower(voter int) wide.Float {
	return wide.New(w.means[0][w.pool.group[voter]], w.exponent)
}
