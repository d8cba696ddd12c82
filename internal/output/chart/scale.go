package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// leastLinearExponent leaves a linear axis room for its ticks above 1e-308, where a float64 runs out.
const leastLinearExponent = -290

// axisForLogs suits values that are never negative, given as decimal logarithms. It is linear unless that would
// flatten many of them against zero, which a span of more than so many decades does.
func axisForLogs(label string, logs []float64, decades float64) Axis {
	logs = slices.DeleteFunc(slices.Clone(logs), func(log float64) bool { return !finite(log) })
	linear := Axis{Label: label, Include: []float64{0}}
	if len(logs) == 0 {
		return linear
	}
	slices.Sort(logs)
	// The lesser half may take as much of the axis as the greater, or three decades. Only the least fifth may lie below the floor.
	most, median, fifth := logs[len(logs)-1], logs[len(logs)/2], logs[(len(logs)+3)/5]
	axis := Axis{Label: label, Scale: Exponent}
	floor := math.Floor(min(fifth, median-max(3, most-median)))
	// To leave values out is worth it only if that saves some decades.
	if logs[0] < floor-2 {
		first, _ := slices.BinarySearch(logs, floor)
		axis.floor, logs = &floor, logs[first:]
	}
	if most-logs[0] <= decades && logs[0] >= leastLinearExponent {
		return linear
	}
	return axis
}

func logsOf(values []model.Estimate) []float64 {
	logs := make([]float64, len(values))
	for i, value := range values {
		logs[i] = model.Log10Size(value.Value)
	}
	return logs
}

// axisForPowers is logarithmic over more than two decades, where the least value would lie within a hundredth of the axis from zero.
func axisForPowers(label string, powers []model.Estimate) Axis {
	return axisForLogs(label, logsOf(powers), 2)
}

// keepCurve lowers the floor so that a curve that the legend names keeps its top three decades.
func (a *Axis) keepCurve(values []model.Estimate) {
	if most := slices.Max(logsOf(values)); a.floor != nil && finite(most) {
		*a.floor = min(*a.floor, math.Floor(most)-3)
	}
}

func onAxis(axis Axis, v model.Estimate) model.Narrow {
	if axis.Scale != Exponent {
		return v.Flushed()
	}
	logs := v.Log10()
	return model.Narrow{Value: axis.aboveFloor(logs.Value), Low: axis.aboveFloor(logs.Low), High: logs.High}
}

// aboveFloor gives a value below the floor no place, like 0. An interval that ends there runs to the edge.
func (a Axis) aboveFloor(log float64) float64 {
	if a.floor != nil && log < *a.floor {
		return math.Inf(-1)
	}
	return log
}

// omissionNote counts the values, given as decimal logarithms, that have no place on the axis.
// Each is a noun, and zero describes a value of 0.
func (a Axis) omissionNote(logs []float64, noun, zero string) (note string) {
	if a.Scale != Exponent {
		return ""
	}
	var zeros, tiny int
	for _, log := range logs {
		if !finite(log) {
			zeros++
		} else if !finite(a.aboveFloor(log)) {
			tiny++
		}
	}
	if zeros > 0 {
		note = fmt.Sprintf(" A log scale has no place for %s %s.", english.Plural(zeros, noun), zero)
	}
	if tiny > 0 {
		note += fmt.Sprintf(" The axis “%s” leaves out %s below %s.", a.shortLabel(), english.Plural(tiny, noun), scientific(1, int(*a.floor)))
	}
	return note
}

// shortLabel drops the explanation that may follow a colon.
func (a Axis) shortLabel() string {
	label, _, _ := strings.Cut(a.Label, ":")
	return label
}
