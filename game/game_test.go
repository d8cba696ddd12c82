package game_test

import (
	"math"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestValidateNamesTheFault(t *testing.T) {
	two, pair := game.Whole(1, 2), testgame.Must(network.Complete(2))
	for want, g := range map[string]game.Game{
		"no voters":                    {},
		"every weight is 0":            {Weights: game.Whole(0, 0)},
		"1 IDs for 2 weights":          {Weights: two, IDs: []string{"a"}},
		"the network has 2 voters":     {Weights: game.Whole(1), Network: pair},
		`the column "seats" has 1`:     {Weights: two, Columns: map[string][]game.Weight{"seats": game.Whole(1)}},
		"NaN is no chance to abstain":  {Weights: two, Abstain: math.NaN()},
		"voter 2 has a chance":         {Weights: two, OwnChance: map[int]float64{2: 0.5}},
		`to delegate for voter "1"`:    {Weights: two, OwnChance: map[int]float64{0: -1}},
		"1.5 is no chance to delegate": {Weights: two, Network: pair, Delegate: game.SameChance(1.5)},
		"needs a proxy network":        {Weights: two, Network: pair, MustDelegate: true},
	} {
		if err := g.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
	if err := (&game.Game{Weights: two, Network: pair, Delegate: game.SameChance(1), Abstain: 1}).Validate(); err != nil {
		t.Error(err)
	}
}
