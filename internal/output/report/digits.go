package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// The most significant digits that a reader is shown.
const (
	valueDigits   = 6
	percentDigits = 3
)

// Figure is an estimate cut to the digits that are known.
type Figure struct {
	// Value is such as "0.512" or "3.1e-420", or "< 0.0004" when the estimate cannot be told from 0.
	Value string
	// Margin is the longer side of the interval, rounded up. It is empty when every digit shown is known.
	Margin string
}

// String returns the value with its margin, if it has one.
func (f Figure) String() string {
	if f.Margin == "" {
		return f.Value
	}
	return f.Value + " ± " + f.Margin
}

// Known cuts an estimate to its known digits. It may be negative, and of any size.
func Known(e model.Estimate) Figure {
	leading, exponent := scaled(e)
	return known(leading, exponent, valueDigits)
}

// KnownNarrow is Known within the range of a float64.
func KnownNarrow(e model.Narrow) Figure { return known(e, 0, valueDigits) }

// KnownAccept is Known for the chance that a proposal passes, however small it is.
func KnownAccept(r *result.Result) Figure {
	if !r.Accept.IsTiny() || r.Accept.Flushed().High > 0 || r.Accept.Low.Fraction == 0 {
		return Known(r.Accept)
	}
	log := r.Accept.Value.Log10()
	exponent := math.Floor(log)
	leading := math.Pow(10, log-exponent)
	if r.PowerMethod == result.Exact {
		return Figure{Value: rounded(leading, int(exponent), valueDigits)}
	}
	// Only the order of magnitude of so small an estimate is worth showing.
	return Figure{Value: "~" + rounded(leading, int(exponent), 1)}
}

// KnownShare is a voter's share of all power as a percentage, as precise as its own interval or their power allows.
// It starts with "~" if not even one digit is known.
func KnownShare(v result.Voter) string {
	e, _ := scaled(v.Power)
	if v.Power.IsZero() {
		return "0%"
	}
	if e.Value == 0 || FlushedShare(v) == 0 {
		return "~0%"
	}
	margin := min(v.Share*max(e.High-e.Value, e.Value-e.Low)/e.Value, max(v.ShareHigh-v.Share, v.Share-v.ShareLow))
	for digits := percentDigits; digits > 0; digits-- {
		// No margin is shown beside a share, so its last digit may be off by little.
		if inUnits(margin, leadingPlace(v.Share)-digits+1) <= 2 {
			return percent(v.Share, digits)
		}
	}
	return "~" + percent(v.Share, 1)
}

// Gini shows a Gini coefficient with so many decimals. Rounding never makes it negative.
func Gini(coefficient float64, decimals int) string {
	return strconv.FormatFloat(max(0, coefficient), 'f', decimals, 64)
}

// Percent shows a share that is known exactly.
func Percent(share float64) string { return percent(share, percentDigits) }

func percent(share float64, digits int) string {
	return known(exactly(100*share), 0, digits).Value + "%"
}

func exactly(value float64) model.Narrow {
	return model.Narrow{Value: value, Low: value, High: value}
}

// scaled returns an estimate as leading * 10^exponent. The exponent is 0 unless the value is tiny.
func scaled(e model.Estimate) (leading model.Narrow, exponent int) {
	if !e.IsTiny() {
		return e.Flushed(), 0
	}
	logs := e.Log10()
	exponent = int(math.Floor(max(logs.Low, logs.High)))
	return e.InUnits(exponent), exponent
}

// known shows e * 10^exponent with at most the given number of significant digits.
func known(e model.Narrow, exponent, most int) Figure {
	margin := max(e.High-e.Value, e.Value-e.Low, 0)
	if e.Value == 0 && margin == 0 {
		return Figure{Value: "0"}
	}
	if e.Value != 0 && inUnits(margin, leadingPlace(e.Value)-most+1) <= 0.5 {
		return Figure{Value: rounded(e.Value, exponent, most)}
	}
	marginUnits, place := roundUp(margin)
	units := int64(math.Round(inUnits(e.Value, place)))
	if units == 0 && e.Low >= 0 {
		highUnits, highPlace := roundUp(e.High)
		return Figure{Value: "< " + decimalText(highUnits, highPlace+exponent)}
	}
	if e.Value != 0 && leadingPlace(e.Value)-place >= most {
		marginUnits, place = 1, place+1
		units = int64(math.Round(inUnits(e.Value, place)))
	}
	return Figure{decimalText(units, place+exponent), decimalText(marginUnits, place+exponent)}
}

// rounded shows value * 10^exponent, which is not 0, with that many significant digits. It drops
// trailing zeros only where nothing was rounded off, so that 0.5 and 0.500000 differ in meaning.
func rounded(value float64, exponent, digits int) string {
	place := leadingPlace(value) - digits + 1
	scaled := inUnits(value, place)
	// A half goes up, even where a float64 holds it as a little less.
	units := int64(math.Round(scaled * (1 + 1e-13)))
	// A value is taken as exact if it misses the digits shown by no more than the engines' rounding.
	whole := math.Abs(float64(units)/scaled-1) < 1e-11
	for units%10 == 0 && (whole || math.Abs(float64(units)) >= math.Pow10(digits)) {
		units, place = units/10, place+1
	}
	return decimalText(units, place+exponent)
}

// roundUp returns the least one-digit number, units * 10^place, that is not below a positive size.
func roundUp(size float64) (units int64, place int) {
	place = leadingPlace(size)
	// This keeps 0.3, which a float64 holds as a little more or less, from becoming 0.4.
	const noise = 1e-9
	units = int64(math.Ceil(inUnits(size, place) - noise))
	if units >= 10 {
		return 1, place + 1
	}
	return units, place
}

// leadingPlace is the power of ten that the first digit stands for.
func leadingPlace(value float64) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', 12, 64), "e")
	place, _ := strconv.Atoi(exponent)
	return place
}

// inUnits divides by 10^place in two steps, since one factor could overflow.
func inUnits(value float64, place int) float64 {
	return value * math.Pow10(-place/2) * math.Pow10(-place- -place/2)
}

// decimalText writes units * 10^place, keeping trailing zeros.
func decimalText(units int64, place int) string {
	if units < 0 {
		return "-" + decimalText(-units, place)
	}
	digits := strconv.FormatInt(units, 10)
	switch leading := place + len(digits) - 1; {
	case units == 0:
		return "0"
	case leading < -5 || leading > 14:
		return strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(leading)
	case place >= 0:
		return digits + strings.Repeat("0", place)
	case leading < 0:
		return "0." + strings.Repeat("0", -leading-1) + digits
	default:
		return digits[:leading+1] + "." + digits[leading+1:]
	}
}

// ShortWeight writes a weight for a reader. A long one is cut, and then ends in "…".
func ShortWeight(w game.Weight) string {
	const longest = 8 // digits, which keeps the column narrow
	whole, fraction, _ := strings.Cut(w.String(), ".")
	if fraction == "" {
		return english.Grouped(whole)
	}
	kept := max(2, longest-len(whole))
	if whole == "0" {
		kept = max(kept, len(fraction)-len(strings.TrimLeft(fraction, "0"))+2)
	}
	if len(fraction) > kept+1 {
		fraction = fraction[:kept] + "…"
	}
	return english.Grouped(whole) + "." + fraction
}

func fullWeight(w game.Weight) string {
	whole, fraction, _ := strings.Cut(w.String(), ".")
	return strings.TrimSuffix(english.Grouped(whole)+"."+fraction, ".")
}
