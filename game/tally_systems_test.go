package game_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

var absent = game.Absent()

func rat(w game.Weight) *big.Rat { return decimal.Number(w).Rat() }

// sums is the weight behind each kind of ballot, by the definition.
type sums struct{ yes, no, abstain, total *big.Rat }

func defineSums(g *game.Game, ballots []game.Ballot) sums {
	s := sums{new(big.Rat), new(big.Rat), new(big.Rat), new(big.Rat)}
	add := func(ballot game.Ballot, amount *big.Rat) {
		if sum := map[game.Ballot]*big.Rat{yes: s.yes, no: s.no, abstain: s.abstain}[ballot]; sum != nil {
			sum.Add(sum, amount)
		}
	}
	if g.System == game.Liquid {
		for voter, weight := range g.Weights {
			chain := chainOf(ballots, voter)
			add(ballots[chain[len(chain)-1]], rat(weight))
			s.total.Add(s.total, rat(weight))
		}
		if rat(g.Total).Sign() > 0 {
			s.total = rat(g.Total)
		}
		return s
	}
	stakes, total := testgame.Stakes(g)
	for _, stake := range stakes {
		if testgame.Overrides(g) && ballots[stake.Holder] != absent {
			stake.Delegate = stake.Holder
		}
		add(ballots[stake.Delegate], stake.Amount)
	}
	s.total = total
	return s
}

// quorumRule returns a rule and its meaning. Its shares are coarse, so that ties are common.
func quorumRule(random *rand.Rand) (string, func(sums) bool) {
	quarters := 1 + random.Int64N(3)
	over := func(s sums, parts ...*big.Rat) int {
		sum := new(big.Rat)
		for _, part := range parts {
			sum.Add(sum, part)
		}
		return sum.Cmp(new(big.Rat).Mul(s.total, big.NewRat(quarters, 4)))
	}
	rules := []struct {
		text  string
		holds func(sums) bool
	}{
		{"yes > no and yes + abstain >= %d/4 of total", func(s sums) bool { return s.yes.Cmp(s.no) > 0 && over(s, s.yes, s.abstain) >= 0 }},
		{"yes >= no and cast + abstain > %d/4 of total", func(s sums) bool { return s.yes.Cmp(s.no) >= 0 && over(s, s.yes, s.no, s.abstain) > 0 }},
		{"yes + abstain >= %d/4 of total", func(s sums) bool { return over(s, s.yes, s.abstain) >= 0 }},
		{"yes > no and cast >= %d/4 of total", func(s sums) bool { return s.yes.Cmp(s.no) > 0 && over(s, s.yes, s.no) >= 0 }},
		{"no < %d/4 of total or yes > no", func(s sums) bool { return over(s, s.no) < 0 || s.yes.Cmp(s.no) > 0 }},
	}
	chosen := rules[random.IntN(len(rules))]
	return fmt.Sprintf(chosen.text, quarters), chosen.holds
}

// observedElection divides weights in halves and quarters only, so that no parcel is rounded.
func observedElection(random *rand.Rand) (*game.Game, []game.Ballot) {
	voters := 2 + random.IntN(6)
	g := &game.Game{System: game.System(random.IntN(5)), Weights: testgame.Weights(random, voters, random.IntN(4) == 0)}
	if random.IntN(3) == 0 {
		g.Total = game.Weight(decimal.Sum(g.Weights)).Add(game.Whole(random.Uint64N(4))[0])
	}
	ballots := randomBallots(random, voters)
	for voter := range ballots {
		if g.System == game.Liquid {
			ballots[voter] = testgame.Pick(random, ballots[voter], ballots[voter], absent)
			continue
		}
		ballots[voter] = testgame.Pick(random, yes, no, abstain, absent, absent)
		shares := testgame.Pick(random, nil, game.Whole(1), game.Whole(1), game.Whole(1, 3), game.Whole(2, 2))
		for _, share := range shares {
			g.Delegations = append(g.Delegations, game.Delegation{From: voter, To: random.IntN(voters+1) - 1, Share: share})
		}
	}
	if g.System != game.Liquid && g.System != game.Split {
		g.Undelegated = game.Undelegated(random.IntN(3))
	}
	return g, ballots
}

func TestTallyAgreesWithTheDefinitionUnderEverySystem(t *testing.T) {
	var tallied, critical int
	for seed := range 2000 {
		random := testgame.Seeded(seed)
		g, ballots := observedElection(random)
		text, holds := quorumRule(random)
		g.Rule = testgame.Must(game.ParseRule(text))
		passes := func(ballots []game.Ballot) bool {
			return slices.Contains(ballots, yes) && holds(defineSums(g, ballots))
		}
		o, err := g.Tally(ballots)
		if err != nil {
			if rat(g.Total).Sign() > 0 || passes(slices.Repeat([]game.Ballot{yes}, len(ballots))) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			continue
		}
		tallied++
		want := defineSums(g, ballots)
		if o.Accepted != passes(ballots) || rat(o.Yes).Cmp(want.yes) != 0 || rat(o.No).Cmp(want.no) != 0 || rat(o.AbstainCast).Cmp(want.abstain) != 0 ||
			rat(o.Yes.Add(o.No).Add(o.Abstain)).Cmp(want.total) != 0 {
			t.Fatalf("seed %d, %s: got %+v, want %v", seed, text, o, want)
		}
		for voter, got := range o.Voters {
			asYes, asNo := slices.Clone(ballots), slices.Clone(ballots)
			asYes[voter], asNo[voter] = yes, no
			carries := new(big.Rat).Sub(defineSums(g, asYes).yes, defineSums(g, asNo).yes)
			if got.Critical != (passes(asYes) && !passes(asNo)) || rat(got.Carries).Cmp(carries) != 0 {
				t.Fatalf("seed %d, %s, voter %d: got %+v, want them to carry %v", seed, text, voter, got, carries)
			}
			if got.Critical {
				critical++
			}
		}
	}
	if tallied < 1800 || critical < 1000 {
		t.Errorf("only %d elections and %d critical voters were checked", tallied, critical)
	}
}

func TestTallySaysWhomTheAbsentFollow(t *testing.T) {
	g := &game.Game{System: game.Snapshot, Weights: game.Whole(1, 1, 1, 1), Delegations: []game.Delegation{{From: 0, To: 1}, {From: 1, To: 2}, {From: 3, To: 1}, {From: 3, To: 2}}}
	o := testgame.Must(g.Tally([]game.Ballot{absent, absent, yes, absent}))
	var got string
	for _, v := range o.Voters {
		got += fmt.Sprintf("%v %d %d; ", v.Vote, v.End, v.Steps)
	}
	if want := "abstain 1 1; yes 2 1; yes 2 0; abstain -1 0; "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := g.Tally([]game.Ballot{game.DelegateTo(1), yes, yes, yes}); err == nil {
		t.Error("a ballot could delegate under snapshot")
	}
}
