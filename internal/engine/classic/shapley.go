package classic

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/liquidpower/liquidpower/internal/base/legendre"
	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// The Shapley value is the integral of power over the chance of a yes, as the package comment derives.
// In a large game most nodes of the quadrature lie where hardly anyone is critical. They are skipped,
// and Hoeffding's bound on them goes into the error bound.

// firstTolerance is the error allowed at each node before the size of the values is known. It is below
// the rounding of any value from 2^-38 up, so that few games need a second round.
var firstTolerance = wide.Of(0x1p-90)

// node is a point of a quadrature rule on (0, 1), at most 1/2. It stands for its mirror image as well.
type node struct{ at, weight float64 }

// nodePairs returns a rule that is exact for polynomials up to the degree: k pairs are 2k
// Gauss-Legendre nodes, which are exact up to the degree 4k-1.
func nodePairs(degree int) []node {
	nodes := make([]node, degree/4+1)
	at, weights := legendre.Rule(2*len(nodes), 1)
	for i := range nodes {
		nodes[i] = node{min(at[i], 1-at[i]), weights[i]}
	}
	return nodes
}

// allNodes returns the rule of nodePairs with the mirror images written out.
func allNodes(degree int) (nodes []node) {
	for _, n := range nodePairs(degree) {
		nodes = append(nodes, n, node{1 - n.at, n.weight})
	}
	return nodes
}

func (n node) coins() [2]coin { return [2]coin{coinAt(n.at, 1-n.at), coinAt(1-n.at, n.at)} }

// activeNodes drops the nodes at which nobody's power reaches the tolerance. The bound falls with the
// distance from the node that is nearest to the quota, so the others lie in one run.
func (s *scoring) activeNodes(tolerance wide.Float) (active []node, dropped bool) {
	nodes, least := nodePairs(s.blocks), tolerance.Log10()*math.Ln10
	// The mean score is linear in the chance of a yes, so two points give the chance at which it meets the
	// quota.
	low, _ := moments(s.parts(coinAt(0.25, 0.75)))
	high, _ := moments(s.parts(coinAt(0.75, 0.25)))
	if high <= low {
		return nodes, false
	}
	centre := 0.5 - math.Abs((float64(s.least)-low)/(high-low)-0.5)/2
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(math.Abs(a.at-centre), math.Abs(b.at-centre)) })
	count := sort.Search(len(nodes), func(i int) bool {
		coins := nodes[i].coins()
		return max(s.logChanceBound(s.parts(coins[0])), s.logChanceBound(s.parts(coins[1]))) < least
	})
	return nodes[:count], count < len(nodes)
}

func (s *scoring) planShapley() plan {
	nodes, _ := s.activeNodes(firstTolerance)
	count := float64(len(nodes))
	leavingOut := s.solvingWorkload(fairCoin, s.voterRoles(), true).times(2 * count)
	if s.plain {
		deconvolving := s.deconvolvingWorkload(fairCoin, max(s.least, s.mirroredQuota())).times(count)
		if s.leans {
			deconvolving = deconvolving.times(2)
		}
		if deconvolving.work < leavingOut.work {
			return plan{deconvolving, true}
		}
	}
	return plan{workload: leavingOut}
}

func (s *solver) shapley(threads int) (*model.Answer, error) {
	first := s.planShapley()
	q := quadrature{solver: s, threads: threadsWithin(threads, first.workload), totals: make([]criticality, len(s.roles))}
	roles, evaluate := s.voterRoles(), q.solvePair
	if first.deconvolve {
		evaluate = q.deconvolvePair
	}
	if err := q.integrate(roles, firstTolerance, evaluate); err != nil {
		return nil, err
	}
	roles, tolerance, err := q.tighten(inaccurate(roles, q.totals, wide.Float{}))
	if err == nil && len(roles) > 0 {
		err = q.integrate(roles, tolerance, q.solvePair)
	}
	if err != nil {
		return nil, err
	}
	return &model.Answer{Values: s.byVoter(q.totals, criticality.power)}, nil
}

