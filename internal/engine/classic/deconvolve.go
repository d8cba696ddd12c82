package classic

import (
	"math"
	"slices"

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
	game    *scoring
	toss    coin
	lost    float64
}

// newLowerTail covers the yes weights below limit, or under a mirrored coin the no weights.
func (s *solver) newLowerTail(toss coin, limit int) lowerTail {
	parts, tail := s.parts(toss), lowerTail{game: s.scoring, toss: toss}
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

func (s *scoring) deconvolvingWorkload(toss coin, limit int) workload {
	parts := s.parts(toss)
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

// critical returns the chance that all voters but one of this role fall short of the quota by at
// most that one's weight. For any window of scores, all(window) = no*others(window) + yes*others(window - weight),
// which is solved for others from the lowest window up. Errors shrink by yes/no at each step, so the
// voter's yes must be no likelier than their no.
func (t *lowerTail) critical(role, quota int) criticality {
	weight, chances := t.game.weightOf(role), t.game.oddsOf(t.game.roles[role].class, t.toss)
	if weight == 0 {
		return criticality{}
	}
	yes, no := chances[choseYes], chances[choseNo]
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
	found := criticality{
		bySide:     [choices]wide.Float{choseYes: wide.Of(chance / no * yes), choseNo: wide.Of(chance)},
		errorBound: wide.Of((terms*rounding/maxCancellation + t.lost) / no),
	}
	if t.toss.mirrored {
		found.bySide[choseYes], found.bySide[choseNo] = found.bySide[choseNo], found.bySide[choseYes]
	}
	return found
}

// mirroredQuota is the no weight that defeats the proposal. Swapping yes and no turns the game into
// one with that quota and the same critical voters.
func (s *scoring) mirroredQuota() int { return s.reach - s.least + 1 }

// weightOf is the weight that a voter of a plain game can swing.
func (s *scoring) weightOf(role int) int {
	w := s.roles[role].swings[choseYes]
	return w.ifYes - w.ifNo
}

// tailReading is a lower tail to tabulate, and the roles whose results come from it.
type tailReading struct {
	toss  coin
	quota int
	roles []int
}

// tailReadings gives each role of the Power task a tail. Without a lean, the yes weight and the no
// weight have one distribution, and the shorter tail serves all. With one, each voter is taken out of the
// side that they choose less often.
func (s *scoring) tailReadings() []tailReading {
	outcome := s.outcomeRoles()[0]
	roles := append(s.voterRoles(), outcome)
	if !s.leans {
		return []tailReading{{fairCoin, min(s.least, s.mirroredQuota()), roles}}
	}
	byYes, byNo := tailReading{toss: fairCoin, quota: s.least}, tailReading{toss: fairCoin.mirror(), quota: s.mirroredQuota()}
	for _, r := range roles {
		chances, mirrored := s.oddsOf(s.roles[r].class, fairCoin), outcome == acceptRole
		if r != outcome && chances[choseYes] != chances[choseNo] {
			mirrored = chances[choseYes] > chances[choseNo]
		}
		if mirrored {
			byNo.roles = append(byNo.roles, r)
		} else {
			byYes.roles = append(byYes.roles, r)
		}
	}
	return slices.DeleteFunc([]tailReading{byYes, byNo}, func(reading tailReading) bool { return reading.roles == nil })
}

// deconvolve fills in the results of the Power task, each with its error bound.
func (s *solver) deconvolve(results []criticality) {
	for _, reading := range s.tailReadings() {
		tail := s.newLowerTail(reading.toss, reading.quota)
		for _, r := range reading.roles {
			if r >= firstVoterRole {
				results[r] = tail.critical(r, reading.quota)
				continue
			}
			chance, residue := tail.under(reading.quota)
			results[r] = criticality{bySide: [choices]wide.Float{wide.Of(chance + residue)}, errorBound: wide.Of(tail.lost)}
		}
	}
}
