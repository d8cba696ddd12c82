package fourier

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Lean is a chance of yes at which to integrate a forest, and its weight in the mean over all leans.
type Lean struct{ Yes, Weight float64 }

// NewLeaningIntegrator is NewIntegrator for the Shapley-Shubik index. LeanTo is to be called before Integrate.
func NewLeaningIntegrator(g *model.Game) *Integrator {
	// All who have a choice get the very same chances, and so one law. Lattices are sought at this middling lean.
	const yes = 0.25
	alike := *g
	alike.Yes, alike.No = slices.Clone(g.Yes), slices.Clone(g.No)
	free := -1
	for voter := range g.Size {
		if g.ChanceToVote(voter) > 0 && !g.IsAssumed(voter) {
			alike.Yes[voter], alike.No[voter], free = yes, 1-yes, voter
		}
	}
	in := NewIntegrator(&alike)
	if free >= 0 {
		in.leaning = leaningLaw{law: in.solver.laws.of(int32(free)), turnout: 1}
	}
	return in
}

// LeanTo sets the chance that a direct vote is yes, unless it is assumed.
func (in *Integrator) LeanTo(yes float64) {
	if in.leaning.law != nil {
		in.leaning.leanTo(lean{yes, 1 - yes})
	}
}

// Leans appends the nodes of a rule for the mean over the lean, which is unbiased if shift is uniform from 0 to 1.
//
// Power peaks at the lean that puts the mean yes weight at the threshold. The nodes are evenly spaced quantiles of
// a Cauchy law about that lean, each weighted by the reciprocal of its density. Any one of them is an
// importance sample, and together they are a shifted trapezoid rule, whose noise is far below that of the forest.
func (in *Integrator) Leans(f Forest, shift float64, leans []Lean) []Lean {
	const (
		// With these, the rule's relative deviation is a few percent for a normal peak.
		nodes, widening = 4, 1.3
		// edge keeps each lean a law with two choices. It moves a node with a chance of about 1e-12.
		edge = 0x1p-40
	)
	var cast, given, settled, squares float64
	for _, root := range f.Roots {
		weight, l := float64(f.Carried[root]), in.solver.laws.of(root)
		if l.certain() {
			settled, given = settled+weight, given+weight*l.chance[votesYes]
		} else {
			cast, squares = cast+weight, squares+weight*weight
		}
	}
	heaviest := slices.Max(f.Carried)
	least, _ := in.thresholds.at(int64(cast + settled))
	moved, _ := in.thresholds.at(min(int64(cast+settled)+heaviest, in.g.Rule.Columns[0].UnitTotal))
	lacking, centre, scale, reach := float64(least)-given, 0.5, 1.0, math.Inf(1)
	// An abstainer who would meet a quorum has a threshold of their own, anywhere.
	if cast > 0 && least < outOfReach && abs(moved-least) <= heaviest+1 {
		centre = min(max(lacking/cast, 0), 1)
		scale = widening * max(math.Sqrt(centre*(1-centre)*squares), float64(heaviest)/2) / cast
		// By Hoeffding's inequality, nobody is critical with a chance of e^-logCutoff when the mean is further away.
		reach = math.Sqrt(squares*logCutoff/2) + float64(heaviest+in.thresholds.roundoff+1)
	}
	first, last := math.Atan(-centre/scale), math.Atan((1-centre)/scale)
	for node := range nodes {
		slope := math.Tan(first + (last-first)*(float64(node)+shift)/nodes)
		if yes := min(max(centre+scale*slope, edge), 1-edge); math.Abs(yes*cast-lacking) <= reach {
			leans = append(leans, Lean{yes, scale * (1 + slope*slope) * (last - first) / nodes})
		}
	}
	return leans
}
