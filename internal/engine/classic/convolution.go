package classic

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// convolution tabulates the score of independent blocks: voters who do not delegate, each with a fixed
// set of followers. It is the pseudo-polynomial algorithm that Section 3 of the paper recalls. If a yes,
// a no and an abstention of block b add y_b, n_b and 0 to the score, the score has the generating
// function
//
//	G(x) = prod_b (P_b(yes) x^y_b + P_b(no) x^n_b + P_b(abstain))
//
// and a proposal passes from a score of q on. A voter who is a block alone is critical when the others
// score from q - y_b to q - n_b - 1, so the power is the sum of those coefficients of G without the
// voter's factor. For a voter in a larger block, the rest of the block shifts that window.
//
// scale.go turns a rule into a score. The factor is divided out in deconvolve.go, or left out in
// leaveout.go where dividing would lose digits. tilt.go reaches far tails, and shapley.go integrates.
var convolution = model.IgnoringEmptyElection(model.Engine{
	Name: "convolution",
	Scope: model.Scope{
		model.Power:   blockTraits | model.Lean,
		model.Shapley: blockTraits,
	},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		s, ok := newScoring(g)
		if !ok {
			return model.Cost{}, false
		}
		return s.planFor(request.Task).cost(), true
	},
	Run: func(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
		scores, _ := newScoring(g)
		chosen := scores.planFor(request.Task)
		s := &solver{scoring: scores, meter: newMeter(ctx, request, chosen.work)}
		if s.grid != nil {
			s.passes = s.grid.verdicts(s.meter)
		}
		switch request.Task {
		case model.Power:
			return s.power(request.Sides, chosen.deconvolve)
		case model.Shapley:
			return s.shapley(request.Threads)
		}
		panic(noFormula(request.Task))
	},
})

// blockTraits leave the blocks independent. A fixed delegation has one arc, whose strength is moot.
const blockTraits = model.Delegation | model.Abstention | model.SeveralColumns |
	model.UnlikeAbstention | model.Assumption | model.UnequalArcs

func (s *scoring) planFor(task model.Task) plan {
	// Each voter is sorted into a class and a role, and gets an estimate of 48 bytes.
	const workPerVoter, cellsPerVoter = 300, 6
	voters := float64(len(s.roleOf))
	total := workload{workPerVoter * voters, cellsPerVoter * voters}
	if s.grid != nil {
		total.work += workPerVerdict * float64(s.grid.size)
	}
	if task == model.Shapley {
		return plan{workload: total.plus(s.planShapley().workload)}
	}
	chosen := s.planPower()
	return plan{total.plus(chosen.workload), chosen.deconvolve}
}

// plan says whether to try deconvolution first, and what all will probably take.
type plan struct {
	workload
	deconvolve bool
}

// outcomeRoles lists the chances of the outcome to compute. Under a quota the smaller one will do.
func (s *scoring) outcomeRoles() []int {
	switch mean, _ := moments(s.parts(fairCoin)); {
	case s.grid != nil:
		return []int{acceptRole, rejectRole}
	case float64(s.least) <= mean+0.5:
		return []int{rejectRole}
	}
	return []int{acceptRole}
}

func (s *scoring) planPower() plan {
	// Below this work, 0.3 ms, pricing the other method takes longer than it could save.
	const littleWork = 1e6
	leavingOut := func() plan {
		return plan{workload: s.solvingWorkload(fairCoin, append(s.voterRoles(), s.outcomeRoles()...), true)}
	}
	if parts := s.parts(fairCoin); !s.plain || mayUnderflow(parts) && s.logChanceBound(parts) < math.Log(trimmedChance/rounding) {
		return leavingOut()
	}
	deconvolving := plan{deconvolve: true}
	for _, reading := range s.tailReadings() {
		deconvolving.workload = deconvolving.plus(s.deconvolvingWorkload(reading.toss, reading.quota))
	}
	deconvolving.workload = deconvolving.plus(s.solvingWorkload(fairCoin, s.lightRoles(), true))
	if deconvolving.work < littleWork {
		return deconvolving
	}
	if other := leavingOut(); other.work <= deconvolving.work {
		return other
	}
	return deconvolving
}

