package exact

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// subsetsEngine serves any network and any rule. It sums over the sets of voters who end at yes, at
// no and at neither. A voter's power is the chance of acceptance when they vote yes less that when
// they vote no, and the inner sum of that difference is the same for all voters.
var subsetsEngine = model.Engine{Name: "subsets", Scope: powerAndShapley(model.Delegation | model.RandomDelegation | model.Abstention | model.MustDelegate | model.SeveralColumns | model.FunctionRule), Cost: subsetsCost, Run: runSubsets}

// subsetsPace holds the seconds that one pass over all sets takes in each stage.
type subsetsPace struct{ forests, splits float64 }

func paceOf(g *model.Game) subsetsPace {
	voters, silent := float64(g.Size), newChoices(g).maybeSilent()
	splits := math.Exp2(voters)
	for voter := range g.Size {
		if voter < lowVoters(g.Size) || silent.has(voter) {
			splits *= 1.5
		}
	}
	pace := subsetsPace{forests: math.Exp2(voters) * voters * voters * 2e-9, splits: splits * 35e-9}
	if fitsKernel(g) {
		pace.splits = splits * (0.5e-9 + 0.25e-9*float64(len(g.Rule.Tests)))
	} else if g.Rule != nil {
		pace.splits = splits * (8e-9 + 2e-9*float64(len(g.Rule.Tests)))
	}
	return pace
}

// behindEachCost is the cost of forester.behindEach, in calls of forester.united.
const behindEachCost = 3

func (p subsetsPace) seconds(g *model.Game, request model.Request) float64 {
	seconds := p.splits + behindEachCost*p.forests
	if g.MustDelegate {
		seconds *= 2
	}
	seconds = float64(coinCount(g, request.Task)) * (seconds + p.forests)
	if wantsSides(request) {
		seconds += float64(g.Size) * (p.splits/3 + p.forests/2)
	}
	return seconds
}

func subsetsCost(g *model.Game, request model.Request) (model.Cost, bool) {
	if !serves(request) || g.Size > mostInSet {
		return model.Cost{}, false
	}
	sets := math.Exp2(float64(g.Size))
	cost := model.Cost{Seconds: 2e-5 + paceOf(g).seconds(g, request), Bytes: 64 * sets}
	if g.Rule == nil {
		return cost, true
	}
	for _, test := range g.Rule.Tests {
		if cost.Bytes += 16 * sets; test.Rough.Slack > 0 {
			cost.Seconds += 1e-6 * sets
			cost.Bytes += 100 * sets
		}
	}
	return cost, true
}

type subsetsWorker struct {
	forester forester
	judge
	lanes lanes
}

type subsetsJob struct {
	job
	everyone set
	// restricted holds the voters who are critical only while both sides have a proxy.
	restricted set
	share      subsetsPace // of the whole job
	workers    []*subsetsWorker
	silent     []float64
	sums       []outcomes

	accept, reject float64
	found          []balances
}

// balance is a quantity that comes as a difference.
type balance struct{ plus, minus float64 }

func (b *balance) add(weight float64, other balance) {
	b.plus += float64(weight * other.plus)
	b.minus += float64(weight * other.minus)
}

func (b balance) value() wide.Float { return wide.Of(b.plus - b.minus) }

// cancels reports whether the subtraction may leave fewer than nine digits.
func (b balance) cancels() bool { return b.minus > b.plus*(1-0x1p-18) }

type balances struct{ power, positive, negative balance }

func runSubsets(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	j := newSubsetsJob(job{ctx: ctx, g: g, request: request})
	for _, coin := range coinsFor(g, request.Task) {
		if err := j.addCoin(coin); err != nil {
			return nil, err
		}
	}
	standings, warnings, err := j.settle()
	if err != nil {
		return nil, err
	}
	answer := j.answer(verdict{wide.Of(j.accept), wide.Of(j.reject)}, func(voter int) standing { return standings[voter] })
	answer.Warnings = warnings
	if rarityInBits(g) > 900 && slices.ContainsFunc(standings, func(s standing) bool { return s.power.Float64() < 0x1p-900 }) {
		answer.Warnings = append(warnings, "some chances are so small that a power below 1e-270 may have lost its digits, or be given as 0")
	}
	return answer, nil
}

