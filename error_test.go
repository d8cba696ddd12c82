package liquidpower_test

import (
	"errors"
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

func errorOf[T any](_ T, err error) error { return err }

func TestBadInputIsAnErrorThatNamesAField(t *testing.T) {
	ctx, none := t.Context(), liquidpower.Options{}
	g, empty := &game.Game{Weights: game.Whole(1, 2, 3)}, new(game.Game)
	linked := &game.Game{Weights: g.Weights, Network: testgame.Must(network.Complete(3))}
	byFunction := &game.Game{Weights: g.Weights, Accept: func(votes []game.Vote) bool { return votes[0] == game.Yes }}
	sweep := func(g *game.Game, plan liquidpower.Plan, vary ...string) error {
		plan.Vary = vary
		return errorOf(liquidpower.Sweep(ctx, g, plan, none))
	}
	read := func(source liquidpower.Source) error { return errorOf(liquidpower.Read(ctx, source)) }
	const council = "examples/eec/council.csv"
	for i, c := range []struct {
		err         error
		field, want string
	}{
		{errorOf(liquidpower.Measure(ctx, g, liquidpower.Options{Indices: []liquidpower.Index{"x"}})), "Options.Indices", "no index"},
		{errorOf(liquidpower.Compare(ctx, g, empty, none)), "", "no voters"},
		{errorOf(liquidpower.Compare(ctx, &game.Game{Weights: g.Weights[:2]}, g, none)), "", `voter "3" is in the game after`},
		{errorOf(liquidpower.Compare(ctx, g, g, liquidpower.Options{Threads: -1})), "Options.Threads", "threads"},
		{errorOf(liquidpower.Suggest(ctx, empty, 0, 1, none)), "", "no voters"},
		{errorOf(liquidpower.Suggest(ctx, g, 3, 1, none)), "", "no voter 3"},
		{errorOf(liquidpower.Suggest(ctx, g, 0, -1, none)), "", "ask for 1 to"},
		{errorOf(liquidpower.Suggest(ctx, g, 0, 1, liquidpower.Options{Indices: []liquidpower.Index{liquidpower.Shapley}})), "Options.Indices", "power alone"},
		{errorOf(liquidpower.Suggest(ctx, &game.Game{Weights: g.Weights, System: game.Snapshot}, 0, 1, none)), "Game.System", "with Compare"},
		{errorOf(liquidpower.FindCoalitions(ctx, g, liquidpower.Listing{With: []int{3}})), "Listing.With", "no voter 3"},
		{errorOf(liquidpower.FindCoalitions(ctx, linked, liquidpower.Listing{})), "Game.Delegate", "game.SameChance(0)"},
		{errorOf(liquidpower.FindDesign(ctx, g, liquidpower.Goal{Target: "fair"}, none)), "Goal.Target", "no target"},
		{errorOf(liquidpower.FindDesign(ctx, &game.Game{Weights: g.Weights, Rule: testgame.Must(game.Quota("4"))}, liquidpower.Goal{}, none)),
			"Game.Rule", `game.Quota("2/3"), or use Goal.FreeQuota`},
		{sweep(g, liquidpower.Plan{}), "Plan.Vary", `give Plan.Vary one entry or two, as in "delegate=0:0.9:0.1"`},
		{sweep(empty, liquidpower.Plan{Network: "gnp"}, "p=0.5"), "", "no voters"},
		{sweep(g, liquidpower.Plan{}, "quorum=0.5"), "Plan.Vary", "Plan.Rule"},
		{sweep(g, liquidpower.Plan{Network: "arcs.csv"}, "lean=0.5"), "Plan.Network", "arcs.csv"},
		{sweep(g, liquidpower.Plan{Networks: -1}, "lean=0.5"), "Plan.Networks", "no number"},
		{sweep(g, liquidpower.Plan{ByRank: true}, "lean=0.5"), "Plan.ByRank", "give Plan.Networks"},
		{sweep(&game.Game{Weights: g.Weights[:2], Network: linked.Network}, liquidpower.Plan{}, "lean=0.5"), "Game.Network", "has 3 voters"},
		{sweep(byFunction, liquidpower.Plan{}, "quota=2"), "Plan.Vary", "Game.Accept"},
		{read(liquidpower.Source{}), "Source.Voters", "no voters"},
		{read(liquidpower.Source{Voters: "missing.csv"}), "Source.Voters", "missing.csv: "},
		{read(liquidpower.Source{Voters: "examples"}), "Source.Voters", "folder"},
		{read(liquidpower.Source{Voters: council, IDColumn: "state"}), "Source.IDColumn", `"state"`},
		{read(liquidpower.Source{Voters: council, FromColumn: "x"}), "Source.FromColumn", `Source.FromColumn "x" applies to none`},
		{read(liquidpower.Source{Voters: council, Choices: "yes=1"}), "Source.Ballots", "give Source.Ballots"},
		{read(liquidpower.Source{Voters: council, Decimals: -1}), "Source.Decimals", "set by Source.Decimal"},
		{read(liquidpower.Source{Voters: council, Total: g.Weights[0]}), "Source.Total", "raise Source.Total"},
		{read(liquidpower.Source{Ballots: "examples/dao/history.csv"}), "Source.Where", "with ReadHistory"},
		{errorOf(liquidpower.ReadHistory(ctx, liquidpower.Source{Voters: council})), "Source.Voters", "Source.Voters plays no part"},
		{errorOf(liquidpower.ReadHistory(ctx, liquidpower.Source{Ballots: "examples/dao/history.csv", Total: g.Weights[0]})), "Source.Total", "Source.Decimals"},
	} {
		fault, ok := errors.AsType[*liquidpower.Error](c.err)
		if !ok || fault.Field != c.field || fault.Error() != c.err.Error() || !strings.Contains(fault.Error(), c.want) || strings.Contains(fault.Error(), "--") {
			t.Errorf("case %d gives %#v, %v; want %q and %q", i, fault, c.err, c.field, c.want)
		}
	}
}
