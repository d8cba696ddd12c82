package exact

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// subsetsEngine serves any network and any rule, in time that grows like 3^n; by Theorem 2 of the paper
// the problem is #P-hard. It groups the sum of Definition 4 by the sets Y, N and S of voters who end at
// yes, at no and at neither. No delegation leaves its set, so the three are independent, with the
// chances
//
//	F(Y) = det(L_Y)
//	Z(S) = prod_(j in S) P(j abstains, or delegates into S)
//
// L_Y has -P(j delegates to k) off the diagonal, and P(j votes yes, or delegates into Y) on it. This is
// the matrix-forest theorem. If voter i is made to vote yes, the chance F_i(Y) is the minor without i's
// row and column. The power is the chance of acceptance when i votes yes less that when i votes no:
//
//	power(i) = sum_(Y holds i) F_i(Y) sum_(N, S) F(N) Z(S) (passes(Y, N) - passes(N, Y))
//
// The inner sum is the same for all voters (subsets_splits.go). That form takes a no to be as likely as
// a yes. Otherwise F differs by side, and the chance of acceptance when i votes no takes a second sum,
// with the sides exchanged. Where the difference cancels, subsets_direct.go adds up the critical
// elections one by one.
var subsetsEngine = model.Engine{
	Name:  "subsets",
	Scope: powerAndShapley(anyChoice | ownChances | model.UnequalArcs | model.MustDelegate | model.SeveralColumns | model.FunctionRule),
	Cost:  subsetsCost,
	Run:   runSubsets,
}

// stageTimes holds the seconds that one pass over all sets takes in each stage.
type stageTimes struct{ forests, splits float64 }

func stageTimesOf(g *model.Game) stageTimes {
	voters, silent := float64(g.Size), newChoices(g).maybeSilent()
	// A voter has two places in a split, or three if they may end silent or lie within a block.
	splits := math.Exp2(voters)
	for voter := range g.Size {
		if voter < lowVoters(g.Size) || silent.has(voter) {
			splits *= 1.5
		}
	}
	// A split is dearest for a function, cheaper for a written rule, and cheapest in the kernel.
	times := stageTimes{forests: math.Exp2(voters) * voters * voters * 2e-9, splits: splits * 35e-9}
	if fitsKernel(g) {
		times.splits = splits * (0.5e-9 + 0.25e-9*float64(len(g.Rule.Tests)))
	} else if g.Rule != nil {
		times.splits = splits * (8e-9 + 2e-9*float64(len(g.Rule.Tests)))
	}
	return times
}

// rootedAtEachCost is the time of rootedAtEach, in calls of forestChance.
const rootedAtEachCost = 3

func (p stageTimes) seconds(g *model.Game, request model.Request) float64 {
	seconds := p.splits + rootedAtEachCost*p.forests
	if g.MustDelegate {
		seconds *= 2 // for the proxies and the delegators apart
	}
	seconds = float64(coinCount(g, request.Task)) * (seconds + p.forests)
	if wantsSides(request) {
		// crossedOver takes the third of the splits, and the half of the sets, that have the voter on the
		// side.
		seconds += float64(g.Size) * (p.splits/3 + p.forests/2)
	}
	if !isEven(g) {
		seconds *= 2 // for yes and for no as the voter's side
	}
	return seconds
}

func subsetsCost(g *model.Game, request model.Request) (model.Cost, bool) {
	if g.Size > mostInSet {
		return model.Cost{}, false
	}
	sets := math.Exp2(float64(g.Size))
	// A set has four outcomes and up to four chances. Each test adds a key and a threshold, and sorts big
	// numbers if the weights are too long for a float64.
	cost := model.Cost{Seconds: 2e-5 + stageTimesOf(g).seconds(g, request), Bytes: 64 * sets}
	if !isEven(g) {
		cost.Bytes += 8 * sets // for the forests of the other vote
	}
	if g.Rule == nil {
		return cost, true
	}
	for _, test := range g.Rule.Tests {
		cost.Bytes += 16 * sets
		if test.Rough.Slack > 0 {
			cost.Seconds += 1e-6 * sets
			cost.Bytes += 100 * sets
		}
	}
	return cost, true
}

