package fourier

import (
	"math"
	"slices"
	"sort"
)

// plan says which blocks are split off, and with what effort the rest are summed.
type plan struct {
	// heaviest is a number of classes from the top.
	heaviest int
	// step, if positive, also splits off the blocks that are no multiples of it.
	step   int64
	effort int
	// depth is as in trimming.
	depth float64
}

// prepare readies the solver for the forest of its last histogram. It tries the cheap plans first, keeps
// the best, and returns that one's relative error: 0 to 1, or infinite if none was feasible.
//
// The thresholds of the abstainers, in the order of the voters, may be left out. Knowing them lets the lists be cut short.
func (s *solver) prepare(f Forest, least int64, others []int64) (relativeError float64) {
	s.pose(f, least, others)
	return s.search(plan{})
}

// pose is prepare without the search for a plan.
func (s *solver) pose(f Forest, least int64, others []int64) {
	s.forest, s.least, s.anyYesPasses = f, least-s.histogram.given, least == 0 && s.laws.scoring == yesWeight
	s.aim(others)
	s.silence.isCounted = false
}

// solveWindow returns share times the chance of a score from start up to end, for the last histogram.
func (s *solver) solveWindow(start, end int64, share float64, likely plan) approx {
	// The plan is judged at the end of the window that is nearer to the mean.
	s.least = end
	if mean := s.histogram.mean(); abs(start-mean) < abs(end-mean) {
		s.least = start
	}
	s.split.lookAt(s.least > s.histogram.mean(), s.histogram.cast+1)
	relativeError := s.search(likely)
	s.failed = s.failed || math.IsInf(relativeError, 1)
	if s.failed {
		return approx{}
	}
	return s.between(s.split.whole(), start, end, share)
}

// search starts with a likely plan, if that lists some heavy blocks.
func (s *solver) search(likely plan) (relativeError float64) {
	search := planSearch{solver: s, relativeError: math.Inf(1)}
	s.split.trim(trimming{})
	if likely.heaviest > 0 && likely.depth == 0 {
		s.histogram.sort()
		likely.heaviest = min(likely.heaviest, len(s.histogram.classes))
		search.try(likely)
	}
	if !search.reached {
		search.run()
	}
	if !search.reached && search.best != search.last && !math.IsInf(search.relativeError, 1) {
		return s.adopt(search.best)
	}
	return search.relativeError
}

