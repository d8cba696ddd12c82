package chart

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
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
	Top     Kind = "top"
	Ranked  Kind = "ranked"
	Weight  Kind = "weight"
	Degree  Kind = "degree"
	Lorenz  Kind = "lorenz"
	Network Kind = "network"
)

// Kinds lists every Kind.
var Kinds = []Kind{Ranked, Top, Weight, Degree, Lorenz, Network}

// Power returns one plot of a measurement, under the zero Options.
func Power(p report.Power, kind Kind) Chart {
	c, _ := Options{}.Power(p, kind)
	return c
}

// Power returns one plot of a measurement.
func (o Options) Power(p report.Power, kind Kind) (Chart, error) {
	r, err := o.rank(p)
	if err != nil {
		return Chart{}, err
	}
	c, err := r.chart(kind)
	if p.Result.Partial {
		c.Note = "Partial: the run was interrupted before its goal. " + c.Note
	}
	return c, err
}

// Gallery returns those plots of a measurement that have something to show. Top cuts only the first, as far as a picture has room.
func (o Options) Gallery(p report.Power) (charts []Chart, err error) {
	r, err := o.rank(p)
	if err != nil || r.powerful == 0 {
		return nil, err
	}
	r.options.Top = min(o.Top, mostRows)
	delegation := r.arcs().ArcCount() > 0
	for _, plot := range []struct {
		kind   Kind
		varies bool
	}{{Top, true}, {Ranked, len(r.order) > mostRankedBars}, {Network, delegation}, {Weight, varies(r.weights())}, {Degree, varies(r.inDegrees())}, {Lorenz, true}} {
		if plot.varies {
			c, err := r.chart(plot.kind)
			if err != nil {
				return nil, err
			}
			charts, r.options.Top = append(charts, c), 0
		}
	}
	return charts, nil
}

func varies(values []float64) bool { return slices.Min(values) < slices.Max(values) }

// ranking is a measurement with its voters in the order of the power that is shown.
type ranking struct {
	report.Power
	quantity
	options  Options
	standing *report.Standing
	all      []int // the strongest first
	order    []int // the first of all: those who are compared
	powerful int   // how many have a value above 0
	arcs     func() *graph.Graph
}

