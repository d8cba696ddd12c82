package sample

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/fourier"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
	"github.com/liquidpower/liquidpower/internal/engine/sample/tilt"
)

// tilting draws elections under which the rarer outcome is common, and weighs them back; see package tilt.
// It integrates their votes out if the design says so, and otherwise counts.
//
// Its section holds the block means of each group, column after column, then each group's shares of the
// blocks' total power, then the lossRates, then those listed below. Its counts are of the samples in which each group had a
// member who was too heavy to be weighed back, and then those listed below.
type tilting struct {
	g      *model.Game
	design Design
	pool   pool

	// The pilot fixes the following, which reading Sums does not need.

	space *tilt.Space
	tilts []*tilt.Tilt
	// rejection says that the tilts aim at rejection, and not at acceptance.
	rejection bool
	// limits has, by column and voter, the most that they may carry and still be weighed back; see weighHeavy.
	limits [][]int64
	// lossRates has the lossRate of each column.
	lossRates []float64
	pace
}

const (
	// rareMoments takes the chance of the outcome that the tilts aim at.
	rareMoments = iota
	powerMoments
	// weightMoments takes each block's weight from annealing, and logWeightMoments its logarithm.
	weightMoments
	logWeightMoments
	tiltMoments
)

const (
	// drawnSamples had some votes drawn, and countedSamples had all of them drawn.
	drawnSamples = iota
	countedSamples
	rejectionBlocks
	tiltCounts
)

func newTilting(g *model.Game, d Design) *tilting {
	if !g.Rule.OnOneColumn() {
		return &tilting{g: g, design: d, pool: unpooled(g)}
	}
	return &tilting{g: g, design: d, pool: poolOf(g)}
}

func (e *tilting) newSection() section {
	groups := len(e.pool.sizes)
	return section{counts: make([]int64, groups+tiltCounts), moments: make([]stat.Moments, (columnsFor(e.design.Sides)+1)*groups+len(e.g.Rule.Columns)+tiltMoments)}
}

func (e *tilting) newWorker([]worker) worker { return e.newTilter() }

func (e *tilting) newTilter() *tilter {
	size, groups := e.g.Size, len(e.pool.sizes)
	w := &tilter{
		tilting: e, chain: e.space.NewChain(), judge: forest.NewJudge(e.g),
		critical: make([]int64, forest.Padded(size)), counts: make([]int64, groups+tiltCounts),
	}
	for range columnsFor(e.design.Sides) {
		w.sums, w.means = append(w.sums, make([]float64, size)), append(w.means, make([]float64, groups))
	}
	if !e.design.Integrate {
		return w
	}
	w.votes, w.isHeld = fourier.NewIntegrator(e.g), make([]bool, size)
	w.block, w.roots = make([]int32, len(w.chain.Carried)), make([]int32, len(w.chain.Carried))
	for range w.sums {
		w.sample = append(w.sample, make([]float64, size))
	}
	w.chances.Power = w.sample[0]
	if e.design.Sides {
		w.chances.Positive, w.chances.Negative = w.sample[game.Yes], w.sample[game.No]
	}
	return w
}

type tilter struct {
	*tilting
	chain    *tilt.Chain
	judge    forest.Judge
	critical []int64

	votes        *fourier.Integrator
	block, roots []int32
	chances      fourier.Chances
	sample       [][]float64 // the columns of chances
	// held lists the roots whose votes the sample takes as drawn, and isHeld marks them.
	held   []int32
	isHeld []bool

	// The block so far. sums, by voter, and means, by group, are times 2^exponent.
	sums, means  [][]float64
	exponent     int
	rare, weight wide.Float
	counts       []int64
	samples      int64
}

func (w *tilter) run(ctx context.Context, block, samples int64) error {
	for _, column := range w.sums {
		clear(column)
	}
	clear(w.counts)
	w.exponent, w.rare, w.weight, w.samples = noExponent, wide.Float{}, wide.Float{}, samples
	w.chain.Restart(w.design.Seed, block)
	for _, t := range w.tilts {
		logWeight, err := w.chain.Anneal(ctx, t, w.stepsFor(samples))
		if err != nil {
			return err
		}
		w.weight = w.weight.Add(wide.Exp(logWeight))
		for sample := range samples {
			if err := ctx.Err(); err != nil {
				return err
			}
			if sample > 0 {
				w.chain.Step(t)
			}
			w.addSample(logWeight)
		}
	}
	for k, column := range w.sums {
		for voter, assumed := range w.g.Assumed {
			if assumed {
				column[voter] = 0
			}
		}
		w.pool.average(w.means[k], column, 1/float64(samples))
	}
	return nil
}

