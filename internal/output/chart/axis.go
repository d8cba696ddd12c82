package chart

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Scale says how an axis spaces its values.
type Scale int

const (
	Linear Scale = iota
	// Percent is linear, and shows 1 as 100%.
	Percent
	// Whole is linear, with ticks at whole numbers only.
	Whole
	// Log leaves out values that are not positive.
	Log
	// LogCount is logarithmic but has a place for 0.
	LogCount
	// Exponent is Log for values given as decimal logarithms, which may lie beyond a float64's range.
	Exponent
)

// Axis describes one direction of a chart.
type Axis struct {
	Label string
	Scale Scale
	// Include lists values that the axis must reach even if no data does, such as 0.
	Include []float64

	floor *float64 // if it is set, the least exponent that has a place
}

// InUnits returns estimates for a linear axis. If they are all too small for one, it gives them in
// units of a power of ten, which it adds to the label.
func (a *Axis) InUnits(estimates []model.Estimate) []model.Narrow {
	largest, exponent := math.Inf(-1), 0
	for _, e := range estimates {
		largest = max(largest, e.Log10().Low, e.Log10().High)
	}
	if finite(largest) && largest < leastLinearExponent {
		exponent = int(math.Floor(largest))
		a.Label += ", in units of " + scientific(1, exponent)
	}
	values := make([]model.Narrow, len(estimates))
	for i, e := range estimates {
		values[i] = e.InUnits(exponent)
	}
	return values
}

func (s Scale) logarithmic() bool { return s >= Log }

// position is where a value lies along the axis. It is not finite for a value that has no place.
func (s Scale) position(value float64) float64 {
	switch s {
	case Log:
		return math.Log10(value)
	case LogCount:
		return math.Log10(1 + value)
	}
	return value
}

func finite(x float64) bool { return x-x == 0 }

// span is a range of positions.
type span struct{ low, high float64 }

func (a Axis) span() span {
	s := span{math.Inf(1), math.Inf(-1)}
	for _, value := range a.Include {
		s.cover(a.Scale.position(value))
	}
	return s
}

func (s *span) cover(position float64) {
	if finite(position) {
		s.low, s.high = min(s.low, position), max(s.high, position)
	}
}

// padded keeps marks off the frame, and gives room to data that is all alike.
func (s Scale) padded(data span, fraction float64) span {
	size := max(math.Abs(data.low), math.Abs(data.high))
	switch {
	case data.low > data.high:
		return span{0, 1}
	case s.logarithmic() && data.high-data.low < 0.5:
		return span{data.low - 0.3, data.high + 0.3}
	case size < 1e-305:
		return span{-fraction, 1}
	case data.high-data.low <= 1e-9*size:
		return span{data.low - size/2, data.high + size/2}
	}
	pad := (data.high - data.low) * fraction
	return span{data.low - pad, data.high + pad}
}

// apply dresses one of gonum's axes, with about the given number of ticks.
func (a Axis) apply(axis *plot.Axis, reach span, ticks int) {
	axis.Min, axis.Max = reach.low, reach.high
	axis.Label.Text = a.Label
	if a.Scale.logarithmic() {
		axis.Label.Text += " (log scale)"
	}
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = labelFont.style(ink).Font, ink
	axis.Label.Padding = 7
	axis.Tick.Label.Font, axis.Tick.Label.Color = noteFont.style(muted).Font, muted
	axis.Tick.Marker = plot.ConstantTicks(a.Scale.ticks(reach, ticks))
	axis.Tick.Length, axis.Tick.Width, axis.Width, axis.Padding = 0, 0, 0, vg.Length(4)
}

func (s Scale) ticks(reach span, count int) (ticks []plot.Tick) {
	if s.logarithmic() {
		return s.logTicks(reach, count)
	}
	step := roundStep((reach.high - reach.low) / float64(count))
	if s == Whole {
		step = max(step, 1)
	}
	for _, value := range multiples(step, reach) {
		label := number(value)
		if s == Percent {
			label = number(100*value) + "%"
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: label})
	}
	return ticks
}

func (s Scale) logTicks(reach span, count int) (ticks []plot.Tick) {
	decades := reach.high - reach.low
	leading := []float64{1}
	switch {
	case decades < 0.9:
		leading = []float64{1, 1.5, 2, 3, 5, 7}
	case decades*3 <= float64(count)+1:
		leading = []float64{1, 2, 5}
	}
	if s == LogCount && reach.low <= 0 {
		ticks = append(ticks, plot.Tick{Label: "0"})
	}
	step := max(1, roundStep(decades/float64(count)))
	for _, exponent := range multiples(step, span{reach.low - 1, reach.high}) {
		for _, digit := range leading {
			position := exponent + math.Log10(digit)
			if s == LogCount {
				position = s.position(digit * math.Pow(10, exponent))
			}
			if position >= reach.low && position <= reach.high && (s != LogCount || exponent >= 0) {
				ticks = append(ticks, plot.Tick{Value: position, Label: scientific(digit, int(exponent))})
			}
		}
	}
	return ticks
}

// roundStep returns 1, 2 or 5 times a power of ten, near the given step.
func roundStep(step float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(step)))
	switch leading := step / unit; {
	case leading <= 1.2:
		return unit
	case leading <= 2.6:
		return 2 * unit
	case leading <= 6:
		return 5 * unit
	}
	return 10 * unit
}

func multiples(step float64, within span) (values []float64) {
	for i := math.Ceil(within.low / step); i*step <= within.high; i++ {
		values = append(values, i*step+0)
	}
	return values
}

// scientific writes leading × 10^exponent.
func scientific(leading float64, exponent int) string {
	if exponent >= -4 && exponent < 15 {
		return number(leading * math.Pow10(exponent))
	}
	return fmt.Sprintf("%.3ge%d", leading, exponent)
}

// number writes a round value briefly.
func number(value float64) string {
	size, suffix := math.Abs(value), ""
	if size >= 1e4 && size < 1e15 {
		thousands := int(math.Log10(size*(1+1e-12))) / 3
		value, suffix = value/math.Pow10(3*thousands), " kMBT"[thousands:thousands+1]
	}
	return typeset(strconv.FormatFloat(value+0, 'g', 11, 64)) + suffix
}

// typeset gives a formatted number a true minus sign and a short exponent.
func typeset(formatted string) string {
	if formatted == "-0" {
		return "0"
	}
	if rest, negative := strings.CutPrefix(formatted, "-"); negative {
		formatted = "−" + rest
	}
	return strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(formatted)
}
