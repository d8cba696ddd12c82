package fourier

import (
	"cmp"
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// asked is a question that some voters share.
type asked struct {
	question
	share float64
	// least is an abstainer's own threshold.
	least int64
	// turnout is the sum of the chances to vote, over the roots among those voters.
	turnout float64
}

func (a *asked) width() float64 { return float64(a.carried) * a.share }

// isLight reports whether a polynomial serves the question at any lean where the block is light enough.
func (a *asked) isLight() bool { return a.block > 0 && a.carried > 0 && !a.law.certain() }

// mostExpandedLaws bounds the laws for which polynomials are kept. One costs as much as ten questions at each lean.
const mostExpandedLaws = 256

// polynomial is a light voter's power: the sum of [i][j] carried^(i+1) rest^j, for the rest of their block.
type polynomial [seriesDegree][seriesDegree]float64

// leanSums adds up the voters' powers over the leans. A lean costs nothing for a voter in a light block: their
// power is a polynomial, and the polynomials of all leans are added before any is evaluated.
type leanSums struct {
	s *leaningSolver
	// asked has the light questions first, by ascending block. byVoter is the place of each voter's, or -1 if they are assumed.
	asked   []asked
	light   int
	byVoter []int32
	// direct holds the sums over the leans at which a question was put to the solver.
	direct []approx
	// polynomials holds, by law, the sums over the leans at which the light blocks end with each octave.
	polynomials [][octaves]polynomial
	// probes has the narrowest light question of each octave of width. Their errors grow no faster than the width.
	probes []probe
	// combs holds the sums of the errors that depend on more than the octave, in units, with tooth times slope for slope.
	combs []comb
	// At the present lean the light blocks end with octave, and answers has the powers for the remaining questions.
	octave  int
	answers []approx
}

type probe struct {
	carried int64
	share   float64
	// rate is the sum of the errors for a unit of width.
	rate float64
}

func probeIndex(width float64) int {
	_, exponent := math.Frexp(width)
	return max(exponent+narrowest, 0)
}

func newLeanSums(g *model.Game, s *leaningSolver) *leanSums {
	l := &leanSums{s: s, byVoter: slices.Repeat([]int32{-1}, g.Size), probes: make([]probe, narrowest+octaves+1)}
	l.gather(g)
	if len(s.leaning) > mostExpandedLaws || s.anyYesPasses {
		l.light = 0
	} else {
		l.polynomials = make([][octaves]polynomial, len(s.leaning))
	}
	l.direct = make([]approx, len(l.asked))
	for i := range l.asked[:l.light] {
		a := &l.asked[i]
		if p := &l.probes[probeIndex(a.width())]; p.carried == 0 || a.width() < float64(p.carried)*p.share {
			p.carried, p.share = a.carried, a.share
		}
	}
	return l
}

// gather lists the different questions.
func (l *leanSums) gather(g *model.Game) {
	type place struct {
		// block is past any weight for a question that is not light.
		block        int64
		voter, least int32
	}
	r, places, abstainers := l.s.game, make([]place, 0, g.Size), int32(0)
	askedAt := func(p place) asked {
		q := r.forest.question(p.voter, &r.laws)
		return asked{question: q, share: r.share(q.carried, r.carried[p.voter]), least: r.thresholds[p.least]}
	}
	for voter := range int32(g.Size) {
		p := place{block: math.MaxInt64, voter: voter}
		if r.forest.Block[voter] < 0 {
			abstainers++
			p.least = abstainers
		}
		if a := askedAt(p); a.isLight() {
			p.block = a.block
		}
		if !g.IsAssumed(int(voter)) {
			places = append(places, p)
		}
	}
	slices.SortFunc(places, func(p, q place) int {
		if p.block != q.block {
			return cmp.Compare(p.block, q.block)
		}
		a, b := askedAt(p), askedAt(q)
		return cmp.Or(cmp.Compare(a.block, b.block), cmp.Compare(a.law.rank(), b.law.rank()), cmp.Compare(a.carried, b.carried), cmp.Compare(a.share, b.share))
	})
	l.asked = make([]asked, 0, len(places))
	var last asked
	for i, p := range places {
		if a := askedAt(p); i == 0 || a != last {
			l.asked, last = append(l.asked, a), a
		}
		if last.isLight() {
			l.light = len(l.asked)
		}
		l.byVoter[p.voter] = int32(len(l.asked) - 1)
		if last.isRoot {
			l.asked[len(l.asked)-1].turnout += g.ChanceToVote(int(p.voter))
		}
	}
}

// ask puts the questions that the series does not answer to the solver, which may fail.
func (l *leanSums) ask() {
	const workPerQuestion = 32
	s, first := l.s, 0
	if l.light > 0 {
		l.octave = l.lightOctave()
		first, _ = slices.BinarySearchFunc(l.asked[:l.light], int64(1)<<l.octave, func(a asked, limit int64) int { return cmp.Compare(a.block, limit) })
	}
	l.answers = l.answers[:0]
	for i := first; i < len(l.asked) && !s.failed; i++ {
		s.spend(workPerQuestion)
		if a := &l.asked[i]; a.block < 0 {
			l.answers = append(l.answers, s.abstainer(a.carried, a.least, a.share).power.at(0))
		} else {
			l.answers = append(l.answers, s.member(a.question, a.share).power.at(0))
		}
	}
}

// add adds the powers at the lean last asked about, times a weight. It returns their size, as in node.
func (l *leanSums) add(weight float64) (size float64) {
	if l.light > 0 {
		size = l.addLight(l.octave, weight)
	}
	for at, power := range l.answers {
		i, power := len(l.asked)-len(l.answers)+at, power.times(weight)
		l.direct[i] = l.direct[i].plus(power)
		size = max(size, (math.Abs(power.value)+power.slack)*l.s.totalWeight()/cmp.Or(l.asked[i].width(), 1))
	}
	return size
}

// lightOctave returns the last octave of blocks for which the series holds.
// Where the density at the threshold is low, the series need not be precise beside it, but only beside the mean density.
func (l *leanSums) lightOctave() int {
	s, m := l.s, &l.s.mixture
	limit := float64(outOfReach)
	if len(m.parts) > 0 {
		_, remainder := moments(m.parts, float64(s.smooth.step))
		// As in seriesOf, and well within the nearest pole for every term.
		limit = math.Pi * math.Exp((math.Log(faint/s.totalWeight()/(4*remainder))-float64(m.exponent)*math.Ln2)/seriesDegree)
		for _, p := range m.parts {
			limit = min(limit, float64(s.smooth.step)/math.Hypot(p.spectrum.tilt, p.spectrum.highest))
		}
	}
	return octaveOf(min(max(int64(limit), m.series.BlockLimit, 1), s.split.lightest)) - 1
}

// addLight is add for the blocks up to an octave.
func (l *leanSums) addLight(octave int, weight float64) (size float64) {
	s, m := l.s, &l.s.mixture
	if s.smooth.blocks == 0 {
		return 0
	}
	for i, leaning := range s.leaning {
		l.polynomials[i][octave].add(&m.moments, leaning.law, math.Ldexp(weight, m.exponent))
	}
	for _, p := range m.parts {
		for _, c := range p.spectrum.errors.combs {
			l.addComb(c, float64(s.smooth.step), math.Ldexp(weight*p.size, m.exponent))
		}
	}
	m.series.BlockLimit = 1<<octave - 1 // so that the probes get the errors of the series
	for i := range l.probes {
		if p := &l.probes[i]; p.carried > 0 && p.carried < 1<<octave {
			power := s.smoothMember(question{block: p.carried, carried: p.carried, law: s.smooth.heaviest.law}, p.share).power.at(0)
			power = power.times(weight / (float64(p.carried) * p.share))
			p.rate, size = p.rate+power.slack, max(size, (math.Abs(power.value)+power.slack)*s.totalWeight())
		}
	}
	return size
}

func (l *leanSums) addComb(c comb, step, weight float64) {
	at := slices.IndexFunc(l.combs, func(sum comb) bool { return sum.step == c.step*step })
	if at < 0 {
		at, l.combs = len(l.combs), append(l.combs, comb{step: c.step * step})
	}
	sum := &l.combs[at]
	sum.tooth, sum.rate, sum.slope = sum.tooth+weight*c.tooth, sum.rate+weight*c.rate/step, sum.slope+weight*c.tooth*c.slope/step
}

// add expands mixture.memberByLaw. With M(w) = E e^(x score(w)), the terms are multiplied by
//
//	(e^(x carried) - 1) M(rest) / M(carried + rest)
//
// and the sum of the terms times x^j is a moment.
func (p *polynomial) add(moment *[seriesDegree + 1]float64, l *law, weight float64) {
	var raw [seriesDegree]float64
	for choice, points := range l.points() {
		term := l.chance[choice]
		for j := range raw {
			raw[j], term = raw[j]+term, term*points/float64(j+1)
		}
	}
	// The coefficient of carried^i rest^j in 1 / M(carried + rest) is that of degree i + j times a binomial one.
	for i := range seriesDegree {
		for j := range seriesDegree - i {
			inverse := weight * l.inverse[i+j] * inverseFactorials[i] * inverseFactorials[j] / inverseFactorials[i+j]
			for a := range seriesDegree - i - j {
				for b := range seriesDegree - i - j - a {
					p[i+a][j+b] += inverse * inverseFactorials[a+1] * raw[b] * moment[i+j+a+b+1]
				}
			}
		}
	}
}

func (p *polynomial) at(carried, rest float64) (sum float64) {
	for i := seriesDegree - 1; i >= 0; i-- {
		row := p[i][0]
		if rest != 0 {
			row = 0
			for j := seriesDegree - 1 - i; j >= 0; j-- {
				row = row*rest + p[i][j]
			}
		}
		sum = (sum + row) * carried
	}
	return sum
}

// integrals returns the sums times a step, by question. It may reuse the room of earlier ones.
func (l *leanSums) integrals(step float64, room []approx) []approx {
	integrals := append(room[:0], l.direct...)
	// The polynomial of an octave is the sum of those that reach it.
	reaching, octave := make([]polynomial, len(l.polynomials)), octaves
	for i := l.light - 1; i >= 0; i-- {
		a := &l.asked[i]
		for ; octave > octaveOf(a.block); octave-- {
			for law := range reaching {
				reaching[law].addUp(&l.polynomials[law][octave-1])
			}
		}
		width := a.width()
		integrals[i].value += reaching[l.s.lawIndex[a.law.number]].at(width, float64(a.block-a.carried))
		integrals[i].slack += l.probes[probeIndex(width)].rate * width
		for _, c := range l.combs {
			if c.tooth > 0 {
				c.slope /= c.tooth
				integrals[i].slack += c.slack(width, c.rest(width))
			}
		}
	}
	// Gaps that were quiet, and series that were cut short, may each hide what is faint along the whole range of v.
	hidden := 2 * (2 * outermost) * faint / l.s.totalWeight()
	for i := range integrals {
		integrals[i] = integrals[i].times(step)
		integrals[i].slack += hidden * l.asked[i].width()
	}
	return integrals
}

func (p *polynomial) addUp(other *polynomial) {
	for i := range p {
		for j := range p[i] {
			p[i][j] += other[i][j]
		}
	}
}
