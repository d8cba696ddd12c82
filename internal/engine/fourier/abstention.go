package fourier

import (
	"math/big"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// gainBits bounds the coefficients of a score. They multiply the weights, which keep 46 of their 60 bits.
const gainBits = 14

// isScore reports whether the rule is one test that a yes vote helps more than a no vote.
func isScore(bound *rule.Bound) bool {
	gain := new(big.Int).Sub(bound.Tests[0].Yes, bound.Tests[0].No)
	return len(bound.Tests) == 1 && gain.Sign() > 0 && gain.BitLen() <= gainBits
}

// scorer is the solver for blocks that may abstain. The weight cast is then not fixed, so the rule must
// be a score. It has one spectrum, and lists no sums.
type scorer struct {
	budget
	ternaryBlocks
	// mirrored is set when the proposal is likely to pass, so that yes and no trade places.
	mirrored bool
	spectrum spectrum
}

// scored prepares a game whose direct voters may abstain. It returns no answerer if the threshold
// lies at the very end of the scores.
func scored(g *model.Game, b budget, e effort) (*roundedGame, answerer) {
	test, w := g.Rule.Tests[0], wholeGameOf(g)
	yes, no := test.Yes.Int64(), test.No.Int64()
	view := w.view(octaveOf(yes - no))
	r := w.inUnits(view)
	r.resolution.roundoff, r.resolution.lattices = r.resolution.roundoff*(yes-no), view.lattices()
	var blocks histogram
	blocks.fill(r.forest)
	blocks.sort()

	leeway := new(big.Int).Mul(test.Yes, w.casts()[0])
	if leeway.Sub(leeway, test.Least).Sign() < 0 || blocks.blocks == 0 {
		return nil, nil
	}
	root := r.forest.Roots[0]
	s := &scorer{budget: b, ternaryBlocks: ternaryBlocks{
		ternaryVote: ternaryVote{[...]int64{0, yes, yes - no}, [...]float64{g.Yes[root], g.Abstain[root], g.Yes[root]}},
		classes:     blocks.classes, leeway: leeway.Rsh(leeway, view.shift).Int64(),
	}}
	total := blocks.cast * s.drop[2]
	if mean, _ := s.moments(0); mean < float64(s.leeway)+0.5 {
		s.mirrored, s.leeway, s.drop[1] = true, total-s.leeway-1, s.drop[2]-s.drop[1]
	}
	if s.leeway < r.resolution.roundoff || s.chance[0] == 0 {
		return nil, nil
	}
	s.prepare(total, &r.resolution, e)
	return r, s
}

func (s *scorer) prepare(total int64, g *resolution, e effort) {
	sp := &s.spectrum
	sp.tilt, sp.deviation = s.centre()
	sp.logScale = s.logCeiling(sp.tilt)
	sp.cover(s.extent(sp), s.classes[len(s.classes)-1].weight*s.drop[2], total)
	shuffle(s.classes)

	sifter := s.newSieve()
	// Every block enters every term, once here and about once more for its voters.
	const workPerTerm = 3
	e.terms = min(e.terms, s.allowed/(2*workPerTerm*len(s.classes)))
	sifter.sift(sp, e)
	sp.evaluate(func(r run, into []complex128) {
		s.spend(len(s.classes) * (r.length + workPerRun))
		if !s.failed {
			s.characteristic(sp, r, into)
		}
	})
	sp.errors.complete(sp, sifter, g)
}

// newSieve bounds G by the two choices that make up most of the variance, as if they were the only ones.
func (s *scorer) newSieve() *sieve {
	pairs, tilt := [...][2]int{{0, 1}, {0, 2}, {1, 2}}, s.spectrum.tilt
	var variances [len(pairs)]float64
	for _, k := range s.classes {
		p, _ := s.tilted(tilt, k.weight)
		for i, pair := range pairs {
			distance := float64((s.drop[pair[1]] - s.drop[pair[0]]) * k.weight)
			variances[i] += float64(k.count) * p[pair[0]] * p[pair[1]] * distance * distance
		}
	}
	pair := pairs[floats.MaxIdx(variances[:])]
	distance := s.drop[pair[1]] - s.drop[pair[0]]
	scaleUp(s.classes, distance)
	twoWay := new(smoothPart)
	twoWay.load(s.classes, 1)
	scaleDown(s.classes, distance)
	sifter := new(sieve)
	sifter.open(twoWay, 0, func(k class) float64 {
		p, _ := s.tilted(tilt, k.weight/distance)
		return 4 * p[pair[0]] * p[pair[1]]
	})
	return sifter
}

// window is the chance of a score from offset beyond the threshold, for the given width.
func (s *scorer) window(offset, width int64, share float64) approx {
	sp := &s.spectrum
	s.failed = s.failed || !sp.serves(offset)
	s.spend(sp.work())
	if s.failed {
		return approx{}
	}
	width = min(width, sp.extent-offset, s.leeway+1-offset)
	return approx{value: sp.window(offset, width) * share, slack: sp.errors.slack(float64(width) * share)}.grown(sp.logCeiling(offset))
}

func (s *scorer) outcome() (accept, reject approx) {
	rarer := s.window(0, s.leeway+1, 1)
	if s.mirrored {
		return complement(rarer), rarer
	}
	return rarer, complement(rarer)
}

func (s *scorer) abstainer(carried, _ int64, share float64) sides {
	if carried == 0 {
		return sides{}
	}
	return sides{power: s.window(-s.drop[1]*carried, s.drop[2]*carried, share)}
}

func (s *scorer) member(q question, share float64) sides {
	sp := &s.spectrum
	if q.carried == 0 {
		return sides{}
	}
	s.spend(2 * sp.work())
	if s.failed {
		return sides{}
	}
	critical, rounding := s.ternaryBlocks.member(sp, q.block, q.carried)
	slack := sp.errors.slack(float64(s.drop[2]*q.carried)*share) + rounding*share
	var at [len(critical)]approx
	for i, chance := range critical {
		at[i] = approx{value: chance * share, slack: slack}.grown(sp.logScale)
	}
	if s.mirrored {
		at[0], at[2] = at[2], at[0]
	}
	return sides{at[0], at[2], at[0].plus(at[1]).plus(at[2])}
}
