package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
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
	switch kind {
	case PowerCurves:
		c = powerCurves(s)
	case Concentration:
		c = concentrationCurves(s)
	case Accept:
		c = acceptCurve(s)
	default:
		last := len(s.Runs) - 1
		single := Power(s.Power(last), kind)
		single.Title += fmt.Sprintf(", with the %s at %s", s.Variation.Parameter.Words(), s.Runs[last].Value)
		return single
	}
	c.Title += " the " + s.Variation.Parameter.Words()
	c.X.Label = s.Variation.Parameter.Label()
	if s.Variation.Parameter == result.Proxies {
		c.X.Scale = Whole
	}
	if s.Partial() {
		c.Note += fmt.Sprintf(" The sweep was stopped after %d of %d values.", len(s.Runs), len(s.Variation.Values))
	}
	return c.Chart()
}

func alongSweep(s report.Sweep, name string, at func(run int) model.Narrow) Series {
	const mostDots = 30 // more dots would merge into the line
	series := Series{Name: name, Intervals: true}
	if len(s.Runs) <= mostDots {
		series.Style = LineAndDots
	}
	for i, run := range s.Runs {
		y := at(i)
		series.Points = append(series.Points, Point{X: run.Value.Float64(), Y: y.Value, Low: y.Low, High: y.High})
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
	if s.Variation.Parameter == result.Proxies {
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
	c := XY{Title: english.Capital(standing.PowerNoun()) + " against", Note: note}
	if at := slices.IndexFunc(s.Runs, func(run result.Run) bool { return run.Result.PowerMethod == result.Sample }); at >= 0 {
		c.Note += fmt.Sprintf("Bands hold the %s%% confidence intervals. ", number(100*s.Runs[at].Result.Confidence))
	}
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

func acceptCurve(s report.Sweep) XY {
	chances := make([]model.Estimate, len(s.Runs))
	for i, run := range s.Runs {
		chances[i] = run.Result.Accept
		if chances[i].IsTiny() {
			// As in the table, so small a chance is shown without its interval.
			chances[i] = model.Exactly(chances[i].Value)
		}
	}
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
	add := func(name string, of func(result.Concentration) (power, weight float64)) {
		powers := alongSweep(s, name, func(run int) model.Narrow {
			power, _ := of(standings[run].Concentration)
			return model.Narrow{Value: power, Low: power, High: power}
		})
		weights := alongSweep(s, "", func(run int) model.Narrow {
			_, weight := of(standings[run].Concentration)
			return model.Narrow{Value: weight}
		})
		c.Series = append(c.Series, powers, Series{Style: Dashed, Paired: true, Points: weights.Points})
	}
	add("Gini", func(c result.Concentration) (float64, float64) { return c.PowerGini, c.WeightGini })
	add("share of the top 1", func(c result.Concentration) (float64, float64) { return c.PowerTop1, c.WeightTop1 })
	if len(s.Runs[0].Result.Voters) > 10 {
		add("share of the top 10", func(c result.Concentration) (float64, float64) { return c.PowerTop10, c.WeightTop10 })
	}
	return c
}
