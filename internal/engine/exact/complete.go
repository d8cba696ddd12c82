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

// completeEngine serves complete networks on which all voters behave alike (Section 5, Proposition 3 and
// Theorem 4 of the paper). With a the chance of one arc, v that of a direct yes, and b that to abstain,
// given sets of k voters all end at yes, or all end without a vote, with the chances
//
//	F(k, v) = v (v + k a)^(k-1)
//	Z(k)    = (b + (k-1) a)^k
//
// Proposition 3 keeps the followers of the voter in question as a fourth set. Here they join the voter's
// side: a vote for yes gives each other voter one more way to become a root there, which turns v into v
// + a. If y, m and z of the others end at yes, at no and at neither,
//
//	power = sum (n-1)!/(y! m! z!) Z(z) (F(y, v+a) F(m, v) A+(y, m) - F(y, v) F(m, v+a) A-(y, m))
//
// Under a lean, the factors for the m at no take the chance of a direct no as their v.
// A+ and A- are the chances that the proposal passes with the voter at yes and at no, when the others
// are assigned to the three sets at random. Lemma 1 counts those assignments (complete_assignments.go).
var completeEngine = model.Engine{
	Name:  "complete",
	Scope: powerAndShapley(anyChoice | model.Lean),
	Cost:  completeCost,
	Run:   runComplete,
}

// completeGame sets the largest class apart, since binomial coefficients count its assignments. Those of
// the rest are tabulated by their weights above the lightest, in steps of the common divisor of those.
type completeGame struct {
	*electorate
	scoring
	// byCast says that the rule is no single test. The score is then the yes weight, and the least
	// score that passes depends on the weight cast.
	byCast         bool
	largest        class
	rest           []class
	lightest, step int
}

func asCompleteGame(g *model.Game) (*completeGame, bool) {
	if g.Graph.Shape() != graph.Complete || !weightsFitTable(g) || !exponentsFit(g) {
		return nil, false
	}
	voters, ok := classify(g, g.Rule.Columns[0].Units)
	if !ok || !behaveAlike(voters.classes) {
		return nil, false
	}
	c := &completeGame{electorate: voters, largest: slices.MaxFunc(voters.classes, func(a, b class) int { return a.count - b.count })}
	c.rest = slices.Delete(slices.Clone(voters.classes), c.largest.index, c.largest.index+1)
	if !assignmentsFit(g.Size, headsOf(c.rest)) {
		return nil, false
	}
	divisor := new(big.Int)
	for _, class := range c.rest {
		c.lightest = class.weight
		divisor.GCD(nil, nil, divisor, big.NewInt(int64(c.rest[0].weight-class.weight)))
	}
	c.step = max(1, int(divisor.Int64()))
	// A test with large factors has more scores than there are weights cast. The allowance keeps a
	// whole percentage a single test, however little the weights differ.
	const allowance = 100
	c.scoring, ok = writtenTest(g.Rule)
	if !ok || float64(c.yes-c.no) > allowance+dispersion(c.rest) && len(c.rest) > 1 {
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

// asksForOneYes reports whether the second of two tests is needed, and holds just when somebody votes
// yes.
func asksForOneYes(bound *rule.Bound, test *rule.Test) bool {
	return !bound.Holds(0b10) && test.Rough == rule.Rough{Yes: 1, Least: 1} && !slices.Contains(bound.Columns[test.Column].Units, 0)
}

func (c *completeGame) endings(joining class) []ending {
	steps, cast := (joining.weight-c.lightest)/c.step, turnout(0)
	if c.byCast {
		cast = turnout(steps) * oneCast
	}
	return []ending{{oneYes + cast, c.yes * steps, 1}, {oneNo + cast, c.no * steps, 1}, {factor: 1}}
}

type completeJob struct {
	job
	*completeGame
	*chances
	choose   pascal
	leastFor []int // by weight cast
	powers   []voterPower
	err      error
}

func runComplete(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	c, _ := asCompleteGame(g)
	j := &completeJob{
		job: job{ctx: ctx, g: g, request: request}, completeGame: c,
		choose: newPascal(g.Size, headsOf(c.rest)), powers: make([]voterPower, len(c.classes)),
	}
	j.chances, j.err = newChances(&j.job)
	if j.err != nil {
		return nil, j.err
	}
	for cast, total := 0, weightOf(c.classes); c.byCast && cast <= total && ctx.Err() == nil; cast++ {
		j.leastFor = append(j.leastFor, leastYes(g.Rule, cast))
	}
	join, everyone := partitionJoiner(ctx, c.endings), noVoters()
	join.leaveEachOut(noVoters(), c.rest, func(left class, others partitionCounts) {
		j.findPower(left, others, headsOf(c.rest)-1, c.largest.count)
		if left == c.rest[len(c.rest)-1] {
			everyone = join(others, left, 1, 0)
		}
	})
	j.findPower(c.largest, everyone, headsOf(c.rest), c.largest.count-1)
	var outcome outcomeChances
	if request.Task == model.Power {
		outcome = j.findOutcome(everyone)
	}
	if j.err != nil {
		return nil, j.err
	}
	return j.answer(outcome, func(voter int) voterPower { return j.powers[c.classOf[voter]] }), nil
}

// eachTurnout calls do for each number of the other voters who may cast a vote, with the chance
// that the others abstain and the ways to choose them.
func (j *completeJob) eachTurnout(s *assignments, do func(cast int, at *turnoutTails, chance wide.Float)) {
	passes := len(j.classes)
	if j.request.Task == model.Power {
		passes++
	}
	if j.err != nil {
		return
	}
	byWorker := make([]turnoutTails, j.request.Threads)
	j.err = j.each(1/float64(passes), s.voters+1, func(worker, cast int) error {
		if chance := j.factorial[s.voters].Mul(j.silent[s.voters-cast]); chance.Fraction != 0 {
			byWorker[worker].fill(s, cast)
			do(cast, &byWorker[worker], chance)
		}
		return nil
	})
}

func (j *completeJob) findPower(voter class, rest partitionCounts, restCount, largestCount int) {
	s := j.newAssignments(rest, restCount, largestCount, voter.weight)
	parts := make([]voterPower, s.voters+1)
	j.eachTurnout(s, func(cast int, at *turnoutTails, chance wide.Float) {
		parts[cast].add(j.powerIn(at), chance)
	})
	for _, part := range parts {
		j.powers[voter.index].add(part, one)
	}
}

func (j *completeJob) findOutcome(rest partitionCounts) (outcome outcomeChances) {
	s := j.newAssignments(rest, headsOf(j.rest), j.largest.count, 0)
	parts := make([]outcomeChances, s.voters+1)
	j.eachTurnout(s, func(cast int, at *turnoutTails, chance wide.Float) {
		sums := at.weigh(j.yesSides[0].alone, j.noSides[0].alone)
		parts[cast] = outcomeChances{chance.Mul(sums.passes), chance.Mul(sums.fails.Add(sums.hinges))}
	})
	for _, part := range parts {
		outcome.add(part, one)
	}
	return outcome
}
