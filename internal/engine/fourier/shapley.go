package fourier

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// This file integrates power over the lean t, which gives the Shapley-Shubik index. With
//
//	t = 1 / (1 + e^(-2 sinh v))
//
// the integrand falls doubly exponentially in v, and the trapezoid rule squares its error each time that
// the step is halved (the tanh-sinh rule). The chance A(t) of acceptance keeps narrow peaks from being
// missed: a block's vote enters it linearly, so A'(t) is the sum of the roots' powers, each times their
// chance to vote. Without abstention or assumptions that is why the index sums to 1.

// shapleyTraits leave out split followers, each of whom would need a sum of their own at every lean.
const shapleyTraits = model.Delegation | model.Abstention | byVoter&^(model.Lean|model.SplitFollowers)

const (
	// shapleyGoal is the relative change at which halving the step ends. The error left is about its square.
	shapleyGoal = 2e-7
	// faint is a part of a voter's share of the weight that is too small to be worth computing.
	faint = 1e-10
	// The nodes lie within outermost of 0, where t is 4e-15. The first step is coarsest, and at least two halvings follow.
	outermost, coarsest, finestAtLeast = 3.5, 0.5, coarsest / 4
	// finest resolves the peak of 10^11 equal voters.
	finest = 0x1p-20
	// shapleyWork ends the halving after some tens of seconds.
	shapleyWork = 1 << 33
)

// shapleyCost allows for a few hundred leans. Only a follower or a voter with chances of their own may cost something at each.
func shapleyCost(g *model.Game) model.Cost {
	perVoter := 5e-6
	if g.Traits().Has(model.Delegation | model.UnlikeAbstention) {
		perVoter = 5e-5
	}
	return model.Cost{Seconds: 1 + perVoter*float64(g.Size), Bytes: 2e8 + 600*float64(g.Size)}
}

// node is a lean at which the integrand is known.
type node struct {
	at             float64 // v
	accept, reject float64
	// size is the greatest ratio of a voter's integrand to their share of the weight.
	size float64
}

// lean is the chances of yes and no for a voter who votes. Both are kept, as either may be tiny.
type lean struct{ yes, no float64 }

// leanAt also returns dt/dv.
func leanAt(v float64) (t lean, slope float64) {
	odds := math.Exp(2 * math.Sinh(v))
	t = lean{odds / (1 + odds), 1 / (1 + odds)}
	return t, 2 * math.Cosh(v) * t.yes * t.no
}

// riseTo is how much likelier acceptance is at a later node, taken from the side that keeps its digits.
func (n node) riseTo(later node) float64 {
	if n.accept > 0.5 {
		return n.reject - later.reject
	}
	return later.accept - n.accept
}

// isQuietUpTo reports whether nobody gains anything to speak of between two nodes.
func (n node) isQuietUpTo(later node) bool {
	return max(n.size, later.size, n.riseTo(later)) <= faint
}

type quadrature struct {
	*leaningSolver
	sums  *leanSums
	nodes []node
	step  float64
	// before and now are the integrals by question, at twice the step and at the step.
	before, now []approx
	// blurred lists the leans at which a spectrum was too short to show single sums, with their dt/dv.
	blurred []weightedLean
	// isStuck says that no plan served some lean.
	isStuck bool
}

func runShapley(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	s := newLeaningSolver(ctx, g)
	q := quadrature{leaningSolver: s, sums: newLeanSums(g, s), step: coarsest}
	q.integrate(request.Progress)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if q.isStuck {
		return nil, &model.Declined{Reason: tooCoarse}
	}
	values, imprecise := q.estimates()
	if countsBetter(values) {
		return nil, &model.Declined{Reason: tooCoarse}
	}
	answer := &model.Answer{Values: values}
	if imprecise != nil {
		answer.Warnings = []string{fmt.Sprintf("the index of %d of the %d voters, such as %q, is known to fewer than 4 digits: it hinges on "+
			"whether single sums of the others' weights fall near the quota; rely on its interval", len(imprecise), g.Size, g.ID(imprecise[0]))}
	}
	request.Progress(1)
	return answer, nil
}

