package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/output/report"
	"github.com/liquidpower/liquidpower/network"
)

func exactly(values ...float64) (estimates []model.Estimate) {
	for _, value := range values {
		estimates = append(estimates, model.Exactly(wide.Of(value)))
	}
	return estimates
}

// council has powers that are their own shares, and an index that ranks the voters the other way round.
func council() report.Power {
	p := invented(complete(4), func(voter int) float64 { return math.Log10([]float64{0.4, 0.4, 0.15, 0.05}[voter]) })
	p.Game.IDs, p.Game.Weights = []string{"Ash", "Birch", "Cedar", "Elm"}, game.Whole(7, 7, 4, 2)
	p.Result.Indices = []result.IndexColumn{{Index: index.Shapley, Method: result.Exact, Values: exactly(1, 2, 3, 4)}}
	return p
}

func wantTexts(t *testing.T, c Chart, wants ...string) {
	t.Helper()
	all := strings.Join(texts(t, written(t, c, SVG)), " ")
	for _, want := range wants {
		if !strings.Contains(all, want) {
			t.Errorf("%q is not in %q", want, all)
		}
	}
}

func TestTopSetsWeightBesideTheIndexThatWasChosen(t *testing.T) {
	wantTexts(t, testgame.Must(Options{Top: 1}.Power(council(), Top)),
		"Ash 35% 40%", "top 1 of 4 voters", "level with 1 voter not shown", "The rest have 65% of the weight and 60% of the power.")
	wantTexts(t, testgame.Must(Options{Top: 2, Index: index.Shapley}.Power(council(), Top)),
		"Elm 10% 40% Cedar 20% 30%", "70% of the weight and 30% of the Shapley–Shubik index")
}

func TestEveryPlotObeysTheOptionsOrRefuses(t *testing.T) {
	p := council()
	q := report.WhatIf{Game: p.Game, Effect: &result.Effect{Edited: p.Game, Before: p.Result, After: p.Result, IndexChanges: [][]model.Estimate{exactly(1, 2, 3, 4)}}}
	for voter, change := range exactly(4, 3, 2, 1) {
		q.Effect.Voters = append(q.Effect.Voters, result.Shift{Change: change, Place: voter})
	}
	for _, kind := range WhatIfKinds {
		wantTexts(t, testgame.Must(Options{Index: index.Shapley}.WhatIf(q, kind)), "Shapley–Shubik")
		if _, err := (Options{Index: index.Johnston}).WhatIf(q, kind); err == nil {
			t.Errorf("%s shows an index that was not measured", kind)
		}
		c, err := Options{Index: index.Shapley, Top: 1}.WhatIf(q, kind)
		if (err != nil) != (kind == Lorenz) {
			t.Fatalf("%s gives the error %v", kind, err)
		}
		if svg := string(written(t, c, SVG)); err == nil && (!strings.Contains(svg, "Elm") || strings.Contains(svg, "Cedar")) {
			t.Errorf("%s does not show the first voter alone", kind)
		}
	}
	if _, err := (Options{Top: math.MaxInt}).Power(invented(complete(mostRows+1), func(int) float64 { return -1 }), Top); err == nil {
		t.Error("more rows are drawn than fit")
	}
}

func TestSharesHoldEveryChoiceOfEnds(t *testing.T) {
	shares := sharesOf([]model.Estimate{testgame.Between(1, 2, 3), testgame.Between(5, 6, 7)})
	if s := shares[0]; math.Abs(s.Value-2./8)+math.Abs(s.Low-1./8)+math.Abs(s.High-3./8) > 1e-12 {
		t.Errorf("the first share is %v", s)
	}
}

func TestTiedVotersKeepTheirNames(t *testing.T) {
	wantTexts(t, Power(council(), Weight), "Ash, Birch", "Cedar")
	crowd := invented(complete(500), func(int) float64 { return -1 })
	wantTexts(t, Power(crowd, Degree), " more")
}

func TestAddressesAreShortAndDistinct(t *testing.T) {
	address := func(middle string) Label {
		return Label{"0x1234" + strings.Repeat("0", 14) + middle + strings.Repeat("0", 14) + "abcd", "voter " + middle}
	}
	if names := (sheet{}).fitAll([]Label{address("aaaa")}, labelFont, 200); names[0] != "0x1234…abcd" {
		t.Errorf("an address is shown as %q", names)
	}
	names := (sheet{}).fitAll([]Label{address("aaaa"), address("aaab"), address("baaa"), address("aaaa0000b"), address("aaaa0000c")}, labelFont, 200)
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		t.Errorf("some of %q look the same", names)
	}
}

func TestOneTinyValueDoesNotStretchAnAxis(t *testing.T) {
	p := invented(complete(40), func(voter int) float64 {
		if voter == 0 {
			return -25
		}
		return -float64(voter) / 10
	})
	c := Power(p, Ranked)
	wantTexts(t, c, "leaves out 1 voter below 1e-5")
	if lines := texts(t, written(t, c, SVG)); slices.Contains(lines, "1e-10") || !slices.Contains(lines, "0.01") {
		t.Errorf("the axis has %q", lines)
	}
	if axis := axisForLogs("", []float64{-1, -1.2, -25}, 2); axis.Scale != Linear {
		t.Errorf("two values alike and a tiny one get the scale %v", axis.Scale)
	}
}

func TestNothingMeasuredIsNotRanked(t *testing.T) {
	p := invented(complete(70), func(int) float64 { return math.Inf(-1) })
	for voter := range p.Result.Voters {
		p.Result.Voters[voter].Power = testgame.Between(0, 0, 0.01)
		p.Game.IDs = append(p.Game.IDs, fmt.Sprint("member", voter))
	}
	for _, kind := range Kinds {
		if c := Power(p, kind); !strings.Contains(c.Note, "could be told from 0") || strings.Contains(string(written(t, c, SVG)), "member") {
			t.Errorf("%s ranks the voters, with the note %q", kind, c.Note)
		}
	}
}

func TestNetworkCountsThoseWhoMayDelegateToAHub(t *testing.T) {
	falling := func(voter int) float64 { return -float64(voter+1) / 100 }
	wantTexts(t, Power(invented(testgame.Must(network.Proxy(200, []int{0})), falling), Network), "1 (199)", "2 (0)", "up to 4 who are not shown")
	wantTexts(t, Power(invented(testgame.Must(network.Proxy(9, []int{0})), falling), Network), "the 8 who may delegate to one voter")
}
