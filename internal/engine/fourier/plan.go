package fourier

import (
	"math"
	"sort"
)

// plan says which blocks are split off, and with what effort the rest are summed.
type plan struct {
	// heaviest is a number of classes from the top.
	heaviest int
	// step, if positive, also splits off the blocks that are no multiples of it.
	step   int64
	effort int
}

// prepare readies the solver for the forest of its last census. It tries the cheap plans first, keeps
// the best, and returns that one's relative error: 0 to 1, or infinite if none was feasible.
//
// The thresholds of the abstainers, in the order of the voters, may be left out. Knowing them lets the lists be cut short.
func (s *solver) prepare(f Forest, least int64, others []int64) (doubt float64) {
	s.forest, s.least = f, least
	s.aim(others)
	search := planSearch{solver: s, doubt: math.Inf(1)}
	if !search.run() && search.best != search.last && !math.IsInf(search.doubt, 1) {
		return s.adopt(search.best)
	}
	return search.doubt
}

// aim tells the split which sums can matter.
func (s *solver) aim(others []int64) {
	cast := s.census.cast
	upperTail := s.least > cast/2
	depth := func(carried, least int64) int64 {
		if upperTail {
			return cast - least + carried
		}
		return min(least, cast)
	}
	horizon := depth(0, s.least)
	for voter, root := range s.forest.Block {
		if root >= 0 {
			continue
		}
		if len(others) == 0 {
			horizon = cast
			break
		}
		horizon, others = max(horizon, depth(s.forest.Carried[voter], others[0])), others[1:]
	}
	s.split.lookAt(upperTail, max(horizon, 0)+2*s.blur+1)
}

type planSearch struct {
	*solver
	best, last plan
	doubt      float64
}

// fewBlocks is too few for G to die out. With fewer, only a sum over all frequencies is of use.
const fewBlocks = 40

func (p *planSearch) run() (reached bool) {
	census := &p.census
	if census.blocks <= mostSplitBlocks {
		census.sort()
		if p.splitWork(census.classes) <= float64(p.efforts[0].listWork) && p.try(plan{heaviest: len(census.classes)}) {
			return true
		}
	}
	if (census.blocks >= fewBlocks || census.cast < int64(p.efforts[0].terms)) && p.try(plan{}) {
		return true
	}
	// A sum that is nearly good enough may only need more terms.
	isClose := p.doubt < 1e-2
	if isClose && len(p.efforts) > 1 && p.try(plan{effort: len(p.efforts) - 1}) {
		return true
	}
	return p.trySplits(isClose)
}

// trySplits goes on to the plans that list some blocks, with more and more effort.
func (p *planSearch) trySplits(triedWhole bool) (reached bool) {
	census := &p.census
	census.sort()
	for _, l := range p.lattices {
		if l.isWhole && census.mostlyOn(int64(l.step)) && p.try(plan{step: int64(l.step)}) {
			return true
		}
	}
	smooth, gapped := p.dominant()
	for effort := range p.efforts {
		for _, heaviest := range [...]int{gapped, smooth, len(census.classes)} {
			if next := (plan{heaviest: heaviest, effort: effort}); p.efforts[effort].splits && heaviest > 0 && next != p.last && p.try(next) {
				return true
			}
		}
		if effort > 0 && !triedWhole && p.try(plan{effort: effort}) {
			return true
		}
	}
	return false
}

// try reports whether the plan reaches the goal.
func (p *planSearch) try(candidate plan) bool {
	doubt := p.adopt(candidate)
	if p.last = candidate; doubt < p.doubt {
		p.best, p.doubt = candidate, doubt
	}
	return doubt <= p.effort.goal
}

