package classic

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// maxCancellation is how much larger than their sum the terms of a deconvolution may be. Their errors
// mostly cancel too: the sum keeps 13 digits in practice.
const maxCancellation = 1 << 16

// summedCells is the length of a chunk of running sums, which then fills a quarter of a common second-level cache.
const summedCells = batchCells / 4

// lowerTail is the distribution of the yes weight in a plain game, from 0 up. Taking a voter out of it
// again is far quicker than leaving each out in turn, but subtracts, so the result carries an error bound.
type lowerTail struct {
	chances row[float64]
	toss    coin
	lost    float64
}

// newLowerTail covers the yes weights below limit, or under a mirrored coin the no weights.
func (s *solver) newLowerTail(toss coin, limit int) lowerTail {
	parts, tail := s.parts(toss), lowerTail{toss: toss}
	var cells vectorised
	if mayUnderflow(parts) {
		cells.floor, tail.lost = trimFloor, trimmedChance
	}
	tail.chances = with(newDense(newAlgebra(cells, s.meter), 0), parts, closedRange{0, limit - 1}).(dense[float64]).row
	return tail
}

// These are the work of one compensated addition, and of one step of a recurrence.
const workPerTailCell, workPerWindow = 15, 25

func (s *scoring) deconvolvingWorkload(toss coin, limit int) workload {
	parts := s.parts(toss)
	tail := with(newCostTable(mayUnderflow(parts)), parts, closedRange{0, limit - 1}).(costTable)
	tail.work += workPerTailCell * tail.width()
	for _, c := range s.classes {
		if c.yes > 0 {
			tail.work += workPerCall + workPerWindow*tail.width()/float64(c.yes)
		}
	}
	return *tail.workload
}

// compensated is a sum in twice the usual precision.
type compensated struct{ sum, residue float64 }

// accumulate continues the sum over some chances, and records it after each.
func (c compensated) accumulate(chances []float64, sums []compensated) compensated {
	sums = sums[:len(chances)]
	for i, chance := range chances {
		// Knuth's two-sum recovers the rounding error of each addition exactly.
		next := c.sum + chance
		taken := next - c.sum
		c = compensated{next, c.residue + ((c.sum - (next - taken)) + (chance - taken))}
		sums[i] = c
	}
	return c
}

// recurrence finds the chance that all voters but one fall short of a quota by at most that one's
// weight. For any window of scores, all(window) = no*others(window) + yes*others(window - weight),
// which is solved for others from the lowest window up. Errors shrink by yes/no at each step, so the
// voter's yes must be no likelier than their no.
type recurrence struct {
	weight  int
	yes, no float64
	// end is the score just above the next window, and quota that above the last.
	end, quota int
	// before is the chance of all scores below the next window.
	before        compensated
	chance, terms float64
}

// advance takes the windows that end within the sums, each of which is the chance of a score below its own.
func (r *recurrence) advance(sums row[compensated]) {
	for last := min(r.quota, sums.support().high); r.end <= last; r.end += r.weight {
		r.step(sums.cells[r.end-sums.first])
	}
}

func (r *recurrence) step(upTo compensated) {
	ratio, window := r.yes/r.no, (upTo.sum-r.before.sum)+(upTo.residue-r.before.residue)
	r.chance, r.terms, r.before = window-ratio*r.chance, math.Abs(window)+ratio*r.terms, upTo
}

// tailQuestion asks for the results of some roles under a quota.
type tailQuestion struct {
	quota   int
	roles   []int
	results []criticality
}

// readTail fills in the results, and returns the chance of the whole tail. It sums the table a chunk at a
// time, and lets all recurrences read each chunk while it is in the cache.
func (s *solver) readTail(t lowerTail, questions ...tailQuestion) (whole compensated) {
	var recurrences []recurrence
	for _, q := range questions {
		for _, role := range q.roles {
			if weight, chances := s.weightOf(role), s.oddsOf(s.roles[role].class, t.toss); weight > 0 {
				// The lowest window is the first that reaches into the table.
				windows := max(q.quota-t.chances.first+weight-1, 0) / weight
				recurrences = append(recurrences, recurrence{
					weight: weight, yes: chances[choseYes], no: chances[choseNo], end: q.quota - (windows-1)*weight, quota: q.quota,
				})
			}
		}
	}
	sums := make([]compensated, min(len(t.chances.cells), summedCells))
	for done := 0; done < len(t.chances.cells); done += len(sums) {
		sums = sums[:min(len(sums), len(t.chances.cells)-done)]
		whole = whole.accumulate(t.chances.cells[done:][:len(sums)], sums)
		for i := range recurrences {
			recurrences[i].advance(row[compensated]{t.chances.first + done + 1, sums})
		}
	}
	s.spend(workPerTailCell * len(t.chances.cells))
	for _, q := range questions {
		for _, role := range q.roles {
			q.results[role] = criticality{}
			if s.weightOf(role) > 0 {
				q.results[role], recurrences = t.finish(recurrences[0], whole), recurrences[1:]
			}
		}
	}
	return whole
}

// finish takes the windows that end above the table, and bounds the error.
func (t lowerTail) finish(r recurrence, whole compensated) criticality {
	for ; r.end <= r.quota; r.end += r.weight {
		r.step(whole)
	}
	// A window far smaller than the chance below it has only the digits of the residues.
	r.terms += r.before.sum * rounding * float64(len(t.chances.cells))
	found := criticality{
		bySide:     [choices]wide.Float{choseYes: wide.Of(r.chance / r.no * r.yes), choseNo: wide.Of(r.chance)},
		errorBound: wide.Of((r.terms*rounding/maxCancellation + t.lost) / r.no),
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
		voters := slices.DeleteFunc(slices.Clone(reading.roles), func(r int) bool { return r < firstVoterRole })
		whole := s.readTail(tail, tailQuestion{reading.quota, voters, results})
		for _, r := range reading.roles {
			if r < firstVoterRole {
				results[r] = criticality{bySide: [choices]wide.Float{wide.Of(whole.sum + whole.residue)}, errorBound: wide.Of(tail.lost)}
			}
		}
	}
}
