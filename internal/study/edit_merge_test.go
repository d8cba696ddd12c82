package study

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
	"github.com/liquidpower/liquidpower/network"
)

func TestAMergerMatchesTheGameWrittenOut(t *testing.T) {
	rule := testgame.Must(game.ParseRule("yes > 1/2 of cast and yes(seats) >= 4"))
	seats := func(each ...uint64) map[string][]game.Weight {
		return map[string][]game.Weight{"seats": game.Whole(each...)}
	}
	proxy := func(voters int, proxies ...int) *network.Network {
		return testgame.Must(network.Proxy(voters, proxies))
	}
	for name, c := range map[string]struct{ before, after game.Game }{
		"arcs":    {game.Game{Network: connected(6, 1, 2, 2, 4, 4, 3, 5, 2, 5, 4, 0, 1)}, game.Game{Network: connected(4, 0, 2, 2, 1, 3, 2)}},
		"proxies": {game.Game{Network: proxy(6, 1, 2, 4)}, game.Game{Network: proxy(4, 0, 2)}},
		"roles":   {game.Game{Network: proxy(6, 1, 2)}, game.Game{Network: connected(4, 1, 0, 1, 2, 2, 0, 3, 0, 3, 2)}},
		"pairs":   {game.Game{Apart: [][2]int{{0, 1}, {2, 3}}}, game.Game{Apart: [][2]int{{1, 2}}}},
	} {
		c.before.Weights, c.before.Columns, c.before.Rule = game.Whole(9, 4, 3, 2, 2, 1), seats(1, 1, 2, 3, 1, 2), rule
		c.after.Weights, c.after.Columns, c.after.Rule = game.Whole(4, 2, 5, 1), seats(1, 3, 3, 2), rule
		edits := Edits{RemoveVoters: []int{0}, Merges: [][]int{{4, 2}}}
		effect := testgame.Must(WhatIf(t.Context(), &c.before, edits, measure.Options{Indices: []index.Name{index.Shapley}}))
		had, has := testgame.Enumerate(testgame.Compiled(&c.before)), testgame.Enumerate(testgame.Compiled(&c.after))
		for voter, place := range []int{gone, 0, gone, 1, 2, 3} {
			var power, shapley float64
			if place != gone {
				power, shapley = has.Power[place], has.Shapley[place]
			}
			got := []float64{effect.PowerAfter(voter).Nearest().Value, effect.IndexChanges[0][voter].Nearest().Value}
			if want := []float64{power, shapley - had.Shapley[voter]}; !cmp.Equal(got, want, cmpopts.EquateApprox(0, 1e-12)) || effect.Voters[voter].Removed != (place == gone) {
				t.Errorf("%s: voter %d has the power and the change in shapley %v, want %v", name, voter, got, want)
			}
		}
	}
}

func TestAMergerLeavesEveryParcelWhereItWas(t *testing.T) {
	merged := map[game.System]int{}
	for seed := range 400 {
		before := testgame.Observed(testgame.Seeded(seed), 4+seed%4, game.Governor, game.Snapshot, game.Cosmos, game.Split)
		after, origin, err := Edits{Merges: [][]int{{2, 0}}}.apply(before)
		if err != nil {
			if before.System != game.Split && problem.From(err).Flag != mergeFlag {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		merged[before.System]++
		amounts := func(g *game.Game, name func(voter int) int) map[[2]int]float64 {
			sums, holdings := map[[2]int]float64{}, model.HoldingsOf(g)
			for holder := range g.Weights {
				for _, p := range holdings.Of(holder) {
					sums[[2]int{name(holder), name(int(p.Delegate))}] += game.Weight(p.Amount).Float64()
				}
			}
			return sums
		}
		was := amounts(before, func(voter int) int { return slices.Concat([]int{2}, origin)[voter] })
		is := amounts(after, func(voter int) int { return origin[voter] })
		for ends := range is {
			was[ends] += 0
		}
		for ends, amount := range was {
			if math.Abs(is[ends]-amount) > 1e-12*(1+amount) {
				t.Fatalf("seed %d, %v: the parcel %v was %v and is %v", seed, before.System, ends, amount, is[ends])
			}
		}
	}
	if len(merged) < 4 || merged[game.Split] < 30 {
		t.Errorf("too few games were merged: %v", merged)
	}
}
