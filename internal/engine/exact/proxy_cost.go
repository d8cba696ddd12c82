package exact

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/model"
)

// Seconds for one step of each kind.
const (
	wideStep     = 1e-9 // one entry in a wide kernel
	kernelCall   = 25e-9
	freshEntry   = 6e-9  // allocating one wide number
	binomialStep = 22e-9 // one term of a binomial distribution
)

func proxyCost(g *model.Game, request model.Request) (model.Cost, bool) {
	p, ok := asProxyGame(g)
	if !ok {
		return model.Cost{}, false
	}
	// A coin scales the chance of a turnout as a whole, which an assumed proxy's vote must escape.
	if request.Task == model.Shapley && slices.ContainsFunc(p.proxies, func(c class) bool { return c.assumed && c.abstain == 0 }) {
		return model.Cost{}, false
	}
	proxies := float64(headsOf(p.proxies))
	// There is a row for each turnout. An average row has roughly 0.7 of the greatest dispersion.
	size := countsSize{rows: proxies + 1, width: 1 + 0.7*float64(p.yes-min(p.no, 0))*dispersion(p.proxies)}
	if p.abstains {
		size.rows *= (proxies + 2) / 2
	}
	kinds := float64(len(p.proxies))
	turnouts := size.rows * float64(coinCount(g, request.Task))
	return model.Cost{
		Seconds: 2e-5 + size.seconds(p.proxies) + turnouts*p.secondsPerTurnout(int(size.width)) + 1e-7*float64(g.Size),
		Bytes: (kinds+math.Log2(kinds)+2)*size.bytes() + 48*size.rows*float64(len(p.classes)) +
			float64(p.mostThreads())*p.bytesPerTurnout(),
	}, true
}

// bytesPerTurnout allows for ten distributions at once, of 16 bytes an entry.
func (p *proxyGame) bytesPerTurnout() float64 {
	return 160 * float64(p.open(weightOf(p.classes)).size())
}

// mostThreads keeps the turnouts in hand at any time to about half a gibibyte, on any machine.
func (p *proxyGame) mostThreads() int { return int(max(1, min(256, (1<<29)/p.bytesPerTurnout()))) }

// secondsPerTurnout follows the steps of givenProxyVotes.find, with ranges in place of distributions.
func (p *proxyGame) secondsPerTurnout(width int) (seconds float64) {
	var join joiner[halfOpenRange] = func(scores halfOpenRange, c class, count, pending int) halfOpenRange {
		terms := p.scoresOfMany(count)
		joined := scores.plus(terms, c.weight).within(p.open(pending))
		calls, length := terms.size(), scores.size()
		if c.weight == 1 && calls > length {
			calls, length = length, calls
		} else {
			calls = min(calls, (count+1)*(count+2)/2)
		}
		seconds += float64(calls)*(kernelCall+wideStep*float64(min(length, joined.size()))) + freshEntry*float64(joined.size()+terms.size())
		return joined
	}
	// joinDelegators convolves three times, once for the scores and twice in lift, and also sums windows.
	scores := join.all(halfOpenRange{0, 1}, p.delegators, weightOf(p.proxies))
	seconds *= 3.5
	if p.byCast {
		seconds += 0.5 * wideStep * float64(scores.size()) * float64(width)
	}
	middle := (p.yes + p.no) * weightOf(p.proxies) / 2
	join.leaveEachOut(halfOpenRange{middle - width/2, middle + width/2 + 1}, p.delegators, func(class, halfOpenRange) {})
	for _, c := range p.delegators {
		// A class needs about four binomial distributions, and where a no scores, as many for each number of
		// votes cast.
		terms := float64(c.count + 1)
		if p.no != 0 {
			terms *= 0.7 * float64(c.count+2)
		}
		seconds += 8e-6 + 4*binomialStep*terms
	}
	for _, c := range p.proxies {
		shifts := float64(p.swing(c.weight).size())
		seconds += 2e-6 + freshEntry*(float64(width)*math.Log2(shifts+1)+2*shifts)
	}
	return seconds
}