type subsetsWorker struct {
	forestSolver forestSolver
	decider
	lanes lanes
}

type subsetsJob struct {
	job
	everyone set
	// restricted holds the voters who are critical only while both sides have a proxy.
	restricted set
	share      stageTimes // of the whole job
	workers    []*subsetsWorker
	silent     []float64
	sums       []outcomes

	// even says that the sums for yes serve for no as well.
	even           bool
	accept, reject float64
	// atYes and atNo hold, by voter, the sums in which the voter's side is that vote.
	atYes, atNo []sideSums
}

// sideSums weighs the outcomes of the elections that have one voter on a given side.
type sideSums struct {
	// In made the voter is made to vote for the side. In stays their own choice leads there. In crossed
	// they are made to, though their own choice would have led to the opposition.
	made, stays, crossed outcomes
}

// sidePass is one sum over all elections, with the voter's side as one of the two votes.
type sidePass struct {
	weight     float64 // of the coin
	isYes      bool
	own, other *directVotes
	// The chance of each set to end at the side, and at the opposition. Only the Power task reads forests.
	forests, opposing []float64
	found             []sideSums
}

func runSubsets(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	j := newSubsetsJob(job{ctx: ctx, g: g, request: request})
	for _, coin := range coinsFor(g, request.Task) {
		if err := j.addCoin(coin); err != nil {
			return nil, err
		}
	}
	powers, warnings, err := j.takeDifferences()
	if err != nil {
		return nil, err
	}
	answer := j.answer(outcomeChances{wide.Of(j.accept), wide.Of(j.reject)}, func(voter int) voterPower { return powers[voter] })
	answer.Warnings = warnings
	// Terms underflow near 2^-1022, and fewer than 2^70 of them cannot touch the digits of a sum above this.
	const safeBits = 900
	if rarityInBits(g) > safeBits && slices.ContainsFunc(powers, func(s voterPower) bool { return s.power.Float64() < math.Ldexp(1, -safeBits) }) {
		answer.Warnings = append(warnings, "some chances are so small that a power below 1e-270 may have lost its digits, or be given as 0")
	}
	return answer, nil
}

func newSubsetsJob(base job) *subsetsJob {
	g, choices := base.g, newChoices(base.g)
	j := &subsetsJob{
		job: base, everyone: choices.everyone, even: isEven(g), atYes: make([]sideSums, g.Size), atNo: make([]sideSums, g.Size),
		silent: make([]float64, only(g.Size)), sums: make([]outcomes, only(g.Size)),
	}
	times := stageTimesOf(g)
	whole := times.seconds(g, base.request)
	j.share = stageTimes{times.forests / whole, times.splits / whole}
	for s := range j.silent {
		j.silent[s] = choices.silent(set(s))
	}
	for voter := range g.Size {
		if g.MustDelegate && choices.neighbours[voter] != 0 {
			j.restricted |= only(voter)
		}
	}
	var tests []setTest
	for i := 0; g.Rule != nil && i < len(g.Rule.Tests) && j.ctx.Err() == nil; i++ {
		tests = append(tests, newSetTest(j.ctx, g.Rule.Columns[g.Rule.Tests[i].Column], &g.Rule.Tests[i]))
	}
	for range base.request.Threads {
		// The spare capacity keeps the workers' votes off each other's cache lines.
		w := &subsetsWorker{forestSolver: forestSolver{choices: choices}, decider: decider{g: g, tests: tests, votes: make([]game.Vote, g.Size, 128)}}
		if fitsKernel(g) {
			w.lanes = newLanes(g)
		}
		j.workers = append(j.workers, w)
	}
	return j
}

// setsPerItem is the number of sets in an item of work: enough to outweigh handing it to a thread. It is
// fixed, so that the order of the sums does not depend on the threads.
const setsPerItem = 256

func (j *subsetsJob) items() int { return (len(j.silent) + setsPerItem - 1) / setsPerItem }

