package fourier

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// Engine computes power without sampling, for weights of any size, where no delegation is left to chance,
// and on proxy networks.
var Engine = model.IgnoringEmptyElection(model.Engine{
	Name: "fourier", Cost: cost, Run: runEngine,
	Scope: model.Scope{model.Power: model.Delegation | model.RandomDelegation | model.Abstention | byVoter, model.Shapley: shapleyTraits},
})

// byVoter holds the traits that blocks with laws of their own, and parcels, take care of.
const byVoter = model.UnlikeAbstention | model.Lean | model.Assumption | model.UnequalArcs | model.SplitFollowers

const (
	// gainBits bounds the coefficients of a score. They multiply the weights, which keep 46 of their 60 bits.
	gainBits = 14
	// roughError is the relative error from which an answer carries a warning.
	roughError = 1e-4
	// uselessError is the relative error, for the strongest voter, at which sampling would do as well.
	uselessError = 1e-2
	// tooCoarse is the reason for declining.
	tooCoarse = "the sums of these weights are too coarse for a Fourier sum, and too many to list"
)

// hasFixedTurnout reports whether it is certain who abstains. A split follower with a parcel at an abstainer
// would need a threshold of their own, so such a game is scored.
func hasFixedTurnout(g *model.Game) bool {
	for voter, chance := range g.Abstain {
		if chance > 0 && (g.Yes[voter]+g.No[voter] > 0 || g.Parcels != nil) {
			return false
		}
	}
	return true
}

// isScore reports whether the rule is one test that a yes vote helps more than a no vote.
func isScore(bound *rule.Bound) bool {
	gain := new(big.Int).Sub(bound.Tests[0].Yes, bound.Tests[0].No)
	return len(bound.Tests) == 1 && gain.Sign() > 0 && gain.BitLen() <= gainBits
}

// amounts counts the voters and their parcels.
func amounts(g *model.Game) int {
	if g.Parcels == nil {
		return g.Size
	}
	return g.Size + len(g.Parcels.Delegate)
}

func cost(g *model.Game, request model.Request) (model.Cost, bool) {
	if !g.HasFixedDelegations() {
		return proxyCost(g, request)
	}
	applies := hasFixedTurnout(g) || isScore(g.Rule)
	if request.Task == model.Shapley {
		return shapleyCost(g), applies
	}
	// The fixed parts stand for the lists and the terms, which engineEfforts bounds; the rest is big numbers for each voter.
	return model.Cost{Seconds: 0.2 + 2e-6*float64(amounts(g)), Bytes: 2e8 + 400*float64(amounts(g))}, applies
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
	thorough.trims = true
	return []effort{quick, thorough}
}

