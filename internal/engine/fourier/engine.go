package fourier

import (
	"context"
	"fmt"
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Engine computes power without sampling, for weights of any size, where no delegation is left to chance.
var Engine = model.SettingSilenceAside(model.Engine{
	Name: "fourier", Scope: model.Scope{model.Power: model.Delegation | model.Abstention}, Cost: cost, Run: runEngine,
})

const (
	// roughError is the relative error from which an answer carries a warning.
	roughError = 1e-4
	// uselessError is the relative error, for the strongest voter, at which sampling would do as well.
	uselessError = 1e-2
)

func cost(g *model.Game, _ model.Request) (model.Cost, bool) {
	applies := !g.Abstains() || isScore(g.Rule)
	// The fixed parts stand for the lists and the terms, which engineEfforts bounds; the rest is big numbers for each voter.
	return model.Cost{Seconds: 0.2 + 2e-6*float64(g.Size), Bytes: 2e8 + 400*float64(g.Size)}, applies
}

// engineEfforts aims at seven digits. The first effort allows about a second of work, the second some
// seconds. The cut-offs lie three and six digits below the goal, since the errors of many terms add up.
func engineEfforts(voters int) []effort {
	quick := effort{
		goal: 1e-7, negligible: 1e-13, truncation: 1e-10,
		searchWork: 1 << 22, termWork: 1 << 22, terms: 1 << 14, spectra: 64, longestList: 1 << 17,
		listWork: 1 << 24, work: 1<<27 + 512*voters, splits: true,
	}
	thorough := quick
	thorough.termWork, thorough.terms, thorough.work = 1<<28, 1<<18, 1<<30
	return []effort{quick, thorough}
}

func runEngine(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	var answer *model.Answer
	if r, source := solve(ctx, g); source != nil {
		request.Progress(0.6)
		answer = r.answer(source, request.Sides)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// Under abstention this engine lists no sums, but the sampler does for each draw. So where most voters
	// would get a useless answer here, the sampler is the better choice.
	if answer == nil || !isUseful(answer) || g.Abstains() && len(rough(answer.Values, uselessError)) > g.Size/2 {
		return nil, &model.Declined{Reason: "the sums of these weights are too coarse for a Fourier sum, and too many to list"}
	}
	answer.Warnings = warnings(g, answer.Values)
	request.Progress(1)
	return answer, nil
}

// answerer is a solver or a scorer, once prepared.
type answerer interface {
	outcome() (accept, reject approx)
	member(q question, share float64) sides
	abstainer(carried, least int64, share float64) sides
	spend(work int)
	hasFailed() bool
}

// solve returns no answerer if it finds no feasible plan.
func solve(ctx context.Context, g *model.Game) (*roundedGame, answerer) {
	efforts := engineEfforts(g.Size)
	thorough := efforts[len(efforts)-1]
	if g.Abstains() {
		return scored(g, budget{ctx: ctx, allowed: math.MaxInt32}, thorough)
	}
	r := wholeGameOf(g).rounded()
	s := &solver{budget: budget{ctx: ctx}, resolution: r.resolution, efforts: efforts}
	s.histogram.fill(r.forest)
	relativeError := s.prepare(r.forest, r.thresholds[0], r.thresholds[1:])
	if relativeError > 1 {
		return nil, nil
	}
	s.allow(thorough.work)
	return r, s
}

// answer returns nil if the budget runs out.
func (r *roundedGame) answer(s answerer, withSides bool) *model.Answer {
	voters := len(r.carried)
	accept, reject := s.outcome()
	answer := &model.Answer{Values: make([]model.Estimate, voters), Accept: accept.estimate(), Reject: reject.estimate()}
	if withSides {
		answer.Positive, answer.Negative = make([]model.Estimate, voters), make([]model.Estimate, voters)
	}
	known, thresholds := new(memo[sides]), r.thresholds[1:]
	known.forget()
	const workPerVoter = 16 // a look-up and three estimates
	for voter := range int32(voters) {
		var chances sides
		q, share := r.forest.question(voter), r.share(voter)
		found := known.find(q)
		switch {
		case q.block < 0:
			chances, thresholds = s.abstainer(q.carried, thresholds[0], share), thresholds[1:]
		case share != 1:
			chances = s.member(q, share)
		case found != nil:
			chances = *found
		default:
			chances = s.member(q, share)
			known.keep(q, chances)
		}
		answer.Values[voter] = chances.power.estimate()
		if withSides {
			answer.Positive[voter], answer.Negative[voter] = chances.yes.estimate(), chances.no.estimate()
		}
		s.spend(workPerVoter)
		if s.hasFailed() {
			return nil
		}
	}
	return answer
}

// estimate gives 0 for a value that is lost in its error, so that a dummy's power is not noise.
func (a approx) estimate() model.Estimate {
	e := model.Estimate{Low: clamped(a.value-a.slack, a.exponent), High: clamped(max(a.value, 0)+a.slack, a.exponent)}
	// The error is four deviations and errs on the high side, so a value down to a tenth of it still says something.
	if a.value > a.slack/10 {
		e.Value = a.wide()
	}
	return e
}

// exceeds reports whether an estimate's relative error is above the limit.
func exceeds(e model.Estimate, limit float64) bool {
	return e.High.Scaled(e.Value.Exponent) > e.Value.Fraction*(1+limit) || e.Value == wide.Float{} && e.High != e.Value
}

func isUseful(answer *model.Answer) bool {
	strongest := answer.Values[0]
	for _, e := range answer.Values {
		if strongest.High.Less(e.High) {
			strongest = e
		}
	}
	return !exceeds(strongest, uselessError) && !exceeds(answer.Accept, uselessError)
}

// rough lists the voters whose relative error is above the limit.
func rough(powers []model.Estimate, limit float64) (voters []int) {
	for voter, power := range powers {
		if exceeds(power, limit) {
			voters = append(voters, voter)
		}
	}
	return voters
}

func warnings(g *model.Game, powers []model.Estimate) []string {
	voters := rough(powers, roughError)
	if voters == nil {
		return nil
	}
	return []string{fmt.Sprintf("the power of %d of the %d voters, such as %q, is known to fewer than 4 digits: it hinges on "+
		"whether single sums of the others' weights fall near the quota; "+
		"rely on low and high, or round the weights to fewer digits", len(voters), len(powers), g.ID(voters[0]))}
}