func (o Options) rank(p report.Power) (ranking, error) {
	column, err := o.column(p)
	if err != nil {
		return ranking{}, err
	}
	if column >= 0 {
		p = withIndex(p, column)
	}
	s := p.Standing()
	r := ranking{Power: p, quantity: o.quantity(p.Words), options: o, standing: s, all: s.Ranking(), arcs: sync.OnceValue(func() *graph.Graph { return model.ShownGraph(p.Game) })}
	r.order = r.all[:s.Compared]
	r.powerful = sort.Search(len(r.order), func(place int) bool { return r.powerAt(place).Value.Fraction == 0 })
	// Nothing sets those without a value apart, so the input's order would pass for a ranking.
	shares := make([]float64, len(r.all))
	for _, voter := range r.order[r.powerful:] {
		shares[voter] = s.StakeShare(voter)
	}
	slices.SortStableFunc(r.order[r.powerful:], func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	return r, nil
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

func (r ranking) chart(kind Kind) (Chart, error) {
	if r.powerful == 0 && kind != Network {
		return r.nothing(), nil
	}
	c, err := r.plot(kind)
	if left := len(r.all) - len(r.order); left > 0 && kind != Network {
		c.Note += fmt.Sprintf(" Voters without a share of the %s or of the %s (%s of %s) are left out.", r.standing.WeightNoun(), r.noun, english.Count(left), english.Count(len(r.all)))
	}
	c.Note = strings.TrimSpace(c.Note)
	return c, err
}

// nothing stands in for a plot whose order would be that of the input.
func (r ranking) nothing() Chart {
	note := "Every voter's " + r.noun + " is 0."
	if !r.areZerosProved(r.all) {
		note = "No voter's " + r.noun + " could be told from 0, which does not show that it is 0."
	}
	return Chart{Title: "No voters to rank by " + r.the(), Note: note, height: 1, body: func(sheet) {}}
}

func (r ranking) plot(kind Kind) (Chart, error) {
	switch kind {
	case Top:
		return r.top()
	case Lorenz:
		return r.lorenz(), r.options.refuseTop(kind)
	case Network:
		return r.network()
	}
	cut := ""
	if top := r.options.Top; top > 0 && top < len(r.order) {
		cut = r.cutNote(top)
		r.order, r.powerful = r.order[:top], min(r.powerful, top)
	}
	var c Chart
	switch {
	case kind == Weight:
		c = r.scatter(r.standing.WeightNoun(), english.Capital(r.standing.WeightNoun()), r.weights())
	case kind == Degree:
		c = r.scatter("in-degree", "In-degree: how many "+r.delegateWords()+" to the voter", r.inDegrees())
	case len(r.order) <= mostRankedBars || r.options.Top > 0 && len(r.order) <= mostRows:
		c = r.bars()
	default:
		c = r.curve()
	}
	c.Note += cut
	return c, nil
}

// cutNote says that only so many of those who are compared are shown, and whether their equals are not.
func (r ranking) cutNote(shown int) string {
	note := fmt.Sprintf(" Shown: the top %s of %s voters by %s.", english.Count(shown), english.Count(len(r.order)), r.the())
	if shown > r.powerful {
		return note + " Those with " + r.zeroWords(r.order) + " follow by " + r.standing.WeightNoun() + "."
	}
	if r.Result.PowerMethod == result.Sample {
		if r.powerAt(shown - 1).Low.Less(r.powerAt(shown).High) {
			note += " Within the error of sampling, others could be among them."
		}
		return note
	}
	last := report.Known(r.powerAt(shown - 1)).Value
	tied := sort.Search(len(r.order)-shown, func(i int) bool { return report.Known(r.powerAt(shown+i)).Value != last })
	if tied > 0 {
		note += fmt.Sprintf(" After rounding, the last is level with %s not shown.", english.Plural(tied, "voter"))
	}
	return note
}

// definition says what is measured. An index goes by its name.
func (r ranking) definition() string {
	switch {
	case r.isIndex:
		return ""
	case r.Words.Observed:
		return "Exercised power is the chance that a voter votes themselves and decides the outcome."
	}
	return "Power is the chance that changing a voter's vote changes the outcome."
}

func (r ranking) delegateWords() string {
	if r.standing.Observed {
		return "delegate"
	}
	return "may delegate"
}

func (r ranking) exponentAt(place int) float64 { return model.Log10Size(r.powerAt(place).Value) }

func (r ranking) logs() []float64 {
	return r.byPlace(func(voter int) float64 { return model.Log10Size(r.standing.Of(voter).Power.Value) })
}

// powerAxis is logarithmic if the powers span more than so many decades.
func (r ranking) powerAxis(decades float64) Axis { return axisForLogs(r.label, r.logs(), decades) }

// VoterLabel names a voter: by number, where the font can draw too little of their id.
func VoterLabel(g *game.Game, voter int) Label {
	return Label{Text: g.ID(voter), Fallback: numbered(voter)}
}

// spelledOut writes "voter" before an id that is a number, for places where other numbers stand beside it.
func (l Label) spelledOut() Label {
	if _, err := strconv.ParseUint(l.Text, 10, 32); err == nil {
		l.Text = "voter " + l.Text
	}
	return l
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
	return axis.omissionNote(r.logs(), "voter", "with "+r.zeroWords(r.order))
}

func (r ranking) areZerosProved(voters []int) bool {
	return !slices.ContainsFunc(voters, func(voter int) bool {
		power := r.standing.Of(voter).Power
		return power.Value.Fraction == 0 && !power.IsZero()
	})
}

// zeroWords describes those of the voters whose value is 0. It denies them power only if that is proved.
func (r ranking) zeroWords(voters []int) string {
	switch {
	case !r.areZerosProved(voters):
		return "an estimate of 0"
	case r.isIndex:
		return "an index of 0"
	}
	return "no " + r.noun
}

// mostRankedBars is as many labelled rows as fit on a screen.
const mostRankedBars = 30

func (r ranking) bars() Chart {
	chart := Bars{Title: "Voters ranked by " + r.the(), Axis: r.powerAxis(3)}
	chart.Note = r.definition() + r.intervalNote("Whiskers mark") + r.omissionNote(chart.Axis)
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
		Title: "Voters ranked by " + r.the(),
		Note: fmt.Sprintf("%s voters, the strongest first.", english.Count(len(points))) +
			r.intervalNote("The band holds") + r.omissionNote(y),
		X: x, Y: y,
		Series: []Series{{Points: points, Intervals: true}, {Style: Dots, Points: points[:min(leaders, r.powerful)], Paired: true}},
	}.Chart()
}

func (r ranking) inDegrees() []float64 {
	degrees := r.arcs().InDegrees()
	return r.byPlace(func(voter int) float64 { return float64(degrees[voter]) })
}