func runEngine(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	if request.Task == model.Shapley {
		return runShapley(ctx, g, request)
	}
	if !g.HasFixedDelegations() {
		return runProxy(ctx, g, request)
	}
	var answer *model.Answer
	if r, s := solve(ctx, g); s != nil {
		request.Progress(0.6)
		answer = r.answer(g, s, request.Sides)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if answer == nil || !isUseful(answer) || suitsSampling(g) && len(rough(answer.Values, uselessError)) > g.Size/2 {
		return nil, &model.Declined{Reason: tooCoarse}
	}
	answer.Warnings = warnings(g, answer.Values)
	request.Progress(1)
	return answer, nil
}

// suitsSampling reports whether the sampler is the better choice where most voters get a useless answer here.
// Under abstention it has fewer sums to list in each draw. But where few of many voters turn out, the light
// ones count only if the heavy ones all stay away or tie, which is too rare to be drawn.
func suitsSampling(g *model.Game) bool {
	const lowTurnout = 0.1
	return !hasFixedTurnout(g) && (g.Size <= mostSplitBlocks || floats.Sum(g.Yes)+floats.Sum(g.No) > lowTurnout*floats.Sum(g.Abstain))
}

// solve returns no solver if it finds no feasible plan.
func solve(ctx context.Context, g *model.Game) (*roundedGame, *solver) {
	efforts := engineEfforts(g.Size)
	if g.Parcels != nil {
		// Each parcel may take a pass over the terms. A wider interval is better than to run out of effort.
		thorough := &efforts[len(efforts)-1]
		thorough.terms = min(thorough.terms, max(2*efforts[0].terms, 1<<29/len(g.Parcels.Delegate)))
	}
	r := wholeGameOf(g).rounded()
	s := r.solver(ctx, efforts)
	relativeError := s.prepare(r.forest, r.thresholds[0], r.thresholds[1:])
	if relativeError > 1 {
		return nil, nil
	}
	// A parcel may take a few hundred terms, and the few of a small game may each take far more.
	const workPerParcel, workForParcels = 1 << 11, 1 << 31
	work := int64(efforts[len(efforts)-1].work)
	if !r.laws.isFair {
		work *= 4 // a term costs more, and G dies out more slowly
	}
	if g.Parcels != nil {
		work += workForParcels + workPerParcel*int64(len(g.Parcels.Delegate))
	}
	s.allow(int(min(work, math.MaxInt/2)))
	return r, s
}

func (r *roundedGame) solver(ctx context.Context, efforts []effort) *solver {
	s := &solver{budget: budget{ctx: ctx}, resolution: r.resolution, laws: r.laws, efforts: efforts}
	s.histogram.fill(r.forest, &r.laws)
	if r.resolution.tiers != nil {
		s.histogram.sort()
	}
	return s
}

// answer returns nil if the budget runs out.
func (r *roundedGame) answer(g *model.Game, s *solver, withSides bool) *model.Answer {
	voters := g.Size
	var split follower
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
		q, share := r.forest.question(voter, &r.laws), r.share(r.forest.Carried[voter], r.carried[voter])
		found := known.find(q)
		switch {
		case g.IsSplit(int(voter)):
			r.follower(g, voter, &split)
			chances.power = s.splitFollower(&split)
		case q.block < 0:
			if !g.IsAssumed(int(voter)) {
				chances = s.abstainer(q.carried, thresholds[0], share)
			}
			thresholds = thresholds[1:]
		case g.IsAssumed(int(voter)):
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
			if root := r.forest.Block[voter]; root >= 0 && g.Abstain[root] > 0 && q.law.orFair().chance[abstains] == 0 {
				chances = withoutAbstention(chances, g, root, r.laws.scoring)
			}
			answer.Positive[voter], answer.Negative[voter] = chances.yes.estimate(), chances.no.estimate()
		}
		s.spend(workPerVoter)
		if s.failed {
			return nil
		}
	}
	return answer
}

// withoutAbstention takes the root's abstentions out of the side that scores the same.
func withoutAbstention(chances sides, g *model.Game, root int32, s scoring) sides {
	if s.middle == 0 {
		chances.no = chances.no.times(g.No[root] / (g.No[root] + g.Abstain[root]))
	} else {
		chances.yes = chances.yes.times(g.Yes[root] / (g.Yes[root] + g.Abstain[root]))
	}
	return chances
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
	return !exceeds(strongest(answer.Values), uselessError) && !exceeds(answer.Accept, uselessError)
}

func strongest(values []model.Estimate) model.Estimate {
	best := values[0]
	for _, e := range values {
		if best.High.Less(e.High) {
			best = e
		}
	}
	return best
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
	// The weakest are named, since they are the least sure.
	slices.SortStableFunc(voters, func(a, b int) int { return cmp.Compare(powers[a].High.Log10(), powers[b].High.Log10()) })
	const mostNamed = 3
	var names []string
	for _, voter := range voters[:min(len(voters), mostNamed)] {
		names = append(names, strconv.Quote(g.ID(voter)))
	}
	who := strings.Join(names, ", ")
	if len(voters) > mostNamed {
		who += fmt.Sprintf(" and %d more of the %d voters", len(voters)-mostNamed, len(powers))
	}
	advice := "quote low and high, which allow for that"
	if powers[voters[0]].Low == (wide.Float{}) {
		advice += "; where low is 0, the voter may or may not have any power"
	}
	return []string{fmt.Sprintf("the power of %s is known to fewer than 4 digits: it hinges on "+
		"whether single sums of the others' weights fall near the quota; %s", who, advice)}
}
