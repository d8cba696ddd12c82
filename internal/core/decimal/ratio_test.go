package decimal

import (
	"strings"
	"testing"
)

func TestRatioIsExact(t *testing.T) {
	for text, want := range map[string]struct {
		value          string
		plain, isShare bool
	}{
		"0.25": {"1/4", true, true}, " 25 % ": {"1/4", false, true}, "1 / 4": {"1/4", false, true}, "2.5e1%": {"1/4", false, true},
		"1/1": {"1", false, true}, "270": {"270", true, false}, "1.5/0.5": {"3", false, false},
	} {
		ratio, err := ParseRatio(text)
		if err != nil {
			t.Fatal(err)
		}
		if value, err := ratio.Rat(); err != nil || value.RatString() != want.value || ratio.Plain != want.plain || ratio.IsShare() != want.isShare {
			t.Errorf("%q gives %+v, %v", text, ratio, err)
		}
	}
	if ratio, _ := ParseRatio("0/0"); ratio.IsShare() {
		t.Error("0/0 is a share")
	}
}

func TestParseFloatRoundsOnce(t *testing.T) {
	for text, want := range map[string]float64{
		"0.1": 0.1, "99.9%": 0.999, "0.07%": 0.0007, "1/3": 1.0 / 3, "1e-300": 1e-300, "0x1p-10": 0x1p-10,
		"0." + strings.Repeat("0", 49) + "1%": 1e-52,
	} {
		if got, err := ParseFloat(text); err != nil || got != want {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "%", "1/0", "1/2%", "1/2/3", "5%0", "half"} {
		if got, err := ParseFloat(text); err == nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
}
