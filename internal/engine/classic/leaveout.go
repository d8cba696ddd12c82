package classic

import (
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// rounding is the relative error of a float64.
const rounding = 0x1p-52

// criticality is the chance that a role is critical.
type criticality struct {
	// bySide splits it by the choice of the block's own voter.
	bySide [choices]wide.Float
	// errorBound bounds what underflow, cancellation or a skipped node may have cost beyond rounding.
	errorBound wide.Float
}

func (r criticality) power() wide.Float {
	return r.bySide[choseYes].Add(r.bySide[choseNo]).Add(r.bySide[choseAbstain])
}

// isAccurate reports whether the error bound is below rounding, or below an absolute tolerance.
func (r criticality) isAccurate(tolerance wide.Float) bool {
	return !r.power().Times(rounding).Add(tolerance).Less(r.errorBound)
}

// inaccurate returns the roles whose results are not accurate.
func inaccurate(roles []int, results []criticality, tolerance wide.Float) []int {
	return slices.DeleteFunc(slices.Clone(roles), func(r int) bool { return results[r].isAccurate(tolerance) })
}

// solver finds the chances to be critical from sums of products of chances alone, so nothing can cancel.
type solver struct {
	*scoring
	*meter
	passes []bool // the verdicts of a grid
}

// solve fills in the results of the roles, to within rounding or the tolerance. It tries float64 first,
// then finds the dummies among the roles that underflowed, and redoes the rest in unbounded arithmetic.
func (s *solver) solve(toss coin, roles []int, tolerance wide.Float, results []criticality) error {
	parts := s.parts(toss)
	plain := leaveOut{solver: s, toss: toss, tilted: tilted{parts: parts}, results: results}
	walk := plain
	var cells vectorised
	if mayUnderflow(parts) {
		cells.floor, walk.lost = trimFloor, trimmedChance
		if s.grid == nil && tolerance.Less(wide.Of(trimmedChance)) {
			// The target lies midway between the last score that fails and the first that passes.
			walk.tilted = tiltToward(parts, float64(s.least)-0.5)
		}
	}
	walk.start(newDense(newAlgebra(cells, s.meter), walk.tilt), roles)
	roles = inaccurate(roles, results, tolerance)
	if len(roles) > 0 {
		plain.start(reachable{s.meter, big.NewInt(1)}, roles)
		roles = slices.DeleteFunc(roles, func(r int) bool { return results[r].power().Fraction == 0 })
	}
	if len(roles) == 0 || s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	// These are no dummies, and no one tilt suits them: the distribution of the score has several modes.
	if err := s.solvingWorkload(toss, roles, false).declineUnbounded(); err != nil {
		return err
	}
	plain.start(newDense(newAlgebra(unbounded{}, s.meter), 0), roles)
	return s.ctx.Err()
}

func (s *scoring) solvingWorkload(toss coin, roles []int, mayTrim bool) workload {
	// On a grid, reading a result looks up two outcomes for every score.
	const workPerScan = 15
	parts := s.parts(toss)
	costs := newCostTable(mayTrim && mayUnderflow(parts))
	walk := leaveOut{solver: &solver{scoring: s}, toss: toss, tilted: tilted{parts: parts}, results: make([]criticality, len(s.roles))}
	walk.start(costs, roles)
	if s.grid != nil {
		costs.work += float64(len(roles)) * float64(s.reach) * workPerScan
	}
	return *costs.workload
}

// leaveOut makes, for each class, the table of all blocks but one of that class. It halves the list of
// classes, and hands each half a table with the other half added. The fewer classes remain, the fewer
// scores can still reach their windows, so the tables shrink on the way down.
type leaveOut struct {
	*solver
	tilted
	toss    coin
	lost    float64 // bounds the chance that a table has dropped
	results []criticality
}

// omission is one block to leave out, and the roles that ask for it.
type omission struct {
	part
	class  int
	roles  []int
	window closedRange
}

func (l *leaveOut) start(empty table, roles []int) {
	omissions := make([]omission, len(l.classes))
	for class, blocks := range l.tilted.parts {
		omissions[class] = omission{part: part{blocks.step, 1}, class: class, window: nothing}
	}
	for _, r := range roles {
		v := &omissions[l.roles[r].class]
		v.roles, l.results[r] = append(v.roles, r), criticality{}
		for _, w := range l.roles[r].swings {
			v.window = v.window.join(l.window(w))
		}
	}
	omissions = slices.DeleteFunc(omissions, func(v omission) bool { return v.window.length() == 0 })
	if len(omissions) == 0 {
		return
	}
	common := slices.Clone(l.tilted.parts)
	for _, v := range omissions {
		common[v.class].count--
	}
	descend(with(empty, common, neededBy(omissions)), omissions, func(v omission, others table) {
		for _, r := range v.roles {
			l.results[r] = l.read(others, l.roles[r])
		}
	})
}

// neededBy returns the scores from which adding all omitted blocks but one can lead to its window.
func neededBy(omissions []omission) closedRange {
	needed, reach := nothing, 0
	for _, v := range omissions {
		reach += v.reach()
	}
	for _, v := range omissions {
		needed = needed.join(closedRange{v.window.low - reach + v.reach(), v.window.high})
	}
	return needed
}

// descend visits each omission with a table to which all the other omitted blocks were added.
func descend(others table, omissions []omission, visit func(omission, table)) {
	if len(omissions) == 1 {
		visit(omissions[0], others)
		return
	}
	light, heavy := omissions[:len(omissions)/2], omissions[len(omissions)/2:]
	for _, halves := range [][2][]omission{{light, heavy}, {heavy, light}} {
		kept, added := halves[0], make([]part, len(halves[1]))
		for i, v := range halves[1] {
			added[i] = v.part
		}
		descend(with(others, added, neededBy(kept)), kept, visit)
	}
}

func (l *leaveOut) read(others table, r role) (found criticality) {
	var chance, errorBound wide.Float
	var known swing // The zero swing never counts.
	chances := l.oddsOf(r.class, l.toss)
	for choice, w := range r.swings {
		if chances[choice] == 0 {
			continue
		}
		if w != known {
			known = w
			chance, errorBound = l.chanceOf(others, r.class, w)
		}
		found.bySide[choice], found.errorBound = chance.Times(chances[choice]), found.errorBound.Add(errorBound)
	}
	return found
}

// chanceOf returns the chance that the others' score makes the swing count. On a grid such scores are
// scattered, and it adds them up run by run.
func (l *leaveOut) chanceOf(others table, class int, w swing) (chance, errorBound wide.Float) {
	window := l.window(w)
	if window.length() == 0 {
		return chance, errorBound
	}
	anchor, factor := l.undo(class, window)
	if l.passes == nil {
		return others.sum(window, anchor).Mul(factor), factor.Times(l.lost)
	}
	passes := func(score int) bool { return score >= len(l.passes) || score >= 0 && l.passes[score] }
	for score, from := window.low, window.low; score <= window.high+1; score++ {
		if score <= window.high && passes(score+w.ifYes) && !passes(score+w.ifNo) {
			continue
		}
		if from < score {
			chance = chance.Add(others.sum(closedRange{from, score - 1}, anchor))
		}
		from = score + 1
		if score%chunkCells == 0 && l.ctx.Err() != nil {
			break
		}
	}
	return chance, wide.Of(l.lost)
}
