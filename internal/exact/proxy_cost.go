package exact

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/model"
)

// Seconds for one step of each kind.
const (
	wideStep     = 0.7e-9 // one entry in a wide kernel
	kernelCall   = 25e-9
	freshEntry   = 4e-9  // allocating one wide number
	binomialStep = 15e-9 // one term of a binomial distribution
)

func proxyCost(g *model.Game, request model.Request) (model.Cost, bool) {
	if !serves(request) {
		return model.Cost{}, false
	}
	p, ok := asProxyGame(g)
	if !ok {
		return model.Cost{}, false
	}
	proxies := float64(headsOf(p.proxies))
	size := censusSize{rows: proxies + 1, width: 1 + 0.7*float64(p.yes-p.no)*dispersion(p.proxies)}
	if p.abstains {
		size.rows *= (proxies + 2) / 2
	}
	kinds := float64(len(p.proxies))
	scenes := size.rows * float64(coinCount(g, request.Task))
	return model.Cost{
		Seconds: 2e-5 + size.seconds(p.proxies) + scenes*p.sceneSeconds(int(size.width)) + 1e-7*float64(g.Size),
		Bytes: (kinds+math.Log2(kinds)+2)*size.bytes() + 48*size.rows*float64(len(p.classes)) +
			160*float64(request.Threads)*float64(p.open(weightOf(p.classes)).size()),
	}, true
}

// sceneSeconds walks through a scene with spans in place of spreads.
func (p *proxyGame) sceneSeconds(width int) (seconds float64) {
	var join joiner[span] = func(scores span, c class, count, pending int) span {
		terms := span{p.no * count, p.yes*count + 1}
		joined := scores.plus(terms, c.weight).within(p.open(pending))
		calls, length := terms.size(), scores.size()
		if c.weight == 1 && calls > length {
			calls, length = length, calls
		}
		seconds += float64(calls)*(kernelCall+wideStep*float64(min(length, joined.size()))) + freshEntry*float64(joined.size())
		return joined
	}
	// The delegators join the crowd three times over: as they are, as they lift it, and as it is lifted.
	join.all(span{0, 1}, p.delegators, weightOf(p.proxies))
	seconds *= 3.5
	middle := (p.yes + p.no) * weightOf(p.proxies) / 2
	join.leaveEachOut(span{middle - width/2, middle + width/2 + 1}, p.delegators, func(class, span) {})
	for _, c := range p.delegators {
		terms := float64(c.count + 1)
		if p.no != 0 {
			terms *= float64(c.count + 2)
		}
		seconds += 2e-6 + 4*binomialStep*terms
	}
	for _, c := range p.proxies {
		shifts := float64(p.swing(c.weight).size())
		seconds += 0.5e-6 + freshEntry*(float64(width)*math.Log2(shifts+1)+2*shifts)
	}
	return seconds
}
