package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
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
	c.Title += " against the " + s.Variation.Parameter.Words()
	c.X.Label = s.Variation.Parameter.Label()
	if s.Variation.Parameter == result.Proxies {
		c.X.Scale = Whole
	}
	if s.Partial() {
		c.Note += fmt.Sprintf(" The sweep was stopped after %d of %d values.", len(s.Runs), len(s.Variation.Values))
	}
	return c.Chart()
}

func alongSweep(s report.Sweep, name string, at func(run int) result.Estimate) Series {
	const mostDots = 30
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
	voters []result.Voter
}

func curveOf(s report.Sweep, name Label, voter int) powerCurve {
	curve := powerCurve{name: name}
	for _, run := range s.Runs {
		curve.voters = append(curve.voters, run.Result.Voters[voter])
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
	const strongest = 5
	groups := s.Peers()
	crowded := len(groups) > len(seriesTint)
	if crowded {
		groups = groups[:strongest]
		note = fmt.Sprintf("The strongest of %s over the whole sweep, and the median voter at each value. ", english.Plural(voters, "voter"))
	}
	for _, peers := range groups {
		curves = append(curves, curveOf(s, Label{s.Name(peers), numbered(peers.Voter) + peers.Suffix()}, peers.Voter))
	}
	if crowded {
		curves = append(curves, powerCurve{Label{Text: "median voter"}, s.Medians()})
	}
	if slices.ContainsFunc(groups, func(peers report.Peers) bool { return peers.Count > 1 }) {
		note += "(+N) stands for N more voters with the same power throughout. "
	}
	return curves, note
}

func powerCurves(s report.Sweep) XY {
	curves, note := chooseCurves(s)
	c := XY{Title: "Power", Note: note}
	if at := slices.IndexFunc(s.Runs, func(run result.Run) bool { return run.Result.PowerMethod == result.Sample }); at >= 0 {
		c.Note += fmt.Sprintf("Bands hold the %s%% confidence intervals. ", number(100*s.Runs[at].Result.Confidence))
	}
	if dropOutliers(curves) {
		c.Note += "Powers far below the rest are drawn as 0. "
	}
	c.Y = axisForPowers("Power: the chance to be critical", allPowers(curves))
	if c.Y.Scale == Exponent && slices.ContainsFunc(allPowers(curves), isZero) {
		c.Note += "A power of 0 has no place on the log scale."
	}
	for _, curve := range curves {
		series := alongSweep(s, curve.name.Text, func(run int) result.Estimate { return onAxis(c.Y, curve.voters[run]) })
		series.fallback = curve.name.Fallback
		c.Series = append(c.Series, series)
	}
	return c
}

func allPowers(curves []powerCurve) (powers []result.Voter) {
	for _, curve := range curves {
		powers = append(powers, curve.voters...)
	}
	return powers
}

// dropOutliers zeroes the few powers, such as those beside a single proxy, that would stretch a log
// scale until all the others lie on one line.
func dropOutliers(curves []powerCurve) (dropped bool) {
	var logs []float64
	for _, voter := range allPowers(curves) {
		if log := exponents(voter).Value; finite(log) {
			logs = append(logs, log)
		}
	}
	if len(logs) == 0 {
		return false
	}
	slices.Sort(logs)
	top, middle := logs[len(logs)-1], logs[len(logs)/2]
	floor := middle - 10*(top-middle+3)
	for _, curve := range curves {
		for run, voter := range curve.voters {
			if exponents(voter).Value < floor {
				curve.voters[run] = result.Voter{}
			}
		}
	}
	return logs[0] < floor
}

// axisForPowers is logarithmic where a linear axis would flatten some powers against zero.
func axisForPowers(label string, powers []result.Voter) Axis {
	const decades, tiny = 2, -290
	least, most := math.Inf(1), math.Inf(-1)
	for _, voter := range powers {
		if exponent := exponents(voter).Value; finite(exponent) {
			least, most = min(least, exponent), max(most, exponent)
		}
	}
	if most-least > decades || least < tiny {
		return Axis{Label: label, Scale: Exponent}
	}
	return Axis{Label: label, Include: []float64{0}}
}

func onAxis(axis Axis, v result.Voter) result.Estimate {
	if axis.Scale == Exponent {
		return exponents(v)
	}
	return result.Estimate{Value: v.Power, Low: v.Low, High: v.High}
}

func acceptCurve(s report.Sweep) XY {
	// A chance goes on an axis just as a power does.
	chances := make([]result.Voter, len(s.Runs))
	for i, run := range s.Runs {
		accept, log := run.Result.Accept, run.Result.Log10Accept
		chances[i] = result.Voter{Power: accept.Value, Low: accept.Low, High: accept.High, Log10Power: log, Log10Low: log, Log10High: log}
	}
	c := XY{Title: "The chance that a proposal passes", Y: axisForPowers("Chance to pass", chances)}
	if c.Y.Scale == Exponent && slices.ContainsFunc(chances, isZero) {
		c.Note = "A chance of 0 has no place on the log scale."
	}
	c.Series = []Series{alongSweep(s, "", func(run int) result.Estimate { return onAxis(c.Y, chances[run]) })}
	return c
}

func isZero(v result.Voter) bool { return !finite(exponents(v).Value) }

func concentrationCurves(s report.Sweep) XY {
	c := XY{
		Title: "Concentration of power", Y: Axis{Label: "Gini coefficient, or share of the total", Include: []float64{0}},
		Note: "Dashed lines show the same for weight.",
	}
	add := func(name string, of func(result.Concentration) (power, weight float64)) {
		powers := alongSweep(s, name, func(run int) result.Estimate {
			power, _ := of(s.Runs[run].Result.Concentration)
			return result.Estimate{Value: power, Low: power, High: power}
		})
		_, weight := of(s.Runs[0].Result.Concentration)
		ends := []Point{{X: powers.Points[0].X, Y: weight}, {X: powers.Points[len(s.Runs)-1].X, Y: weight}}
		c.Series = append(c.Series, powers, Series{Style: Dashed, Paired: true, Points: ends})
	}
	add("Gini", func(c result.Concentration) (float64, float64) { return c.PowerGini, c.WeightGini })
	add("share of the top 1", func(c result.Concentration) (float64, float64) { return c.PowerTop1, c.WeightTop1 })
	if len(s.Runs[0].Result.Voters) > 10 {
		add("share of the top 10", func(c result.Concentration) (float64, float64) { return c.PowerTop10, c.WeightTop10 })
	}
	return c
}
