package sample

import (
	"context"
	"slices"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// Request says what to estimate, and how well.
type Request struct {
	Tasks []model.Task
	Sides bool
	// Count and Integrate each insist on an estimator for the Power and Shapley tasks.
	Count, Integrate bool

	// At most one of Samples, Epsilon and Relative is set. Time ends a run early or, alone, is its length.
	Samples           int64
	Epsilon, Relative float64
	Time              time.Duration

	Confidence float64
	Seed       uint64
	Threads    int
}

// Plan is a run that is ready to start.
type Plan struct {
	Design
	g          *model.Game
	games      []*model.Game // g, or both games of a comparison
	request    Request
	estimators []estimator
	deadline   time.Time // zero if there is none
	// integratingCost is the pilot's estimate of the seconds for a sample, by task.
	integratingCost map[model.Task]float64
	// tilting is the estimator of the Power task, if that is tilted.
	tilting *tilting
}

const (
	// fewestBlocks is enough for the spread between them to give sound intervals.
	fewestBlocks = 32
	// mostSamples keeps every count exact in a float64.
	mostSamples = 1e15
)

// NewPlan chooses the estimators and the size of a run. The choice depends only on the game and the
// request, and not on its Threads.
func NewPlan(ctx context.Context, g *model.Game, request Request) (*Plan, error) {
	p, err := newPlan(request, g)
	if err != nil {
		return nil, err
	}
	if err := p.chooseTilt(ctx); err != nil {
		return nil, err
	}
	piloted := make([]*integrating, len(p.Tasks))
	for i, task := range p.Tasks {
		if _, listed := integratingScope[task]; listed && !(task == model.Power && p.Tilt) {
			piloted[i], err = p.chooseEstimator(ctx, task, poolOf, hasRandomForest(g))
		}
		if err != nil {
			return nil, err
		}
	}
	if err := p.chooseCountFlow(ctx); err != nil {
		return nil, err
	}
	p.estimators, err = p.Design.estimators(g)
	if err != nil {
		return nil, err
	}
	for i, e := range piloted {
		if e != nil {
			p.estimators[i] = e
		}
	}
	if p.Tilt {
		p.estimators[slices.Index(p.Tasks, model.Power)] = p.tilting
	}
	return p, p.chooseSize(ctx)
}

// Resume plans further blocks for a stored design, which NewPlan might not choose. Any unbiased blocks add up with
// the stored ones, so their pilot need not be that of the release that drew those.
func (d Design) Resume(ctx context.Context, g *model.Game, request Request) (*Plan, error) {
	p, err := newPlan(request, g)
	if err != nil {
		return nil, err
	}
	p.Design = d
	p.estimators, err = d.estimators(g)
	for _, e := range p.estimators {
		if piloted, hasPilot := e.(resumer); hasPilot && err == nil {
			err = piloted.resume(ctx, p)
		}
	}
	return p, err
}

// A resumer is an estimator that needs a pilot before it can draw blocks of a stored design.
type resumer interface {
	resume(ctx context.Context, p *Plan) error
}

// newPlan takes one game, or the two of a comparison.
func newPlan(request Request, games ...*model.Game) (*Plan, error) {
	if err := checkServed(request.Tasks, games...); err != nil {
		return nil, err
	}
	g := games[0]
	request.Threads = affordableThreads(g, request.Threads)
	p := &Plan{Design: Design{Tasks: request.Tasks, Sides: request.Sides, Seed: request.Seed}, g: g, games: games, request: request}
	p.integratingCost = map[model.Task]float64{}
	if request.Time > 0 {
		p.deadline = time.Now().Add(request.Time)
	}
	return p, nil
}

// chooseEstimator returns the integrating estimator, or nil where counting is to be used.
// randomForest says whether there is anything to draw besides the votes.
func (p *Plan) chooseEstimator(ctx context.Context, task model.Task, group func(*model.Game) pool, randomForest bool) (*integrating, error) {
	g, request, traits := p.g.For(task), p.request, traitsFor(task, p.games...)
	possible := integratingScope.Covers(task, traits)
	switch {
	case request.Integrate && !possible:
		return nil, notIntegrable(traits)
	case request.Integrate && request.Epsilon > 0:
		return nil, problem.New("the guarantee of %s is that of counting", problem.Option("epsilon")).
			Hint("use %s or %s with %s", problem.Option("relative"), problem.Option("samples"), problem.Set("estimator", "integrate")).For("estimator")
	case !request.Integrate && (request.Count || !possible || request.Epsilon > 0):
		return nil, nil
	}
	// A run for a relative error takes as long as it must, so there only the pilot's forecast decides.
	if !request.Integrate && request.Relative == 0 {
		if slow, err := parcelsAreSlow(ctx, p.Design, p.games); slow || err != nil {
			return nil, err
		}
	}
	e := newIntegrating(g, p.Design, group(g)).forTask(task)
	if err := e.chooseMixture(ctx); err != nil {
		return nil, err
	}
	expected, err := e.bestPilot(ctx, request.Threads, p.games)
	if err != nil {
		return nil, err
	}
	if !request.Integrate {
		flowGain := func() (float64, error) { return p.countFlowGain(ctx, task) }
		if counts, err := expected.favoursCounting(countingCost(g), randomForest, flowGain); counts || err != nil {
			return nil, err
		}
	}
	p.integratingCost[task], p.Revision = expected.cost, LatestRevision
	powerFlows := expected.correction != nil && expected.correction.ofPower
	if task == model.Shapley {
		p.Shapley = Integration{true, expected.correction != nil, e.mixture != nil, powerFlows}
	} else {
		p.Integrate, p.Flow, p.Mix, p.PowerFlow = true, expected.correction != nil, e.mixture != nil, powerFlows
	}
	e.design, e.correction = p.forTask(task), expected.correction
	return e, nil
}

func hasRandomForest(g *model.Game) bool {
	return !g.HasFixedDelegations() || slices.ContainsFunc(g.Abstain, func(chance float64) bool { return 0 < chance && chance < 1 })
}

func (p *Plan) chooseSize(ctx context.Context) error {
	request, full := p.request, p.fullBlock()
	samples := float64(request.Samples)
	switch {
	case p.OpenEnded():
		p.Samples, p.Blocks = fewestBlocks*full, fewestBlocks
		return nil
	case request.Epsilon > 0:
		// The chance of acceptance is one more quantity under the guarantee.
		samples = stat.HoeffdingSamples(p.g.Size+1, request.Epsilon, request.Confidence)
	case samples == 0:
		length, err := p.defaultLength(ctx)
		if err != nil {
			return err
		}
		samples = float64(length)
	}
	if samples > mostSamples {
		return problem.New("%.3g samples are past the limit of %.0g", samples, mostSamples).Hint("ask for less accuracy")
	}
	p.Samples = int64(samples)
	p.Blocks = min(max((p.Samples+full-1)/full, min(p.Samples, fewestBlocks)), stat.MostTerms-1)
	return nil
}

// OpenEnded reports whether the run's length is found only as it goes.
func (p *Plan) OpenEnded() bool {
	return p.request.Relative > 0 || p.request.Time > 0 && p.request.Samples == 0 && p.request.Epsilon == 0
}

// NewSums returns the sums of no samples.
func (p *Plan) NewSums() *Sums { return newSums(p.estimators) }

// Answers turns sums of at least one block into one answer for each of Tasks.
func (p *Plan) Answers(sums *Sums) []*model.Answer {
	found := sums.Answers(p.request.Confidence)
	if c, compares := p.estimators[len(p.estimators)-1].(*changes); compares && p.Integrate {
		c.allowForIntegration(found[0].Values, found[1].Values, found[2].Values)
		if p.Flow && p.PowerFlow {
			games := [2]*integrating{p.estimators[0].(*integrating), p.estimators[1].(*integrating)}
			c.allowForDrift(games, [2][]model.Estimate{found[0].Values, found[1].Values}, found[2].Values, sums.progress(p.request.Confidence).unseen())
		}
	}
	return found
}

// Part is the blocks of one of several equal parts of a run that is not OpenEnded.
func (d Design) Part(part, parts int64) BlockRange {
	return BlockRange{d.Blocks * part / parts, d.Blocks * (part + 1) / parts}
}
