package exact

import (
	"context"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// completeEngine serves complete networks on which all voters behave alike. The chance of an election
// then depends only on how many end at yes and how many at no, and given those numbers every way to
// seat the voters is as likely as any other.
var completeEngine = model.Engine{Name: "complete", Scope: powerAndShapley(model.Delegation | model.RandomDelegation | model.Abstention), Cost: completeCost, Run: runComplete}

// completeGame sets the largest class, the bulk, apart. A census counts the seatings of the rest,
// by their weights above the lightest, in steps of the common divisor of those.
type completeGame struct {
	*electorate
	scoring
	// byCast says that the rule is no single test. The score is then the yes weight, and the least
	// score that passes depends on the weight cast.
	byCast         bool
	bulk           class
	rest           []class
	lightest, step int
}

func asCompleteGame(g *model.Game) (*completeGame, bool) {
	alike := !slices.ContainsFunc(g.Delegate, func(chance float64) bool { return chance != g.Delegate[0] })
	if g.Graph.Shape() != graph.Complete || !onSmallColumn(g) || !alike || !exponentsFit(g) {
		return nil, false
	}
	voters, ok := classify(g, g.Rule.Columns[0].Units)
	if !ok {
		return nil, false
	}
	c := &completeGame{electorate: voters, bulk: slices.MaxFunc(voters.classes, func(a, b class) int { return a.count - b.count })}
	c.rest = slices.Delete(slices.Clone(voters.classes), c.bulk.index, c.bulk.index+1)
	if !seatingsFit(g.Size, headsOf(c.rest)) {
		return nil, false
	}
	divisor := new(big.Int)
	for _, class := range c.rest {
		c.lightest = class.weight
		divisor.GCD(nil, nil, divisor, big.NewInt(int64(c.rest[0].weight-class.weight)))
	}
	c.step = max(1, int(divisor.Int64()))
	// A test with large factors has more scores than there are weights cast.
	if c.scoring, ok = writtenTest(g.Rule); !ok || float64(c.yes-c.no) > 100+dispersion(c.rest) && len(c.rest) > 1 {
		c.scoring, c.byCast = scoring{yes: 1}, true
	}
	return c, true
}

// writtenTest returns the rule as one test, but for its demand that somebody votes yes.
func writtenTest(bound *rule.Bound) (scoring, bool) {
	switch tests := bound.Tests; {
	case byYesAlone(bound):
		return fullTurnout(bound), true
	case len(tests) == 1, len(tests) == 2 && !bound.Holds(0b01) && asksForOneYes(bound, &tests[1]):
		return scoringOf(&tests[0], bound.Columns[0].UnitTotal)
	}
	return scoring{}, false
}

func asksForOneYes(bound *rule.Bound, test *rule.Test) bool {
	return !bound.Holds(0b10) && test.Rough == rule.Rough{Yes: 1, Least: 1} && !slices.Contains(bound.Columns[test.Column].Units, 0)
}

func (c *completeGame) endings(joining class) []ending {
	steps, cast := (joining.weight-c.lightest)/c.step, turnout(0)
	if c.byCast {
		cast = turnout(steps) * oneCast
	}
	return []ending{{oneYes + cast, c.yes * steps}, {oneNo + cast, c.no * steps}, {}}
}

type completeJob struct {
	job
	*completeGame
	*chances
	choose    pascal
	leastFor  []int // by weight cast
	standings []standing
	err       error
}

func runComplete(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	c, _ := asCompleteGame(g)
	j := &completeJob{
		job: job{ctx: ctx, g: g, request: request}, completeGame: c,
		choose: newPascal(g.Size, headsOf(c.rest)), standings: make([]standing, len(c.classes)),
	}
	if j.chances, j.err = newChances(&j.job); j.err != nil {
		return nil, j.err
	}
	for cast, total := 0, weightOf(c.classes); c.byCast && cast <= total && ctx.Err() == nil; cast++ {
		j.leastFor = append(j.leastFor, leastYes(g.Rule, cast))
	}
	join, everyone := censusJoiner(ctx, c.endings), nobody()
	join.leaveEachOut(nobody(), c.rest, func(left class, others census) {
		j.findStanding(left, others, headsOf(c.rest)-1, c.bulk.count)
		if left == c.rest[len(c.rest)-1] {
			everyone = join(others, left, 1, 0)
		}
	})
	j.findStanding(c.bulk, everyone, headsOf(c.rest), c.bulk.count-1)
	var outcome verdict
	if request.Task == model.Power {
		outcome = j.findVerdict(everyone)
	}
	if j.err != nil {
		return nil, j.err
	}
	return j.answer(outcome, func(voter int) standing { return j.standings[c.classOf(voter)] }), nil
}

// eachTurnout calls do for each number of the seated voters who may cast a vote, with the chance
// that the others abstain and the ways to choose them.
func (j *completeJob) eachTurnout(s *seating, do func(cast int, slice *slice, chance wide.Float)) {
	passes := len(j.classes)
	if j.request.Task == model.Power {
		passes++
	}
	if j.err != nil {
		return
	}
	slices := make([]slice, j.request.Threads)
	j.err = j.each(1/float64(passes), s.voters+1, func(worker, cast int) error {
		if chance := j.factorial[s.voters].Mul(j.silent[s.voters-cast]); chance.Fraction != 0 {
			slices[worker].fill(s, cast)
			do(cast, &slices[worker], chance)
		}
		return nil
	})
}

func (j *completeJob) findStanding(voter class, rest census, restCount, bulkCount int) {
	s := j.newSeating(rest, restCount, bulkCount, voter.weight)
	parts := make([]standing, s.voters+1)
	j.eachTurnout(s, func(cast int, slice *slice, chance wide.Float) {
		parts[cast].add(j.standingIn(slice), chance)
	})
	for _, part := range parts {
		j.standings[voter.index].add(part, one)
	}
}

func (j *completeJob) findVerdict(rest census) (outcome verdict) {
	s := j.newSeating(rest, headsOf(j.rest), j.bulk.count, 0)
	parts := make([]verdict, s.voters+1)
	j.eachTurnout(s, func(cast int, slice *slice, chance wide.Float) {
		sums := slice.weigh(j.sides[0].alone, j.sides[0].alone)
		parts[cast] = verdict{chance.Mul(sums.passes), chance.Mul(sums.fails.Add(sums.hinges))}
	})
	for _, part := range parts {
		outcome.add(part, one)
	}
	return outcome
}
