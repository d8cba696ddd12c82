package fourier

import (
	"slices"
)

// effort says how precise a solver tries to be, and how hard it tries.
type effort struct {
	// goal is the relative error at which the search for a better plan ends.
	goal float64
	// negligible is the |G| below which a term is dropped, and truncation the relative error of a series.
	negligible, truncation float64
	// searchWork is the work that the sieve spends looking for a further return of G.
	searchWork int
	// termWork and terms bound one spectrum.
	termWork, terms      int
	spectra, longestList int
	// listWork is so little that listing all sums is the first thing to try.
	listWork int
	// splits allows plans that split blocks off.
	splits bool
	// work bounds one plan, with all its questions.
	work int
}

// solver answers questions about the blocks of one forest at a time.
type solver struct {
	budget
	resolution
	effort effort
	// efforts are tried in turn.
	efforts []effort

	forest    Forest
	least     int64 // the threshold
	histogram histogram

	smooth  smoothPart
	split   split
	sieve   sieve
	spectra []*spectrum
	built   int
	mixture mixture
	views   []view
	// blocks keeps Taylor polynomials by block weight and part of the mixture. The key holds the part's
	// index in the field carried.
	blocks memo[blockTaylor]

	near        outcomes
	apart, rest []class
	// windowsLeft is how many windows like the present one are still to come, while a plan is on trial.
	windowsLeft int
}

// outcome returns the chances that the proposal passes and that it fails.
func (s *solver) outcome() (accept, reject approx) {
	if s.least == 0 {
		return complement(s.nobody()), s.nobody()
	}
	// The lists may hold only the tail of the less likely outcome.
	const beyond = 1 << 60 // past any sum, with room to subtract one
	if s.split.mirrored {
		accept = s.between(s.split.whole(), s.least, outOfReach+beyond, 1)
		return accept, complement(accept)
	}
	reject = s.between(s.split.whole(), -beyond, s.least, 1)
	return complement(reject), reject
}

// nobody is the chance that no block votes yes.
func (s *solver) nobody() approx { return approx{value: 1, exponent: -len(s.forest.Roots)} }

// member returns the chances of a voter who carries part of a block. Where weights were rounded, the
// voter truly carries share times as much.
func (s *solver) member(q question, share float64) sides {
	block, carried := q.block, q.carried
	switch {
	case s.least == 0 && q.isRoot:
		return voting(s.nobody(), s.nobody())
	case s.least == 0:
		return voting(approx{}, s.nobody())
	case carried == 0:
		return sides{}
	}
	others, isSplit := s.split.without(block)
	if block == 0 {
		others, block = s.split.whole(), carried // so light that the histogram left it out
	} else if !isSplit {
		return s.smoothMember(block, carried, share)
	}
	if carried == block {
		half := s.between(others, s.least-carried, s.least, share).times(0.5)
		return voting(half, half)
	}
	view := s.viewFrom(block, others)
	yes, ok := s.mixedWindow(&view.yes, carried, carried, share)
	if !ok {
		yes = s.between(others, s.least-block, s.least-block+carried, share)
	}
	no, ok := s.mixedWindow(&view.no, carried, 0, share)
	if !ok {
		no = s.between(others, s.least-carried, s.least, share)
	}
	return voting(yes.times(0.5), no.times(0.5))
}

// view holds the mixtures for the followers of a split block, given that it votes yes and that it votes no.
type view struct {
	block   int64
	yes, no mixture
}

func (s *solver) viewFrom(block int64, others pair) *view {
	for i := range s.views {
		if s.views[i].block == block {
			return &s.views[i]
		}
	}
	s.views = slices.Grow(s.views, 1)[:len(s.views)+1]
	v := &s.views[len(s.views)-1]
	v.block = block
	s.mix(&v.yes, others, s.least-block)
	s.mix(&v.no, others, s.least)
	return v
}

// abstainer returns the chances of a voter who ends up abstaining, given the threshold if they voted.
func (s *solver) abstainer(carried, least int64, share float64) sides {
	switch {
	case least == 0:
		return sides{power: s.nobody()}
	case carried == 0:
		return sides{}
	}
	power, ok := s.mixedWindow(&s.mixture, carried, least-s.least, share)
	if !ok {
		power = s.between(s.split.whole(), least-carried, least, share)
	}
	return sides{power: power}
}
