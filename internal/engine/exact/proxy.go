package exact

import (
	"context"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// proxyEngine serves proxy networks (Section 4, Proposition 2 and Theorem 3 of the paper), and
// restricted proxy voting (Appendix A.4, Definition 6 and Theorem 5). Given that y of the m proxies vote
// yes and k no, the delegators are independent. One who delegates with the chance d, and votes yes
// and no directly with the chances v and u, ends at yes and at no with the chances
//
//	v + d y/m   and   u + d k/m
//
// These are the factors of Equations 1 and 2. So the engine counts the proxies' votes by turnout and
// score (Lemma 1), and for each turnout convolves the delegators' scores, where the paper would count
// their partitions too. Where the proxies' chances differ, each partition is weighed by its chance
// as it is counted.
//
// A delegator is critical when the others fall short by at most that delegator's swing. Under restricted
// proxy voting that counts only if y > 0 and k > 0. For a proxy see proxy_followers.go.
var proxyEngine = model.IgnoringEmptyElection(model.Engine{
	Name:  "proxy",
	Scope: powerAndShapley(anyChoice | ownChances | model.MustDelegate),
	Cost:  proxyCost,
	Run:   runProxy,
})

// proxyGame is a game on a proxy network, with its rule as a score that must reach a threshold.
type proxyGame struct {
	*electorate
	scoring
	// byCast says that voters abstain and the rule is no single test. The score then has two digits,
	// the weight cast and the yes weight, in the base scoring.no, and each weight cast has its own threshold.
	byCast              bool
	proxies, delegators []class
	abstains            bool
	// proxiesAlike says that the turnout of the proxies settles the chance of their votes.
	proxiesAlike bool
}

func asProxyGame(g *model.Game) (*proxyGame, bool) {
	if g.Graph.Shape() != graph.Proxy || !weightsFitTable(g) || len(g.Graph.Proxies()) > mostHeads || !exponentsFit(g) {
		return nil, false
	}
	p := &proxyGame{abstains: g.Abstains()}
	weights, ok := p.chooseScoring(g.Rule)
	if !ok {
		return nil, false
	}
	p.electorate, ok = classify(g, weights)
	if !ok {
		return nil, false
	}
	for _, c := range p.classes {
		if c.hasNeighbours {
			p.delegators = append(p.delegators, c)
		} else {
			p.proxies = append(p.proxies, c)
		}
	}
	p.proxiesAlike = behaveAlike(p.proxies)
	return p, true
}

// chooseScoring also returns the weights to be scored.
func (p *proxyGame) chooseScoring(bound *rule.Bound) (weights []int64, ok bool) {
	column := bound.Columns[0]
	total := int(column.UnitTotal)
	if !p.abstains || byYesAlone(bound) {
		p.scoring = fullTurnout(bound)
		if p.least == 0 {
			column, p.least = bound.Columns[1], 1 // any yes voter will do, so count heads
		}
		return column.Units, true
	}
	if len(bound.Tests) == 1 {
		p.scoring, ok = scoringOf(&bound.Tests[0], column.UnitTotal)
		if ok && p.yes-p.no <= total {
			return column.Units, true
		}
	}
	// In the base total+1, a no adds its weight to the upper digit, and a yes adds it to both.
	p.byCast, p.scoring = true, scoring{yes: total + 2, no: total + 1}
	return column.Units, len(bound.Columns) == 1 && p.yes*total <= mostScore
}

func (p *proxyGame) findThresholds() (thresholds []int) {
	if !p.byCast {
		return []int{p.least}
	}
	for cast := range p.no {
		thresholds = append(thresholds, p.no*cast+leastYes(p.g.Rule, cast))
	}
	return thresholds
}

// open holds the scores at which the outcome may still depend on voters of the pending weight.
func (p *proxyGame) open(pending int) halfOpenRange {
	if p.byCast {
		return halfOpenRange{0, p.no * p.no}
	}
	return halfOpenRange{p.least - p.yes*pending, p.least - p.no*pending}
}

// scoresOfMany holds the scores that so many voters of weight 1 can have together.
func (p *proxyGame) scoresOfMany(count int) halfOpenRange {
	return halfOpenRange{min(p.no, 0) * count, p.yes*count + 1}
}

// swing holds the shifts that take the others' score to the threshold, when a voter of this weight is critical.
func (p *proxyGame) swing(weight int) halfOpenRange {
	return halfOpenRange{p.no*weight + 1, p.yes*weight + 1}
}

func (p *proxyGame) endings(c class) []ending {
	factors := c.behaviour
	if p.proxiesAlike {
		factors = behaviour{yes: 1, no: 1, abstain: 1}
	}
	// An ending without a chance stays, since a proxy's power takes the turnouts in which they vote no.
	endings := []ending{{oneYes, p.yes * c.weight, factors.yes}, {oneNo, p.no * c.weight, factors.no}}
	if p.abstains {
		endings = append(endings, ending{factor: factors.abstain})
	}
	return endings
}

type proxyJob struct {
	job
	*proxyGame
	thresholds []int
	everyProxy partitionCounts
	// otherProxies has, at the index of each class of proxies, their counts without one of its members.
	otherProxies []partitionCounts
}

// proxySums are sums that the turnouts of the proxies, or the coins, each add to.
type proxySums struct {
	outcomeChances
	powers []voterPower // by class
}

func (f *proxySums) add(other proxySums, weight float64) {
	f.outcomeChances.add(other.outcomeChances, wide.Of(weight))
	for i, s := range other.powers {
		f.powers[i].add(s, wide.Of(weight))
	}
}

func runProxy(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	p, _ := asProxyGame(g)
	request.Threads = min(request.Threads, p.mostThreads())
	j := &proxyJob{
		job: job{ctx: ctx, g: g, request: request}, proxyGame: p, thresholds: p.findThresholds(), otherProxies: make([]partitionCounts, len(p.classes)),
	}
	join := partitionJoiner(ctx, p.endings)
	join.leaveEachOut(noVoters(), p.proxies, func(c class, others partitionCounts) { j.otherProxies[c.index] = others })
	j.everyProxy = j.otherProxies[p.proxies[0].index].with(p.endings(p.proxies[0]))

	total, coins := proxySums{powers: make([]voterPower, len(p.classes))}, coinsFor(g, request.Task)
	parts := make([]proxySums, len(j.everyProxy))
	for _, coin := range coins {
		err := j.each(1/float64(len(coins)), len(parts), func(_, item int) error {
			parts[item] = j.given(coin, j.everyProxy[item]).find()
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			total.add(part, coin.weight)
		}
	}
	return j.answer(total.outcomeChances, func(voter int) voterPower { return total.powers[p.classOf[voter]] }), nil
}
