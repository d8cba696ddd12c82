package paper

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// agreement is the number of standard errors within which two values agree. The exhibits hold about
// 1,400 values, so that a few would pass three by chance.
const agreement = 4

// comparison sets our values beside those of one table or line chart.
type comparison struct {
	name, title, note string
	// xName heads the column of x in the CSV.
	xName  string
	x, y   chart.Axis
	series []series
}

type series struct {
	name, label string
	pairs       []pair
}

// pair is one value, twice.
type pair struct {
	x         float64
	ours      model.Narrow
	published float64
	// allowed is the difference that rounding or sampling can explain.
	allowed float64
}

func (p pair) difference() float64 { return p.ours.Value - p.published }

func (p pair) agrees() bool {
	const printing = 1e-6 // the last decimal of published.txt
	return math.Abs(p.difference()) <= p.allowed+printing
}

// countingError is the standard error of counting an event in so many samples.
func countingError(chance float64, samples int) float64 {
	return math.Sqrt(max(0, chance*(1-chance)) / float64(samples))
}

func (c comparison) exhibit(method measure.Method) Exhibit {
	e := Exhibit{Name: c.name, Method: method, Records: c.records(), Chart: c.chart()}
	for _, s := range c.series {
		for _, p := range s.pairs {
			e.compare(p)
		}
	}
	return e
}

func (c comparison) records() report.Records {
	var names []string
	var pairs []pair
	for _, s := range c.series {
		for _, p := range s.pairs {
			names, pairs = append(names, s.name), append(pairs, p)
		}
	}
	return report.Records{Rows: len(pairs), Fields: []report.Field{
		{Name: "series", Text: func(i int) string { return names[i] }},
		{Name: c.xName, Number: func(i int) float64 { return pairs[i].x }},
		{Name: "ours", Number: func(i int) float64 { return pairs[i].ours.Value }},
		{Name: "low", Number: func(i int) float64 { return pairs[i].ours.Low }},
		{Name: "high", Number: func(i int) float64 { return pairs[i].ours.High }},
		{Name: "published", Number: func(i int) float64 { return pairs[i].published }},
		{Name: "difference", Number: func(i int) float64 { return pairs[i].difference() }},
		{Name: "allowed", Number: func(i int) float64 { return pairs[i].allowed }},
	}}
}

// chart draws our values as lines and the published ones as marks in the same colour.
func (c comparison) chart() chart.Chart {
	const mostMarks = 34
	picture := chart.XY{Title: c.title, Note: c.note, X: c.x, Y: c.y}
	for _, s := range c.series {
		ours, theirs := chart.Series{Name: s.label, Intervals: true}, chart.Series{Style: chart.Dots, Paired: true}
		stride := (len(s.pairs) + mostMarks - 1) / mostMarks
		for i, p := range s.pairs {
			ours.Points = append(ours.Points, chart.Point{X: p.x, Y: p.ours.Value, Low: p.ours.Low, High: p.ours.High})
			if i%stride == 0 {
				theirs.Points = append(theirs.Points, chart.Point{X: p.x, Y: p.published})
			}
		}
		picture.Series = append(picture.Series, ours, theirs)
	}
	return picture.Chart()
}
