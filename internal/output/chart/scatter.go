package chart

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
)

// scatter plots power against a quantity that is never negative, given in the order of the ranking.
func (r ranking) scatter(quantity, label string, values []float64) Chart {
	const named = 15 // more names would cover the dots
	logs := make([]float64, len(values))
	for place, value := range values {
		logs[place] = math.Log10(value)
	}
	x, y := quantityAxis(label, values, logs), r.powerAxis(2)
	note := "A dot stands for all the voters at that spot."
	if len(values) <= fewDots {
		note += r.intervalNote("Whiskers mark")
	}
	points := make([]Point, len(r.order))
	for place, value := range values {
		if x.Scale == Exponent {
			value = x.aboveFloor(logs[place])
		}
		points[place] = r.point(place, value, y, named)
	}
	return XY{
		Title: english.Capital(r.noun) + " against " + quantity, Note: note + x.omissionNote(logs, "voter", "of "+quantity+" 0") + r.omissionNote(y),
		X: x, Y: y, Series: []Series{{Style: Dots, Points: points, Intervals: true}},
	}.Chart()
}

// quantityAxis is logarithmic if a linear one would crowd most voters into its first hundredth.
func quantityAxis(label string, values, logs []float64) Axis {
	axis := axisForLogs(label, logs, 2)
	whole := !slices.ContainsFunc(values, func(value float64) bool { return value != math.Floor(value) })
	switch {
	case axis.Scale == Linear && whole:
		axis.Scale = Whole
	case whole && axis.floor == nil && slices.Contains(values, 0):
		axis.Scale = LogCount
	}
	return axis
}
