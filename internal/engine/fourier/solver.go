package fourier

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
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
	// splits allows plans that split blocks off, and trims those that list only the likely sums of tiers.
	splits, trims bool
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
	// plan is the one last adopted.
	plan plan
	// tierTrimming is that of the plans that trim.
	tierTrimming trimming

	forest Forest
	laws   laws
	// least is the threshold for the blocks that have a choice.
	least int64
	// anyYesPasses is set where one yes is enough, even a weightless one.
	anyYesPasses bool
	// ignored is a chance that may be taken for 0.
	ignored   float64
	silence   silence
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

	parcelRoom  parcelRoom
	near        outcomes
	apart, rest []class
	// windowsLeft is how many windows like the present one are still to come, while a plan is on trial.
	windowsLeft int
}

// outcome returns the chances that the proposal passes and that it fails.
func (s *solver) outcome() (accept, reject approx) {
	if s.anyYesPasses {
		return complement(s.nobody(nil)), s.nobody(nil)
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

// silence is the chance that all roots who may vote no do so, and the number of the other roots.
type silence struct {
	chance    wide.Float
	surelyYes int
	isCounted bool
}

func (s *solver) countSilence() {
	s.silence = silence{chance: wide.Of(1), isCounted: true}
	for _, root := range s.forest.Roots {
		if no := s.laws.of(root).orFair().chance[votesNo]; no > 0 {
			s.silence.chance = s.silence.chance.Times(no)
		} else {
			s.silence.surelyYes++
		}
	}
}

// nobody is the chance that no block votes yes, apart from one with the given vote, if any.
func (s *solver) nobody(apart *vote) approx {
	if !s.silence.isCounted {
		s.countSilence()
	}
	chance, surelyYes := s.silence.chance, s.silence.surelyYes
	if apart != nil && apart.chance[votesNo] > 0 {
		chance = chance.Div(wide.Of(apart.chance[votesNo]))
	} else if apart != nil {
		surelyYes--
	}
	if surelyYes > 0 {
		return approx{}
	}
	exact := approx{value: 2 * chance.Fraction, exponent: chance.Exponent - 1}
	if !s.laws.isFair {
		exact.slack = listRounding
	}
	return exact
}

// member returns the chances of a voter who carries part of a block. Where weights were rounded, the
// voter truly carries share times as much.
func (s *solver) member(q question, share float64) sides {
	block, carried, v := q.block, q.carried, q.law.orFair()
	switch {
	case s.anyYesPasses && q.isRoot:
		return v.weigh(s.nobody(&v))
	case s.anyYesPasses:
		return voting(approx{}, s.nobody(nil))
	case carried == 0:
		return sides{}
	case q.law.certain():
		return v.weigh(s.below(carried, s.least+v.score(v.best(), carried), share))
	}
	others, isSplit := s.split.without(block, q.law)
	if block == 0 {
		others, block = s.split.whole(), carried // so light that the histogram left it out
	} else if !isSplit {
		return s.smoothMember(q, share)
	}
	if carried == block {
		return v.weigh(s.between(others, s.least-carried, s.least, share))
	}
	view := s.viewFrom(q, others)
	var at [choices]approx
	for choice := votesYes; choice >= votesNo; choice-- {
		if v.chance[choice] == 0 {
			continue
		}
		chance, ok := s.mixedWindow(&view.given[choice], carried, v.score(choice, carried), share)
		if !ok {
			end := s.least - v.score(choice, block-carried)
			chance = s.between(others, end-carried, end, share)
		}
		at[choice] = chance.times(v.chance[choice])
	}
	return sidesOf(at)
}

// weigh returns the sides of a voter whose chance to be critical does not depend on their block's choice.
func (v vote) weigh(critical approx) sides {
	return sidesOf([...]approx{critical.times(v.chance[votesNo]), critical.times(v.chance[abstains]), critical.times(v.chance[votesYes])})
}

// view holds the mixtures for the followers of a split block, given each of its choices.
type view struct {
	block int64
	law   *law
	given [choices]mixture
}

func (s *solver) viewFrom(q question, others pair) *view {
	for i := range s.views {
		if s.views[i].block == q.block && s.views[i].law == q.law {
			return &s.views[i]
		}
	}
	s.views = slices.Grow(s.views, 1)[:len(s.views)+1]
	view, v := &s.views[len(s.views)-1], q.law.orFair()
	view.block, view.law = q.block, q.law
	for choice := votesYes; choice >= votesNo; choice-- {
		if v.chance[choice] > 0 {
			s.mix(&view.given[choice], others, s.least-v.score(choice, q.block))
		}
	}
	return view
}

// abstainer returns the chances of a voter who ends up abstaining, given the threshold if they voted.
func (s *solver) abstainer(carried, least int64, share float64) sides {
	switch {
	case least == 0 && s.laws.scoring == yesWeight:
		return sides{power: s.nobody(nil)}
	case carried == 0:
		return sides{}
	}
	return sides{power: s.below(carried, least-s.histogram.given, share)}
}

// below returns share times the chance of a score below end, by at most width.
func (s *solver) below(width, end int64, share float64) approx {
	chance, ok := s.mixedWindow(&s.mixture, width, end-s.least, share)
	if !ok {
		chance = s.between(s.split.whole(), end-width, end, share)
	}
	return chance
}
