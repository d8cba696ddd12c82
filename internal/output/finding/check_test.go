package finding

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/dev/testgame"
	"github.com/liquidpower/liquidpower/internal/measure"
)

// slack is the rounding that a comparison of shares forgives.
const slack = 1e-7

// oracle judges claims by plain sums and tallies, without the Standing and the bounds from which they were derived.
type oracle struct {
	g *game.Game
	// truth is exact where the game allows, and else the run whose claims are judged.
	run, truth *result.Result
	observed   bool
	// share is of the power shown, and stake of the weight shown.
	share, stake []float64
	// carries is nil unless the delegations are observed and settle it.
	carries   []game.Weight
	follows   []bool
	castTotal game.Weight
}

func newOracle(g *game.Game, observed bool, run, truth *result.Result) *oracle {
	o := &oracle{g: g, run: run, truth: truth, observed: observed, follows: make([]bool, len(g.Weights))}
	var sum wide.Float
	for voter := range g.Weights {
		sum = sum.Add(o.shown(truth, voter).Value)
	}
	arcs, settled := model.GraphOf(g), observed
	for voter := range g.Weights {
		o.share = append(o.share, o.shown(truth, voter).Value.Div(sum).Float64())
		o.stake = append(o.stake, g.Weights[voter].Float64())
		o.follows[voter], settled = arcs.OutDegree(voter) > 0, settled && arcs.OutDegree(voter) < 2
	}
	if g.System != game.Liquid {
		holdings := model.HoldingsOf(g)
		for voter := range o.follows {
			o.follows[voter] = holdings.IsFollower(voter)
		}
	}
	whole := max(g.Total.Float64(), floats.Sum(o.stake))
	if settled {
		outcome := o.tally(o.follows, func(int) game.Ballot { return game.Direct(game.Yes) })
		o.castTotal, whole = outcome.Yes, outcome.Yes.Float64()
		for voter, v := range outcome.Voters {
			if o.follows[voter] {
				v.Carries = game.Weight{}
			}
			o.carries, o.stake[voter] = append(o.carries, v.Carries), v.Carries.Float64()
		}
	}
	if settled && len(g.Assume) > 0 {
		// A voter whose choice is assumed follows nobody.
		follows := slices.Clone(o.follows)
		for voter := range g.Assume {
			follows[voter] = false
		}
		outcome := o.tally(follows, func(int) game.Ballot { return game.Direct(game.Yes) })
		whole = outcome.Yes.Float64()
		for voter, v := range outcome.Voters {
			if !follows[voter] {
				o.stake[voter] = v.Carries.Float64()
			}
		}
	}
	for voter := range g.Assume {
		whole, o.stake[voter] = whole-o.stake[voter], 0
	}
	floats.Scale(1/max(whole, math.SmallestNonzeroFloat32), o.stake)
	return o
}

func (o *oracle) shown(r *result.Result, voter int) model.Estimate {
	if o.observed {
		return r.Voters[voter].Exercised()
	}
	return r.Voters[voter].Power
}

func (o *oracle) tally(follows []bool, choose func(voter int) game.Ballot) *game.Outcome {
	ballots, arcs := make([]game.Ballot, len(follows)), model.GraphOf(o.g)
	for voter := range ballots {
		switch {
		case !follows[voter]:
			ballots[voter] = choose(voter)
		case o.g.System == game.Liquid:
			ballots[voter] = game.DelegateTo(int(arcs.Neighbours(voter)[0]))
		default:
			ballots[voter] = game.Absent()
		}
	}
	return testgame.Must(o.g.Tally(ballots))
}

// passes lets a set make one choice and all others another, but for those who always follow.
func (o *oracle) passes(set []int, choice, others game.Vote, followed bool) bool {
	votes, follows := slices.Repeat([]game.Vote{others}, len(o.share)), make([]bool, len(o.share))
	for _, voter := range set {
		votes[voter] = choice
	}
	compiled := testgame.Compiled(o.g)
	if o.g.Apart != nil {
		return testgame.Decider(compiled)(votes)
	}
	// A claim that leaves out its condition is held to a vote in which nobody follows.
	for voter, chance := range compiled.Delegate {
		follows[voter] = followed && chance > 0
	}
	return o.tally(follows, func(voter int) game.Ballot {
		if votes[voter] == game.Abstain {
			return game.Absent()
		}
		return game.Direct(votes[voter])
	}).Accepted
}

