package chart

import (
	"fmt"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// The plots of a design.
const (
	NewWeights Kind = "weights"
	Misses     Kind = "miss"
)

// DesignKinds lists them, the default first.
var DesignKinds = []Kind{NewWeights, Misses}

// Design returns one plot of a design. It can show only the index that was aimed at.
func (o Options) Design(q report.Design, kind Kind) (c Chart, err error) {
	switch {
	case o.Index != "" && o.Index != q.Found.Index:
		err = o.refuseIndex(kind)
	case kind == Misses:
		c, err = o.missBars(q)
	default:
		c = o.weightsAndShares(q)
	}
	if q.Found.Partial {
		c.Note += " The search was interrupted."
	}
	return c, err
}

func (o Options) weightsAndShares(q report.Design) Chart {
	d := q.Found
	total := report.TotalWeight(d.Game).Float64()
	targets, shares, weights := Series{Name: "Target", Style: Line}, Series{Name: "Share of " + q.Aim(), Style: Dots, Intervals: true}, Series{Name: "Share of the new weight", Style: Dots}
	order, note := q.ByTarget(), "A voter whose share of "+q.Aim()+" lies on the line meets their target."
	if o.Top > 0 && o.Top < len(order) {
		note += fmt.Sprintf(" Shown: the top %s of %s voters by target.", english.Count(o.Top), english.Count(len(order)))
		order = order[:o.Top]
	}
	for place, voter := range order {
		v, x := d.Voters[voter], float64(place+1)
		targets.Points = append(targets.Points, Point{X: x, Y: 100 * v.Target})
		shares.Points = append(shares.Points, Point{X: x, Y: 100 * v.Share.Value, Low: 100 * v.Share.Low, High: 100 * v.Share.High})
		weights.Points = append(weights.Points, Point{X: x, Y: 100 * d.Game.Weights[voter].Float64() / total, Label: new(VoterLabel(d.Game, voter))})
	}
	const named = 8 // more names would cover the dots
	for place := named; place < len(weights.Points); place++ {
		weights.Points[place].Label = nil
	}
	return XY{
		Title: "The new weights, and the shares that they give", Note: note,
		X: Axis{Label: "Voters, from the largest target", Scale: Whole}, Y: Axis{Label: "Percent", Include: []float64{0}},
		Series: []Series{targets, weights, shares},
	}.Chart()
}

func (o Options) missBars(q report.Design) (Chart, error) {
	c := Bars{Title: "Who misses their target", Axis: Axis{Label: "Share minus target, in percent of the target"}, Note: "A bar to the right is too much power, and one to the left too little."}
	order := q.ByMiss()
	rows, err := o.Rows(MostBars, len(order))
	if err != nil {
		return Chart{}, err
	}
	if rows < len(order) {
		c.Note += fmt.Sprintf(" Shown: the top %d of %s voters by the size of the miss.", rows, english.Count(len(order)))
		order = order[:rows]
	}
	if q.Found.Measured.Method == result.Sample {
		c.Note += " Whiskers mark " + report.ConfidenceLevel(q.Found.Measured) + " confidence intervals."
	}
	for _, voter := range order {
		v := q.Found.Voters[voter]
		miss := v.Miss()
		c.Bars = append(c.Bars, Bar{VoterLabel(q.Given, voter), 100 * miss.Value, 100 * miss.Low, 100 * miss.High, typeset(report.KnownMiss(v).Value)})
	}
	return c.Chart(), nil
}
