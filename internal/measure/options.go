package measure

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
)

// Estimator is a way to turn samples into powers.
type Estimator string

const (
	Best      Estimator = "auto"
	Count     Estimator = "count"     // count how often each voter is critical
	Integrate Estimator = "integrate" // draw the delegations alone, and integrate the votes out
)

// Options says how to measure. Zero values stand for the defaults, except that Seed 0 is a seed.
type Options struct {
	Method    Method
	Estimator Estimator
	Indices   []index.Name

	// At most one of Samples, Epsilon and Relative sets the length of a sampled run; Time may cut it short.
	Samples  int64
	Epsilon  float64
	Relative float64
	Time     time.Duration

	Confidence float64
	Seed       uint64
	Threads    int
	// Wording names options in warnings. If it is nil, they are named as flags.
	Wording problem.Wording
	// Progress, if set, takes the fraction done, from 0 to 1. Calls do not overlap.
	Progress func(done float64)
}

// DefaultConfidence is the level of intervals unless another is asked for.
const DefaultConfidence = 0.95

// Validate reports the first fault in the options.
func (o Options) Validate() error {
	goals := 0
	for _, set := range []bool{o.Samples != 0, o.Epsilon != 0, o.Relative != 0} {
		if set {
			goals++
		}
	}
	isFraction := func(x float64) bool { return x >= 0 && x < 1 }
	switch {
	case !slices.Contains([]Method{"", Auto, Exact, Numeric, Sample}, o.Method):
		return problem.New("%q is no method", o.Method).Hint("use auto, exact, numeric or sample").For("method")
	case !slices.Contains([]Estimator{"", Best, Count, Integrate}, o.Estimator):
		return problem.New("%q is no estimator", o.Estimator).Hint("use auto, count or integrate").For("estimator")
	case o.Samples < 0:
		return problem.New("%d is no number of samples", o.Samples).Hint("ask for 1 or more").For("samples")
	case !isFraction(o.Epsilon):
		return problem.New("%v is no error of a chance", o.Epsilon).Hint("give one between 0 and 1, such as 0.001").For("epsilon")
	case !isFraction(o.Relative):
		return problem.New("%v is no relative error", o.Relative).Hint("give one between 0 and 1, such as 0.05").For("relative")
	case !isFraction(o.Confidence):
		return problem.New("%v is no confidence level", o.Confidence).Hint("give one between 0 and 1, such as 0.95").For("confidence")
	case o.Time < 0:
		return problem.New("%v is no length of time", o.Time).Hint("give one such as 30s or 5m").For("time")
	case o.Threads < 0:
		return problem.New("%d is no number of threads", o.Threads).Hint("ask for 1 or more, or 0 for all cores").For("threads")
	case goals > 1:
		return problem.New("%s, %s and %s each set the length of a run", problem.Option("samples"), problem.Option("epsilon"), problem.Option("relative")).
			Hint("give only one of them").For("samples")
	}
	for _, name := range o.Indices {
		if !slices.Contains(index.Names(), name) {
			return problem.New("%q is no index", name).Hint("use any of %s", strings.Trim(fmt.Sprint(index.Names()), "[]")).For("index")
		}
	}
	return nil
}

// mostThreads keeps a slip of the keyboard from taking all memory.
const mostThreads = 1024

func (o Options) withDefaults() Options {
	o.Method = cmp.Or(o.Method, Auto)
	o.Confidence = cmp.Or(o.Confidence, DefaultConfidence)
	o.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	if o.Wording == nil {
		o.Wording = problem.AsFlag
	}
	var distinct []index.Name
	for _, name := range o.Indices {
		if !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	o.Indices = distinct
	return o
}
