package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/internal/output/chart"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// scatter sets power against in-degree, or against the layer, for the voters of five networks.
type scatter struct {
	family       family
	ours, theirs []chart.Point
	// slope is that of the least-squares line, averaged over networks.
	slope pair
}

func (f family) scatter(networks []drawn) (s scatter, err error) {
	s.family = f
	s.theirs, err = published("scatter", f.name)
	if err != nil {
		return s, err
	}
	var all []chart.Point
	for _, network := range networks {
		for i, voter := range network.voters {
			power := voter.Power.Flushed()
			point := chart.Point{X: network.inDegree[i], Y: power.Value, Low: power.Low, High: power.High}
			if f.layered() {
				point.X = float64(1 + i/(familyVoters/layers))
			}
			all = append(all, point)
		}
	}
	s.ours = all[:len(s.theirs)]
	ours, ourVariance := meanSlope(all)
	theirs, theirVariance := meanSlope(s.theirs)
	// Five networks tell little about their own spread, which is at least that of ours.
	variance := ourVariance/float64(len(networks)) + max(ourVariance, theirVariance)/publishedNetworks
	s.slope = pair{ours: model.Narrow{Value: ours}, published: theirs, allowed: agreement * math.Sqrt(variance)}
	return s, nil
}

func coordinates(points []chart.Point) (x, y []float64) {
	for _, point := range points {
		x, y = append(x, point.X), append(y, point.Y)
	}
	return x, y
}

// meanSlope fits a line to each network's points, and returns the mean and variance of the slopes.
func meanSlope(points []chart.Point) (mean, variance float64) {
	var slopes []float64
	for network := range slices.Chunk(points, familyVoters) {
		x, y := coordinates(network)
		_, slope := stat.LinearRegression(x, y, nil, false)
		slopes = append(slopes, slope)
	}
	return stat.MeanVariance(slopes, nil)
}

func correlation(points []chart.Point) float64 {
	x, y := coordinates(points)
	return stat.Correlation(x, y, nil)
}

func (s scatter) name() string { return "scatter-" + s.family.name }

func (s scatter) exhibit() Exhibit {
	label, column := "In-degree", "in_degree"
	if s.family.layered() {
		label, column = "Layer", "layer"
	}
	picture := chart.XY{
		Title: fmt.Sprintf("Power against %s: %s", strings.ToLower(label), s.family.label),
		Note:  "A mark for each voter of five networks. Ours stand a little to the left, the published ones a little to the right.",
		X:     chart.Axis{Label: label, Scale: chart.Whole}, Y: powerAxis,
		Series: []chart.Series{
			{Name: "ours", Style: chart.Dots, Points: shifted(s.ours, -0.15)},
			{Name: "published", Style: chart.Dots, Points: shifted(s.theirs, 0.15)},
		},
	}
	e := Exhibit{Name: s.name(), Method: measure.Sample, Records: s.records(column), Chart: picture.Chart()}
	e.compare(s.slope)
	return e
}

func shifted(points []chart.Point, by float64) []chart.Point {
	points = slices.Clone(points)
	for i := range points {
		points[i].X += by
	}
	return points
}

func (s scatter) records(column string) report.Records {
	points := slices.Concat(s.ours, s.theirs)
	for i := len(s.ours); i < len(points); i++ {
		points[i].Low, points[i].High = math.NaN(), math.NaN()
	}
	return report.Records{Rows: len(points), Fields: []report.Field{
		{Name: "source", Text: func(i int) string { return []string{"ours", "published"}[i/len(s.ours)] }},
		{Name: "network", Number: func(i int) float64 { return float64(1 + i%len(s.ours)/familyVoters) }},
		{Name: column, Number: func(i int) float64 { return points[i].X }},
		{Name: "power", Number: func(i int) float64 { return points[i].Y }},
		{Name: "low", Number: func(i int) float64 { return points[i].Low }},
		{Name: "high", Number: func(i int) float64 { return points[i].High }},
	}}
}
