package sample

import (
	"fmt"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

// stakes is a staking chain with abstention and a quorum. Each follower has parcels at so many delegates, who come first.
func stakes(delegates, followers, parcels int) *game.Game {
	random := testgame.Seeded(1)
	g := &game.Game{System: game.Cosmos, Abstain: 0.3, Rule: testgame.Must(game.ParseRule("yes > no and cast >= 2/3 of total"))}
	for voter := range delegates + followers {
		weight, first := uint64(0), random.IntN(delegates)
		for parcel := range parcels {
			amount, to := 1+random.Uint64N(1<<random.IntN(6)), voter
			if voter >= delegates {
				to = (first + parcel) % delegates
			}
			weight += amount
			g.Delegations = append(g.Delegations, game.Delegation{From: voter, To: to, Share: game.Whole(amount)[0]})
		}
		g.Weights = append(g.Weights, game.Whole(weight)...)
	}
	return g
}

// unlikeGame has voters who differ in their behaviour: on every shape of network, or with split stakes.
func unlikeGame(seed, voters int) *game.Game {
	random := testgame.Seeded(seed)
	g := shapedGame(seed/2, voters)
	for seed%2 == 1 && testgame.Compiled(g).Parcels == nil {
		g = testgame.Observed(random, voters, game.Snapshot, game.Cosmos)
	}
	if seed%8 != 1 {
		testgame.Unlike(random, g)
	}
	return g
}

func canIntegrate(games ...*model.Game) bool {
	return integratingScope.Covers(model.Power, traitsFor(model.Power, games...))
}

func TestUnlikeVotersAndSplitFollowersMatchTheDefinition(t *testing.T) {
	var integrated model.Traits
	for seed := range testgame.Seeds(100) {
		g := testgame.Compiled(unlikeGame(seed, 4+seed%3))
		truth, what := testgame.Enumerate(g), fmt.Sprintf("game %d (%v)", seed, g.Traits())
		request := Request{Tasks: []model.Task{model.Power, model.Shapley}, Sides: g.Parcels == nil, Count: true, Samples: 12_000, Seed: uint64(seed)}
		got := estimate(t, g, request)
		expectPower(t, what, got[0], truth, request.Sides, 0.05)
		expectWithin(t, what+": shapley", got[1].Values, truth.Shapley, 0.05)
		if canIntegrate(g) {
			integrated |= g.Traits()
			got = estimate(t, g, Request{Sides: request.Sides, Integrate: true, Samples: 4000, Seed: uint64(seed)})
			expectPower(t, what+", integrated", got[0], truth, request.Sides, 0.2)
		}
	}
	if missed := integratingScope[model.Power] &^ integrated; missed != 0 {
		t.Errorf("no game with %v was integrated", missed)
	}
}

// Every sum is a near multiple of 10^30, so that machine integers take each for a tie.
func TestTiesAmongParcelsAreDecidedExactly(t *testing.T) {
	for seed := range 12 {
		random := testgame.Seeded(seed)
		g := &game.Game{System: game.Snapshot, Delegate: game.SameChance(0.6), Abstain: 0.2, Rule: testgame.Must(game.ParseRule("yes > no"))}
		for voter := range 6 {
			var weight game.Weight
			for parcel := range 1 + voter/3 {
				amount := testgame.Must(game.ParseWeight(fmt.Sprintf("1%030d", random.IntN(5))))
				g.Delegations = append(g.Delegations, game.Delegation{From: voter, To: (voter + parcel) % 3, Share: amount})
				weight = weight.Add(amount)
			}
			g.Weights = append(g.Weights, weight)
		}
		compiled := testgame.Compiled(g)
		got := estimate(t, compiled, Request{Count: true, Samples: 12_000, Seed: uint64(seed)})
		expectPower(t, fmt.Sprint("game ", seed), got[0], testgame.Enumerate(compiled), false, 0.05)
	}
}

func TestComparisonOfUnlikeGamesMatchesTheDefinition(t *testing.T) {
	for seed := range testgame.Seeds(40) {
		before, after, origin := unlikeGame(seed, 5), unlikeGame(seed+100+seed/2%2, 4), testgame.Seeded(seed).Perm(5)[:4]
		if seed%3 == 0 {
			after, origin = unlikeGame(seed, 5), []int{0, 1, 2, 3, 4}
			if after.Network != nil && !after.MustDelegate {
				after.Network = testgame.Strengthened(testgame.Seeded(seed), after.Network)
			}
			for row := range after.Delegations {
				after.Delegations[row].Share = game.Whole(uint64(row))[0]
			}
		}
		first, second := testgame.Compiled(before), testgame.Compiled(after)
		then, now, change := testgame.Enumerate(first).Power, testgame.Enumerate(second).Power, make([]float64, len(origin))
		for voter, was := range origin {
			change[voter] = now[voter] - then[was]
		}
		for _, request := range []Request{{Count: true, Samples: 10_000}, {Integrate: canIntegrate(first, second), Samples: 3000}} {
			plan := testgame.Must(NewComparison(t.Context(), first, second, origin, filled(request)))
			for i, got := range plan.Answers(complete(t, plan)) {
				expectWithin(t, fmt.Sprint("game ", seed, ", answer ", i), got.Values, [][]float64{then, now, change}[i], 0.25)
			}
		}
	}
}

func TestOnlyVotersWhoBehaveAlikeArePooled(t *testing.T) {
	g := testgame.Compiled(&game.Game{
		Weights: game.Whole(1, 1, 1, 1, 1, 1, 1), Network: testgame.Must(network.Complete(7)), OwnChance: map[int]float64{5: 0},
		OwnAbstain: map[int]float64{2: 0.5}, OwnLean: map[int]float64{3: 0.2, 4: 0.2, 5: 1}, Assume: map[int]game.Vote{6: game.Yes},
	})
	if p := poolOf(g); p.group[0] != p.group[1] || p.group[3] != p.group[4] || len(p.sizes) != 5 {
		t.Errorf("the groups are %v", p.group)
	}
}

func TestAssumedVotersRaiseNoWarningAndHoldUpNoGoal(t *testing.T) {
	g := testgame.Compiled(&game.Game{
		Weights: game.Whole(append([]uint64{1, 1}, slices.Repeat([]uint64{100}, 9)...)...), Abstain: 0.2,
		Assume: map[int]game.Vote{0: game.Yes, 1: game.Abstain},
	})
	for _, integrate := range []bool{false, canIntegrate(g)} {
		plan := planFor(t, g, Request{Count: !integrate, Integrate: integrate, Relative: 0.2, Confidence: 0.95})
		sums := complete(t, plan)
		if warnings := plan.Answers(sums)[0].Warnings; warnings != nil || sums.Blocks() != fewestBlocks {
			t.Errorf("%s ran %d blocks, and warned %q", plan.Engine(model.Power), sums.Blocks(), warnings)
		}
	}
}
