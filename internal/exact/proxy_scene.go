package exact

import "github.com/liquidpower/liquidpower/internal/wide"

// scene is a proxy game under one coin, given how many proxies vote yes and how many no.
type scene struct {
	*proxyJob
	censusRow
	coin coin
	findings
	// known holds the scores of whole classes, in units of their weight.
	known []spread
}

func (j *proxyJob) newScene(coin coin, row censusRow) *scene {
	return &scene{
		proxyJob: j, censusRow: row, coin: coin,
		findings: findings{standings: make([]standing, len(j.classes))}, known: make([]spread, len(j.classes)),
	}
}

func (s *scene) find() findings {
	s.findForDelegators()
	s.findForProxies()
	return s.findings
}

// chanceOf is the chance that given proxies vote yes, given others no, and the rest of them abstain.
func (s *scene) chanceOf(t turnout, proxies int) wide.Float {
	g, proxy := s.job.g, s.proxies[0].member
	yes, no := raised(g.Vote[proxy]*s.coin.yes, t.yes()), raised(g.Vote[proxy]*s.coin.no, t.no())
	return yes.Mul(no).Mul(raised(g.Abstain[proxy], proxies-t.yes()-t.no()))
}

func (s *scene) proxyCount() int { return len(s.job.g.Graph.Proxies()) }

// lean holds the chances of a delegator's final vote.
type lean struct{ yes, no, silent float64 }

func (s *scene) leanOf(c class, t turnout) lean {
	g, each := s.job.g, c.delegate/float64(s.proxyCount())
	return lean{
		yes:    float64(g.Vote[c.member]*s.coin.yes) + float64(each*float64(t.yes())),
		no:     float64(g.Vote[c.member]*s.coin.no) + float64(each*float64(t.no())),
		silent: g.Abstain[c.member] + float64(each*float64(s.proxyCount()-t.yes()-t.no())),
	}
}

// scored is the lean as the rule sees it: where a no scores nothing, abstention is the same.
func (s *scene) scored(c class, t turnout) lean {
	l := s.leanOf(c, t)
	if s.scoring.no == 0 {
		return lean{yes: l.yes, no: l.no + l.silent}
	}
	return l
}

// scores turns distributions of the yes votes, one for each number of voters who cast a vote, into
// one of the score. Of those who cast, the number leftOut do not score.
func (s *scene) scores(count, leftOut int, l lean, yesVotes func(cast int) spread) spread {
	test := s.scoring
	if test.no == 0 {
		return yesVotes(count)
	}
	result := newSpread(span{test.no * (count - leftOut), test.yes*(count-leftOut) + 1})
	for cast, chance := range binomial(count, l.yes+l.no, l.silent).chances {
		if chance.Fraction == 0 || s.ctx.Err() != nil {
			continue
		}
		for yes, given := range yesVotes(cast).chances {
			entry := &result.chances[test.yes*yes+test.no*(cast-leftOut-yes)-result.low]
			*entry = entry.Add(chance.Mul(given))
		}
	}
	return result
}

func (s *scene) scoresOf(count int, l lean) spread {
	return s.scores(count, 0, l, func(cast int) spread { return binomial(cast, l.yes, l.no) })
}

func (s *scene) classScores(c class, count int) spread {
	if count < c.count {
		return s.scoresOf(count, s.scored(c, s.turnout))
	}
	if s.known[c.index].chances == nil {
		s.known[c.index] = s.scoresOf(count, s.scored(c, s.turnout))
	}
	return s.known[c.index]
}

// findForDelegators needs only the window just below the bar, so it drops the scores that cannot get there.
func (s *scene) findForDelegators() {
	chance := s.chanceOf(s.turnout, s.proxyCount())
	if chance.Fraction == 0 || s.job.g.MustDelegate && (s.turnout.yes() == 0 || s.turnout.no() == 0) {
		return
	}
	var join joiner[spread] = func(others spread, c class, count, pending int) spread {
		if c.weight == 0 || count == 0 || len(others.chances) == 0 {
			return others.cut(s.open(pending))
		}
		return sumOf(others, s.classScores(c, count), c.weight).in(s.ctx, s.open(pending))
	}
	join.leaveEachOut(s.ways, s.delegators, func(c class, others spread) {
		power, l := chance.Mul(others.total()), s.leanOf(c, s.turnout)
		s.standings[c.index] = standing{power, power.Times(l.yes), power.Times(l.no)}
	})
}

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
	chance, everyone, ways := s.chanceOf(s.turnout, s.proxyCount()), sumOf(delegators.scores, s.ways, 1), s.ways.total()
	s.accept = chance.Mul(everyone.atLeast(s.least).Add(ways.Mul(delegators.settled.accept)))
	s.reject = chance.Mul(everyone.below(s.least).Add(ways.Mul(delegators.settled.reject)))
	if s.turnout.no() == 0 {
		return
	}
	chance = s.chanceOf(s.turnout-oneNo, s.proxyCount()-1)
	for _, c := range s.proxies {
		others := s.otherProxies[c.index].row(s.turnout - oneNo)
		own := others.smeared(s.swing(c.weight)).meets(delegators.scores, s.least)
		power := chance.Mul(own.Add(others.meets(delegators.lifted, s.least-s.scoring.yes*c.weight)))
		side := power.Times(s.job.g.Vote[c.member])
		s.standings[c.index] = standing{power, side, side}
	}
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