// dominant proposes two numbers of classes to split off: the least that leaves a crowd with no block
// that stands out, and the one at the widest gap between a block and all that are lighter.
func (s *solver) dominant() (smooth, gapped int) {
	const crowded = 16 // blocks as heavy as the heaviest would make up the variance
	classes := s.census.classes
	squares, bestCrowding, widestGap := 0.0, 0.0, 4.0
	feasible := sort.Search(min(len(classes)-1, mostSplitBlocks), func(count int) bool {
		return s.splitWork(classes[len(classes)-count-1:]) > float64(s.efforts[len(s.efforts)-1].work)/2
	})
	for i, k := range classes {
		square := float64(k.weight) * float64(k.weight)
		squares += float64(k.count) * square
		if above := len(classes) - 1 - i; above > 0 && above <= feasible {
			if crowding := min(squares/square, crowded); crowding >= bestCrowding {
				smooth, bestCrowding = above, crowding
			}
			if gap := float64(classes[i+1].weight) / math.Sqrt(squares); gap > widestGap {
				gapped, widestGap = above, gap
			}
		}
	}
	return smooth, gapped
}

func (s *solver) splitWork(classes []class) float64 {
	return s.split.choose(classes, s.questions(len(classes)), s.efforts[0].longestList)
}

// questions estimates how many different windows split blocks bring about.
func (s *solver) questions(splitClasses int) int {
	followers := len(s.forest.Block) - len(s.forest.Roots)
	return splitClasses + 2 + 2*followers*splitClasses/max(len(s.census.classes), 1)
}

// adopt carries out a plan, and returns its relative error for the lightest and heaviest of the crowd.
func (s *solver) adopt(p plan) (doubt float64) {
	s.effort, s.built, s.views = s.efforts[p.effort], 0, s.views[:0]
	s.blocks.forget()
	s.allow(s.effort.work)
	s.divide(p)
	work := s.splitWork(s.apart)
	if work > float64(s.effort.work) || s.ctx.Err() != nil {
		return math.Inf(1)
	}
	s.ever += int64(work)
	s.split.outer.build()
	s.split.inner.build()
	s.crowd.load(s.rest, s.commonStep())
	if s.least == 0 {
		s.mixture.reset()
		return 0
	}
	s.windowsLeft = min(s.questions(len(s.apart)), 8*len(s.apart)+2) // views serve most followers
	s.mix(&s.mixture, s.split.whole(), s.least)
	s.mixture.series.BlockLimit = min(s.mixture.series.BlockLimit, s.split.lightest-1)
	s.windowsLeft = 0
	accept, reject := s.outcome()
	doubt = max(accept.doubt(), reject.doubt())
	if c := &s.crowd; c.blocks > 0 {
		lightest, heaviest := c.lightest*c.step, c.heaviest*c.step
		doubt += s.crowdMember(lightest, lightest, 1).power.doubt() + s.crowdMember(heaviest, heaviest, 1).power.doubt()
	}
	if s.failed {
		return math.Inf(1)
	}
	return doubt / 3
}

func (s *solver) divide(p plan) {
	classes := s.census.classes
	kept := len(classes) - p.heaviest
	s.apart, s.rest = s.apart[:0], s.rest[:0]
	if p.step == 0 {
		s.rest = append(s.rest, classes[:kept]...)
	} else {
		for _, k := range classes[:kept] {
			if k.weight%p.step == 0 {
				s.rest = append(s.rest, k)
			} else {
				s.apart = append(s.apart, k)
			}
		}
	}
	if s.apart = append(s.apart, classes[kept:]...); s.census.sorted {
		shuffle(s.rest)
	}
}

// commonStep returns the greatest divisor of all that is carried within the crowd.
func (s *solver) commonStep() (step int64) {
	for _, k := range s.rest {
		if step = gcd(k.weight, step); step == 1 {
			break
		}
	}
	if step <= 1 || s.blur > 0 {
		return 1
	}
	f := s.forest
	for voter, root := range f.Block {
		if root < 0 || f.Carried[voter]%step == 0 {
			continue
		}
		if _, isSplit := findWeight(s.apart, f.Carried[root]); !isSplit {
			step = gcd(f.Carried[voter], step)
		}
	}
	return step
}
