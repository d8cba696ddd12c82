package measure

import (
	"math"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestSharesTakeTheWorstEndsOfThePowers(t *testing.T) {
	voters := []result.Voter{
		{Power: testgame.Between(0.5, 0.6, 0.7), Share: 0.75}, {Power: testgame.Between(0.1, 0.2, 0.3), Share: 0.25},
		{Power: testgame.Between(0, 0, 0.2)}, {},
	}
	boundShares(voters)
	for i, want := range [][2]float64{{0.5, 0.875}, {0.1, 0.375}, {0, 0.25}, {0, 0}} {
		if v := voters[i]; math.Abs(v.ShareLow-want[0])+math.Abs(v.ShareHigh-want[1]) > 1e-12 {
			t.Errorf("voter %d: got %g to %g, want %v", i, v.ShareLow, v.ShareHigh, want)
		}
	}
}

func TestTiltedSharesAreTighterThanThePowers(t *testing.T) {
	source := &game.Game{
		Weights: game.Whole(slices.Repeat([]uint64{1, 2}, 200)...), Network: testgame.Must(network.Complete(400)),
		Delegate: game.SameChance(0.7), Rule: testgame.Must(game.Quota("0.9")),
	}
	job := testgame.Must(Prepare(t.Context(), source, Options{Method: Sample, Samples: 128}))
	found := testgame.Must(job.Sample(t.Context(), job.Plan.NewSums(), func() error { return nil }))
	v := found.Voters[0]
	power, share := v.Power.High.Div(v.Power.Low).Float64()-1, v.ShareHigh/v.ShareLow-1
	if found.Engine != "tilt" || share <= 0 || share > power/4 {
		t.Errorf("%s: the share's interval spans %g of it, and the power's %g", found.Engine, share, power)
	}
}