// lightRoles lists the voters who weigh so little that deconvolution will probably fail them. Its terms
// add up to about 1 and the power is about weight/deviation, so their ratio is the cancellation.
func (s *scoring) lightRoles() []int {
	const margin = 8 // for the constant factors in that ratio
	_, variance := moments(s.parts(fairCoin))
	return slices.DeleteFunc(s.voterRoles(), func(r int) bool { return float64(s.weightOf(r))*maxCancellation > margin*math.Sqrt(variance) })
}

// logChanceBound bounds the logarithm of the chance that a given voter is critical, by Hoeffding's
// inequality: all the others must bring the score within one block's reach of the quota.
// For a sum of independent terms with ranges r_b,
//
//	P(sum - mean >= d) <= exp(-2 d^2 / sum_b r_b^2)
func (s *scoring) logChanceBound(parts []part) float64 {
	if s.grid != nil || slices.ContainsFunc(s.roles[firstVoterRole:], func(r role) bool { return r.class == outside }) {
		return 0
	}
	var squares, longest float64
	for class, p := range parts {
		spread := float64(p.reach() - p.step[0].shift)
		squares, longest = squares+float64(p.count)*spread*spread, max(longest, float64(s.classes[class].span()))
	}
	mean, _ := moments(parts)
	distance := max(math.Abs(mean-float64(s.least))-longest, 0)
	return -2 * distance * distance / max(squares, 1)
}

func (s *solver) power(sides, deconvolve bool) (*model.Answer, error) {
	outcomes := s.outcomeRoles()
	roles, results := append(s.voterRoles(), outcomes...), make([]criticality, len(s.roles))
	if deconvolve {
		s.deconvolve(results)
		roles = inaccurate(roles, results, wide.Float{})
	}
	if err := s.solve(fairCoin, roles, wide.Float{}, results); err != nil {
		return nil, err
	}
	// Where voters differ, a rare heavy vote can put the mean on the side of the rarer outcome.
	const nearlyCertain = 1 - 0x1p-8 // up to which a complement loses at most 8 bits
	if differ := s.leans || len(s.behaviours) > 1; differ && len(outcomes) == 1 && results[outcomes[0]].power().Float64() > nearlyCertain {
		outcomes = []int{acceptRole + rejectRole - outcomes[0]}
		if err := s.solve(fairCoin, outcomes, wide.Float{}, results); err != nil {
			return nil, err
		}
	}
	accept, reject := results[acceptRole].power(), results[rejectRole].power()
	if !slices.Contains(outcomes, acceptRole) {
		accept = complement(reject)
	} else if !slices.Contains(outcomes, rejectRole) {
		reject = complement(accept)
	}
	answer := &model.Answer{Values: s.byVoter(results, criticality.power), Accept: model.Exactly(accept), Reject: model.Exactly(reject)}
	if sides {
		for r := range results {
			if s.roles[r].class == outside { // A voter in a cycle ends at neither yes nor no.
				results[r] = criticality{}
			}
		}
		answer.Positive = s.byVoter(results, func(r criticality) wide.Float { return r.bySide[choseYes] })
		answer.Negative = s.byVoter(results, func(r criticality) wide.Float { return r.bySide[choseNo] })
	}
	return answer, nil
}

func (s *scoring) byVoter(results []criticality, quantity func(criticality) wide.Float) []model.Estimate {
	byRole := make([]model.Estimate, len(results))
	for r, found := range results {
		byRole[r] = model.Exactly(quantity(found))
	}
	values := make([]model.Estimate, len(s.roleOf))
	for voter, r := range s.roleOf {
		values[voter] = byRole[r]
	}
	return values
}
