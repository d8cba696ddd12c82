package classic

import (
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
)

// rounding is the relative error of a float64.
const rounding = 0x1p-52

// reading is the chance that a role is critical.
type reading struct {
	// bySide splits it by the choice of the block's own voter.
	bySide [choices]wide.Float
	// doubt bounds what underflow, cancellation or a shortcut may have cost beyond rounding.
	doubt wide.Float
}

func (r reading) power() wide.Float {
	return r.bySide[choseYes].Add(r.bySide[choseNo]).Add(r.bySide[choseAbstain])
}

// isSure reports whether the doubt is below rounding, or below an absolute tolerance.
func (r reading) isSure(tolerance wide.Float) bool {
	return !r.power().Times(rounding).Add(tolerance).Less(r.doubt)
}

// doubtful returns the roles whose readings are not sure.
func doubtful(roles []int, readings []reading, tolerance wide.Float) []int {
	return slices.DeleteFunc(slices.Clone(roles), func(r int) bool { return readings[r].isSure(tolerance) })
}

// solver finds readings from sums of products of chances alone, so nothing can cancel.
type solver struct {
	*scoring
	*meter
	passes []bool // the verdicts of a grid
}

// solve fills in the readings of the roles, to within rounding or the tolerance.
func (s *solver) solve(chances odds, roles []int, tolerance wide.Float, readings []reading) error {
	parts := s.parts(chances)
	plain := leaveOut{solver: s, chances: chances, tilted: tilted{parts: parts}, readings: readings}
	walk := plain
	var cells vectorised
	if mayUnderflow(parts) {
		cells.floor, walk.lost = trimFloor, trimmedChance
		if s.grid == nil && tolerance.Less(wide.Of(trimmedChance)) {
			walk.tilted = tiltToward(parts, float64(s.least)-0.5)
		}
	}
	walk.start(newDense(newAlgebra(cells, s.meter), walk.tilt), roles)
	if roles = doubtful(roles, readings, tolerance); len(roles) > 0 {
		plain.start(reachable{s.meter, big.NewInt(1)}, roles)
		roles = slices.DeleteFunc(roles, func(r int) bool { return readings[r].power().Fraction == 0 })
	}
	if len(roles) == 0 || s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	// These are no dummies, and no one tilt suits them: the score has two humps.
	if err := s.billOfSolving(chances, roles, false).declineUnbounded(); err != nil {
		return err
	}
	plain.start(newDense(newAlgebra(unbounded{}, s.meter), 0), roles)
	return s.ctx.Err()
}

func (s *scoring) billOfSolving(chances odds, roles []int, mayTrim bool) bill {
	const workPerScan = 15
	parts := s.parts(chances)
	outline := newSketch(mayTrim && mayUnderflow(parts))
	walk := leaveOut{solver: &solver{scoring: s}, chances: chances, tilted: tilted{parts: parts}, readings: make([]reading, len(s.roles))}
	walk.start(outline, roles)
	if s.grid != nil {
		outline.work += float64(len(roles)) * float64(s.reach) * workPerScan
	}
	return *outline.bill
}

// leaveOut makes, for each class, the table of all blocks but one of that class. It halves the list of
// classes, and hands each half a table with the other half added. The fewer classes remain, the fewer
// scores can still reach their windows, so the tables shrink on the way down.
type leaveOut struct {
	*solver
	tilted
	chances  odds
	lost     float64 // bounds the chance that a table has dropped
	readings []reading
}

// vacancy is one block to leave out, and the roles that ask for it.
type vacancy struct {
	part
	class  int
	roles  []int
	window span
}

func (l *leaveOut) start(empty table, roles []int) {
	vacancies := make([]vacancy, len(l.classes))
	for class, blocks := range l.tilted.parts {
		vacancies[class] = vacancy{part: part{blocks.step, 1}, class: class, window: nothing}
	}
	for _, r := range roles {
		v := &vacancies[l.roles[r].class]
		v.roles, l.readings[r] = append(v.roles, r), reading{}
		for _, w := range l.roles[r].swings {
			v.window = v.window.join(l.window(w))
		}
	}
	vacancies = slices.DeleteFunc(vacancies, func(v vacancy) bool { return v.window.length() == 0 })
	if len(vacancies) == 0 {
		return
	}
	common := slices.Clone(l.tilted.parts)
	for _, v := range vacancies {
		common[v.class].count--
	}
	l.descend(with(empty, common, neededBy(vacancies)), vacancies)
}

// neededBy returns the scores from which adding all vacancies but one can lead to its window.
func neededBy(vacancies []vacancy) span {
	needed, reach := nothing, 0
	for _, v := range vacancies {
		reach += v.reach()
	}
	for _, v := range vacancies {
		needed = needed.join(span{v.window.low - reach + v.reach(), v.window.high})
	}
	return needed
}

func (l *leaveOut) descend(others table, vacancies []vacancy) {
	if len(vacancies) == 1 {
		for _, r := range vacancies[0].roles {
			l.readings[r] = l.read(others, l.roles[r])
		}
		return
	}
	light, heavy := vacancies[:len(vacancies)/2], vacancies[len(vacancies)/2:]
	for _, halves := range [][2][]vacancy{{light, heavy}, {heavy, light}} {
		kept, added := halves[0], make([]part, len(halves[1]))
		for i, v := range halves[1] {
			added[i] = v.part
		}
		l.descend(with(others, added, neededBy(kept)), kept)
	}
}

func (l *leaveOut) read(others table, r role) (found reading) {
	var chance, doubt wide.Float
	for choice, w := range r.swings {
		if l.chances[choice] == 0 {
			continue
		}
		if choice == 0 || w != r.swings[choice-1] {
			chance, doubt = l.chanceOf(others, r.class, w)
		}
		found.bySide[choice], found.doubt = chance.Times(l.chances[choice]), found.doubt.Add(doubt)
	}
	return found
}

func (l *leaveOut) chanceOf(others table, class int, w swing) (chance, doubt wide.Float) {
	window := l.window(w)
	if window.length() == 0 {
		return chance, doubt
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
			chance = chance.Add(others.sum(span{from, score - 1}, anchor))
		}
		if from = score + 1; score%chunkCells == 0 && l.ctx.Err() != nil {
			break
		}
	}
	return chance, wide.Of(l.lost)
}
