package report

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestKnown(t *testing.T) {
	for want, e := range map[string]model.Estimate{
		"0":               testgame.Exactly(0),
		"1.00000":         testgame.Exactly(0.99999999),
		"0.375":           testgame.Exactly(0.375),
		"0.510532":        testgame.Between(0.51053165, 0.51053166, 0.51053167),
		"1.5e-300":        testgame.Exactly(1.5e-300),
		"4.94066e-324":    testgame.Exactly(5e-324),
		"0.512 ± 0.003":   testgame.Between(0.5093, 0.5123, 0.5153),
		"0.500 ± 0.002":   testgame.Between(0.4991, 0.5002, 0.5013),
		"0.51 ± 0.01":     testgame.Between(0.5028, 0.5123, 0.5218),
		"0.5123 ± 0.0002": testgame.Between(0.5121, 0.5123, 0.5125),
		"3.1e-7 ± 2e-8":   testgame.Between(3e-7, 3.14e-7, 3.3e-7),
		"< 0.0004":        testgame.Between(0, 0, 0.00037),
		"< 0.0006":        testgame.Between(0, 0.00001, 0.00056),
		"-0.012 ± 0.002":  testgame.Between(-0.014, -0.0123, -0.011),
		"0 ± 0.003":       testgame.Between(-0.002, 0.0001, 0.0022),
		"0.512346 ± 1e-6": testgame.Between(0.5123451, 0.5123459, 0.5123467),
	} {
		if got := Known(e).String(); got != want {
			t.Errorf("%v is shown as %q, want %q", e, got, want)
		}
	}
}

func TestAMarginIsNeverUnderstated(t *testing.T) {
	random := testgame.Seeded(1)
	for range 5000 {
		value := math.Pow(10, -12*random.Float64())
		margin := value * math.Pow(10, -8*random.Float64())
		figure := Known(testgame.Between(value-margin, value, value+margin))
		bound, isBound := strings.CutPrefix(figure.Value, "< ")
		shown := testgame.Must(strconv.ParseFloat(bound, 64))
		shownMargin := 5e-6 * value
		if figure.Margin != "" {
			shownMargin = testgame.Must(strconv.ParseFloat(figure.Margin, 64))
		}
		if isBound && shown < value+margin || !isBound && (shownMargin < margin*(1-1e-6) || math.Abs(shown-value) > shownMargin) {
			t.Fatalf("%g ± %g is shown as %s", value, margin, figure)
		}
	}
}

func TestPowersBelowTheRangeOfFloats(t *testing.T) {
	log := math.Log10(2.5) - 1000
	for want, v := range map[string]result.Voter{
		"2.5e-1000 25%":           {Power: testgame.FromLogs(log, log, log), Share: 0.25},
		"2.5e-1000 ± 2e-1001 12%": {Power: testgame.FromLogs(log-0.02, log, log+0.02), Share: 0.1234},
		"< 3e-998 12.3%":          {Power: testgame.FromLogs(math.Inf(-1), log, log+2), Share: 0.1234, ShareLow: 0.123, ShareHigh: 0.124},
		"< 3e-998 ~30%":           {Power: testgame.FromLogs(math.Inf(-1), log, log+2), Share: 0.25},
	} {
		if got := Known(v.Power).String() + " " + KnownShare(v); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestShortWeight(t *testing.T) {
	for weight, want := range map[string]string{
		"0": "0", "1234567": "1,234,567", "0.125": "0.125", "150000.123456789012345678": "150,000.12…",
		"0.000000000000000001": "0.000000000000000001", "0.000000000123456789": "0.00000000012…",
	} {
		if got := ShortWeight(testgame.Must(game.ParseWeight(weight))); got != want {
			t.Errorf("%s is shown as %s, want %s", weight, got, want)
		}
	}
}

func TestTinyAcceptClaimsOnlyWhatIsKnown(t *testing.T) {
	log := math.Log10(2.6) - 1000
	tiny := testgame.FromLogs(log, log, log)
	for want, r := range map[string]result.Result{
		"2.6e-1000": {PowerMethod: result.Exact, Accept: tiny},
		"~3e-1000":  {PowerMethod: result.Sample, Accept: tiny},
		"< 0.004":   {PowerMethod: result.Sample, Accept: model.Estimate{Value: tiny.Value, High: wide.Of(0.0037)}},
		"0":         {PowerMethod: result.Exact},
	} {
		if got := KnownAccept(&r).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