func (j *subsetsJob) eachSet(share float64, do func(f *forestSolver, item int, s set)) error {
	return j.each(share, j.items(), func(worker, item int) error {
		for s := item * setsPerItem; s < min((item+1)*setsPerItem, len(j.silent)); s++ {
			do(&j.workers[worker].forestSolver, item, set(s))
		}
		return nil
	})
}

// forestChances returns the forestChance of every set.
func (j *subsetsJob) forestChances(share float64, votes *directVotes) ([]float64, error) {
	chances := make([]float64, len(j.silent))
	return chances, j.eachSet(share, func(f *forestSolver, _ int, s set) { chances[s] = f.forestChance(s, votes) })
}

// addCoin adds one coin's terms. In an even game, those with yes as the voter's side are also the terms
// with no as the side under the coin's mirror image, which has the same weight.
func (j *subsetsJob) addCoin(coin coin) error {
	yes, no := directVotesUnder(j.g, coin)
	atNo, err := j.forestChances(j.share.forests, no)
	if err != nil {
		return err
	}
	if j.even {
		return j.addPass(sidePass{coin.weight, true, yes, no, atNo, atNo, j.atYes})
	}
	atYes, err := j.forestChances(j.share.forests, yes)
	if err != nil {
		return err
	}
	if err := j.addPass(sidePass{coin.weight, true, yes, no, atYes, atNo, j.atYes}); err != nil {
		return err
	}
	return j.addPass(sidePass{coin.weight, false, no, yes, atNo, atYes, j.atNo})
}

func (j *subsetsJob) addPass(pass sidePass) error {
	if err := j.addGroup(pass, j.everyone&^j.restricted); err != nil || j.restricted == 0 {
		return err
	}
	// A restricted delegator needs a proxy in the opposition, which therefore must not be empty.
	pass.opposing = slices.Clone(pass.opposing)
	pass.opposing[0] = 0
	return j.addGroup(pass, j.restricted)
}

// counts reports whether the voter can be critical as a member of the side.
func (j *subsetsJob) counts(voter int, side set) bool {
	return side.has(voter) && (side != only(voter) || !j.restricted.has(voter))
}

func (j *subsetsJob) addGroup(pass sidePass, voters set) error {
	sums, err := j.sumSplits(j.share.splits, pass.opposing, 0)
	if err != nil {
		return err
	}
	if err := j.addPowers(pass, sums, voters); err != nil || j.request.Task != model.Power {
		return err
	}
	if pass.isYes && voters != j.restricted {
		all := weighOutcomes(sums, func(s set) float64 { return pass.forests[s] })
		j.accept, j.reject = all.asYes()
	}
	if !j.request.Sides {
		return nil
	}
	return j.addSides(pass, sums, voters)
}

func (j *subsetsJob) addPowers(pass sidePass, sums []outcomes, voters set) error {
	partial := make([][mostInSet]outcomes, j.items())
	err := j.eachSet(rootedAtEachCost*j.share.forests, func(f *forestSolver, item int, side set) {
		sum := &sums[side]
		if j.even && sum[sideWins] == 0 && sum[oppositionWins] == 0 || *sum == (outcomes{}) {
			return
		}
		var chances [mostInSet]float64
		f.rootedAtEach(&chances, side, pass.own)
		for voter := range (side & voters).members() {
			if j.counts(voter, side) {
				partial[item][voter].add(chances[voter], sum)
			}
		}
	})
	for item := range partial {
		for voter := range voters.members() {
			pass.found[voter].made.add(pass.weight, &partial[item][voter])
		}
	}
	return err
}

// weighOutcomes sums in two levels, which keeps the rounding of a million terms small.
func weighOutcomes(sums []outcomes, chance func(side set) float64) (total outcomes) {
	for first := 0; first < len(sums); first += setsPerItem {
		var part outcomes
		for side := first; side < min(first+setsPerItem, len(sums)); side++ {
			part.add(chance(set(side)), &sums[side])
		}
		for outcome, sum := range part {
			total[outcome] += sum
		}
	}
	return total
}
