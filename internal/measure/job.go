package measure

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// Job is a measurement in progress.
type Job struct {
	// Plan is what remains to be sampled; nil if nothing does.
	Plan *sample.Plan

	source *game.Game
	// whole has every voter. The engines see g, which has only those in kept, unless that is nil.
	whole, g *model.Game
	kept     []int

	options Options
	tasks   []model.Task
	sides   bool
	meter   *meter
	// creditsDummies says that some index gives a value even to those who carry no weight.
	creditsDummies bool

	findings map[model.Task]finding
	samples  int64
	epsilon  float64
}

// A finding is the answer to a task, and where it came from.
type finding struct {
	*model.Answer
	Choice
}

// Prepare does all of a measurement but its sampling.
func Prepare(ctx context.Context, source *game.Game, options Options) (*Job, error) {
	if err := checkMeasuring(source, options); err != nil {
		return nil, err
	}
	job, err := newJob(source, options)
	if err != nil {
		return nil, err
	}
	left, err := job.solve(ctx)
	if err == nil && len(left) > 0 {
		job.Plan, err = job.newPlan(ctx, left)
	}
	return job, err
}

// Adopt replaces the Plan by one for a stored design, which may sample what an engine has solved meanwhile.
func (j *Job) Adopt(ctx context.Context, design sample.Design) (err error) {
	for _, task := range j.tasks {
		if j.findings[task].Answer == nil && !slices.Contains(design.Tasks, task) {
			return outOfReach(j.g, j.request(task), Exact, "")
		}
	}
	j.Plan, err = design.Resume(ctx, j.g, j.sampling(design.Tasks))
	return err
}

func newJob(source *game.Game, options Options) (*Job, error) {
	if err := cmp.Or(options.Validate(), checkCompiling(source)); err != nil {
		return nil, err
	}
	g, err := model.Compile(source)
	if err != nil {
		return nil, err
	}
	job := &Job{source: source, whole: g, options: options.withDefaults(), findings: map[model.Task]finding{}}
	job.tasks, job.sides = index.Tasks(job.options.Indices)
	job.meter = &meter{report: options.Progress}
	for _, name := range job.options.Indices {
		if err := name.Definition().Check(g); err != nil {
			return nil, err
		}
		job.creditsDummies = job.creditsDummies || name.Definition().CreditsDummies
	}
	return job, job.leaveOut(job.isBystander)
}

func (j *Job) maySample(task model.Task) bool {
	return (j.options.Method == Auto || j.options.Method == Sample) && sample.Serves(task, j.g.For(task).Traits())
}

func (j *Job) request(task model.Task) model.Request {
	return model.Request{Task: task, Sides: j.sides && task == model.Power, Threads: j.options.Threads, Progress: j.meter.set}
}

func (j *Job) sampling(tasks []model.Task) sample.Request {
	o := j.options
	return sample.Request{
		Tasks: tasks, Sides: j.sides, Count: o.Estimator == Count, Integrate: o.Estimator == Integrate,
		Samples: o.Samples, Epsilon: o.Epsilon, Relative: o.Relative, Time: o.Time,
		Confidence: o.Confidence, Seed: o.Seed, Threads: o.Threads,
	}
}

// solve runs the deterministic engines on the open tasks, and returns those that are left to sample.
// It looks at all tasks before it starts on any, so that a refusal comes at once.
func (j *Job) solve(ctx context.Context) (left []model.Task, err error) {
	open := slices.DeleteFunc(slices.Clone(j.tasks), func(task model.Task) bool { return j.findings[task].Answer != nil })
	able, seconds, samples := make([][]candidate, len(open)), 0.0, false
	for i, task := range open {
		able[i] = candidates(j.g, j.request(task), j.options.Method)
		switch {
		case len(able[i]) > 0:
			seconds += able[i][0].cost.Seconds
		case j.maySample(task):
			samples = true
		default:
			return nil, outOfReach(j.g, j.request(task), j.options.Method, "")
		}
	}
	if samples {
		seconds += autoBudget.Seconds
	}
	for i, task := range open {
		if len(able[i]) > 0 && seconds > 0 {
			j.meter.begin(able[i][0].cost.Seconds / seconds)
		}
		if err := j.try(ctx, task, able[i]); err != nil {
			return nil, err
		}
		if j.findings[task].Answer == nil {
			left = append(left, task)
		}
	}
	return left, nil
}

// try takes the answer of the first engine that does not decline.
func (j *Job) try(ctx context.Context, task model.Task, engines []candidate) error {
	reason := ""
	for _, engine := range engines {
		if err := j.fitEngine(engine); err != nil {
			return err
		}
		answer, err := engine.Run(ctx, j.g.For(task), j.request(task))
		if declined, ok := errors.AsType[*model.Declined](err); ok {
			reason = declined.Reason
			continue
		}
		j.findings[task] = finding{answer, Choice{Method: engine.method, Engine: engine.Name}}
		return err
	}
	if !j.maySample(task) {
		return outOfReach(j.g, j.request(task), j.options.Method, reason)
	}
	return nil
}

// Sample carries out the Plan, starting from sums, and returns as Run does. afterBlock may save the sums.
func (j *Job) Sample(ctx context.Context, sums *sample.Sums, afterBlock func() error) (*Result, error) {
	warnings, err := j.Plan.Run(ctx, sums, j.watcher(afterBlock))
	if err != nil && (ctx.Err() == nil || sums.Samples() == 0) {
		return nil, err
	}
	j.takeSamples(j.Plan.Design, sums, j.Plan.Answers(sums))
	result := j.Result()
	result.Partial, result.Warnings = err != nil, append(result.Warnings, warnings...)
	return result, err
}

// SamplePart adds some of the Plan's blocks to sums.
func (j *Job) SamplePart(ctx context.Context, sums *sample.Sums, part sample.BlockRange, afterBlock func() error) error {
	return j.Plan.RunPart(ctx, sums, part, j.watcher(afterBlock))
}

func (j *Job) watcher(afterBlock func() error) sample.Watcher {
	j.meter.begin(1)
	return func(done float64) error {
		j.meter.set(done)
		return afterBlock()
	}
}

func (j *Job) takeSamples(design sample.Design, sums *sample.Sums, answers []*model.Answer) {
	j.samples = sums.Samples()
	for i, task := range design.Tasks {
		j.findings[task] = finding{answers[i], Choice{Method: Sample, Engine: design.Engine(task)}}
	}
	if j.options.Epsilon > 0 && slices.Contains(design.Tasks, model.Power) {
		// A run that was cut short has only a weaker guarantee.
		j.epsilon = j.options.Epsilon
		if j.samples < design.Samples {
			j.epsilon = min(1, stat.HoeffdingEpsilon(j.g.Size+1, j.samples, j.options.Confidence))
		}
	}
}
