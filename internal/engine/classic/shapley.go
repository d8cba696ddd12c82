package classic

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/liquidpower/liquidpower/internal/base/parallel"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

// The Shapley value is the integral of power over the chance of a yes. Power is a polynomial in that
// chance, so Gauss-Legendre quadrature gives the integral exactly. In a large game most nodes lie where
// hardly anyone is critical; they are skipped, and a bound on them goes into the doubt.

// firstTolerance is the error allowed at each node before the size of the values is known.
var firstTolerance = wide.Of(0x1p-90)

// node is a point of a quadrature rule on (0, 1), at most 1/2. It stands for its mirror image as well.
type node struct{ at, weight float64 }

// nodePairs returns a rule that is exact for polynomials up to the degree.
func nodePairs(degree int) []node {
	nodes := make([]node, degree/4+1)
	for i := range nodes {
		at, weight := quad.Legendre{}.FixedLocationSingle(2*len(nodes), i, 0, 1)
		nodes[i] = node{min(at, 1-at), weight}
	}
	return nodes
}

func (s *scoring) oddsOf(n node) [2]odds {
	return [2]odds{s.oddsAt(n.at, 1-n.at), s.oddsAt(1-n.at, n.at)}
}

// activeNodes drops the nodes at which nobody's power reaches the tolerance. The bound falls with the
// distance from the node that is nearest to the quota, so the others lie in one run.
func (s *scoring) activeNodes(tolerance wide.Float) (active []node, dropped bool) {
	nodes, least := nodePairs(s.blocks), tolerance.Log10()*math.Ln10
	low, _ := moments(s.parts(s.oddsAt(0.25, 0.75)))
	high, _ := moments(s.parts(s.oddsAt(0.75, 0.25)))
	if high <= low {
		return nodes, false
	}
	centre := 0.5 - math.Abs((float64(s.least)-low)/(high-low)-0.5)/2
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(math.Abs(a.at-centre), math.Abs(b.at-centre)) })
	count := sort.Search(len(nodes), func(i int) bool {
		chances := s.oddsOf(nodes[i])
		return max(s.logChanceBound(s.parts(chances[0])), s.logChanceBound(s.parts(chances[1]))) < least
	})
	return nodes[:count], count < len(nodes)
}

func (s *scoring) planShapley() plan {
	nodes, _ := s.activeNodes(firstTolerance)
	fair, count := s.fairOdds(), float64(len(nodes))
	careful := s.billOfSolving(fair, s.voterRoles(), true).times(2 * count)
	if s.plain {
		quick := s.billOfDeconvolving(fair, max(s.least, s.mirroredQuota())).times(count)
		if quick.work < careful.work {
			return plan{quick, true}
		}
	}
	return plan{bill: careful}
}

func (s *solver) shapley(threads int) (*model.Answer, error) {
	first := s.planShapley()
	q := quadrature{solver: s, threads: threadsWithin(threads, first.bill), totals: make([]reading, len(s.roles))}
	roles, evaluate := s.voterRoles(), q.solvePair
	if first.deconvolve {
		evaluate = q.deconvolvePair
	}
	if err := q.integrate(roles, firstTolerance, evaluate); err != nil {
		return nil, err
	}
	roles, tolerance, err := q.reconsider(doubtful(roles, q.totals, wide.Float{}))
	if err == nil && len(roles) > 0 {
		err = q.integrate(roles, tolerance, q.solvePair)
	}
	if err != nil {
		return nil, err
	}
	return &model.Answer{Values: s.byVoter(q.totals, reading.power)}, nil
}

type quadrature struct {
	*solver
	threads int
	totals  []reading
}

// pairSolver fills in the readings of some roles at a node and at its mirror image.
type pairSolver func(at node, roles []int, tolerance wide.Float, readings [2][]reading) error

func (q *quadrature) solvePair(at node, roles []int, tolerance wide.Float, readings [2][]reading) error {
	for side, chances := range q.oddsOf(at) {
		if tolerance.Log10()*math.Ln10 > q.logChanceBound(q.parts(chances)) {
			for _, r := range roles {
				readings[side][r] = reading{doubt: tolerance}
			}
		} else if err := q.solve(chances, roles, tolerance, readings[side]); err != nil {
			return err
		}
	}
	return nil
}

func (q *quadrature) deconvolvePair(at node, roles []int, _ wide.Float, readings [2][]reading) error {
	tail := q.newLowerTail(q.oddsOf(at)[0], max(q.least, q.mirroredQuota()))
	for side, quota := range []int{q.least, q.mirroredQuota()} {
		for _, r := range roles {
			readings[side][r] = tail.critical(q.weightOf(r), quota)
		}
	}
	return q.ctx.Err()
}

// integrate sets the totals of the roles. It adds the nodes in order, whichever thread took them.
func (q *quadrature) integrate(roles []int, tolerance wide.Float, evaluate pairSolver) error {
	nodes, dropped := q.activeNodes(tolerance)
	for _, r := range roles {
		if q.totals[r] = (reading{}); dropped {
			q.totals[r].doubt = tolerance
		}
	}
	readings := make([][2][]reading, min(8*q.threads, len(nodes)))
	for i := range readings {
		readings[i] = [2][]reading{make([]reading, len(q.roles)), make([]reading, len(q.roles))}
	}
	for batch := range slices.Chunk(nodes, max(len(readings), 1)) {
		err := parallel.For(q.ctx, q.threads, len(batch), func(_, i int) error { return evaluate(batch[i], roles, tolerance, readings[i]) })
		if err != nil {
			return err
		}
		for i, at := range batch {
			for _, r := range roles {
				below, above, total := readings[i][0][r], readings[i][1][r], &q.totals[r]
				total.bySide[choseYes] = total.bySide[choseYes].Add(below.power().Add(above.power()).Times(at.weight))
				total.doubt = total.doubt.Add(below.doubt.Add(above.doubt).Times(at.weight))
			}
		}
	}
	return nil
}

// reconsider settles the dummies among the roles, and returns the rest with a tolerance that is below
// the rounding of each. A Shapley value is at least the power at even odds over the number of voters.
func (q *quadrature) reconsider(roles []int) (rest []int, tolerance wide.Float, err error) {
	fair, least := make([]reading, len(q.roles)), wide.Of(1)
	if err := q.solve(q.fairOdds(), roles, wide.Float{}, fair); err != nil {
		return nil, tolerance, err
	}
	for _, r := range roles {
		atLeast := fair[r].power().Times(1 / float64(q.blocks+1))
		if atLeast.Fraction == 0 {
			q.totals[r] = reading{}
			continue
		}
		if found := q.totals[r]; found.doubt.Times(4 * maxCancellation).Less(found.power()) {
			atLeast = found.power().Times(0.5)
		}
		if rest = append(rest, r); atLeast.Less(least) {
			least = atLeast
		}
	}
	return rest, least.Times(rounding), nil
}
