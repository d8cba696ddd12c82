// Package testgame serves tests alone: the plain definition of every measure, and seeded random
// games to hold engines to it. It favours being obviously right over being fast.
package testgame

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Truth holds the measures of a game, by the definition. The sides leave out a split follower who follows.
type Truth struct {
	Power, Positive, Negative, Shapley, Exercised []float64
	Accept, Reject                                float64
	// YesWeight is the mean weight at yes in the first column of a written rule, in its Units.
	YesWeight float64
}

// A choice is the number of the voter delegated to, or one of these.
const (
	abstain = -1 - iota
	yes
	no
	// follow leaves each parcel of a split follower with its delegate.
	follow
)

// Enumerate visits every combination of choices. It suits about a million of them: 7 voters with
// a few neighbours each, or 16 without.
func Enumerate(g *model.Game) Truth {
	truth := enumerate(g)
	if fair := g.For(model.Shapley); fair != g {
		truth.Shapley = enumerate(fair).Shapley
	}
	return truth
}

func enumerate(g *model.Game) Truth {
	floats := func() []float64 { return make([]float64, g.Size) }
	e := enumeration{g: g, accepts: Decider(g), choices: make([]int, g.Size), votes: make([]game.Vote, g.Size)}
	e.truth = Truth{Power: floats(), Positive: floats(), Negative: floats(), Shapley: floats(), Exercised: floats()}
	e.choose(0, 1)
	return e.truth
}

type enumeration struct {
	g       *model.Game
	accepts func([]game.Vote) bool
	choices []int
	votes   []game.Vote
	truth   Truth
}

func (e *enumeration) choose(voter int, chance float64) {
	if chance == 0 {
		return
	}
	if voter == e.g.Size {
		e.judge(chance)
		return
	}
	try := func(choice int, own float64) {
		e.choices[voter] = choice
		e.choose(voter+1, chance*own)
	}
	try(yes, e.g.Yes[voter])
	try(no, e.g.No[voter])
	try(abstain, e.g.Abstain[voter])
	if e.g.IsSplit(voter) {
		try(follow, e.g.Delegate[voter])
		return
	}
	for position, neighbour := range e.g.Graph.Neighbours(voter) {
		try(int(neighbour), e.g.ArcChance(voter, position))
	}
}

func (e *enumeration) judge(chance float64) {
	if e.passes() {
		e.truth.Accept += chance
	} else {
		e.truth.Reject += chance
	}
	if e.g.Rule != nil {
		yes, _ := e.sums()
		e.truth.YesWeight += chance * e.g.Rule.Columns[0].InUnits(yes[0])
	}
	direct, tossed := map[int]int{}, map[int]int{}
	for voter, choice := range e.choices {
		direct[choice]++
		if !e.g.IsAssumed(voter) {
			tossed[choice]++
		}
	}
	// The mean of t^yes (1-t)^no over t replaces the fair coins.
	coins := tossed[yes] + tossed[no]
	skew := math.Ldexp(1, coins) / float64((coins+1)*combin.Binomial(coins, tossed[yes]))
	for i, own := range e.choices {
		if e.g.IsAssumed(i) || e.g.MustDelegate && own >= 0 && (direct[yes] == 0 || direct[no] == 0) {
			continue
		}
		e.choices[i] = yes
		critical := e.passes()
		e.choices[i] = no
		critical = critical && !e.passes()
		e.choices[i] = own
		if !critical {
			continue
		}
		e.truth.Power[i] += chance
		e.truth.Shapley[i] += chance * skew
		if own == yes || own == no {
			e.truth.Exercised[i] += chance
		}
		switch e.finalVote(i) {
		case game.Yes:
			e.truth.Positive[i] += chance
		case game.No:
			e.truth.Negative[i] += chance
		}
	}
}

func (e *enumeration) passes() bool {
	for i := range e.votes {
		e.votes[i] = e.finalVote(i)
	}
	if e.g.Parcels != nil {
		return e.g.Rule.Accepts(e.sums())
	}
	return e.accepts(e.votes)
}

// sums weighs the final votes, and adds the parcels of those who follow to the first column. A second can only be the
// head count that tells whether anyone voted yes, and that needs no follower.
func (e *enumeration) sums() (yes, no []*big.Int) {
	sums := map[game.Vote][]*big.Int{game.Yes: weigh(e.g, e.votes, game.Yes), game.No: weigh(e.g, e.votes, game.No)}
	parcels := e.g.Parcels
	for voter, choice := range e.choices {
		if choice != follow {
			continue
		}
		for p := parcels.Start[voter]; p < parcels.Start[voter+1]; p++ {
			if side := sums[e.votes[parcels.Delegate[p]]]; side != nil {
				side[0].Add(side[0], e.g.Rule.Columns[0].Parts.Exact(new(big.Int), int(p)))
			}
		}
	}
	return sums[game.Yes], sums[game.No]
}

func (e *enumeration) finalVote(voter int) game.Vote {
	for range e.choices {
		voter = e.choices[voter]
		switch voter {
		case yes:
			return game.Yes
		case no:
			return game.No
		case abstain, follow:
			return game.Abstain
		}
	}
	return game.Abstain // a chain longer than the electorate has met a cycle
}

// Decider returns the game's rule as a function of up to 32 final votes, in exact arithmetic.
func Decider(g *model.Game) func(votes []game.Vote) bool {
	if g.Apart != nil {
		written := *g
		written.Rule, written.Accept, written.Apart = g.Apart.Rule, nil, nil
		return apartDecider(Decider(&written), g.Apart.Pairs)
	}
	if g.Accept != nil {
		return g.Accept
	}
	known := map[uint64]bool{}
	return func(votes []game.Vote) bool {
		var key uint64
		for _, vote := range votes {
			key = key<<2 | uint64(vote)
		}
		accepted, seen := known[key]
		if !seen {
			accepted = g.Rule.Accepts(weigh(g, votes, game.Yes), weigh(g, votes, game.No))
			known[key] = accepted
		}
		return accepted
	}
}

// apartDecider tries every way to turn one of each pair at yes into a no.
func apartDecider(accepts func([]game.Vote) bool, pairs [][2]int) func([]game.Vote) bool {
	var wins func(votes []game.Vote) bool
	wins = func(votes []game.Vote) bool {
		at := slices.IndexFunc(pairs, func(pair [2]int) bool { return votes[pair[0]] == game.Yes && votes[pair[1]] == game.Yes })
		if at < 0 {
			return accepts(votes)
		}
		return slices.ContainsFunc(pairs[at][:], func(voter int) bool {
			fewer := slices.Clone(votes)
			fewer[voter] = game.No
			return wins(fewer)
		})
	}
	return wins
}

func weigh(g *model.Game, votes []game.Vote, side game.Vote) (sums []*big.Int) {
	for _, column := range g.Rule.Columns {
		sum := new(big.Int)
		for i, vote := range votes {
			if vote == side {
				sum.Add(sum, column.Exact(new(big.Int), i))
			}
		}
		sums = append(sums, sum)
	}
	return sums
}
