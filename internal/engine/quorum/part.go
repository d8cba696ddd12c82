package quorum

import (
	"iter"
	"slices"
)

// A part is the spectrum of one region, with what is known of the frequencies beyond it.
type part struct {
	*spectrum
	counts              [2]int
	octaves, unresolved [2][]octave
	unresolvedSlanted   [2][]slantedReturn
	slanted             []slantedReturn
	// other is the voter's choice on the second axis while their vote crosses the edge on the first.
	other int
	// sign is -1 for a part that is to be taken away.
	sign float64
	// isFinal marks the axes on which more frequencies are not to be had.
	isFinal [2]bool
	// everyone is the neighbourhood of the edge with no block left out.
	everyone *neighbourhood
}

// newPart returns nil if the fewest frequencies are too much work.
func newPart(e *electorate, r region) *part {
	l := newLaw(e, r)
	p := &part{sign: 1, spectrum: &spectrum{law: l}, octaves: [2][]octave{l.roughness(0), l.roughness(1)}, slanted: l.slantedReturns()}
	if !p.resize([2]int{firstCount, firstCount}) {
		return nil
	}
	return p
}

func (p *part) isEdge() bool { return p.low[0] == p.high[0] }

// resize takes so many frequencies, unless that is too much work.
func (p *part) resize(counts [2]int) bool {
	s := newSpectrum(p.law, counts)
	// A large electorate is allowed more, since its light blocks take that much alone.
	limit := p.mostWork + 4000*float64(len(p.members))
	if len(s.axis[0].filter)*len(s.axis[1].filter) > mostTerms || s.fill(limit/4) > limit/4 {
		return false
	}
	if p.isEdge() {
		sums := 0
		for i := range s.classes {
			if c := &s.classes[i]; !s.isLight(c.weight) && c.end-c.first > 1 {
				sums += choices * degree / workOfMember
			}
			for _, carried := range s.members[s.classes[i].first:s.classes[i].end] {
				if !s.isLight(carried) && carried == s.classes[i].weight {
					sums++
				} else if !s.isLight(carried) {
					sums += choices
				}
			}
		}
		if workOfMember*float64(sums)*float64(s.size()) > limit {
			return false
		}
		p.everyone = s.near(s.rows, s.logTotal, pair{}, pair{})
	}
	p.spectrum, p.counts = s, counts
	p.findUnresolved()
	for which, a := range s.axis {
		p.isFinal[which] = p.isFinal[which] || a.isExact
	}
	return true
}

// whole returns the chance of the part's region.
func (p *part) whole() chance {
	width := p.high[0] - p.low[0]
	c := p.sum(p.rows, p.logTotal, p.axis[0].kernel(p.low[0], p.high[0], width, 0), p.across(0, 0), width)
	p.roughen(&c, width)
	return c
}

// crossings reports, for the members of a class from first up to end, the chance that their vote crosses the edge
// given their block's choice. For those who carry the whole block that choice is anyChoice. room must hold the terms.
func (p *part) crossings(i, first, end int, room []complex128, report func(member, choice int, c chance)) {
	c, logTotal := &p.classes[i], p.logTotal-p.logMean[i]
	// Without the block, the range is that of all the scores less its likeliest choice.
	shift := p.adds(c.weight, slices.Index(p.tilted[i][:], slices.Max(p.tilted[i][:])))
	var rows []row
	others := func() []row {
		if rows == nil {
			rows = p.without(i, room)
		}
		return rows
	}
	var ofLight neighbourhood
	var ofHeavy [choices]*neighbourhood
	isLight := p.isLight(c.weight)
	if isLight {
		f := p.lightSeries(i)
		ofLight = neighbourhood{p.everyone.moments.over(&f), p.everyone.unit}
		ofLight.unit.logScale -= p.logMean[i]
	}
	for member := first; member < end; member++ {
		carried := p.members[member]
		width := p.window(carried)
		for given := range c.choicesOf(carried, width) {
			choice := max(given, abstains)
			// The member's weight leaves the block's choice, and stands at no on the first axis.
			block, left := p.adds(c.weight, choice), p.adds(carried, choice)
			moved := pair{p.adds(carried, no)[0] - left[0], p.adds(carried, p.other)[1] - left[1]}
			offset := pair{block[0] + moved[0], block[1] + moved[1]}
			var crossing chance
			switch {
			case !p.isLight(carried):
				high := p.low[0] - offset[0]
				crossing = p.sum(others(), logTotal, p.axis[0].kernel(high-width, high, width, shift[0]), p.across(offset[1], shift[1]), width)
			case isLight:
				crossing = p.within(&ofLight, offset, width)
			default:
				if ofHeavy[choice] == nil {
					ofHeavy[choice] = p.near(others(), logTotal, block, shift)
				}
				crossing = p.within(ofHeavy[choice], moved, width)
			}
			p.roughen(&crossing, width)
			crossing.value *= p.sign
			report(member, given, crossing)
		}
	}
}

const anyChoice = -1

// choicesOf yields the choices of the block that matter apart to a member whose window has the given width.
func (c *class) choicesOf(carried pair, width float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		if width > 0 && carried == c.weight {
			yield(anyChoice)
			return
		}
		for choice, p := range c.chance {
			if width > 0 && p > 0 && !yield(choice) {
				return
			}
		}
	}
}

// share is the chance of the choice that a crossing is given.
func (c *class) share(choice int) float64 {
	if choice == anyChoice {
		return 1
	}
	return c.chance[choice]
}
