package coalition

import (
	"context"
	"math/big"
	"runtime"
	"slices"
)

// budget counts steps rather than time, so that a game gets the same answer on every machine.
type budget struct {
	ctx   context.Context
	steps int
}

// spend reports whether the work may go on.
func (b *budget) spend(steps int) bool {
	const stepsPerLook = 1 << 16
	if b.steps/stepsPerLook != (b.steps-steps)/stepsPerLook && b.ctx.Err() != nil {
		b.steps = -1
	}
	// Searches recurse once for each member, and a browser's own stack holds a few thousand calls. Yielding empties it.
	const stepsPerYield = 256
	if runtime.GOARCH == "wasm" && b.steps/stepsPerYield != (b.steps-steps)/stepsPerYield {
		runtime.Gosched()
	}
	b.steps -= steps
	return !b.isSpent()
}

func (b *budget) isSpent() bool { return b.steps < 0 }

// reach bounds what some of the candidates can weigh in one column. Each slice holds running sums.
type reach struct {
	// envelope sums the greatest weight from each place on. Of any t candidates from place i on, one stands
	// at i+t-1 or later, so their t-th greatest weight is at most the envelope's there.
	envelope []big.Int
	// heaviest and lightest sum the weights in descending and ascending order.
	heaviest, lightest []big.Int
}

func reachOf(weights []big.Int, candidates []int) reach {
	sorted, envelope := make([]*big.Int, len(candidates)), make([]*big.Int, len(candidates))
	greatest := new(big.Int)
	for place, voter := range slices.Backward(candidates) {
		if weights[voter].Cmp(greatest) > 0 {
			greatest = &weights[voter]
		}
		sorted[place], envelope[place] = &weights[voter], greatest
	}
	r := reach{envelope: runningSums(envelope)}
	r.heaviest = r.envelope
	if descending := func(a, b *big.Int) int { return b.Cmp(a) }; !slices.IsSortedFunc(sorted, descending) {
		slices.SortFunc(sorted, descending)
		r.heaviest = runningSums(sorted)
	}
	slices.Reverse(sorted)
	r.lightest = runningSums(sorted)
	return r
}

func runningSums(weights []*big.Int) []big.Int {
	var total big.Int
	for _, weight := range weights {
		total.Add(&total, weight)
	}
	sums := zerosUpTo(&total, len(weights)+1)
	for i, weight := range weights {
		sums[i+1].Add(&sums[i], weight)
	}
	return sums
}

// search finds the minimal sets that meet a goal, one size at a time, by branch and bound.
type search struct {
	*players
	*budget
	aim        goal
	candidates []int
	reaches    []reach
	// by is the column in which the sets are to be light, for the goal of passing, and else anyWeight.
	by int

	// members starts with those who are required.
	members       []int
	required      int
	sums, scratch []big.Int
	// kept holds the sets that may be among the lightest wanted ones. Only a set below bar can still
	// join them, and none weighs less than floor.
	kept       []set
	wanted     int
	bar, floor *big.Int
}

const anyWeight = -1

// set is a coalition. Its weight is in the column of the search that found it.
type set struct {
	members []int
	weight  *big.Int
}

// newSearch looks among the sets that hold all of with, and beyond them only candidates.
func (p *players) newSearch(aim goal, with, candidates []int, by int, b *budget) *search {
	s := &search{
		players: p, budget: b, aim: aim, candidates: candidates, by: by,
		members: slices.Clone(with), required: len(with), sums: p.sumsOf(with...), scratch: p.sumsOf(),
	}
	for _, weights := range p.weights {
		s.reaches = append(s.reaches, reachOf(weights, candidates))
	}
	return s
}

// first returns the first sets by size and then by weight. If the budget ends, it returns those of the
// sizes that it finished, since a lighter set of the next size may be among those it never saw.
func (s *search) first(wanted int) (sets []set) {
	for more := 0; more <= len(s.candidates) && len(sets) < wanted; more++ {
		if more > 0 && s.mustMeet(more-1) {
			break
		}
		if !s.canMeet(0, more) {
			continue
		}
		s.kept, s.wanted, s.bar = nil, wanted-len(sets), nil
		if s.by != anyWeight {
			s.floor = s.leastToPass(s.aim, s.by, s.scratch)
		}
		s.extend(0, more)
		if s.isSpent() {
			break
		}
		s.trim()
		for _, kept := range s.kept {
			slices.Sort(kept.members)
		}
		sets = append(sets, s.kept...)
	}
	return sets
}

