package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// The plots that follow a whole sweep.
const (
	PowerCurves   Kind = "power"
	Concentration Kind = "concentration"
	Accept        Kind = "accept"
)

// SweepKinds lists the plots of a sweep, the default first.
var SweepKinds = append([]Kind{PowerCurves, Concentration, Accept}, Kinds...)

// Sweep returns one plot of a sweep. The plots of a single measurement show its last run.
func Sweep(s report.Sweep, kind Kind) Chart {
	var c XY
	switch {
	case slices.Contains(Kinds, kind):
		return lastRun(s, kind)
	case len(s.Plan.Variations) > 1:
		c = twoParameterCurves(s, kind)
	case kind == Concentration:
		c = concentrationCurves(s)
	case kind == Accept:
		c = acceptCurve(s)
	default:
		c = powerCurves(s)
	}
	first := s.Plan.Variations[0]
	c.Title += " the " + first.Parameter.Words()
	c.X.Label = first.Parameter.Label()
	if first.Parameter != "p" && slices.Contains(generate.Numbers(s.Plan.Network), string(first.Parameter)) || first.Parameter == result.Proxies {
		c.X.Scale = Whole
	}
	if s.Partial() {
		c.Note += fmt.Sprintf(" The sweep was stopped after %d of %s.", len(s.Runs), s.Points(s.Plan.Size()))
	}
	c.Note += meansNote(s)
	return c.Chart()
}

func lastRun(s report.Sweep, kind Kind) Chart {
	last := len(s.Runs) - 1
	c := Power(s.Power(last), kind)
	for at, v := range s.Plan.Variations {
		c.Title += fmt.Sprintf("%s the %s at %s", []string{", with", " and"}[at], v.Parameter.Words(), s.Runs[last].Values[at])
	}
	c.Note += meansNote(s)
	return c
}

func meansNote(s report.Sweep) string {
	if s.Plan.Networks == 0 {
		return ""
	}
	return " It is drawn from " + s.AveragingWords() + "."
}

func bandNote(s report.Sweep) string {
	if at := slices.IndexFunc(s.Runs, func(run result.Run) bool { return run.Result.PowerMethod == result.Sample }); at >= 0 {
		return fmt.Sprintf("Bands hold the %s%% confidence intervals. ", number(100*s.Runs[at].Result.Confidence))
	}
	return ""
}

