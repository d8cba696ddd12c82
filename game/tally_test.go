package game_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/network"
)

var yes, no, abstain = game.Direct(game.Yes), game.Direct(game.No), game.Direct(game.Abstain)

func TestTallyOfThePapersExample1(t *testing.T) {
	to := func(name byte) game.Ballot { return game.DelegateTo(int(name - 'a')) }
	g := &game.Game{Weights: game.Whole(3, 2, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1), IDs: strings.Split("abcdefghijklm", "")}
	o := testgame.Must(g.Tally([]game.Ballot{no, no, yes, to('a'), to('b'), to('c'), to('c'), no, yes, to('d'), to('d'), to('m'), to('l')}))
	if o.Accepted || o.Yes.String() != "4" || o.No.String() != "11" || o.Abstain.String() != "2" {
		t.Errorf("accepted %v with yes %v, no %v, abstain %v", o.Accepted, o.Yes, o.No, o.Abstain)
	}
	var carries, critical string
	for voter, v := range o.Voters {
		carries += v.Carries.String()
		if v.Critical {
			critical += g.ID(voter)
		}
	}
	if carries != "7334111111122" || critical != "ad" {
		t.Errorf("carried weights %s, critical voters %s", carries, critical)
	}
	if len(o.Cycles) != 1 || !slices.Equal(o.Cycles[0].Voters, []int{11, 12}) || o.Cycles[0].Lost.String() != "2" {
		t.Errorf("cycles %v", o.Cycles)
	}
}

func randomBallots(random *rand.Rand, voters int) []game.Ballot {
	ballots, chance := make([]game.Ballot, voters), testgame.Pick(random, 0.3, 0.7, 1)
	for voter := range ballots {
		ballots[voter] = testgame.Pick(random, yes, yes, no, no, abstain)
		if to := random.IntN(voters); to != voter && random.Float64() < chance {
			ballots[voter] = game.DelegateTo(to)
		}
	}
	return ballots
}

// chainOf lists the voters whom one follows, starting with them, up to a direct vote or a repeat.
func chainOf(ballots []game.Ballot, voter int) (chain []int) {
	for delegates := true; delegates && !slices.Contains(chain, voter); voter, delegates = ballots[voter].Delegate() {
		chain = append(chain, voter)
	}
	return chain
}

func finalVotes(ballots []game.Ballot) (votes []game.Vote) {
	for voter := range ballots {
		chain := chainOf(ballots, voter)
		votes = append(votes, map[game.Ballot]game.Vote{yes: game.Yes, no: game.No}[ballots[chain[len(chain)-1]]])
	}
	return votes
}

func TestTallyAgreesWithTheDefinition(t *testing.T) {
	for seed := range 1500 {
		random := testgame.Seeded(seed)
		g := testgame.Random(random, 2+random.IntN(9))
		g.Network = nil
		accepts := testgame.Decider(testgame.Compiled(g))
		if seed%3 == 0 {
			g.Accept = accepts
		}
		ballots := randomBallots(random, len(g.Weights))
		o, votes := testgame.Must(g.Tally(ballots)), finalVotes(ballots)
		if o.Accepted != accepts(votes) {
			t.Fatalf("seed %d: accepted is %v", seed, o.Accepted)
		}
		var totals [3]game.Weight
		for voter, got := range o.Voters {
			want := defineVoter(g, ballots, accepts, voter)
			if got.Carries.Cmp(want.Carries) == 0 {
				want.Carries = got.Carries
			}
			if got != want {
				t.Fatalf("seed %d, voter %d: got %+v, want %+v", seed, voter, got, want)
			}
			totals[want.Vote] = totals[want.Vote].Add(g.Weights[voter])
		}
		if o.Yes.Cmp(totals[game.Yes]) != 0 || o.No.Cmp(totals[game.No]) != 0 || o.Abstain.Cmp(totals[game.Abstain]) != 0 {
			t.Fatalf("seed %d: totals %v, %v and %v, want %v", seed, o.Abstain, o.Yes, o.No, totals)
		}
		want := defineCycles(g, ballots)
		if !slices.EqualFunc(o.Cycles, want, func(a, b game.Cycle) bool { return slices.Equal(a.Voters, b.Voters) && a.Lost.Cmp(b.Lost) == 0 }) {
			t.Fatalf("seed %d: cycles %v, want %v", seed, o.Cycles, want)
		}
	}
}

