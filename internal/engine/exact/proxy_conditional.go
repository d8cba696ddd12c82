package exact

import "github.com/liquidpower/liquidpower/internal/base/wide"

// givenProxyVotes is a proxy game under one coin, given how many proxies vote yes and how many no.
type givenProxyVotes struct {
	*proxyJob
	partitionRow
	coin coin
	proxySums
	// known holds the scores of whole classes, in units of their weight.
	known []distribution
}

func (j *proxyJob) given(coin coin, row partitionRow) *givenProxyVotes {
	return &givenProxyVotes{
		proxyJob: j, partitionRow: row, coin: coin,
		proxySums: proxySums{powers: make([]voterPower, len(j.classes))}, known: make([]distribution, len(j.classes)),
	}
}

func (s *givenProxyVotes) find() proxySums {
	s.findForDelegators()
	s.findForProxies()
	return s.proxySums
}

// chanceOf is the chance that given proxies vote yes, given others no, and the rest of them abstain.
// Where the proxies differ, their counts hold all of it but the coin's part.
func (s *givenProxyVotes) chanceOf(t turnout, proxies int) wide.Float {
	if !s.proxiesAlike {
		return raised(s.coin.yes, t.yes()).Mul(raised(s.coin.no, t.no()))
	}
	yes, no := s.coin.votes(s.job.g, s.proxies[0].member)
	return raised(yes, t.yes()).Mul(raised(no, t.no())).Mul(raised(s.proxies[0].abstain, proxies-t.yes()-t.no()))
}

func (s *givenProxyVotes) proxyCount() int { return len(s.job.g.Graph.Proxies()) }

// arcChance is a delegator's chance to follow any one proxy, since the engine takes only equal arcs.
func (s *givenProxyVotes) arcChance(c class) float64 { return s.job.g.ArcChance(c.member, 0) }

// finalVote holds the chances of a delegator's final vote.
type finalVote struct{ yes, no, silent float64 }

func (s *givenProxyVotes) finalVoteOf(c class, t turnout) finalVote {
	yes, no := s.coin.votes(s.job.g, c.member)
	each := s.arcChance(c)
	return finalVote{
		yes:    yes + float64(each*float64(t.yes())),
		no:     no + float64(each*float64(t.no())),
		silent: c.abstain + float64(each*float64(s.proxyCount()-t.yes()-t.no())),
	}
}

// scored is the final vote as the rule sees it: where a no scores nothing, abstention is the same.
func (s *givenProxyVotes) scored(c class, t turnout) finalVote {
	l := s.finalVoteOf(c, t)
	if s.scoring.no == 0 {
		return finalVote{yes: l.yes, no: l.no + l.silent}
	}
	return l
}

// scores turns distributions of the yes votes, one for each number of voters who cast a vote, into
// one of the score. Of those who cast, the number leftOut do not score.
func (s *givenProxyVotes) scores(count, leftOut int, l finalVote, yesVotes func(cast int) distribution) distribution {
	test := s.scoring
	if test.no == 0 {
		return yesVotes(count)
	}
	result := newDistribution(s.scoresOfMany(count - leftOut))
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

func (s *givenProxyVotes) scoresOf(count int, l finalVote) distribution {
	return s.scores(count, 0, l, func(cast int) distribution { return binomial(cast, l.yes, l.no) })
}

func (s *givenProxyVotes) classScores(c class, count int) distribution {
	if count < c.count {
		return s.scoresOf(count, s.scored(c, s.turnout))
	}
	if s.known[c.index].chances == nil {
		s.known[c.index] = s.scoresOf(count, s.scored(c, s.turnout))
	}
	return s.known[c.index]
}

// findForDelegators needs only the window just below the threshold, so it drops the scores that cannot get there.
func (s *givenProxyVotes) findForDelegators() {
	chance := s.chanceOf(s.turnout, s.proxyCount())
	if chance.Fraction == 0 || s.job.g.MustDelegate && (s.turnout.yes() == 0 || s.turnout.no() == 0) {
		return
	}
	var join joiner[distribution] = func(others distribution, c class, count, pending int) distribution {
		if c.weight == 0 || count == 0 || len(others.chances) == 0 {
			return others.cut(s.open(pending))
		}
		return sumOf(others, s.classScores(c, count), c.weight).in(s.ctx, s.open(pending))
	}
	join.leaveEachOut(s.ways, s.delegators, func(c class, others distribution) {
		var critical wide.Float
		for _, threshold := range s.thresholds {
			critical = critical.Add(others.cut(halfOpenRange{threshold - s.scoring.yes*c.weight, threshold - s.scoring.no*c.weight}).total())
		}
		power, l := chance.Mul(critical), s.finalVoteOf(c, s.turnout)
		s.powers[c.index] = voterPower{power, power.Times(l.yes), power.Times(l.no)}
	})
}
