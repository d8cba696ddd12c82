package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
func (o Options) Sweep(s report.Sweep, kind Kind) (Chart, error) {
	if slices.Contains(Kinds, kind) {
		return o.lastRun(s, kind)
	}
	if err := o.checkCurves(s, kind); err != nil {
		return Chart{}, err
	}
	shown := o.quantity(s.Words)
	column, err := o.column(s.Power(0))
	if err != nil {
		return Chart{}, err
	}
	if column >= 0 {
		s = sweepWithIndex(s, column)
	}
	var c XY
	switch {
	case len(s.Plan.Variations) > 1:
		c = twoParameterCurves(s, kind, shown)
	case kind == Concentration:
		c = concentrationCurves(s, shown)
	case kind == Accept:
		c = acceptCurve(s)
	default:
		c, err = o.powerCurves(s, shown)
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
	c.Note = strings.Join(strings.Fields(c.Note+meansNote(s)), " ")
	chart := c.Chart()
	if len(s.Plan.Variations) > 1 && kind == PowerCurves {
		chart.Note, chart.fallbackNote = followNote(s, sheet{svg: &svgCanvas{}}, c.Note), followNote(s, sheet{}, c.Note)
	}
	return chart, err
}

func (o Options) checkCurves(s report.Sweep, kind Kind) error {
	// Of means over networks, only those of power have their concentration worked out.
	if o.Index != "" && (kind == Accept || kind == Concentration && s.Plan.Networks > 0) {
		return o.refuseIndex(kind)
	}
	if kind != PowerCurves || len(s.Plan.Variations) > 1 || s.Plan.Varies(result.Proxies) {
		return o.refuseTop(kind)
	}
	return nil
}

func sweepWithIndex(s report.Sweep, column int) report.Sweep {
	runs := slices.Clone(s.Runs)
	for i := range runs {
		runs[i].Result, runs[i].Means = withIndex(s.Power(i), column).Result, nil
	}
	return report.Sweep{Words: s.Words, Plan: s.Plan, Runs: runs}.Prepared()
}

func (o Options) lastRun(s report.Sweep, kind Kind) (Chart, error) {
	last := len(s.Runs) - 1
	c, err := o.Power(s.Power(last), kind)
	for at, v := range s.Plan.Variations {
		c.Title += fmt.Sprintf("%s the %s at %s", []string{", with", " and"}[at], v.Parameter.Words(), s.Runs[last].Values[at])
	}
	c.Note += meansNote(s)
	return c, err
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
func (o Options) chooseCurves(s report.Sweep, shown quantity) (curves []powerCurve, note string, err error) {
	voters := len(s.Runs[0].Result.Voters)
	if s.Plan.Varies(result.Proxies) {
		// Everyone in between changes role along the way, and would zigzag from one curve to the other.
		return []powerCurve{curveOf(s, Label{Text: "first voter"}, 0), curveOf(s, Label{Text: "last voter"}, voters-1)},
			"The first voter is always a proxy. The last is a delegator, unless everyone is a proxy. ", nil
	}
	const strongest = 5 // with the median, one for each colour
	groups := s.Peers()
	usual := len(groups)
	if usual > len(seriesTint) {
		usual = strongest
	}
	// Past two rounds of the colours, curves can no longer be matched with their names.
	count, err := o.count(usual, len(groups), 2*len(seriesTint)-1)
	if err != nil {
		return nil, "", err
	}
	tooMany := count < len(groups)
	if tooMany {
		groups = groups[:count]
		note = fmt.Sprintf("The strongest of %s over the whole sweep, and the median voter at each value. ", english.Plural(voters, "voter"))
		if s.Standings()[0].IsCarried() {
			note += "The median is among those with a share of the carried weight or of the " + shown.noun + ". "
		}
	}
	for _, peers := range groups {
		name := VoterLabel(s.Runs[0].Game, peers.Voter)
		curves = append(curves, curveOf(s, Label{name.Text + peers.Suffix(), name.Fallback + peers.Suffix()}, peers.Voter))
	}
	if tooMany {
		curves = append(curves, powerCurve{Label{Text: "median voter"}, s.Medians()})
	}
	if slices.ContainsFunc(groups, func(peers report.Peers) bool { return peers.Count > 1 }) {
		note += "(+N) stands for N more voters with the same " + shown.noun + " throughout. "
	}
	return curves, note, nil
}

func (o Options) powerCurves(s report.Sweep, shown quantity) (XY, error) {
	curves, note, err := o.chooseCurves(s, shown)
	c := XY{Title: english.Capital(shown.noun) + " against", Y: axisForPowers(shown.label, allPowers(curves))}
	for _, curve := range curves {
		c.Y.keepCurve(curve.powers)
	}
	c.Note = note + bandNote(s) + valuesNote(c.Y, allPowers(curves))
	for _, curve := range curves {
		series := alongSweep(s, curve.name.Text, func(run int) model.Narrow { return onAxis(c.Y, curve.powers[run]) })
		series.fallback = curve.name.Fallback
		c.Series = append(c.Series, series)
	}
	return c, err
}

func valuesNote(axis Axis, values []model.Estimate) string {
	return axis.omissionNote(logsOf(values), "point", "at 0")
}

func allPowers(curves []powerCurve) (powers []model.Estimate) {
	for _, curve := range curves {
		powers = append(powers, curve.powers...)
	}
	return powers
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
	c.Note = bandNote(s) + valuesNote(c.Y, chances)
	c.Series = []Series{alongSweep(s, "", func(run int) model.Narrow { return onAxis(c.Y, chances[run]) })}
	return c
}

func concentrationCurves(s report.Sweep, shown quantity) XY {
	standings := s.Standings()
	c := XY{
		Title: "Concentration of " + shown.the() + " against", Y: Axis{Label: "Gini coefficient, or share of the total", Include: []float64{0}},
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
