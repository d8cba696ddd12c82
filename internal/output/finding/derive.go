package finding

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

const (
	// nearlySure is the least power of which one may say "nearly every election".
	nearlySure = 0.95
	// Shares within alike of each other give Lorenz curves that look the same.
	alike = 0.02
)

// finder derives claims. Each of its methods returns nil if it has nothing to say.
type finder struct {
	report.Power
	bounds
	standing *report.Standing
	order    []int
}

func powerClaims(p report.Power, order []int) []Claim {
	f := finder{Power: p, standing: p.Standing(), order: order}
	claims := fewestClaims(p.Result.Concentration.Fewest.In(p.Game))
	if f.standing.IsMeasured {
		f.bounds = boundsOf(f.standing, p.Result)
		leader := f.leader()
		claims = append(claims, f.decisive(), leader, f.reach(), f.receives(), f.gathers(), f.idle(),
			f.spread(leader), f.gap(leader, true), f.gap(leader, false), f.assumed(), f.dummies(),
			Greatest{order[0], f.standing.Of(order[0]).Power})
	} else {
		claims = append(claims, f.nobody(), f.receives(), f.gathers(), f.idle())
	}
	return slices.DeleteFunc(claims, func(c Claim) bool { return c == nil })
}

func fewestClaims(f *result.Fewest) (claims []Claim) {
	if f == nil {
		return nil
	}
	add := func(voters []int, deed Deed, needsTurnout bool) {
		if voters != nil {
			claims = append(claims, Alone{voters, deed, f.Followed, needsTurnout})
		}
	}
	if f.Dictator {
		add(f.Veto, Dictates, f.NeedsTurnout)
	} else {
		add(f.Passers, Passes, f.NeedsTurnout)
		add(f.Veto, Blocks, false)
	}
	add(f.Boycotters, Boycotts, false)
	together := Together(*f)
	if f.Passers != nil || f.Dictator {
		together.Pass, together.Unopposed = nil, nil
	}
	if f.Veto != nil {
		together.Block = nil
	}
	if f.Veto != nil || f.Boycotters != nil {
		together.Boycott = nil
	}
	if together.Pass != nil || together.Block != nil || together.Boycott != nil {
		claims = append(claims, together)
	}
	return claims
}

func (f finder) nobody() Claim {
	switch {
	case !slices.ContainsFunc(f.Result.Voters, func(v result.Voter) bool { return !v.Power.IsZero() }):
		return Powerless{}
	case !slices.ContainsFunc(f.order, func(voter int) bool { return !f.standing.Of(voter).Power.IsZero() }):
		return Powerless{Exercised: true}
	}
	return Unmeasured{}
}

// decisive is silent on a dictator, of whom more has been said.
func (f finder) decisive() Claim {
	top, fewest := f.order[0], f.Result.Concentration.Fewest
	power := f.Result.Voters[top].Power
	if fewest != nil && fewest.Dictator || power.Flushed().Low*f.low[top] < nearlySure*f.ownLow[top] || f.low[top] == 0 {
		return nil
	}
	return Decisive{top, power, !f.standing.Observed && f.share(top).High < nearlySure}
}

func (f finder) leader() Claim {
	const unseen = 2e-5 // so small a part of a power leaves four digits the same
	top, least := f.order[0], slices.Max(f.low)*(1-rounding)
	contenders := slices.DeleteFunc(slices.Clone(f.order), func(voter int) bool { return f.high[voter] < least })
	isOpen := func(voter int) bool { return f.high[voter]-f.low[voter] > unseen*f.high[voter] }
	if len(contenders) > 1 && (f.Result.PowerMethod == result.Sample || slices.ContainsFunc(contenders, isOpen)) {
		return Contenders{contenders}
	}
	return Strongest{contenders, f.share(top), f.standing.StakeShare(top)}
}

// mayDecideMostly marks the voters whom their share understates. Where few vote, many are often critical at once,
// so that a voter who decides most elections can have a small share of the sum of all powers.
func (f finder) mayDecideMostly(voter int) bool {
	return f.standing.Of(voter).Power.Flushed().High > 0.5
}

// gap names the voter whose share of power lies furthest above, or below, their share of weight.
func (f finder) gap(leader Claim, above bool) Claim {
	const worthSaying = 0.001 // a smaller gap would not show in the percentages
	found, widest := -1, worthSaying
	for voter := range f.Result.Voters {
		// Neither has a share of the weight to compare.
		if f.standing.IsAssumed(voter) || f.standing.IsFollower(voter) {
			continue
		}
		share, stake := f.share(voter), f.standing.StakeShare(voter)
		gap := stake - share.High
		if above {
			gap = share.Low - stake
		}
		if gap > widest*(1+1e-6) {
			found, widest = voter, gap
		}
	}
	strongest, _ := leader.(Strongest)
	if found < 0 || slices.Equal(strongest.Voters, []int{found}) || !above && f.mayDecideMostly(found) {
		return nil
	}
	return Gap{found, above, f.share(found), f.standing.StakeShare(found)}
}

// spread compares whole Lorenz curves. Their Gini coefficients would not do, since among many small holders both are near 1.
func (f finder) spread(leader Claim) Claim {
	if f.standing.Compared == 1 {
		return nil
	}
	heaviest := make([]float64, len(f.order))
	for voter := range heaviest {
		heaviest[voter] = f.standing.StakeShare(voter)
	}
	heaviest = descending(heaviest)
	floats.CumSum(heaviest, heaviest)
	whole := heaviest[len(heaviest)-1]
	if whole == 0 {
		return nil
	}
	// The evidence is the count at which the two are surest to differ most.
	var evidence Spread
	var isAbove, isBelow, mayBeAbove, mayBeBelow bool
	widest := alike
	for k, power := range f.topShares(f.order) {
		weight := heaviest[k] / whole
		isAbove, isBelow = isAbove || power.Low-weight > alike, isBelow || weight-power.High > alike
		mayBeAbove, mayBeBelow = mayBeAbove || power.High-weight > alike, mayBeBelow || weight-power.Low > alike
		if gap := max(power.Low-weight, weight-power.High); gap > widest*(1+1e-6) {
			evidence, widest = Spread{Withheld, k + 1, power, weight}, gap
		}
	}
	strongest, _ := leader.(Strongest)
	understates := f.mayDecideMostly(f.order[0]) && len(strongest.Voters) < f.standing.Compared
	switch {
	case isAbove && !mayBeBelow:
		evidence.Verdict = MoreConcentrated
	case understates && !isAbove:
		return nil
	case understates:
	case isAbove && isBelow:
		evidence.Verdict = Mixed
	case isBelow && !mayBeAbove:
		evidence.Verdict = MoreEven
	case !mayBeAbove && !mayBeBelow:
		evidence.Verdict = Alike
	case !isAbove && !isBelow:
		evidence.Verdict = Open
	}
	return evidence
}

func (f finder) assumed() Claim {
	if len(f.Game.Assume) == 0 {
		return nil
	}
	return Assumed{len(f.Game.Assume)}
}

// dummies leaves out the assumed voters, whose votes may well change the outcome.
func (f finder) dummies() Claim {
	voters := slices.DeleteFunc(slices.Clone(f.order), func(voter int) bool {
		_, assumed := f.Game.Assume[voter]
		return assumed || !f.Result.Voters[voter].Power.IsZero()
	})
	if !f.Result.Concentration.DummiesKnown || len(voters) == 0 {
		return nil
	}
	return Dummies{voters}
}