// countsBetter reports whether a million samples would give most voters, or the strongest, a shorter interval.
func countsBetter(values []model.Estimate) bool {
	const samples = 1e6
	isWider := func(e model.Estimate) bool {
		// A count is within two deviations either way, and below 3 where none was seen.
		return e.High.Float64()-e.Low.Float64() > 4*math.Sqrt(e.High.Float64()/samples)+3/samples
	}
	wider := 0
	for _, e := range values {
		if isWider(e) {
			wider++
		}
	}
	return wider > len(values)/2 || isWider(strongest(values))
}

func (q *quadrature) integrate(progress func(float64)) {
	for v := -outermost; v <= outermost && !q.isStuck; v += coarsest {
		q.nodes = append(q.nodes, q.visit(v))
	}
	q.now = q.sums.integrals(q.step, nil)
	for !q.isStuck && (q.step > finestAtLeast || !q.isSettled() && q.work() < shapleyWork && q.step > finest) {
		progress(1 - math.Sqrt(q.step))
		q.halve()
	}
}

func (q *quadrature) visit(v float64) node {
	t, slope := leanAt(v)
	var accept, reject approx
	q.isStuck = !q.solveAt(t, slope, func() {
		accept, reject = q.outcome()
		q.sums.ask()
	})
	if q.isStuck {
		return node{}
	}
	if slices.ContainsFunc(q.spectra[:q.built], func(sp *spectrum) bool { return !sp.isComplete() }) {
		q.blurred = append(q.blurred, weightedLean{t, slope})
	}
	return node{v, accept.at(0).value, reject.at(0).value, q.sums.add(slope)}
}

// halve adds a node in the middle of each gap that is not quiet.
func (q *quadrature) halve() {
	nodes := make([]node, 0, 2*len(q.nodes))
	for i, n := range q.nodes {
		nodes = append(nodes, n)
		if i+1 < len(q.nodes) && !n.isQuietUpTo(q.nodes[i+1]) && !q.isStuck {
			nodes = append(nodes, q.visit(n.at+q.step/2))
		}
	}
	q.nodes, q.step = nodes, q.step/2
	q.before, q.now = q.now, q.sums.integrals(q.step, q.before)
}

// unexplained is the part of the rise in acceptance that the roots' integrals miss, beyond their own errors.
func (q *quadrature) unexplained() float64 {
	var sum, slack float64
	for i, asked := range q.sums.asked {
		sum, slack = sum+asked.turnout*q.now[i].value, slack+asked.turnout*q.now[i].slack
	}
	rise := q.nodes[0].riseTo(q.nodes[len(q.nodes)-1])
	missed := math.Abs(sum-rise) - slack - faint
	if missed <= 0 {
		return 0
	}
	return missed / max(min(sum, rise), faint)
}

// change is the greatest relative change that the last halving brought, beyond the errors at the nodes.
func (q *quadrature) change() (greatest float64) {
	for i, now := range q.now {
		if excess := math.Abs(now.value-q.before[i].value) - now.slack - q.before[i].slack; excess > 0 {
			greatest = max(greatest, excess/max(now.value, q.before[i].value, excess))
		}
	}
	return greatest
}

func (q *quadrature) isSettled() bool {
	return max(q.change(), q.unexplained()) <= shapleyGoal
}

// estimates takes the last change for the error of the rule. One voter's may be small by accident, so the greatest
// counts too. It also lists the voters whose error is above roughError, unless their whole index is next to nothing.
func (q *quadrature) estimates() (values []model.Estimate, imprecise []int) {
	var ties ties
	if q.allowsForTies && q.blurred != nil {
		ties = newTies(&q.histogram, q.least, q.roundoff, q.blurred)
	}
	shared := q.change() + q.unexplained()
	values = make([]model.Estimate, len(q.sums.byVoter))
	for voter, i := range q.sums.byVoter {
		if i < 0 || q.now[i].isZero() {
			continue
		}
		integral, width := q.now[i], q.sums.asked[i].width()
		blur, above := ties.allowance(width)
		integral.slack += math.Abs(integral.value-q.before[i].value) + shared*math.Abs(integral.value) + blur*q.step
		high := max(integral.value, 0) + integral.slack + above*q.step
		values[voter] = integral.estimate()
		values[voter].High = clamped(high, 0)
		if exceeds(values[voter], roughError) && high > shapleyGoal*width/q.totalWeight() {
			imprecise = append(imprecise, voter)
		}
	}
	return values, imprecise
}
