package exact

import "github.com/liquidpower/liquidpower/internal/base/wide"

// crowd describes the score of the delegators.
type crowd struct {
	// scores holds those that leave the outcome open; settled holds the chances of the rest.
	scores  spread
	settled verdict
	// lifted has, for each score, the chance that the followers of one no proxy would take the crowd
	// from below it to at least it, by going over to yes.
	lifted spread
}

// findForProxies lets one of the no proxies go over to yes: first the proxy, and then the followers.
// The proxy is critical if either step turns the outcome, so nothing needs subtracting.
func (s *scene) findForProxies() {
	proxyWeight := weightOf(s.proxies)
	delegators := joiner[crowd](s.joinCrowd).all(crowd{scores: certainly(0)}, s.delegators, proxyWeight)
	s.verdict.add(s.judge(delegators), s.chanceOf(s.turnout, s.proxyCount()))
	if s.turnout.no() == 0 {
		return
	}
	chance := s.chanceOf(s.turnout-oneNo, s.proxyCount()-1)
	for _, c := range s.proxies {
		others := s.otherProxies[c.index].row(s.turnout - oneNo)
		swung := others.smeared(s.swing(c.weight))
		var critical wide.Float
		for _, bar := range s.bars {
			critical = critical.Add(swung.meets(delegators.scores, bar)).Add(others.meets(delegators.lifted, bar-s.scoring.yes*c.weight))
		}
		power := chance.Mul(critical)
		side := power.Times(s.job.g.Vote[c.member])
		s.standings[c.index] = standing{power, side, side}
	}
}

// judge adds up the outcomes over the ways in which the proxies can have this turnout.
func (s *scene) judge(delegators crowd) (outcome verdict) {
	everyone := sumOf(delegators.scores, s.ways, 1)
	if !s.byCast {
		outcome = verdict{everyone.atLeast(s.least), everyone.below(s.least)}
		outcome.add(delegators.settled, s.ways.total())
		return outcome
	}
	scores, base := everyone.in(s.ctx, s.open(0)), s.scoring.no
	for cast, bar := range s.bars {
		outcome.add(verdict{scores.cut(span{bar, base * (cast + 1)}).total(), scores.cut(span{base * cast, bar}).total()}, one)
	}
	return outcome
}

func (s *scene) joinCrowd(before crowd, c class, count, pending int) crowd {
	if c.weight == 0 {
		return before
	}
	open, joined := s.open(pending), sumOf(before.scores, s.classScores(c, count), c.weight)
	after := crowd{scores: joined.in(s.ctx, open), settled: verdict{
		accept: before.settled.accept.Add(joined.atLeast(open.high)),
		reject: before.settled.reject.Add(joined.below(open.low)),
	}}
	if s.turnout.no() > 0 {
		after.lifted = s.lift(before, c, span{open.low, open.high + 1})
	}
	return after
}

// lift applies the product rule: the earlier classes lift the crowd after this one has gone over,
// or this one lifts it before they have.
func (s *scene) lift(before crowd, c class, wanted span) spread {
	from, to := s.scored(c, s.turnout), s.scored(c, s.turnout-oneNo+oneYes)
	d := drift{hitBefore: from.yes, missAfter: to.no, moved: c.delegate / float64(s.proxyCount())}
	gone := s.scoresOf(c.count, to)
	crossing := s.scores(c.count, 1, from, func(cast int) spread {
		if s.scoring.no == 0 {
			return d.crossing(s.known[c.index], gone)
		}
		return d.crossing(binomial(cast, from.yes, from.no), binomial(cast, to.yes, to.no))
	})
	swing := s.swing(c.weight)
	reach := span{wanted.low - swing.high + 1, wanted.high - swing.low}
	lifted := newSpread(wanted.within(s.reachable(before, c)))
	lifted.add(sumOf(before.scores, crossing, c.weight).in(s.ctx, reach).smeared(swing), one)
	sumOf(before.lifted, gone, c.weight).addTo(s.ctx, lifted)
	return lifted
}

// reachable bounds the scores that the crowd can be lifted to once the class has joined.
func (s *scene) reachable(before crowd, c class) span {
	return span{before.scores.low, before.scores.span().high + 1}.plus(s.known[c.index].span(), c.weight)
}