func alongSweep(s report.Sweep, name string, at func(run int) model.Narrow) Series {
	const mostDots = 30 // more dots would merge into the line
	series := Series{Name: name, Intervals: true}
	if len(s.Runs) <= mostDots {
		series.Style = LineAndDots
	}
	for i, run := range s.Runs {
		y := at(i)
		series.Points = append(series.Points, Point{X: run.Values[0].Float64(), Y: y.Value, Low: y.Low, High: y.High})
	}
	slices.SortStableFunc(series.Points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	return series
}

// powerCurve is the power of one voter, or of the median one, in each run.
type powerCurve struct {
	name   Label
	powers []model.Estimate
}

func curveOf(s report.Sweep, name Label, voter int) powerCurve {
	curve := powerCurve{name: name}
	for _, standing := range s.Standings() {
		curve.powers = append(curve.powers, standing.Of(voter).Power)
	}
	return curve
}

// chooseCurves returns a few curves, and a note on what they stand for.
func chooseCurves(s report.Sweep) (curves []powerCurve, note string) {
	voters := len(s.Runs[0].Result.Voters)
	if s.Plan.Varies(result.Proxies) {
		// Everyone in between changes role along the way, and would zigzag from one curve to the other.
		return []powerCurve{curveOf(s, Label{Text: "first voter"}, 0), curveOf(s, Label{Text: "last voter"}, voters-1)},
			"The first voter is always a proxy. The last is a delegator, unless everyone is a proxy. "
	}
	const strongest = 5 // with the median, one for each colour
	groups := s.Peers()
	tooMany := len(groups) > len(seriesTint)
	if tooMany {
		groups = groups[:strongest]
		note = fmt.Sprintf("The strongest of %s over the whole sweep, and the median voter at each value. ", english.Plural(voters, "voter"))
		if s.Standings()[0].IsCarried() {
			note += "The median is among those with a share of the carried weight or of the exercised power. "
		}
	}
	for _, peers := range groups {
		curves = append(curves, curveOf(s, Label{s.Name(peers), numbered(peers.Voter) + peers.Suffix()}, peers.Voter))
	}
	if tooMany {
		curves = append(curves, powerCurve{Label{Text: "median voter"}, s.Medians()})
	}
	if slices.ContainsFunc(groups, func(peers report.Peers) bool { return peers.Count > 1 }) {
		note += "(+N) stands for N more voters with the same power throughout. "
	}
	return curves, note
}

func powerCurves(s report.Sweep) XY {
	curves, note := chooseCurves(s)
	standing := s.Standings()[0]
	c := XY{Title: english.Capital(standing.PowerNoun()) + " against", Note: note + bandNote(s)}
	if dropOutliers(curves) {
		c.Note += "Powers far below the rest are drawn as 0. "
	}
	c.Y = axisForPowers(powerLabel(standing), allPowers(curves))
	if c.Y.Scale == Exponent && slices.ContainsFunc(allPowers(curves), isZero) {
		c.Note += "A value of 0 has no place on the log scale."
	}
	for _, curve := range curves {
		series := alongSweep(s, curve.name.Text, func(run int) model.Narrow { return onAxis(c.Y, curve.powers[run]) })
		series.fallback = curve.name.Fallback
		c.Series = append(c.Series, series)
	}
	return c
}

func allPowers(curves []powerCurve) (powers []model.Estimate) {
	for _, curve := range curves {
		powers = append(powers, curve.powers...)
	}
	return powers
}

// dropOutliers zeroes the few powers, such as those beside a single proxy, that would stretch a log
// scale until all the others lie on one line.
func dropOutliers(curves []powerCurve) (dropped bool) {
	var logs []float64
	for _, power := range allPowers(curves) {
		if log := power.Log10().Value; finite(log) {
			logs = append(logs, log)
		}
	}
	if len(logs) == 0 {
		return false
	}
	slices.Sort(logs)
	top, middle := logs[len(logs)-1], logs[len(logs)/2]
	// The floor lies ten times as far below the median as the top lies above it, and 30 decades at least.
	floor := middle - 10*(top-middle+3)
	for _, curve := range curves {
		for run, power := range curve.powers {
			if power.Log10().Value < floor {
				curve.powers[run] = model.Estimate{}
			}
		}
	}
	return logs[0] < floor
}

// axisForPowers is logarithmic where a linear axis would flatten some powers against zero.
func axisForPowers(label string, powers []model.Estimate) Axis {
	// Over two decades, the least value would lie within a hundredth of the axis from zero.
	const decades = 2
	least, most := math.Inf(1), math.Inf(-1)
	for _, power := range powers {
		if exponent := power.Log10().Value; finite(exponent) {
			least, most = min(least, exponent), max(most, exponent)
		}
	}
	if most-least > decades || least < leastLinearExponent {
		return Axis{Label: label, Scale: Exponent}
	}
	return Axis{Label: label, Include: []float64{0}}
}

func onAxis(axis Axis, v model.Estimate) model.Narrow {
	if axis.Scale == Exponent {
		return v.Log10()
	}
	return v.Flushed()
}

func chancesToPass(s report.Sweep) []model.Estimate {
	chances := make([]model.Estimate, len(s.Runs))
	for i, run := range s.Runs {
		chances[i] = run.Result.Accept
		if chances[i].IsTiny() {
			// As in the table, so small a chance is shown without its interval.
			chances[i] = model.Exactly(chances[i].Value)
		}
	}
	return chances
}

func acceptCurve(s report.Sweep) XY {
	chances := chancesToPass(s)
	c := XY{Title: "How the chance that a proposal passes depends on", Y: axisForPowers("Chance to pass", chances)}
	if c.Y.Scale == Exponent && slices.ContainsFunc(chances, isZero) {
		c.Note = "A chance of 0 has no place on the log scale."
	}
	c.Series = []Series{alongSweep(s, "", func(run int) model.Narrow { return onAxis(c.Y, chances[run]) })}
	return c
}

func isZero(v model.Estimate) bool { return !finite(v.Log10().Value) }

func concentrationCurves(s report.Sweep) XY {
	standings := s.Standings()
	c := XY{
		Title: "Concentration of " + standings[0].PowerNoun() + " against", Y: Axis{Label: "Gini coefficient, or share of the total", Include: []float64{0}},
		Note: "Dashed lines show the same for " + standings[0].WeightNoun() + ".",
	}
	if s.Plan.Networks > 0 {
		c.Note += " " + bandNote(s)
	}
	add := func(name string, of func(result.Means, result.Concentration) (power model.Estimate, weight float64)) {
		powers := alongSweep(s, name, func(run int) model.Narrow {
			power, _ := of(s.Figures(run), standings[run].Concentration)
			return power.Nearest()
		})
		weights := alongSweep(s, "", func(run int) model.Narrow {
			_, weight := of(s.Figures(run), standings[run].Concentration)
			return model.Narrow{Value: weight}
		})
		c.Series = append(c.Series, powers, Series{Style: Dashed, Paired: true, Points: weights.Points})
	}
	add("Gini", func(m result.Means, c result.Concentration) (model.Estimate, float64) { return m.Gini, c.WeightGini })
	add("share of the top 1", func(m result.Means, c result.Concentration) (model.Estimate, float64) { return m.Top1, c.WeightTop1 })
	if len(s.Runs[0].Result.Voters) > 10 {
		add("share of the top 10", func(m result.Means, c result.Concentration) (model.Estimate, float64) { return m.Top10, c.WeightTop10 })
	}
	return c
}