func defineVoter(g *game.Game, ballots []game.Ballot, accepts func([]game.Vote) bool, voter int) game.VoterOutcome {
	passes := func(ballot game.Ballot) bool {
		changed := slices.Clone(ballots)
		changed[voter] = ballot
		return accepts(finalVotes(changed))
	}
	chain := chainOf(ballots, voter)
	steps := len(chain) - 1
	if again, delegates := ballots[chain[steps]].Delegate(); delegates {
		steps = slices.Index(chain, again)
	}
	return game.VoterOutcome{
		Vote: finalVotes(ballots)[voter], Critical: passes(yes) && !passes(no),
		Carries: following(g, ballots, voter), End: chain[steps], Steps: steps,
	}
}

func following(g *game.Game, ballots []game.Ballot, voter int) (sum game.Weight) {
	for other := range ballots {
		if slices.Contains(chainOf(ballots, other), voter) {
			sum = sum.Add(g.Weights[other])
		}
	}
	return sum
}

func defineCycles(g *game.Game, ballots []game.Ballot) (cycles []game.Cycle) {
	for voter := range ballots {
		if chain := chainOf(ballots, voter); ballots[chain[len(chain)-1]] == game.DelegateTo(voter) && slices.Min(chain) == voter {
			cycles = append(cycles, game.Cycle{Voters: chain, Lost: following(g, ballots, voter)})
		}
	}
	return cycles
}

func longChain(voters int) (*game.Game, []game.Ballot) {
	ballots := make([]game.Ballot, voters)
	for voter := range ballots {
		ballots[voter] = game.DelegateTo(voter - 1)
	}
	ballots[0] = yes
	return &game.Game{Weights: slices.Repeat(game.Whole(1), voters)}, ballots
}

func TestTallyOfAMillionVoters(t *testing.T) {
	const voters = 1_000_000
	g, ballots := longChain(voters)
	o := testgame.Must(g.Tally(ballots))
	if last := o.Voters[voters-1]; !o.Accepted || last.Vote != game.Yes || last.End != 0 || last.Steps != voters-1 {
		t.Errorf("accepted %v, and the last voter is %+v", o.Accepted, last)
	}
	if !o.Voters[voters/2].Critical || o.Voters[voters/2+1].Critical {
		t.Error("the critical voters do not end with the one who carries half")
	}
}

func BenchmarkTallyOfAMillionVoters(b *testing.B) {
	g, ballots := longChain(1_000_000)
	for b.Loop() {
		testgame.Must(g.Tally(ballots))
	}
}

func TestTallyUnderRestrictedProxyVoting(t *testing.T) {
	g := &game.Game{Weights: game.Whole(1, 1, 5), Network: testgame.Must(network.Proxy(3, []int{0, 1})), MustDelegate: true}
	for second, critical := range map[game.Ballot]bool{no: true, yes: false} {
		if o := testgame.Must(g.Tally([]game.Ballot{yes, second, game.DelegateTo(0)})); o.Voters[2].Critical != critical {
			t.Errorf("with the proxies at yes and %v, critical is %v", o.Voters[1].Vote, !critical)
		}
	}
}

func TestTallyRefusesBadBallots(t *testing.T) {
	proxy := testgame.Must(network.Proxy(2, []int{0}))
	for want, test := range map[string]struct {
		game    game.Game
		ballots []game.Ballot
	}{
		"1 ballots for 2 voters":     {game.Game{}, []game.Ballot{yes}},
		"number -1, who is not":      {game.Game{}, []game.Ballot{yes, game.DelegateTo(-1)}},
		"number 2, who is not":       {game.Game{}, []game.Ballot{yes, game.DelegateTo(2)}},
		"themselves":                 {game.Game{}, []game.Ballot{yes, game.DelegateTo(1)}},
		"unknown vote":               {game.Game{}, []game.Ballot{yes, game.Direct(7)}},
		"the network does not allow": {game.Game{Network: proxy}, []game.Ballot{game.DelegateTo(1), yes}},
		"must delegate":              {game.Game{Network: proxy, MustDelegate: true}, []game.Ballot{yes, yes}},
		"can never pass":             {game.Game{Rule: testgame.Must(game.Quota("3"))}, []game.Ballot{yes, yes}},
	} {
		test.game.Weights = game.Whole(1, 1)
		if _, err := test.game.Tally(test.ballots); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