// addSample integrates out all votes or, failing that, those of the light blocks or, failing that, none.
// No choice here depends on a vote that is then integrated out, so the mean stays the same.
func (w *tilter) addSample(logWeight float64) {
	f, counts := w.chain.Forest, w.counts[len(w.pool.sizes):]
	if w.votes != nil {
		for _, root := range w.held {
			w.isHeld[root] = false
		}
		w.held = w.held[:0]
		blocks := fourier.Forest{Carried: f.Carried[:w.g.Size], Block: w.block[:w.g.Size], Roots: f.Blocks(w.block, w.roots)}
		if w.votes.Integrate(blocks, &w.chances) {
			w.addIntegrated(logWeight)
			return
		}
		if left, ok := w.votes.IntegrateLight(blocks, w.holdVote, &w.chances); ok {
			counts[drawnSamples]++
			w.addIntegrated(logWeight)
			w.addLeft(left, logWeight)
			return
		}
	}
	counts[drawnSamples]++
	counts[countedSamples]++
	weight := wide.Exp(logWeight - w.chain.Score(w.tilts))
	if w.judge.Count(f, w.critical) != w.rejection {
		w.rare = w.rare.Add(weight)
	}
	for voter, critical := range w.critical {
		if critical != 0 {
			w.critical[voter] = 0
			w.addCritical(int32(voter), weight)
		}
	}
}

// holdVote reports whether a root voted yes, and notes that this vote is not integrated out.
func (w *tilter) holdVote(root int32) bool {
	if !w.isHeld[root] {
		w.isHeld[root], w.held = true, append(w.held, root)
	}
	return w.chain.Parent[root] == w.chain.Sentinel(game.Yes)
}

func (w *tilter) addIntegrated(logWeight float64) {
	weight := wide.Exp(logWeight - w.chain.IntegratedScore(w.tilts, w.held))
	rare := w.chances.Accept
	if w.rejection {
		rare = w.chances.Reject
	}
	w.rare = w.rare.Add(rare.Mul(weight))
	// Integrating serves one column.
	carried := w.chain.Carried
	for voter, limit := range w.limits[0] {
		if carried[voter] > limit && w.sample[0][voter] > 0 {
			w.weighIntegrated(int32(voter))
		}
	}
	weight.Exponent += w.chances.Exponent
	total := weight.Times(floats.Sum(w.chances.Power))
	if total.Fraction == 0 {
		return
	}
	w.raiseExponent(total.Exponent)
	for k, column := range w.sample {
		floats.Scale(weight.Fraction, column)
		addShifted(w.sums[k], column, weight.Exponent-w.exponent)
	}
}

// addLeft counts the voters whom IntegrateLight left out. They see all votes as drawn, and so have the whole election's weight.
func (w *tilter) addLeft(voters []int32, logWeight float64) {
	if len(voters) == 0 {
		return
	}
	w.judge.Count(w.chain.Forest, w.critical)
	weight := wide.Exp(logWeight - w.chain.Score(w.tilts))
	for _, voter := range voters {
		if w.critical[voter] != 0 {
			w.critical[voter] = 0
			w.addCritical(voter, weight)
		}
	}
	clear(w.critical)
}

func (w *tilter) addCritical(voter int32, weight wide.Float) {
	// The columns of the sides are numbered as the votes are, and the power has the place of abstention.
	parts := [3]float64{1}
	if vote := game.Vote(w.chain.Vote[voter]); vote != game.Abstain {
		parts[vote] = 1
	}
	if w.isHeavy(voter) {
		w.weighHeavy(voter, &parts, false)
	}
	if parts == [3]float64{} {
		return
	}
	w.raiseExponent(weight.Exponent)
	scaled := weight.Scaled(w.exponent)
	for k, column := range w.sums {
		column[voter] += float64(scaled * parts[k])
	}
}

func (w *tilter) raiseExponent(exponent int) {
	if exponent <= w.exponent {
		return
	}
	for _, column := range w.sums {
		floats.Scale(math.Ldexp(1, w.exponent-exponent), column)
	}
	w.exponent = exponent
}

func (w *tilter) addTo(s section) {
	groups, total := len(w.pool.sizes), 0.0
	for k, column := range w.means {
		for group, mean := range column {
			s.moments[k*groups+group].Add(wide.New(mean, w.exponent))
		}
	}
	for group, size := range w.pool.sizes {
		total += float64(float64(size) * w.means[0][group])
	}
	for group := 0; total > 0 && group < groups; group++ {
		s.moments[len(w.means)*groups+group].Add(wide.Of(w.means[0][group] / total))
	}
	for column, rate := range w.lossRates {
		s.moments[(len(w.means)+1)*groups+column].Add(wide.Of(rate))
	}
	extra := s.moments[len(s.moments)-tiltMoments:]
	extra[rareMoments].Add(w.rare.Times(1 / float64(w.samples)))
	extra[powerMoments].Add(wide.New(total, w.exponent))
	extra[weightMoments].Add(w.weight)
	extra[logWeightMoments].Add(wide.Of(w.weight.Log10() * math.Ln10))
	if w.rejection {
		s.counts[groups+rejectionBlocks]++
	}
	// A sample has an election for each tilt, and a group has many members, but no stored count may pass the samples.
	for i, count := range w.counts {
		s.counts[i] += min(count, w.samples)
	}
}
