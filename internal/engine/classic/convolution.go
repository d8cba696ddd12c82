package classic

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// convolution tabulates the score of independent blocks: voters who do not delegate, each with a
// fixed set of followers. Its time grows with the total weight.
var convolution = model.SettingSilenceAside(model.Engine{
	Name:  "convolution",
	Scope: model.Scope{model.Power: model.Delegation | model.Abstention | model.SeveralColumns | model.MustDelegate, model.Shapley: model.Delegation | model.Abstention | model.SeveralColumns | model.MustDelegate},
	Cost: func(g *model.Game, request model.Request) (model.Cost, bool) {
		if request.Task != model.Power && request.Task != model.Shapley {
			return model.Cost{}, false
		}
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
		if request.Task == model.Shapley {
			return s.shapley(request.Threads)
		}
		return s.power(request.Sides, chosen.deconvolve)
	},
})

func (s *scoring) planFor(task model.Task) plan {
	const workPerVoter, cellsPerVoter = 300, 6
	voters := float64(len(s.roleOf))
	total := bill{workPerVoter * voters, cellsPerVoter * voters}
	if s.grid != nil {
		total.work += workPerVerdict * float64(s.grid.size)
	}
	if task == model.Shapley {
		return plan{bill: total.plus(s.planShapley().bill)}
	}
	chosen := s.planPower()
	return plan{total.plus(chosen.bill), chosen.deconvolve}
}

// plan says whether to try deconvolution first, and what all will probably take.
type plan struct {
	bill
	deconvolve bool
}

func (s *scoring) fairOdds() odds { return s.oddsAt(0.5, 0.5) }

// outcomeRoles lists the chances of the outcome to compute. Under a quota the smaller one will do.
func (s *scoring) outcomeRoles() []int {
	switch mean, _ := moments(s.parts(s.fairOdds())); {
	case s.grid != nil:
		return []int{acceptRole, rejectRole}
	case float64(s.least) <= mean+0.5:
		return []int{rejectRole}
	}
	return []int{acceptRole}
}

func (s *scoring) planPower() plan {
	// Less work than this is done sooner than the other way is priced.
	const trifle = 1e6
	fair := s.fairOdds()
	careful := func() plan {
		return plan{bill: s.billOfSolving(fair, append(s.voterRoles(), s.outcomeRoles()...), true)}
	}
	if parts := s.parts(fair); !s.plain || mayUnderflow(parts) && s.logChanceBound(parts) < math.Log(trimmedChance/rounding) {
		return careful()
	}
	quick := plan{s.billOfDeconvolving(fair, min(s.least, s.mirroredQuota())).plus(s.billOfSolving(fair, s.lightRoles(), true)), true}
	if quick.work < trifle {
		return quick
	}
	if other := careful(); other.work <= quick.work {
		return other
	}
	return quick
}

// lightRoles lists the voters who weigh so little that deconvolution will probably fail them.
func (s *scoring) lightRoles() []int {
	_, variance := moments(s.parts(s.fairOdds()))
	return slices.DeleteFunc(s.voterRoles(), func(r int) bool { return float64(s.weightOf(r))*maxCancellation > 8*math.Sqrt(variance) })
}

// logChanceBound bounds the logarithm of the chance that a given voter is critical, by Hoeffding's
// inequality: all the others must bring the score within one block's reach of the quota.
func (s *scoring) logChanceBound(parts []part) float64 {
	if s.grid != nil || slices.ContainsFunc(s.roles[firstVoterRole:], func(r role) bool { return r.class == outside }) {
		return 0
	}
	var squares, longest float64
	for _, p := range parts {
		reach := float64(p.reach())
		squares, longest = squares+float64(p.count)*reach*reach, max(longest, reach)
	}
	mean, _ := moments(parts)
	distance := max(math.Abs(mean-float64(s.least))-longest, 0)
	return -2 * distance * distance / max(squares, 1)
}

func (s *solver) power(sides, deconvolve bool) (*model.Answer, error) {
	fair, outcomes := s.fairOdds(), s.outcomeRoles()
	roles, readings := append(s.voterRoles(), outcomes...), make([]reading, len(s.roles))
	if deconvolve {
		quota := min(s.least, s.mirroredQuota())
		tail := s.newLowerTail(fair, quota)
		for _, r := range s.voterRoles() {
			readings[r] = tail.critical(s.weightOf(r), quota)
		}
		chance, residue := tail.under(quota)
		readings[outcomes[0]] = reading{bySide: [choices]wide.Float{wide.Of(chance + residue)}, doubt: wide.Of(tail.lost)}
		roles = doubtful(roles, readings, wide.Float{})
	}
	if err := s.solve(fair, roles, wide.Float{}, readings); err != nil {
		return nil, err
	}
	accept, reject := readings[acceptRole].power(), readings[rejectRole].power()
	if !slices.Contains(outcomes, acceptRole) {
		accept = complement(reject)
	} else if !slices.Contains(outcomes, rejectRole) {
		reject = complement(accept)
	}
	answer := &model.Answer{Values: s.byVoter(readings, reading.power), Accept: model.Exactly(accept), Reject: model.Exactly(reject)}
	if sides {
		for r := range readings {
			if s.roles[r].class == outside { // whose final vote is neither yes nor no
				readings[r] = reading{}
			}
		}
		answer.Positive = s.byVoter(readings, func(r reading) wide.Float { return r.bySide[choseYes] })
		answer.Negative = s.byVoter(readings, func(r reading) wide.Float { return r.bySide[choseNo] })
	}
	return answer, nil
}

func (s *scoring) byVoter(readings []reading, quantity func(reading) wide.Float) []model.Estimate {
	byRole := make([]model.Estimate, len(readings))
	for r, found := range readings {
		byRole[r] = model.Exactly(quantity(found))
	}
	values := make([]model.Estimate, len(s.roleOf))
	for voter, r := range s.roleOf {
		values[voter] = byRole[r]
	}
	return values
}
