package fourier

import (
	"context"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// firstLean is the lean at which a game's laws are made and its lattices sought. It is low because weights
// that miss a lattice hide it less the more seldom they vote yes.
var firstLean = lean{1.0 / 64, 63.0 / 64}

// leaning returns the game at a lean.
func leaning(g *model.Game, t lean) *model.Game {
	leans := *g
	leans.Yes, leans.No = slices.Clone(g.Yes), slices.Clone(g.No)
	for voter := range g.Size {
		if turnout := g.ChanceToVote(voter); turnout > 0 && !g.IsAssumed(voter) {
			leans.Yes[voter], leans.No[voter] = t.yes*turnout, t.no*turnout
		}
	}
	return &leans
}

// leaningLaw is a law that follows the lean.
type leaningLaw struct {
	*law
	turnout float64
	roots   int
}

func (l leaningLaw) leanTo(t lean) {
	*l.law = *newLaw(l.scoring.vote([...]float64{t.no * l.turnout, 1 - l.turnout, t.yes * l.turnout}), l.number)
}

// leaningSolver solves one game at one lean after another.
type leaningSolver struct {
	// solver is that of the plan in use.
	*solver
	plans []*keptPlan
	// unplanned is what each plan's solver starts from.
	unplanned *solver
	game      *roundedGame
	leaning   []leaningLaw
	// lawIndex is the place of each law in leaning, by its number.
	lawIndex []int
	// typical is the class of the median block, by which the precision at a lean is judged.
	typical class
	// firstVariance is voteVariance at firstLean.
	firstVariance float64
}

func newLeaningSolver(ctx context.Context, g *model.Game) *leaningSolver {
	r := wholeGameOf(leaning(g, firstLean)).rounded()
	s := &leaningSolver{solver: r.solver(ctx, []effort{effortPerLean}), game: r}
	s.unplanned, s.lattices, s.lawIndex = s.solver, slices.Clone(s.lattices), slices.Repeat([]int{-1}, g.Size)
	for _, root := range r.forest.Roots {
		if l := s.laws.of(root); !l.certain() {
			if s.lawIndex[l.number] < 0 {
				s.lawIndex[l.number], s.leaning = len(s.leaning), append(s.leaning, leaningLaw{law: l, turnout: g.ChanceToVote(int(root))})
			}
			s.leaning[s.lawIndex[l.number]].roots++
		}
	}
	s.firstVariance = s.voteVariance()
	s.setLaws(lean{0.5, 0.5})
	s.histogram.sort()
	s.allowsForTies = hasFixedTurnout(g) && !s.isTiered()
	s.pose(r.forest, r.thresholds[0], r.thresholds[1:])
	for i, lighter := 0, int64(0); 2*lighter < s.histogram.blocks; i++ {
		s.typical, lighter = s.histogram.classes[i], lighter+s.histogram.classes[i].count
	}
	s.proposePlans()
	return s
}

// isTiered reports whether equal voters may give a sum of many blocks a chance that rivals those of the fewest.
func (s *leaningSolver) isTiered() bool {
	var repeated int64
	for _, k := range s.histogram.classes {
		repeated += (k.count - 1) * k.weight
	}
	return repeated > s.histogram.cast/8 || s.tiers != nil && s.hasFollowers
}

func (s *leaningSolver) totalWeight() float64 {
	return float64(s.histogram.cast + s.histogram.settled + 1)
}

func (s *leaningSolver) voteVariance() (sum float64) {
	for _, l := range s.leaning {
		_, variance := l.pairVariances()
		sum += variance * float64(l.roots)
	}
	return sum
}

func (s *leaningSolver) setLaws(t lean) {
	for _, l := range s.leaning {
		l.leanTo(t)
	}
	// The logarithm of a return's strength is a sum of log(1 - variance sin^2) / 2, which falls at least in proportion to the variance.
	// The factor of 2 is the allowance for a voter who is left out.
	ratio := s.voteVariance() / s.firstVariance
	for i, l := range s.game.resolution.lattices {
		strengths := make([]float64, len(l.strengths))
		for o, strength := range l.strengths {
			strengths[o] = min(1, 2*math.Pow(strength, ratio))
		}
		s.lattices[i].strengths = strengths
	}
}

// decisiveLean is about the one at which the mean score is the threshold.
func (s *leaningSolver) decisiveLean() lean {
	var atNo, gain float64
	for _, k := range s.histogram.classes {
		weight, turnout := float64(k.count*k.weight), s.leaning[s.lawIndex[k.law.number]].turnout
		atNo, gain = atNo+weight*(1-turnout)*k.law.points()[abstains], gain+weight*turnout
	}
	const margin = 1.0 / 1024
	yes := min(max((float64(s.least)-atNo)/(gain+1), margin), 1-margin)
	return lean{yes, 1 - yes}
}