func newSubsetsJob(base job) *subsetsJob {
	g, choices := base.g, newChoices(base.g)
	j := &subsetsJob{
		job: base, everyone: choices.everyone, found: make([]balances, g.Size),
		silent: make([]float64, only(g.Size)), sums: make([]outcomes, only(g.Size)),
	}
	pace := paceOf(g)
	whole := pace.seconds(g, base.request)
	j.share = subsetsPace{pace.forests / whole, pace.splits / whole}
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
		w := &subsetsWorker{forester: forester{choices: choices}, judge: judge{g: g, tests: tests, votes: make([]game.Vote, g.Size, 128)}}
		if fitsKernel(g) {
			w.lanes = newLanes(g)
		}
		j.workers = append(j.workers, w)
	}
	return j
}

// setsPerItem is the number of sets in an item of work.
const setsPerItem = 256

func (j *subsetsJob) items() int { return (len(j.silent) + setsPerItem - 1) / setsPerItem }

func (j *subsetsJob) eachSet(share float64, do func(f *forester, item int, s set)) error {
	return j.each(share, j.items(), func(worker, item int) error {
		for s := item * setsPerItem; s < min((item+1)*setsPerItem, len(j.silent)); s++ {
			do(&j.workers[worker].forester, item, set(s))
		}
		return nil
	})
}

// unitedSets returns forester.united of every set.
func (j *subsetsJob) unitedSets(share, bias float64) ([]float64, error) {
	chances := make([]float64, len(j.silent))
	return chances, j.eachSet(share, func(f *forester, _ int, s set) { chances[s] = f.united(s, bias) })
}

// addCoin puts the voter on the side that the coin favours by coin.yes. That side's wins count for
// the coin, and its opposition's wins count against the coin's mirror image.
func (j *subsetsJob) addCoin(coin coin) error {
	united, err := j.unitedSets(j.share.forests, coin.no)
	if err != nil {
		return err
	}
	if err := j.addGroup(coin, united, united, j.everyone&^j.restricted); err != nil || j.restricted == 0 {
		return err
	}
	opposing := slices.Clone(united)
	opposing[0] = 0
	return j.addGroup(coin, united, opposing, j.restricted)
}

// counts reports whether the voter can be critical as a member of the side.
func (j *subsetsJob) counts(voter int, side set) bool {
	return side.has(voter) && (side != only(voter) || !j.restricted.has(voter))
}

func (j *subsetsJob) addGroup(coin coin, united, opposing []float64, voters set) error {
	sums, err := j.sumSplits(j.share.splits, opposing, 0)
	if err != nil {
		return err
	}
	if err := j.addPowers(coin, sums, voters); err != nil || j.request.Task != model.Power {
		return err
	}
	if voters != j.restricted {
		all := weighOutcomes(sums, func(s set) float64 { return united[s] })
		j.accept, j.reject = all[sideWins]+all[eitherWins], all[oppositionWins]+all[neitherWins]
	}
	if !j.request.Sides {
		return nil
	}
	return j.addSides(united, opposing, sums, voters)
}

func (j *subsetsJob) addPowers(coin coin, sums []outcomes, voters set) error {
	partial := make([][mostInSet]balance, j.items())
	err := j.eachSet(behindEachCost*j.share.forests, func(f *forester, item int, side set) {
		swing := balance{sums[side][sideWins], sums[side][oppositionWins]}
		if swing == (balance{}) {
			return
		}
		var chances [mostInSet]float64
		f.behindEach(&chances, side, coin.yes)
		for voter := range (side & voters).members() {
			if j.counts(voter, side) {
				partial[item][voter].add(chances[voter], swing)
			}
		}
	})
	for item := range partial {
		for voter := range voters.members() {
			j.found[voter].power.add(coin.weight, partial[item][voter])
		}
	}
	return err
}

// weighOutcomes sums in two levels, which keeps the rounding of a million terms small.
func weighOutcomes(sums []outcomes, chance func(side set) float64) (total outcomes) {
	for first := 0; first < len(sums); first += setsPerItem {
		var part outcomes
		for side := first; side < min(first+setsPerItem, len(sums)); side++ {
			weight := chance(set(side))
			for outcome, sum := range &sums[side] {
				part[outcome] += float64(weight * sum)
			}
		}
		for outcome, sum := range part {
			total[outcome] += sum
		}
	}
	return total
}
