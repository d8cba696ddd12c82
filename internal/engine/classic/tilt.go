package classic

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// moments returns the mean and the variance of the total score.
func moments(parts []part) (mean, variance float64) {
	for _, p := range parts {
		var first, second float64
		for _, o := range p.step {
			first += o.chance * float64(o.shift)
		}
		for _, o := range p.step {
			second += o.chance * (float64(o.shift) - first) * (float64(o.shift) - first)
		}
		mean += float64(p.count) * first
		variance += float64(p.count) * second
	}
	return mean, variance
}

// mayUnderflow reports whether some combination of outcomes is too unlikely for a float64.
func mayUnderflow(parts []part) bool {
	bits := 0.0
	for _, p := range parts {
		least := 1.0
		for _, o := range p.step {
			least = min(least, o.chance)
		}
		bits -= float64(p.count) * math.Log2(least)
	}
	return bits > floatBits
}

// tilted is blocks whose chances were multiplied by e^(tilt*shift) and scaled to sum to 1 again. This
// exponential tilting moves the mean of the total score S to where it is wanted, so that the chances
// there do not underflow. With M the product of the scales, it is undone exactly by
//
//	P(S = s) = P_tilted(S = s) M e^(-tilt*s)
type tilted struct {
	parts []part
	tilt  float64
	// Each outcome's chance was divided by e^(logScale - tilt*(shift-origin)), with these by class.
	logScales []float64
	origins   []int
	// And these are their sums over all blocks.
	logScale float64
	origin   int
}

func tiltBy(parts []part, tilt float64) tilted {
	t := tilted{parts: slices.Clone(parts), tilt: tilt, logScales: make([]float64, len(parts)), origins: make([]int, len(parts))}
	for i, p := range parts {
		t.origins[i] = p.step[0].shift
		if tilt > 0 {
			t.origins[i] = p.reach()
		}
		outcomes, total := slices.Clone(p.step), 0.0
		for k := range outcomes {
			outcomes[k].chance *= math.Exp(tilt * float64(outcomes[k].shift-t.origins[i]))
			total += outcomes[k].chance
		}
		for k := range outcomes {
			outcomes[k].chance /= total
		}
		t.parts[i].step, t.logScales[i] = outcomes, math.Log(total)
		t.logScale += float64(p.count) * t.logScales[i]
		t.origin += p.count * t.origins[i]
	}
	return t
}

// tiltToward centres the total score on the target, unless it is near enough already.
func tiltToward(parts []part, target float64) tilted {
	const (
		// So many deviations from the mean, a normal density has fallen by 2^-35, far less than trimming allows.
		nearDeviations = 7
		// A tilt of 40 puts all but a rounding error of each block's chance on its extreme outcome.
		steepest = 40
		// Bisection then finds the tilt to 1e-12, which is small even beside 1/maxScore.
		halvings = 45
	)
	if mean, variance := moments(parts); math.Abs(target-mean) <= nearDeviations*math.Sqrt(variance) {
		return tilted{parts: parts}
	}
	tilt, stride := 0.0, float64(steepest)
	for range halvings {
		mean, _ := moments(tiltBy(parts, tilt).parts)
		stride /= 2
		tilt += math.Copysign(stride, target-mean)
	}
	return tiltBy(parts, tilt)
}

// undo returns the score of a window at which the tilt weighs least, and the factor that undoes it
// there, for a table that lacks one block of the class.
func (t *tilted) undo(class int, window closedRange) (anchor int, factor wide.Float) {
	if t.tilt == 0 {
		return 0, wide.Of(1)
	}
	anchor = window.low
	if t.tilt < 0 {
		anchor = window.high
	}
	return anchor, wide.Exp(t.logScale - t.logScales[class] - t.tilt*float64(anchor-t.origin+t.origins[class]))
}