// isSmallest tries all smaller sets where the voters are few.
func (o *oracle) isSmallest(set []int, works func([]int) bool) bool {
	const mostTried = 6
	if set == nil {
		return true
	}
	for mask := uint(1); len(o.share) <= mostTried && mask < 1<<len(o.share); mask++ {
		var smaller []int
		for rest := mask; rest > 0; rest &= rest - 1 {
			smaller = append(smaller, bits.TrailingZeros(rest))
		}
		if len(smaller) < len(set) && works(smaller) {
			return false
		}
	}
	return works(set)
}

func within(s Share, truth float64) bool { return s.Low-slack <= truth && truth <= s.High+slack }

func near(a, b float64) bool { return math.Abs(a-b) <= slack }

func all[T any](items []T, is func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !is(item) })
}

func (o *oracle) count(is func(voter int) bool) (count int) {
	for voter := range o.share {
		if is(voter) {
			count++
		}
	}
	return count
}

// holds panics on a kind of claim that it does not know, so that none goes unchecked.
func (o *oracle) holds(claim Claim) bool {
	g, voters := o.g, o.truth.Voters
	switch c := claim.(type) {
	case Alone:
		return o.holdsAlone(c)
	case Together:
		return (c.Pass == nil || c.NeedsTurnout || g.Apart != nil || o.passes(c.Pass, game.Yes, game.Abstain, c.Followed)) &&
			o.isSmallest(c.Boycott, func(set []int) bool { return !o.passes(set, game.Abstain, game.Yes, c.Followed) }) &&
			// Where no boycott is mentioned, none is smaller.
			(c.Boycott != nil || c.Boycotters != nil || g.Apart != nil || g.System != game.Liquid || o.isSmallest(c.Block, func(set []int) bool {
				return !o.passes(set, game.No, game.Yes, c.Followed) || !o.passes(set, game.Abstain, game.Yes, c.Followed)
			})) &&
			o.isSmallest(c.Pass, func(set []int) bool { return o.passes(set, game.Yes, game.No, c.Followed) }) &&
			o.isSmallest(c.Block, func(set []int) bool { return !o.passes(set, game.No, game.Yes, c.Followed) }) &&
			o.isSmallest(c.Unopposed, func(set []int) bool { return o.passes(set, game.Yes, game.Abstain, c.Followed) })
	case Powerless:
		return all(voters, func(v result.Voter) bool { return v.Power.IsZero() || c.Exercised && v.Votes == 0 })
	case Unmeasured:
		return o.count(func(voter int) bool { return o.shown(o.run, voter).Low.Fraction > 0 }) == 0
	case Decisive:
		return voters[c.Voter].Power.Flushed().Value >= nearlySure && c.Power == o.run.Voters[c.Voter].Power && (!c.Shared || o.share[c.Voter] < nearlySure)
	case Strongest:
		top := o.share[c.Voters[0]]
		least := slices.MinFunc(c.Voters, func(a, b int) int { return int(math.Copysign(1, o.share[a]-o.share[b])) })
		return all(c.Voters, func(voter int) bool { return math.Abs(o.share[voter]/top-1) < 1e-4 }) &&
			o.count(func(voter int) bool { return o.share[voter] >= o.share[least] }) == len(c.Voters) &&
			within(c.Power, top) && near(c.Weight, o.stake[c.Voters[0]])
	case Contenders:
		return len(c.Voters) > 1 && slices.Contains(c.Voters, floats.MaxIdx(o.share)) && o.hasHighestEstimate(c.Voters[0])
	case Greatest:
		return c.Power == o.shown(o.run, c.Voter) && o.hasHighestEstimate(c.Voter)
	case Receives:
		gainsMore := func(voter int) bool { return o.carries[voter].Add(c.Holds).Cmp(c.Carries.Add(g.Weights[voter])) > 0 }
		return c.Holds.Cmp(g.Weights[c.Voter]) == 0 && c.Carries.Cmp(o.carries[c.Voter]) == 0 && c.Carries.Cmp(c.Holds) > 0 && o.count(gainsMore) == 0
	case Gathers:
		return isFewestOverHalf(g.Weights, c.Holders) && isFewestOverHalf(o.carries, c.Carriers)
	case Idle:
		return c.Weight.Add(o.castTotal).Cmp(game.Weight(decimal.Sum(g.Weights))) == 0
	case Reach:
		return o.holdsReach(c)
	case Gap:
		return within(c.Power, o.share[c.Voter]) && near(c.Weight, o.stake[c.Voter]) && c.Above == (o.share[c.Voter] > c.Weight) &&
			(c.Above || o.shown(o.truth, c.Voter).Flushed().Value <= 0.5+slack)
	case Spread:
		return o.holdsSpread(c)
	case Assumed:
		return c.Count == o.count(func(voter int) bool { _, is := g.Assume[voter]; return is && voters[voter].Power.IsZero() })
	case Dummies:
		return all(c.Voters, func(voter int) bool { _, assumed := g.Assume[voter]; return !assumed && voters[voter].Power.IsZero() }) &&
			len(c.Voters)+len(g.Assume) == o.count(func(voter int) bool { return voters[voter].Power.IsZero() })
	}
	panic(fmt.Sprintf("nothing checks a %T", claim))
}

