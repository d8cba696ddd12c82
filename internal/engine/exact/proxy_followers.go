package exact

import "github.com/liquidpower/liquidpower/internal/base/wide"

// delegatorScores is the distribution of the total score of the delegators.
type delegatorScores struct {
	// scores holds those that leave the outcome open; settled holds the chances of the rest.
	scores  distribution
	settled outcomeChances
	// lifted has, for each score, the chance that the followers of one no proxy would take the total
	// from below it to at least it, by going over to yes.
	lifted distribution
}

// findForProxies lets one of the no proxies go over to yes: first the proxy, and then the followers.
// The proxy is critical if either step turns the outcome, so nothing needs subtracting.
func (s *givenProxyVotes) findForProxies() {
	proxyWeight := weightOf(s.proxies)
	delegators := joiner[delegatorScores](s.joinDelegators).all(delegatorScores{scores: certainly(0)}, s.delegators, proxyWeight)
	s.outcomeChances.add(s.sumOutcomes(delegators), s.chanceOf(s.turnout, s.proxyCount()))
	if s.turnout.no() == 0 {
		return
	}
	chance := s.chanceOf(s.turnout-oneNo, s.proxyCount()-1)
	for _, c := range s.proxies {
		others := s.otherProxies[c.index].row(s.turnout - oneNo)
		swung := others.windowSums(s.swing(c.weight))
		var critical wide.Float
		for _, threshold := range s.thresholds {
			critical = critical.Add(swung.chanceOfSum(delegators.scores, threshold))
			critical = critical.Add(others.chanceOfSum(delegators.lifted, threshold-s.scoring.yes*c.weight))
		}
		power := chance.Mul(critical)
		s.powers[c.index] = voterPower{power, power.Times(c.yes), power.Times(c.no)}
	}
}

// sumOutcomes adds up the outcomes over the ways in which the proxies can have this turnout.
func (s *givenProxyVotes) sumOutcomes(delegators delegatorScores) (outcome outcomeChances) {
	everyone := sumOf(delegators.scores, s.ways, 1)
	if !s.byCast {
		outcome = outcomeChances{everyone.atLeast(s.least), everyone.below(s.least)}
		outcome.add(delegators.settled, s.ways.total())
		return outcome
	}
	scores, base := everyone.in(s.ctx, s.open(0)), s.scoring.no
	for cast, threshold := range s.thresholds {
		passing, failing := halfOpenRange{threshold, base * (cast + 1)}, halfOpenRange{base * cast, threshold}
		outcome.add(outcomeChances{scores.cut(passing).total(), scores.cut(failing).total()}, one)
	}
	return outcome
}

func (s *givenProxyVotes) joinDelegators(before delegatorScores, c class, count, pending int) delegatorScores {
	if c.weight == 0 {
		return before
	}
	open, joined := s.open(pending), sumOf(before.scores, s.classScores(c, count), c.weight)
	after := delegatorScores{scores: joined.in(s.ctx, open), settled: outcomeChances{
		accept: before.settled.accept.Add(joined.atLeast(open.high)),
		reject: before.settled.reject.Add(joined.below(open.low)),
	}}
	if s.turnout.no() > 0 {
		after.lifted = s.lift(before, c, halfOpenRange{open.low, open.high + 1})
	}
	return after
}

// lift extends lifted to one more class. With B and C the scores of the earlier classes and of this one,
// and a prime for the score after the followers have gone over,
//
//	P(B + C < x <= B' + C') = P(B + C < x <= B + C') + P(B + C' < x <= B' + C')
//
// so either this class takes the total past x, or the earlier ones do after it.
func (s *givenProxyVotes) lift(before delegatorScores, c class, wanted halfOpenRange) distribution {
	from, to := s.scored(c, s.turnout), s.scored(c, s.turnout-oneNo+oneYes)
	d := transfer{hitBefore: from.yes, missAfter: to.no, moved: s.arcChance(c)}
	gone := s.scoresOf(c.count, to)
	crossing := s.scores(c.count, 1, from, func(cast int) distribution {
		if s.scoring.no == 0 {
			return d.crossing(s.known[c.index], gone)
		}
		return d.crossing(binomial(cast, from.yes, from.no), binomial(cast, to.yes, to.no))
	})
	swing := s.swing(c.weight)
	reach := halfOpenRange{wanted.low - swing.high + 1, wanted.high - swing.low}
	lifted := newDistribution(wanted.within(s.reachable(before, c)))
	lifted.add(sumOf(before.scores, crossing, c.weight).in(s.ctx, reach).windowSums(swing), one)
	sumOf(before.lifted, gone, c.weight).addTo(s.ctx, lifted)
	return lifted
}

// reachable bounds the scores that the total can be lifted to once the class has joined.
func (s *givenProxyVotes) reachable(before delegatorScores, c class) halfOpenRange {
	return halfOpenRange{before.scores.low, before.scores.support().high + 1}.plus(s.known[c.index].support(), c.weight)
}
