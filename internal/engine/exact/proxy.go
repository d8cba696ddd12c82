package exact

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// proxyEngine serves proxy networks. Once it is known how many proxies vote yes and how many no, the
// delegators are independent, so their scores can be convolved.
var proxyEngine = model.SettingSilenceAside(model.Engine{Name: "proxy", Scope: powerAndShapley(model.Delegation | model.RandomDelegation | model.Abstention | model.MustDelegate), Cost: proxyCost, Run: runProxy})

// proxyGame is a game on a proxy network, with its rule as a score that must reach a bar.
type proxyGame struct {
	*electorate
	scoring
	// byCast says that voters abstain and the rule is no single test. The score then has two digits,
	// the weight cast and the yes weight, in the base scoring.no, and each weight cast has its own bar.
	byCast              bool
	proxies, delegators []class
	abstains            bool
}

func asProxyGame(g *model.Game) (*proxyGame, bool) {
	if g.Graph.Shape() != graph.Proxy || !onSmallColumn(g) || len(g.Graph.Proxies()) > mostHeads || !exponentsFit(g) {
		return nil, false
	}
	p := &proxyGame{abstains: g.Abstains()}
	weights, ok := p.chooseScoring(g.Rule)
	if !ok {
		return nil, false
	}
	if p.electorate, ok = classify(g, weights); !ok {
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

// chooseScoring also returns the weights to be scored.
func (p *proxyGame) chooseScoring(bound *rule.Bound) (weights []int64, ok bool) {
	column := bound.Columns[0]
	total := int(column.UnitTotal)
	if !p.abstains || byYesAlone(bound) {
		if p.scoring = fullTurnout(bound); p.least == 0 {
			column, p.least = bound.Columns[1], 1 // any yes voter will do, so count heads
		}
		return column.Units, true
	}
	if len(bound.Tests) == 1 {
		if p.scoring, ok = scoringOf(&bound.Tests[0], column.UnitTotal); ok && p.yes-p.no <= total {
			return column.Units, true
		}
	}
	p.byCast, p.scoring = true, scoring{yes: total + 2, no: total + 1}
	return column.Units, len(bound.Columns) == 1 && p.yes*total <= mostScore
}

func (p *proxyGame) findBars() (bars []int) {
	if !p.byCast {
		return []int{p.least}
	}
	for cast := range p.no {
		bars = append(bars, p.no*cast+leastYes(p.g.Rule, cast))
	}
	return bars
}

// open holds the scores at which the outcome may still depend on voters of the pending weight.
func (p *proxyGame) open(pending int) span {
	if p.byCast {
		return span{0, p.no * p.no}
	}
	return span{p.least - p.yes*pending, p.least - p.no*pending}
}

// scoresOfMany holds the scores that so many voters of weight 1 can have together.
func (p *proxyGame) scoresOfMany(count int) span { return span{min(p.no, 0) * count, p.yes*count + 1} }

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
	bars       []int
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
	f.verdict.add(other.verdict, wide.Of(weight))
	for i, s := range other.standings {
		f.standings[i].add(s, wide.Of(weight))
	}
}

func runProxy(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	p, _ := asProxyGame(g)
	request.Threads = min(request.Threads, p.mostThreads())
	j := &proxyJob{
		job: job{ctx: ctx, g: g, request: request}, proxyGame: p, bars: p.findBars(), otherProxies: make([]census, len(p.classes)),
	}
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
