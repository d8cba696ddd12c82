package chart

import (
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/english"
)

// scatter plots power against a quantity that is never negative, given in the order of the ranking.
func (r ranking) scatter(quantity, label string, values []float64) Chart {
	x, y := quantityAxis(label, values), r.powerAxis(2)
	note := "A dot stands for all the voters at that spot."
	if len(values) <= fewDots {
		note += r.intervalNote("Whiskers mark")
	}
	points, offScale := make([]Point, len(r.order)), 0
	for place := range r.order {
		points[place] = r.point(place, values[place], y, 15)
		if x.Scale == Log && values[place] == 0 {
			offScale++
		}
	}
	if offScale > 0 {
		note += fmt.Sprintf(" Voters of %s 0 (%s) have no place on a log scale.", quantity, english.Count(offScale))
	}
	return XY{Title: english.Capital(r.noun) + " against " + quantity, Note: note + r.omissionNote(y), X: x, Y: y, Series: []Series{{Style: Dots, Points: points, Intervals: true}}}.Chart()
}

// quantityAxis is logarithmic if a linear one would crowd most voters into its first hundredth.
func quantityAxis(label string, values []float64) Axis {
	least, whole := math.Inf(1), true
	for _, value := range values {
		if value > 0 {
			least = min(least, value)
		}
		whole = whole && value == math.Floor(value)
	}
	switch {
	case slices.Max(values) <= 100*least && whole:
		return Axis{Label: label, Scale: Whole, Include: []float64{0}}
	case slices.Max(values) <= 100*least:
		return Axis{Label: label, Include: []float64{0}}
	case slices.Contains(values, 0) && least >= 1:
		return Axis{Label: label, Scale: LogCount}
	}
	return Axis{Label: label, Scale: Log}
}
