package liquidpower_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower"
	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

func TestCuresNameFieldsAndNoFlags(t *testing.T) {
	g := &game.Game{Weights: slices.Repeat(game.Whole(1), 200), Network: testgame.Must(network.Gnp(200, 0.05, 1))}
	for want, options := range map[string]liquidpower.Options{
		"use Options.Method = Sample, with Options.Epsilon or Options.Relative": {Method: liquidpower.Exact},
		"use Game.Delegate = game.SameChance(0) and no Game.Abstain":            {Indices: []liquidpower.Index{liquidpower.Johnston}},
		"Options.Samples, Options.Epsilon and Options.Relative each":            {Samples: 10, Relative: 0.1},
	} {
		if _, err := liquidpower.Measure(t.Context(), g, options); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
