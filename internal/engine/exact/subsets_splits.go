package exact

import (
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// outcomes holds, for one side of an election, the chances of the others' splits into an opposing
// and a silent part, sorted by which of the two sides would win as the yes side.
type outcomes [4]float64

const (
	neitherWins = iota
	sideWins
	oppositionWins
	eitherWins
)

func (o *outcomes) add(weight float64, other *outcomes) {
	o[neitherWins] += float64(weight * other[neitherWins])
	o[sideWins] += float64(weight * other[sideWins])
	o[oppositionWins] += float64(weight * other[oppositionWins])
	o[eitherWins] += float64(weight * other[eitherWins])
}

// asYes returns the chances that the proposal passes and fails if the side votes yes.
func (o *outcomes) asYes() (passes, fails float64) {
	return o[sideWins] + o[eitherWins], o[oppositionWins] + o[neitherWins]
}

// asNo returns them if the side votes no.
func (o *outcomes) asNo() (passes, fails float64) {
	return o[oppositionWins] + o[eitherWins], o[sideWins] + o[neitherWins]
}

// mostLowVoters keeps the tables of a block in the cache.
const mostLowVoters = 9

// lowVoters is how many voters a block of the sum ranges over. It leaves five out, so that there are
// 32 blocks to share among threads.
func lowVoters(voters int) int { return min(mostLowVoters, max(0, voters-5)) }

func fitsKernel(g *model.Game) bool { return g.Rule != nil && len(g.Rule.Tests) <= vector.SplitTests }

// splitSum is the inner sum over all 3^n ways to divide the voters into a side, its opposition and
// the silent. It goes block by block: the high voters are placed first, and the low ones within a block.
type splitSum struct {
	*subsetsJob
	opposing []float64 // the chance of each set to unite against the side
	required set       // sides without these voters are left out
	block    set       // the number of sets in a block
	sums     []outcomes
}

func (j *subsetsJob) sumSplits(share float64, opposing []float64, required set) ([]outcomes, error) {
	clear(j.sums)
	s := splitSum{subsetsJob: j, opposing: opposing, required: required, block: only(lowVoters(j.g.Size)), sums: j.sums}
	mayOppose, mayBeSilent := s.possibleBlocks(opposing), s.possibleBlocks(j.silent)
	blocks := len(mayOppose)
	return s.sums, j.each(share, blocks, func(worker, item int) error {
		// The blocks number a power of 2, so an odd stride visits each once. This one, 2^16 over the golden
		// ratio, mixes long items with short ones, which keeps the progress even.
		side := set(item*0x9e37%blocks) * s.block
		if required&^side >= s.block {
			return nil
		}
		others := j.everyone &^ side &^ (s.block - 1)
		var oppositions []set
		for opposition := range others.subsets() {
			if mayOppose[opposition/s.block] && mayBeSilent[(others^opposition)/s.block] {
				oppositions = append(oppositions, opposition)
			}
		}
		if fitsKernel(j.g) {
			return s.addByKernel(j.workers[worker], side, others, oppositions)
		}
		return s.addByEvaluating(&j.workers[worker].decider, side, others, oppositions)
	})
}

func (s *splitSum) possibleBlocks(chances []float64) []bool {
	possible := make([]bool, set(len(chances))/s.block)
	for members, chance := range chances {
		if chance > 0 {
			possible[set(members)/s.block] = true
		}
	}
	return possible
}

// lanes is a worker's room for the kernel, which takes several placings of the high voters at once.
type lanes struct {
	vector.Splits
	sums [][4]vector.SplitRow
}

func newLanes(g *model.Game) lanes {
	block, tests := 1<<lowVoters(g.Size), len(g.Rule.Tests)
	l := lanes{sums: make([][4]vector.SplitRow, block)}
	l.Tests, l.Opposing, l.Silent = tests, make([]vector.SplitRow, block*(1+tests)), make([]vector.SplitRow, block*(1+tests))
	for passed := range uint64(1) << tests {
		if g.Rule.Holds(passed) {
			l.Truth |= 1 << passed
		}
	}
	return l
}

func (s *splitSum) addByKernel(w *subsetsWorker, high, others set, oppositions []set) error {
	l := &w.lanes
	clear(l.sums)
	keys := make([]float64, 0, int(s.block)*l.Tests)
	for side := high; side < high+s.block; side++ {
		for _, test := range w.tests {
			keys = append(keys, test.key[side])
		}
	}
	for ; len(oppositions) > 0; oppositions = oppositions[min(len(oppositions), vector.SplitLanes):] {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		s.fill(w, others, oppositions)
		for low := range s.block {
			if s.required&^(high|low) == 0 {
				vector.AddSplits(&l.sums[low], &l.Splits, keys[int(low)*l.Tests:], int((s.block-1)^low))
			}
		}
	}
	for low := range l.sums {
		for outcome, row := range &l.sums[low] {
			s.sums[int(high)+low][outcome] = (row[0] + row[1]) + (row[2] + row[3])
		}
	}
	return nil
}

// fill gives a lane to each of the first oppositions, and no chance to the lanes left over.
func (s *splitSum) fill(w *subsetsWorker, others set, oppositions []set) {
	l := &w.lanes
	rows := 1 + l.Tests
	put := func(table []vector.SplitRow, lane int, values []float64) {
		for low, value := range values[:s.block] {
			table[low*rows][lane] = value
		}
	}
	for lane := range vector.SplitLanes {
		if lane >= len(oppositions) {
			put(l.Opposing, lane, noChances[:])
			continue
		}
		opposition := oppositions[lane]
		put(l.Opposing, lane, s.opposing[opposition:])
		put(l.Silent, lane, s.silent[others^opposition:])
		for i, test := range w.tests {
			put(l.Opposing[1+i:], lane, test.key[opposition:])
			put(l.Silent[1+i:], lane, test.threshold[others^opposition:])
		}
	}
}

var noChances [1 << mostLowVoters]float64