type quadrature struct {
	*solver
	threads int
	totals  []criticality
}

// pairSolver fills in the results of some roles at a node and at its mirror image.
type pairSolver func(at node, roles []int, tolerance wide.Float, results [2][]criticality) error

func (q *quadrature) solvePair(at node, roles []int, tolerance wide.Float, results [2][]criticality) error {
	for side, toss := range at.coins() {
		if tolerance.Log10()*math.Ln10 > q.logChanceBound(q.parts(toss)) {
			for _, r := range roles {
				results[side][r] = criticality{errorBound: tolerance}
			}
		} else if err := q.solve(toss, roles, tolerance, results[side]); err != nil {
			return err
		}
	}
	return nil
}

// deconvolvePair reads the no weight at the mirror image from the yes weight at the node. They have one
// distribution, unless votes are assumed.
func (q *quadrature) deconvolvePair(at node, roles []int, _ wide.Float, results [2][]criticality) error {
	tail := q.newLowerTail(at.coins()[0], max(q.least, q.mirroredQuota()))
	byYes, byNo := tailQuestion{q.least, roles, results[0]}, tailQuestion{q.mirroredQuota(), roles, results[1]}
	if q.leans {
		q.readTail(tail, byYes)
		q.readTail(q.newLowerTail(at.coins()[1].mirror(), byNo.quota), byNo)
	} else {
		q.readTail(tail, byYes, byNo)
	}
	return q.ctx.Err()
}

// integrate sets the totals of the roles. It adds the nodes in order, whichever thread took them.
func (q *quadrature) integrate(roles []int, tolerance wide.Float, evaluate pairSolver) error {
	nodes, dropped := q.activeNodes(tolerance)
	for _, r := range roles {
		q.totals[r] = (criticality{})
		if dropped {
			q.totals[r].errorBound = tolerance
		}
	}
	// Eight nodes for each thread even out their times, and bound the results that wait to be added.
	results := make([][2][]criticality, min(8*q.threads, len(nodes)))
	for i := range results {
		results[i] = [2][]criticality{make([]criticality, len(q.roles)), make([]criticality, len(q.roles))}
	}
	for batch := range slices.Chunk(nodes, max(len(results), 1)) {
		err := parallel.For(q.ctx, q.threads, len(batch), func(_, i int) error { return evaluate(batch[i], roles, tolerance, results[i]) })
		if err != nil {
			return err
		}
		for i, at := range batch {
			for _, r := range roles {
				below, above, total := results[i][0][r], results[i][1][r], &q.totals[r]
				total.bySide[choseYes] = total.bySide[choseYes].Add(below.power().Add(above.power()).Times(at.weight))
				total.errorBound = total.errorBound.Add(below.errorBound.Add(above.errorBound).Times(at.weight))
			}
		}
	}
	return nil
}

// tighten sets the dummies among the roles to 0, and returns the rest with a tolerance that is below
// the rounding of each. A Shapley value is at least the power at even odds over the number of voters.
func (q *quadrature) tighten(roles []int) (rest []int, tolerance wide.Float, err error) {
	fair, least := make([]criticality, len(q.roles)), wide.Of(1)
	if err := q.solve(fairCoin, roles, wide.Float{}, fair); err != nil {
		return nil, tolerance, err
	}
	for _, r := range roles {
		atLeast := fair[r].power().Times(1 / float64(q.blocks+1))
		if atLeast.Fraction == 0 {
			q.totals[r] = criticality{}
			continue
		}
		// An error bound of a deconvolution was divided by maxCancellation. If even the undivided one is
		// below a quarter of the value found, the truth exceeds half of that value.
		if found := q.totals[r]; found.errorBound.Times(4 * maxCancellation).Less(found.power()) {
			atLeast = found.power().Times(0.5)
		}
		rest = append(rest, r)
		if atLeast.Less(least) {
			least = atLeast
		}
	}
	return rest, least.Times(rounding), nil
}
