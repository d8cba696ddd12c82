package paper

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/setup"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/internal/study"
)

// The grid is finest at both ends: power is flattest near 0, and steepest near 1.
const conjectureChances = "delegate=0:0.04:0.01,0.05:0.95:0.05,0.96:1:0.01"

var chosenQuotas = []string{"1/2", "51/100", "11/20", "3/5", "2/3", "3/4", "9/10", "1"}

// resolution is the least relative step that rounding cannot explain.
const resolution = 1e-10

// conjecture is the check that, among equal voters on a complete network, power rises strictly with
// the chance to delegate.
type conjecture struct {
	chances result.Variation
	trends  []trend
}

// trend is the course of power in one game as the chance to delegate grows.
type trend struct {
	voters int
	quota  string
	// logs holds the decimal logarithm of the power at each chance.
	logs []float64
}

// The verdicts on a trend.
const (
	rises     = "rises"
	falls     = "falls"
	undecided = "too close to call"
)

// leastStep returns the smallest relative change between neighbouring chances, and the first of the two.
func (t trend) leastStep() (step float64, from int) {
	step = math.Inf(1)
	for i := range len(t.logs) - 1 {
		if change := math.Expm1((t.logs[i+1] - t.logs[i]) * math.Ln10); !(change >= step) {
			step, from = change, i
		}
	}
	return step, from
}

func (t trend) verdict() string {
	switch step, _ := t.leastStep(); {
	case step > resolution:
		return rises
	case step < -resolution:
		return falls
	}
	return undecided
}

// distinctQuotas lists a quota for each rule that the quotas from 1/2 to 1 can give. A rule changes
// only where the quota passes a possible value of yes / cast.
func distinctQuotas(voters int) (quotas []string) {
	var fractions []*big.Rat
	for cast := int64(1); cast <= int64(voters); cast++ {
		for yes := (cast + 1) / 2; yes <= cast; yes++ {
			fractions = append(fractions, big.NewRat(yes, cast))
		}
	}
	slices.SortFunc(fractions, (*big.Rat).Cmp)
	for _, fraction := range fractions {
		quotas = append(quotas, fraction.RatString())
	}
	return slices.Compact(quotas)
}

func (r *Reproduction) checkConjecture(ctx context.Context, options measure.Options) (err error) {
	c := &r.conjecture
	c.chances, err = study.ParseVariation(conjectureChances)
	if err != nil {
		return err
	}
	add := func(voters int, quotas []string) {
		for _, quota := range quotas {
			c.trends = append(c.trends, trend{voters: voters, quota: quota})
		}
	}
	for voters := 2; voters <= r.effort.everyQuota; voters++ {
		add(voters, distinctQuotas(voters))
	}
	for _, voters := range r.effort.sizes {
		add(voters, chosenQuotas)
	}
	threads := cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	options.Threads = 1
	return parallel.For(ctx, threads, len(c.trends), func(_, i int) (err error) {
		t := &c.trends[i]
		t.logs, err = follow(ctx, setup.Spec{Weights: fmt.Sprint(t.voters, "x1"), Network: "complete", Quota: t.quota}, c.chances, options)
		return err
	})
}

// follow returns the logarithms of the first voter's power along a sweep.
func follow(ctx context.Context, spec setup.Spec, chances result.Variation, options measure.Options) (logs []float64, err error) {
	runs, err := sweepOf(ctx, spec, chances, options)
	for _, run := range runs {
		voter := run.Result.Voters[0]
		logs = append(logs, voter.Power.Log10().Value)
	}
	return logs, err
}

// exceptions lists the trends that do not clearly rise at every step.
func (c conjecture) exceptions() []trend {
	return slices.DeleteFunc(slices.Clone(c.trends), func(t trend) bool { return t.verdict() == rises })
}

func (c conjecture) closestCall() trend {
	return slices.MinFunc(c.trends, func(a, b trend) int {
		first, _ := a.leastStep()
		second, _ := b.leastStep()
		return cmp.Compare(first, second)
	})
}

func (c conjecture) describe(t trend) string {
	step, from := t.leastStep()
	return fmt.Sprintf("%s at quota %s, where power changes by a fraction %.2g of itself from chance %s to %s",
		english.Plural(t.voters, "voter"), t.quota, step, c.chances.Values[from], c.chances.Values[from+1])
}

// finding is the outcome in a sentence.
func (c conjecture) finding() string {
	games, steps := english.Count(len(c.trends)), english.Count(len(c.trends)*(len(c.chances.Values)-1))
	if exceptions := len(c.exceptions()); exceptions > 0 {
		return fmt.Sprintf("In %s of %s games, power does not clearly rise at every step.", english.Count(exceptions), games)
	}
	return fmt.Sprintf("No counterexample: power rises at each of the %s steps, in all %s games.", steps, games)
}

func (c conjecture) exhibit() Exhibit {
	return Exhibit{Name: "conjecture", Method: measure.Exact, Chart: c.chart(), Records: report.Records{Rows: len(c.trends), Fields: []report.Field{
		{Name: "voters", Number: func(i int) float64 { return float64(c.trends[i].voters) }},
		{Name: "quota", Text: func(i int) string { return c.trends[i].quota }},
		{Name: "verdict", Text: func(i int) string { return c.trends[i].verdict() }},
		{Name: "log10_power_without_delegation", Number: func(i int) float64 { return c.trends[i].logs[0] }},
		{Name: "least_relative_step", Number: func(i int) float64 { step, _ := c.trends[i].leastStep(); return step }},
		{Name: "from_delegate", Number: func(i int) float64 { _, from := c.trends[i].leastStep(); return c.chances.Values[from].Float64() }},
	}}}
}

func (c conjecture) chart() chart.Chart {
	picture := chart.XY{
		Title: "The conjecture: equal voters on a complete network", X: chart.Axis{Label: result.Delegate.Label()}, Y: powerAxis,
		Note: "Some of the games checked. Solid lines have a quota of 1/2, dashed ones of 2/3.",
	}
	for _, t := range c.trends {
		if !slices.Contains([]int{5, 20, 100, 1000}, t.voters) || t.quota != "1/2" && t.quota != "2/3" {
			continue
		}
		series := chart.Series{Name: english.Plural(t.voters, "voter")}
		if t.quota != "1/2" {
			series = chart.Series{Style: chart.Dashed, Paired: true}
		}
		for i, log := range t.logs {
			series.Points = append(series.Points, chart.Point{X: c.chances.Values[i].Float64(), Y: math.Pow(10, log)})
		}
		picture.Series = append(picture.Series, series)
	}
	return picture.Chart()
}