// aim tells the split which sums can matter.
func (s *solver) aim(others []int64) {
	cast := s.histogram.cast
	upperTail := s.least > s.histogram.mean()
	depth := func(carried, least int64) int64 {
		if upperTail {
			return cast - least + carried
		}
		return min(least, cast)
	}
	// The followers of a block that is certain, and split followers, may look beyond the threshold.
	if s.laws.hasCertain || len(s.forest.Following) > 0 {
		s.split.lookAt(upperTail, cast+2*s.roundoff+1)
		return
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
	s.split.lookAt(upperTail, max(horizon, 0)+2*s.roundoff+1)
}

type planSearch struct {
	*solver
	best, last plan
	// reached says that the last plan met the goal, and relativeError is that of the best.
	reached       bool
	relativeError float64
}

// fewBlocks is the least number for which G dies out: at random phases |G| is about 2^(-blocks/2), here
// 1e-6. With fewer, only a sum over all frequencies is of use.
const fewBlocks = 40

// run tries plans, the cheapest first, until one reaches the goal.
func (p *planSearch) run() {
	weights := &p.histogram
	if weights.blocks <= mostSplitBlocks {
		weights.sort()
		work := p.splitWork(weights.classes)
		if work <= float64(p.efforts[0].listWork) {
			p.try(plan{heaviest: len(weights.classes)})
		}
	}
	if weights.blocks >= fewBlocks || weights.cast < int64(p.efforts[0].terms) {
		p.try(plan{})
	}
	// A sum that has two digits right may only need more terms.
	isClose := p.relativeError < 1e-2
	if isClose && len(p.efforts) > 1 {
		p.try(plan{effort: len(p.efforts) - 1})
	}
	if !p.reached {
		p.trySplits(isClose)
	}
	if !p.reached {
		p.tryTiers()
	}
}

// tryTiers lists the likely sums of large classes, with all other blocks or beside a smooth part.
func (p *planSearch) tryTiers() {
	effort, classes := len(p.efforts)-1, p.histogram.classes
	if !p.efforts[effort].trims || !slices.ContainsFunc(classes, trimming{depth: usualDepth}.trims) {
		return
	}
	aim, mirrored := p.least, p.split.mirrored
	if mirrored {
		aim = p.histogram.cast - p.least
	}
	p.tierTrimming, p.split.logMean = trimmingFor(classes, mirrored, aim), 0
	for _, k := range classes {
		_, logMean := p.tierTrimming.lowered(k, mirrored)
		p.split.logMean += float64(k.count) * logMean
	}
	// Products of such small chances may underflow, which would mislead gather. Exact lists of all blocks do without it.
	p.split.trim(trimming{fullDepth, p.tierTrimming.tilt})
	goesDeep := p.roundoff == 0 && p.splitWork(classes) <= float64(p.efforts[0].work)/4
	p.split.trim(p.tierTrimming)
	smooth, gapped := p.dominant()
	p.last = plan{effort: -1} // dominant has overwritten the split of the last plan
	if goesDeep {
		p.try(plan{heaviest: len(classes), effort: effort, depth: fullDepth})
	}
	for _, heaviest := range slices.Compact([]int{len(classes), gapped, smooth}) {
		if slices.ContainsFunc(classes[len(classes)-heaviest:], p.tierTrimming.trims) {
			p.try(plan{heaviest: heaviest, effort: effort, depth: usualDepth})
		}
	}
}

// trySplits goes on to the plans that list some blocks, with more and more effort.
func (p *planSearch) trySplits(triedWhole bool) {
	weights := &p.histogram
	weights.sort()
	for _, l := range p.lattices {
		if step := int64(l.step) * p.laws.gain; l.isWhole && weights.mostlyOn(step) {
			p.try(plan{step: step})
		}
		if p.reached {
			return // dominant would overwrite the split of that plan
		}
	}
	smooth, gapped := p.dominant()
	for effort := range p.efforts {
		for _, heaviest := range [...]int{gapped, smooth, len(weights.classes)} {
			if next := (plan{heaviest: heaviest, effort: effort}); p.efforts[effort].splits && heaviest > 0 && next != p.last {
				p.try(next)
			}
		}
		if effort > 0 && !triedWhole {
			p.try(plan{effort: effort})
		}
	}
}

// try adopts a plan, unless an earlier one has reached the goal.
func (p *planSearch) try(candidate plan) {
	if p.reached {
		return
	}
	relativeError := p.adopt(candidate)
	p.last, p.reached = candidate, relativeError <= p.effort.goal
	if relativeError < p.relativeError {
		p.best, p.relativeError = candidate, relativeError
	}
}

// dominant proposes two numbers of classes to split off: the least that leaves a smooth part with no block
// that stands out, and the one at the widest gap between a block and all that are lighter.
func (s *solver) dominant() (smooth, gapped int) {
	// No block stands out once the variance is that of 16 blocks like the heaviest.
	const enoughPeers = 16
	classes := s.histogram.classes
	// A gap counts from 4, which is eight deviations of all the lighter blocks' yes weight.
	squares, mostPeers, widestGap := 0.0, 0.0, 4.0
	feasible := sort.Search(min(len(classes)-1, mostSplitBlocks), func(count int) bool {
		return s.splitWork(classes[len(classes)-count-1:]) > float64(s.efforts[len(s.efforts)-1].work)/2
	})
	for i, k := range classes {
		square := float64(k.weight) * float64(k.weight)
		squares += float64(k.count) * square
		if above := len(classes) - 1 - i; above > 0 && above <= feasible {
			if peers := min(squares/square, enoughPeers); peers >= mostPeers {
				smooth, mostPeers = above, peers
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
	followers := len(s.forest.Block) - len(s.forest.Roots) - len(s.forest.Following)
	// One for each class, two for the outcomes, and two for each follower of a split block.
	return splitClasses + 2 + 2*followers*splitClasses/max(len(s.histogram.classes), 1)
}

// adopt carries out a plan, and returns its relative error for the lightest and heaviest of the smooth part.
func (s *solver) adopt(p plan) (relativeError float64) {
	s.effort, s.plan = s.efforts[p.effort], p
	s.forget()
	s.allow(s.effort.work)
	s.divide(p)
	s.split.trim(trimming{p.depth, s.tierTrimming.tilt})
	work := s.splitWork(s.apart)
	if work > float64(s.effort.work) || s.ctx.Err() != nil {
		return math.Inf(1)
	}
	s.ever += int64(work)
	s.split.outer.build()
	s.split.inner.build()
	s.smooth.load(s.rest, s.commonStep())
	if s.anyYesPasses {
		s.mixture.reset()
		return 0
	}
	s.windowsLeft = min(s.questions(len(s.apart)), 8*len(s.apart)+2) // views serve most followers
	s.mix(&s.mixture, s.split.whole(), s.least)
	s.mixture.series.BlockLimit = min(s.mixture.series.BlockLimit, s.split.lightest-1)
	s.windowsLeft = 0
	accept, reject := s.outcome()
	relativeError = max(accept.relativeError(), reject.relativeError())
	if c := &s.smooth; c.blocks > 0 {
		var members float64
		for _, k := range [...]class{c.lightest, c.heaviest} {
			members += s.smoothMember(question{block: k.weight * c.step, carried: k.weight * c.step, law: k.law}, 1).power.relativeError()
		}
		relativeError += members
	}
	// A member of a lopsided block could reach a threshold that the mixture has left out.
	if s.failed || s.smooth.overhang*s.smooth.step > s.mixture.clearance {
		return math.Inf(1)
	}
	return relativeError / 3 // the mean of the three errors
}

// forget drops all that was worked out for other blocks or laws.
func (s *solver) forget() {
	s.built, s.views = 0, s.views[:0]
	s.blocks.forget()
}

func (s *solver) divide(p plan) {
	classes := s.histogram.classes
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
	s.apart = append(s.apart, classes[kept:]...)
	if s.histogram.sorted {
		shuffle(s.rest)
	}
}

// commonStep returns the greatest divisor of the scores of all that is carried within the smooth part.
func (s *solver) commonStep() (step int64) {
	for _, k := range s.rest {
		step = gcd(k.weight, step)
		if step == s.laws.gain {
			break
		}
	}
	if step <= s.laws.gain || s.roundoff > 0 || len(s.forest.Following) > 0 || s.forest.Block == nil {
		return 1
	}
	f := s.forest
	for voter, root := range f.Block {
		if root < 0 || f.Carried[voter]%step == 0 {
			continue
		}
		if _, isSplit := findClass(s.apart, f.Carried[root], s.laws.of(root)); !isSplit && !s.laws.of(root).certain() {
			step = gcd(f.Carried[voter], step)
		}
	}
	return step / s.laws.gain
}
