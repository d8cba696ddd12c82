package measure

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

// election is one ballot for each voter under a system. It stands apart from model.Compile, which it tests.
type election struct {
	g      *game.Game
	stakes []testgame.Stake
	total  *big.Rat
	// ballots holds a game.Vote, or noBallot.
	ballots []game.Vote
}

const noBallot game.Vote = -1

// passes weighs the ballots in a game of three: all the yes weight, all the no weight, and the rest.
func (e *election) passes() bool {
	sums := map[game.Vote]*big.Rat{game.Yes: new(big.Rat), game.No: new(big.Rat)}
	for _, s := range e.stakes {
		ballot := e.ballots[s.Delegate]
		if testgame.Overrides(e.g) && e.ballots[s.Holder] != noBallot {
			ballot = e.ballots[s.Holder]
		}
		if sum := sums[ballot]; sum != nil {
			sum.Add(sum, s.Amount)
		}
	}
	rest := new(big.Rat).Sub(e.total, new(big.Rat).Add(sums[game.Yes], sums[game.No]))
	var weights []decimal.Number
	for _, sum := range []*big.Rat{sums[game.Yes], sums[game.No], rest} {
		weights = append(weights, testgame.Must(decimal.Parse(sum.FloatString(30))))
	}
	bound := testgame.Must(rule.Rule(e.g.Rule).Bind(rule.ElectorateOf(weights, nil)))
	var yes, no []*big.Int
	for _, column := range bound.Columns {
		yes, no = append(yes, column.Exact(new(big.Int), 0)), append(no, column.Exact(new(big.Int), 1))
	}
	return slices.Contains(e.ballots, game.Yes) && bound.Accepts(yes, no)
}

// chances are those of a voter's ballots, for a game in which voters are alike.
func (e *election) chances(voter int) map[game.Vote]float64 {
	follows := 0.0
	holds := slices.ContainsFunc(e.stakes, func(s testgame.Stake) bool { return s.Holder == voter })
	receives := slices.ContainsFunc(e.stakes, func(s testgame.Stake) bool { return s.Delegate == voter })
	if testgame.Overrides(e.g) && holds && !receives {
		follows = 1
		if e.g.Delegate != nil {
			follows = e.g.Delegate(1)
		}
	}
	votes := (1 - follows) * (1 - e.g.Abstain)
	return map[game.Vote]float64{noBallot: follows, game.Abstain: (1 - follows) * e.g.Abstain, game.Yes: votes / 2, game.No: votes / 2}
}

// accept is the chance to pass over the ballots of the voters from first on, but for the one who is fixed.
func (e *election) accept(first, fixed int) (sum float64) {
	switch {
	case first == len(e.ballots) && e.passes():
		return 1
	case first == len(e.ballots):
		return 0
	case first == fixed:
		return e.accept(first+1, fixed)
	}
	for ballot, chance := range e.chances(first) {
		if chance > 0 {
			e.ballots[first] = ballot
			sum += chance * e.accept(first+1, fixed)
		}
	}
	return sum
}

func TestSystemsMatchTheirDefinition(t *testing.T) {
	for seed := range 100 {
		g := testgame.Observed(testgame.Seeded(seed), 4, game.Governor, game.Snapshot, game.Cosmos, game.Split)
		// Weights that every sum of shares divides leave nothing to round, also over three hops.
		for voter, weight := range g.Weights {
			const divisible = 2520 * 2520 * 2520
			g.Weights[voter] = game.Weight(decimal.Number(weight).Portion(decimal.FromUint(divisible), decimal.FromUint(1)))
		}
		found := testgame.Must(Run(t.Context(), g, Options{Method: Exact}))
		e := &election{g: g, ballots: make([]game.Vote, len(g.Weights))}
		e.stakes, e.total = testgame.Stakes(g)
		if got, want := found.Accept.Value.Float64(), e.accept(0, -1); math.Abs(got-want) > 1e-12 {
			t.Errorf("seed %d, %v: accepts with chance %v, want %v", seed, g.System, got, want)
		}
		for voter := range g.Weights {
			e.ballots[voter] = game.Yes
			want := e.accept(0, voter)
			e.ballots[voter] = game.No
			want -= e.accept(0, voter)
			if got := found.Voters[voter].Power.Value.Float64(); math.Abs(got-want) > 1e-12 {
				t.Errorf("seed %d, %v: voter %d has the power %v, want %v", seed, g.System, voter, got, want)
			}
		}
	}
}