func (o *oracle) holdsAlone(c Alone) bool {
	const mostTried = 50 // voters, since each takes a tally
	passes := func(voter int, choice, others game.Vote) bool {
		return o.passes([]int{voter}, choice, others, c.Followed)
	}
	can := func(voter int) bool {
		wins, blocks := passes(voter, game.Yes, game.No), !passes(voter, game.No, game.Yes)
		return map[Deed]bool{Passes: wins, Blocks: blocks, Dictates: wins && blocks, Boycotts: !blocks && !passes(voter, game.Abstain, game.Yes)}[c.Deed]
	}
	if (c.Deed == Passes || c.Deed == Dictates) && o.g.Apart == nil &&
		c.NeedsTurnout == all(c.Voters, func(voter int) bool { return passes(voter, game.Yes, game.Abstain) }) {
		return false
	}
	return all(c.Voters, can) && (len(o.share) > mostTried || o.count(can) == len(c.Voters))
}

func (o *oracle) hasHighestEstimate(first int) bool {
	highest := o.shown(o.run, first).Value.Times(1 + slack)
	return o.count(func(voter int) bool { return highest.Less(o.shown(o.run, voter).Value) }) == 0
}

func isFewestOverHalf(weights []game.Weight, count int) bool {
	sorted := slices.SortedFunc(slices.Values(weights), func(a, b game.Weight) int { return b.Cmp(a) })
	outweighRest := func(count int) bool { return decimal.Sum(sorted[:count]).Cmp(decimal.Sum(sorted[count:])) > 0 }
	return outweighRest(count) && !outweighRest(count-1)
}

func (o *oracle) holdsReach(c Reach) bool {
	arcs := model.ShownGraph(o.g)
	into := func(to int) int { return o.count(func(from int) bool { return arcs.HasArc(from, to) }) }
	if c.WouldTie {
		plain := *o.g
		plain.Network, plain.MustDelegate, plain.OwnChance = nil, false, nil
		if plain.System == game.Liquid && len(o.share) < 100 {
			v := testgame.Must(measure.Run(context.Background(), &plain, measure.Options{})).Voters
			if !near(v[c.Voter].Share, v[c.Other].Share) {
				return false
			}
		}
	}
	heavier := o.g.Weights[c.Other].Cmp(o.g.Weights[c.Voter])
	return o.share[c.Voter] > o.share[c.Other] && (heavier == 0 || heavier > 0 && !c.WouldTie) && c.InDegree == into(c.Voter) && c.OtherInDegree == into(c.Other) &&
		within(c.Power, o.share[c.Voter]) && within(c.OtherPower, o.share[c.Other])
}

func (o *oracle) holdsSpread(c Spread) bool {
	curve := func(shares []float64) []float64 {
		sums := slices.Sorted(slices.Values(shares))
		slices.Reverse(sums)
		floats.CumSum(sums, sums)
		floats.Scale(1/sums[len(sums)-1], sums)
		return sums
	}
	power, weight := curve(o.share), curve(o.stake)
	if c.Count > 0 && !(within(c.Power, power[c.Count-1]) && near(c.Weight, weight[c.Count-1])) {
		return false
	}
	floats.Sub(power, weight)
	above, below := floats.Max(power), -floats.Min(power)
	isAbove, isBelow, isNotAbove, isNotBelow := above > alike-slack, below > alike-slack, above < alike+slack, below < alike+slack
	isModest := o.shown(o.truth, floats.MaxIdx(o.share)).Flushed().Value <= 0.5+slack
	isLevel := o.count(func(voter int) bool { return o.share[voter] > 0 && o.share[voter] < 0.999*floats.Max(o.share) }) == 0
	return map[Verdict]bool{
		Withheld: c.Count > 0, Open: o.run.PowerMethod != result.Exact, Mixed: isAbove && isBelow,
		MoreConcentrated: isAbove && isNotBelow, MoreEven: isBelow && isNotAbove && (isModest || isLevel), Alike: isNotAbove && isNotBelow && (isModest || isLevel),
	}[c.Verdict]
}
