package parcel_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// isNear allows for the rounding of some parts to 18 decimals.
func isNear(got decimal.Number, want *big.Rat) bool {
	gap := new(big.Rat).Sub(got.Rat(), want)
	return gap.Abs(gap).Cmp(big.NewRat(1, 1e16)) < 0
}

func TestCarriesAndTotalsMatchTheDefinition(t *testing.T) {
	dropped := 0
	for seed := range 600 {
		g := testgame.Observed(testgame.Seeded(seed), 3+seed%10, game.Governor, game.Snapshot, game.Cosmos, game.Split, game.Split)
		stakes, total := testgame.Stakes(g)
		holdings := model.HoldingsOf(g)
		dropped += len(holdings.Dropped)
		follows := func(voter int) bool {
			return testgame.Overrides(g) && !slices.ContainsFunc(stakes, func(s testgame.Stake) bool { return s.Delegate == voter })
		}
		for voter, got := range holdings.Carries() {
			want := new(big.Rat)
			for _, s := range stakes {
				if testgame.Overrides(g) && s.Holder == voter || s.Delegate == voter && (!testgame.Overrides(g) || follows(s.Holder)) {
					want.Add(want, s.Amount)
				}
			}
			if !isNear(got, want) {
				t.Fatalf("seed %d, %v: voter %d carries %v, want %v", seed, g.System, voter, got, want.FloatString(20))
			}
		}
		if !isNear(holdings.Total, total) {
			t.Fatalf("seed %d, %v: the total is %v, want %v", seed, g.System, holdings.Total, total.FloatString(20))
		}
	}
	if dropped < 100 {
		t.Errorf("only %d rows closed a cycle", dropped)
	}
}

func TestPartsWithoutAnEndAreRoundedAndStillMakeTheTotal(t *testing.T) {
	share := game.Whole(1, 2)
	holdings := model.HoldingsOf(&game.Game{
		Weights: game.Whole(100, 0, 0), System: game.Governor,
		Delegations: []game.Delegation{{From: 0, To: 1, Share: share[0]}, {From: 0, To: 2, Share: share[1]}},
	})
	carries := holdings.Carries()
	if carries[1].String() != "33.333333333333333333" || carries[2].String() != "66.666666666666666667" || holdings.Total.String() != "100" {
		t.Errorf("got %v of %v", carries, holdings.Total)
	}
}

func TestRoundedPartsAddUpToTheWeight(t *testing.T) {
	for _, text := range []string{"1", "2", "100", "0.000000000000000002", "0.0000000000000000000001"} {
		for delegates := 2; delegates < 12; delegates++ {
			weight := testgame.Must(game.ParseWeight(text))
			g := &game.Game{Weights: append(make([]game.Weight, delegates), weight), System: game.Snapshot}
			for to := range delegates {
				g.Delegations = append(g.Delegations, game.Delegation{From: delegates, To: to})
			}
			if own := model.HoldingsOf(g).Own(delegates); own.Cmp(decimal.Number(weight)) != 0 {
				t.Errorf("%d parts of %s add up to %s", delegates, text, own)
			}
		}
	}
}
