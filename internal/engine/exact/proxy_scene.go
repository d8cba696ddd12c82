package exact

import "github.com/liquidpower/liquidpower/internal/base/wide"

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
	result := newSpread(s.scoresOfMany(count - leftOut))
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
		var critical wide.Float
		for _, bar := range s.bars {
			critical = critical.Add(others.cut(span{bar - s.scoring.yes*c.weight, bar - s.scoring.no*c.weight}).total())
		}
		power, l := chance.Mul(critical), s.leanOf(c, s.turnout)
		s.standings[c.index] = standing{power, power.Times(l.yes), power.Times(l.no)}
	})
}
