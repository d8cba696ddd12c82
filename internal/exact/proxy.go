package exact

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/graph"
	"github.com/liquidpower/liquidpower/internal/model"
	"github.com/liquidpower/liquidpower/internal/wide"
)

// proxyEngine serves proxy networks. Once it is known how many proxies vote yes and how many no, the
// delegators are independent, so their scores can be convolved.
var proxyEngine = model.Engine{Name: "proxy", Cost: proxyCost, Run: runProxy}

// proxyGame is a game on a proxy network whose rule is one test, with yes > 0 >= no.
type proxyGame struct {
	*electorate
	scoring
	proxies, delegators []class
	abstains            bool
}

func asProxyGame(g *model.Game) (*proxyGame, bool) {
	if g.Graph.Shape() != graph.Proxy || !onSmallColumn(g) || len(g.Graph.Proxies()) > mostHeads || !exponentsFit(g) {
		return nil, false
	}
	p, column, ok := &proxyGame{abstains: g.Abstains()}, g.Rule.Columns[0], true
	switch {
	case !p.abstains || byYesAlone(g.Rule):
		if p.scoring = fullTurnout(g.Rule); p.least == 0 {
			column, p.least = g.Rule.Columns[1], 1 // any yes voter will do, so count heads
		}
	case len(g.Rule.Tests) == 1:
		p.scoring, ok = scoringOf(&g.Rule.Tests[0], column.UnitTotal)
	default:
		ok = false
	}
	if !ok {
		return nil, false
	}
	if p.electorate, ok = classify(g, column.Units); !ok {
		return nil, false
	}
	for _, c := range p.classes {
		if c.canChoose {
			p.delegators = append(p.delegators, c)
		} else {
			p.proxies = append(p.proxies, c)
		}
	}
	return p, true
}

// open holds the scores at which the outcome still depends on voters of the pending weight.
func (p *proxyGame) open(pending int) span {
	return span{p.least - p.yes*pending, p.least - p.no*pending}
}

// swing holds the shifts that take the others' score to the bar, when a voter of this weight is critical.
func (p *proxyGame) swing(weight int) span { return span{p.no*weight + 1, p.yes*weight + 1} }

func (p *proxyGame) endings(c class) []ending {
	endings := []ending{{oneYes, p.yes * c.weight}, {oneNo, p.no * c.weight}}
	if p.abstains {
		endings = append(endings, ending{})
	}
	return endings
}

type proxyJob struct {
	job
	*proxyGame
	everyProxy census
	// otherProxies has, at the index of each class of proxies, their census without one of it.
	otherProxies []census
}

// findings are sums that the turnouts of the proxies, or the coins, each add to.
type findings struct {
	verdict
	standings []standing // by class
}

func (f *findings) add(other findings, weight float64) {
	f.accept, f.reject = f.accept.Add(other.accept.Times(weight)), f.reject.Add(other.reject.Times(weight))
	for i, s := range other.standings {
		f.standings[i].add(s, wide.Of(weight))
	}
}

func runProxy(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	p, _ := asProxyGame(g)
	j := &proxyJob{job: job{ctx: ctx, g: g, request: request}, proxyGame: p, otherProxies: make([]census, len(p.classes))}
	join := censusJoiner(ctx, p.endings)
	join.leaveEachOut(nobody(), p.proxies, func(c class, others census) { j.otherProxies[c.index] = others })
	j.everyProxy = j.otherProxies[p.proxies[0].index].with(p.endings(p.proxies[0]))

	total, coins := findings{standings: make([]standing, len(p.classes))}, coinsFor(g, request.Task)
	parts := make([]findings, len(j.everyProxy))
	for _, coin := range coins {
		err := j.each(1/float64(len(coins)), len(parts), func(_, item int) error {
			parts[item] = j.newScene(coin, j.everyProxy[item]).find()
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			total.add(part, coin.weight)
		}
	}
	return j.answer(total.verdict, func(voter int) standing { return total.standings[p.classOf(voter)] }), nil
}
