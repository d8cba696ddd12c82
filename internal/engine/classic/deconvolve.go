package classic

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// maxCancellation is how much larger than their sum the terms of a deconvolution may be. Their errors
// mostly cancel too: the sum keeps 13 digits in practice.
const maxCancellation = 1 << 16

// lowerTail is the distribution of the yes weight in a plain game, from 0 up. Taking a voter out of it
// again is far quicker than leaving each out in turn, but subtracts, so the result carries an error bound.
type lowerTail struct {
	// below[i] + residue[i] is the chance of the first i+1 scores, in twice the usual precision.
	below   row[float64]
	residue []float64
	chances odds
	lost    float64
}

// newLowerTail covers the yes weights below limit. A yes must be no likelier than a no.
func (s *solver) newLowerTail(chances odds, limit int) lowerTail {
	parts, tail := s.parts(chances), lowerTail{chances: chances}
	var cells vectorised
	if mayUnderflow(parts) {
		cells.floor, tail.lost = trimFloor, trimmedChance
	}
	tail.below = with(newDense(newAlgebra(cells, s.meter), 0), parts, closedRange{0, limit - 1}).(dense[float64]).row
	tail.residue = make([]float64, len(tail.below.cells))
	var sum, residue float64
	for i, chance := range tail.below.cells {
		// Knuth's two-sum recovers the rounding error of each addition exactly.
		next := sum + chance
		taken := next - sum
		residue += (sum - (next - taken)) + (chance - taken)
		sum, tail.below.cells[i], tail.residue[i] = next, next, residue
	}
	s.spend(workPerTailCell * len(tail.residue))
	return tail
}

// These are the work of one compensated addition, and of one step of the recurrence in critical.
const workPerTailCell, workPerWindow = 15, 25

func (s *scoring) deconvolvingWorkload(chances odds, limit int) workload {
	parts := s.parts(chances)
	tail := with(newCostTable(mayUnderflow(parts)), parts, closedRange{0, limit - 1}).(costTable)
	tail.allocate(tail.width())
	tail.work += workPerTailCell * tail.width()
	for _, c := range s.classes {
		if c.yes > 0 {
			tail.work += workPerCall + workPerWindow*tail.width()/float64(c.yes)
		}
	}
	return *tail.workload
}

// under returns the chance of a yes weight below the quota.
func (t *lowerTail) under(quota int) (chance, residue float64) {
	at := min(quota-t.below.first, len(t.residue)) - 1
	if at < 0 {
		return 0, 0
	}
	return t.below.cells[at], t.residue[at]
}

// critical returns the chance that all voters but one of this weight fall short of the quota by at
// most that weight. For any window of scores, all(window) = no*others(window) + yes*others(window - weight),
// which is solved for others from the lowest window up. Errors shrink by yes/no at each step.
func (t *lowerTail) critical(weight, quota int) criticality {
	if weight == 0 {
		return criticality{}
	}
	yes, no := t.chances[choseYes], t.chances[choseNo]
	var chance, terms, before, beforeResidue float64
	ratio, windows := yes/no, max(quota-t.below.first, 0)/weight
	for end := quota - windows*weight; end <= quota; end += weight {
		upTo, residue := t.under(end)
		window := (upTo - before) + (residue - beforeResidue)
		chance, terms = window-ratio*chance, math.Abs(window)+ratio*terms
		before, beforeResidue = upTo, residue
	}
	// A window far smaller than the chance below it has only the digits of the residues.
	terms += before * rounding * float64(len(t.residue))
	return criticality{
		bySide:     [choices]wide.Float{choseYes: wide.Of(chance / no * yes), choseNo: wide.Of(chance)},
		errorBound: wide.Of((terms*rounding/maxCancellation + t.lost) / no),
	}
}

// mirroredQuota is the no weight that defeats the proposal. Swapping yes and no turns the game into
// one with that quota and the same critical voters.
func (s *scoring) mirroredQuota() int { return s.reach - s.least + 1 }

func (s *scoring) weightOf(role int) int { return s.classes[s.roles[role].class].yes }
