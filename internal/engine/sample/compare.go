package sample

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// NewComparison plans the Power task for two games on shared random numbers. Its Answers are the
// powers before, the powers after, and the changes by voter of after; origin[i] is who voter i was before.
func NewComparison(ctx context.Context, before, after *model.Game, origin []int, request Request) (*Plan, error) {
	request.Tasks, request.Sides = []model.Task{model.Power}, false
	// Without any spread between forests, nothing would show the error of a small change.
	request.Count = request.Count || !hasRandomForest(before) && !hasRandomForest(after)
	p, err := newPlan(request, before, after)
	if err != nil {
		return nil, err
	}
	// Pooling on one side alone would undo the pairing.
	first, err := p.chooseEstimator(ctx, model.Power, unpooled, true)
	if err != nil {
		return nil, err
	}
	coupled := forest.Coupled(before, after, origin)
	if first == nil {
		if err := p.chooseCountFlow(ctx); err != nil {
			return nil, err
		}
		second := newCounting(after, p.Design, model.Power)
		second.source = coupled
		p.estimators = []estimator{newCounting(before, p.Design, model.Power), second}
	} else {
		second := newIntegrating(after, p.Design, unpooled(after))
		second.source = coupled
		second.design.Mix = false
		if err := second.chooseMixture(ctx); err != nil {
			return nil, err
		}
		expected, err := second.repeatPilot(ctx, p.request.Threads)
		if err != nil {
			return nil, err
		}
		if first.correction == nil || expected.correction == nil {
			first.correction, first.design.Flow, second.design.Flow, p.Flow = nil, false, false, false
		} else {
			second.correction, expected.correction.sweeps = expected.correction, first.correction.sweeps
		}
		p.estimators = []estimator{first, second}
	}
	p.estimators = append(p.estimators, &changes{origin: origin, counted: first == nil})
	return p, p.chooseSize(ctx)
}

// changes takes the differences between the block means of the two estimators before it.
type changes struct {
	origin  []int
	counted bool
}

func (c *changes) newSection() section { return section{moments: make([]stat.Moments, len(c.origin))} }

func (c *changes) answer(s section, at progress) *model.Answer {
	answer := &model.Answer{Values: make([]model.Estimate, len(c.origin))}
	for voter := range answer.Values {
		mean := at.batches.Mean(&s.moments[voter])
		// Counts differ in whole samples, and a rare difference may not have come up.
		if c.counted || mean.IsSteady() {
			mean = mean.AddIndependent(at.unseen())
		}
		value, low, high := mean.Within(-1)
		answer.Values[voter] = model.Estimate{Value: value, Low: low, High: high}
	}
	return answer
}

// allowForIntegration keeps the error of the Fourier sums from passing for a change of power, and
// likewise the noise of the flow correction for a voter who was never critical in either game.
func (c *changes) allowForIntegration(before, after, changes []model.Estimate) {
	for voter, power := range after {
		if then, change := before[c.origin[voter]], changes[voter]; then.Value.Fraction == 0 && power.Value.Fraction == 0 &&
			(change.Low.Fraction > 0 || change.High.Fraction < 0) {
			changes[voter] = power.Minus(then)
		}
		change, slack := &changes[voter], power.Value.Times(integrationError)
		change.Low, change.High = change.Low.Add(slack.Times(-1)), change.High.Add(slack)
	}
}

// allowForDrift widens the changes where power flows. Until the rare forest that it stands for is drawn, the correction
// drifts, by up to the allowance for large holders. Only the difference between the games counts, which is taken to be the
// part of that allowance that the voter's own is of the largest: nearly all beside the holders, and little far from them.
func (c *changes) allowForDrift(games [2]*integrating, powers [2][]model.Estimate, changes []model.Estimate, unseen wide.Float) {
	slacks := make([]wide.Float, len(changes))
	for at, e := range games {
		allowances := e.largeHolderAllowance(func(voter int) wide.Float { return powers[at][voter].Value }, unseen, true)
		var largest wide.Float
		for _, allowance := range allowances {
			largest = larger(largest, allowance)
		}
		for voter := 0; largest.Fraction != 0 && voter < len(changes); voter++ {
			own := allowances[[...]int{c.origin[voter], voter}[at]]
			slacks[voter] = larger(slacks[voter], own.Mul(own).Div(largest))
		}
	}
	for voter, slack := range slacks {
		change := &changes[voter]
		change.Low, change.High = change.Low.Add(slack.Times(-1)), change.High.Add(slack)
	}
}

type powerWorker interface{ meanPower(voter int) wide.Float }

func (c *changes) newWorker(earlier []worker) worker {
	return &subtractor{c.origin, earlier[0].(powerWorker), earlier[1].(powerWorker)}
}

type subtractor struct {
	origin        []int
	before, after powerWorker
}

func (*subtractor) run(context.Context, int64, int64) error { return nil }

func (w *subtractor) addTo(s section) {
	for voter, was := range w.origin {
		s.moments[voter].Add(w.after.meanPower(voter).Add(w.before.meanPower(was).Times(-1)))
	}
}
