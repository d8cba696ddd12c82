package chart

import (
	"fmt"
	"slices"
	"sort"
	"strconv"
	"sync"

	"github.com/liquidpower/liquidpower/internal/core/graph"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// Kind is one of the plots of a measurement, named as for --plot.
type Kind string

const (
	Ranked  Kind = "ranked"
	Weight  Kind = "weight"
	Degree  Kind = "degree"
	Lorenz  Kind = "lorenz"
	Network Kind = "network"
)

// Kinds lists every Kind.
var Kinds = []Kind{Ranked, Weight, Degree, Lorenz, Network}

// Power returns one plot of a measurement.
func Power(p report.Power, kind Kind) Chart {
	c := rank(p).chart(kind)
	if p.Result.Partial {
		c.Note = "Partial: the run was interrupted before its goal. " + c.Note
	}
	return c
}

// Gallery returns those plots of a measurement that have something to show.
func Gallery(p report.Power) (charts []Chart) {
	r := rank(p)
	delegation := r.arcs().ArcCount() > 0
	for _, plot := range []struct {
		kind   Kind
		varies bool
	}{{Ranked, true}, {Network, delegation}, {Weight, varies(r.weights())}, {Degree, varies(r.inDegrees())}, {Lorenz, true}} {
		if plot.varies {
			charts = append(charts, r.chart(plot.kind))
		}
	}
	return charts
}

func varies(values []float64) bool { return slices.Min(values) < slices.Max(values) }

// ranking is a measurement with its voters in the order of the power that is shown.
type ranking struct {
	report.Power
	standing *report.Standing
	all      []int // the strongest first
	order    []int // the first of all: those who are compared
	powerful int   // how many have a value above 0
	arcs     func() *graph.Graph
}

func rank(p report.Power) ranking {
	s := p.Standing()
	r := ranking{Power: p, standing: s, all: s.Ranking(), arcs: sync.OnceValue(func() *graph.Graph { return model.ShownGraph(p.Game) })}
	r.order = r.all[:s.Compared]
	r.powerful = sort.Search(len(r.order), func(place int) bool { return r.powerAt(place).Value.Fraction == 0 })
	return r
}

func (r ranking) powerAt(place int) model.Estimate { return r.standing.Of(r.all[place]).Power }

// byPlace returns a quantity for each of the voters who are compared.
func (r ranking) byPlace(of func(voter int) float64) []float64 {
	values := make([]float64, len(r.order))
	for place, voter := range r.order {
		values[place] = of(voter)
	}
	return values
}

func (r ranking) weights() []float64 {
	return r.byPlace(func(voter int) float64 { return r.standing.Stake(voter).Float64() })
}

func (r ranking) chart(kind Kind) Chart {
	c := r.plot(kind)
	if left := len(r.all) - len(r.order); left > 0 && kind != Network {
		c.Note += fmt.Sprintf(" Voters without a share of the carried weight or of the exercised power (%s of %s) are left out.", english.Count(left), english.Count(len(r.all)))
	}
	return c
}

func (r ranking) plot(kind Kind) Chart {
	switch kind {
	case Weight:
		return r.scatter(r.standing.WeightNoun(), english.Capital(r.standing.WeightNoun()), r.weights())
	case Degree:
		return r.scatter("in-degree", "In-degree: how many "+r.delegateWords()+" to the voter", r.inDegrees())
	case Lorenz:
		return r.lorenz()
	case Network:
		return r.network()
	}
	if len(r.order) <= mostRankedBars {
		return r.bars()
	}
	return r.curve()
}

func (r ranking) delegateWords() string {
	if r.standing.Observed {
		return "delegate"
	}
	return "may delegate"
}

func (r ranking) exponentAt(place int) float64 { return model.Log10Size(r.powerAt(place).Value) }

func powerLabel(s *report.Standing) string {
	if s.Observed {
		return "Exercised power"
	}
	return "Power: the chance to be critical"
}

// leastLinearExponent leaves a linear axis room for its ticks above 1e-308, where a float64 runs out.
const leastLinearExponent = -290

// powerAxis is logarithmic if the powers span more than so many decades, or are too small for a float64.
func (r ranking) powerAxis(decades float64) Axis {
	label := powerLabel(r.standing)
	if r.powerful > 0 {
		if least := r.exponentAt(r.powerful - 1); r.exponentAt(0)-least > decades || least < leastLinearExponent {
			return Axis{Label: label, Scale: Exponent}
		}
	}
	return Axis{Label: label, Include: []float64{0}}
}

// VoterLabel names a voter: by number, where the font cannot draw their id.
func VoterLabel(g *game.Game, voter int) Label {
	return Label{Text: g.ID(voter), Fallback: numbered(voter)}
}

func numbered(voter int) string { return "voter " + strconv.Itoa(voter+1) }

// point names the voter if they are among so many of the strongest.
func (r ranking) point(place int, x float64, axis Axis, named int) Point {
	power := onAxis(axis, r.powerAt(place))
	point := Point{X: x, Y: power.Value, Low: power.Low, High: power.High}
	if place < named {
		point.Label = new(VoterLabel(r.Game, r.order[place]))
	}
	return point
}

func (r ranking) intervalNote(marks string) string {
	if r.Result.PowerMethod != result.Sample {
		return ""
	}
	return fmt.Sprintf(" %s each voter's %s%% confidence interval.", marks, number(100*r.Result.Confidence))
}

func (r ranking) omissionNote(axis Axis) string {
	omitted := len(r.order) - r.powerful
	if axis.Scale != Exponent || omitted == 0 {
		return ""
	}
	return fmt.Sprintf(" Voters with %s (%s of %s) have no place on a log scale.", r.zeroWords(r.order), english.Count(omitted), english.Count(len(r.order)))
}

// zeroWords describes those of the voters whose value is 0. It denies them power only if that is proved.
func (r ranking) zeroWords(voters []int) string {
	if slices.ContainsFunc(voters, func(voter int) bool {
		power := r.standing.Of(voter).Power
		return power.Value.Fraction == 0 && !power.IsZero()
	}) {
		return "an estimate of 0"
	}
	return "no " + r.standing.PowerNoun()
}

// mostRankedBars is as many labelled rows as fit on a screen.
const mostRankedBars = 30

func (r ranking) bars() Chart {
	chart := Bars{Title: "Voters ranked by " + r.standing.PowerNoun(), Axis: r.powerAxis(3)}
	chart.Note = "A voter is critical when changing their vote changes the outcome."
	if r.standing.Observed {
		chart.Note = "The chance that a voter votes themselves and decides the outcome."
	}
	chart.Note += r.intervalNote("Whiskers mark")
	for _, voter := range r.order {
		power := onAxis(chart.Axis, r.standing.Of(voter).Power)
		text := report.Known(r.standing.Of(voter).Power).Value
		chart.Bars = append(chart.Bars, Bar{VoterLabel(r.Game, voter), power.Value, power.Low, power.High, text})
	}
	return chart.Chart()
}

func (r ranking) curve() Chart {
	const leaders = 8 // more names would cover the curve
	x, y := Axis{Label: "Rank", Scale: Whole}, r.powerAxis(2)
	if len(r.order) > 100 {
		x.Scale = Log
	}
	points := make([]Point, len(r.order))
	for place := range points {
		points[place] = r.point(place, float64(place+1), y, leaders)
	}
	return XY{
		Title: "Voters ranked by " + r.standing.PowerNoun(),
		Note: fmt.Sprintf("%s voters, the strongest first.", english.Count(len(points))) +
			r.intervalNote("The band holds") + r.omissionNote(y),
		X: x, Y: y,
		Series: []Series{{Points: points, Intervals: true}, {Style: Dots, Points: points[:leaders], Paired: true}},
	}.Chart()
}

func (r ranking) inDegrees() []float64 {
	degrees := r.arcs().InDegrees()
	return r.byPlace(func(voter int) float64 { return float64(degrees[voter]) })
}