// extend adds more members from the given place on. It reports whether the search is to go on.
func (s *search) extend(from, more int) bool {
	if more == 0 {
		return !s.aim.isMet(s.sums) || s.keep()
	}
	if s.mustMeet(more - 1) {
		return true
	}
	for place := from; place+more <= len(s.candidates) && s.canMeet(place, more); place++ {
		if !s.spend(len(s.sums)) {
			return false
		}
		voter := s.candidates[place]
		s.members = append(s.members, voter)
		s.add(s.sums, voter)
		goesOn := s.isTooHeavy(more-1) || s.extend(place+1, more-1)
		s.remove(s.sums, voter)
		s.members = s.members[:len(s.members)-1]
		if !goesOn {
			return false
		}
	}
	return true
}

// canMeet is false if no such number of candidates from a place on makes the members meet the goal.
// It leaves its bounds on their sums in scratch.
func (s *search) canMeet(from, more int) bool {
	for c := range s.reaches {
		r := &s.reaches[c]
		most := s.scratch[c].Sub(&r.envelope[from+more], &r.envelope[from])
		if most.Cmp(&r.heaviest[more]) > 0 {
			most.Set(&r.heaviest[more])
		}
		most.Add(most, &s.sums[c])
	}
	return s.aim.isMet(s.scratch)
}

// mustMeet is true only if any such number of candidates will do, so that one more is one too many.
func (s *search) mustMeet(more int) bool {
	for c := range s.reaches {
		s.scratch[c].Add(&s.sums[c], &s.reaches[c].lightest[more])
	}
	return s.aim.isMet(s.scratch)
}

func (s *search) isTooHeavy(more int) bool {
	return s.bar != nil && s.scratch[s.by].Add(&s.sums[s.by], &s.reaches[s.by].lightest[more]).Cmp(s.bar) >= 0
}

// keep takes the members, who meet the goal, if they are minimal. It reports whether the search is to go on.
func (s *search) keep() bool {
	// They lost without the last one. Among ranked players, all candidates before that one are missed even more.
	doubtful := s.members
	if s.ranked {
		doubtful = s.members[:s.required]
	}
	if !s.spend(len(s.members)+len(doubtful)*len(s.sums)) || !s.isMinimal(s.aim, s.sums, doubtful) {
		return !s.isSpent()
	}
	found := set{members: slices.Clone(s.members)}
	if s.by == anyWeight {
		s.kept = append(s.kept, found)
		return len(s.kept) < s.wanted
	}
	found.weight = new(big.Int).Set(&s.sums[s.by])
	s.kept = append(s.kept, found)
	// Sorting only after a quarter more sets keeps its cost per set low.
	if spare := len(s.kept) - s.wanted; s.bar == nil && spare == 0 || spare > s.wanted/4 {
		s.trim()
		s.bar = s.kept[s.wanted-1].weight
	}
	return s.bar == nil || s.bar.Cmp(s.floor) > 0
}

// trim leaves sets of equal weight in the order of the search, so that a short list is the start of a long one.
func (s *search) trim() {
	if s.by != anyWeight {
		slices.SortStableFunc(s.kept, func(a, b set) int { return a.weight.Cmp(b.weight) })
		s.kept = s.kept[:min(len(s.kept), s.wanted)]
	}
}

// smallest returns a smallest set that meets a goal which all players together meet, or nil if the budget ends first.
func (p *players) smallest(aim goal, b *budget) []int {
	if p.ranked {
		sums, size := p.sumsOf(), 0
		for ; !aim.isMet(sums); size++ {
			p.add(sums, p.order[size])
		}
		return slices.Sorted(slices.Values(p.order[:size]))
	}
	if !b.spend(len(p.order) * len(p.weights)) {
		return nil
	}
	if sets := p.newSearch(aim, nil, p.order, anyWeight, b).first(1); sets != nil {
		return sets[0].members
	}
	return nil
}
