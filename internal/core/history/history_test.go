package history_test

import (
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/history"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

var ballotOf = map[rule.Side]game.Ballot{
	rule.Yes: game.Direct(game.Yes), rule.No: game.Direct(game.No), rule.Abstain: game.Direct(game.Abstain), rule.Away: game.Absent(),
}

// define tallies a proposal as a game of its own, anew for each change of a ballot, and adds to the voters' counts.
func define(log *history.Log, p history.Proposal, voters []history.Voter) (want history.Outcome) {
	g := &game.Game{Rule: game.Rule(log.Rule), Total: log.Total}
	var ballots []game.Ballot
	for _, ballot := range p.Ballots {
		g.Weights, ballots = append(g.Weights, ballot.Weight), append(ballots, ballotOf[ballot.Side])
	}
	if decimal.Number(g.Total).IsZero() {
		g.Total = game.Weight(decimal.Sum(g.Weights))
	}
	passes := func(at int, side rule.Side) bool {
		changed := slices.Clone(ballots)
		changed[at] = ballotOf[side]
		return testgame.Must(g.Tally(changed)).Accepted
	}
	o := testgame.Must(g.Tally(ballots))
	want = history.Outcome{Accepted: o.Accepted, Yes: o.Yes, No: o.No, AbstainCast: o.AbstainCast}
	countIf := func(holds bool, counts ...*int) {
		for _, count := range counts {
			if holds {
				*count++
			}
		}
	}
	for at, ballot := range p.Ballots {
		v, voted := &voters[ballot.Voter], ballot.Side == rule.Yes || ballot.Side == rule.No
		countIf(ballot.Side != rule.Away, &v.Cast, &want.Voters)
		countIf(voted, &v.Voted)
		countIf(ballot.Side == rule.Yes, &v.Yes)
		countIf(voted && passes(at, rule.Yes) && !passes(at, rule.No), &v.Critical, &want.Critical)
		countIf(passes(at, rule.Away) != o.Accepted, &v.Decisive, &want.Decisive)
	}
	return want
}

func TestHistoryAgreesWithSingleTallies(t *testing.T) {
	const voters = 6
	decisive := 0
	for seed := range 200 {
		random := testgame.Seeded(seed)
		log := &history.Log{IDs: make([]string, voters), Total: game.Whole(testgame.Pick[uint64](random, 0, 30))[0], Rule: testgame.Must(rule.Parse(testgame.Pick(random,
			"yes > no", "yes >= no and cast >= 8", "yes > no and yes + abstain >= 1/3 of total", "cast + abstain > 1/2 of total", "yes(voters) >= 2 and no < 4",
		)))}
		for range 4 {
			var p history.Proposal
			for _, voter := range random.Perm(voters)[random.IntN(voters):] {
				p.Ballots = append(p.Ballots, history.Ballot{Voter: int32(voter), Side: rule.Side(random.IntN(4)), Weight: game.Whole(1 + random.Uint64N(5))[0]})
			}
			log.Proposals = append(log.Proposals, p)
		}
		r, wantVoters := testgame.Must(log.Tally(t.Context(), problem.AsFlag)), make([]history.Voter, voters)
		for at, p := range log.Proposals {
			if want := define(log, p, wantVoters); r.Outcomes[at] != want {
				t.Fatalf("seed %d, proposal %d: got %+v, want %+v", seed, at, r.Outcomes[at], want)
			}
			decisive += r.Outcomes[at].Decisive
		}
		if !slices.Equal(r.Voters, wantVoters) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, r.Voters, wantVoters)
		}
	}
	if decisive < 100 {
		t.Errorf("only %d ballots were decisive", decisive)
	}
}

func BenchmarkHistoryOfAMillionBallots(b *testing.B) {
	const voters, proposals, each = 100_000, 1000, 1000
	random := testgame.Seeded(1)
	log := &history.Log{IDs: make([]string, voters), Proposals: make([]history.Proposal, proposals)}
	for at := range log.Proposals {
		first := random.IntN(voters - each)
		for voter := range each {
			ballot := history.Ballot{Voter: int32(first + voter), Side: rule.Side(random.IntN(3)), Weight: game.Whole(random.Uint64N(1e9))[0]}
			log.Proposals[at].Ballots = append(log.Proposals[at].Ballots, ballot)
		}
	}
	for b.Loop() {
		testgame.Must(log.Tally(b.Context(), problem.AsFlag))
	}
}
