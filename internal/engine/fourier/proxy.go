package fourier

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

const (
	// With mostProxies whose rarer vote has the chance rarestProxyVote, every chance in their lists fits a float64.
	mostProxies, rarestProxyVote = 64, 1e-3
	// proxyWork bounds the work for all counts of yes votes together, at some twenty seconds.
	proxyWork = 1 << 32
	// negligibleShare is the part of a result up to which a term is bounded rather than found.
	negligibleShare = 1e-10
)

// proxyEffort aims at five digits, since each further plan takes a pass over the proxies' sums.
var proxyEffort = effort{
	goal: 1e-5, negligible: 1e-13, truncation: 1e-10,
	searchWork: 1 << 22, termWork: 1 << 22, terms: 1 << 14, spectra: 64, longestList: 1 << 18,
	listWork: 1 << 24, work: 1 << 28, splits: true,
}

// proxyCost serves the power on a proxy network on which all vote or delegate.
func proxyCost(g *model.Game, request model.Request) (model.Cost, bool) {
	const served = model.Delegation | model.RandomDelegation | model.Lean
	if request.Sides || g.Traits()&^served != 0 || g.Graph.Shape() != graph.Proxy || len(g.Graph.Proxies()) > mostProxies {
		return model.Cost{}, false
	}
	proxies := g.Graph.Proxies()
	isNearlySure := func(voter int32) bool { return min(g.Yes[voter], g.No[voter]) < rarestProxyVote }
	cost := model.Cost{Seconds: 2 + 2e-6*float64(g.Size*len(proxies)), Bytes: 5e8 + 600*float64(g.Size)}
	return cost, !slices.ContainsFunc(proxies, isNearlySure)
}

// proxyGame is a game on a proxy network. Given that k of the m proxies vote yes, the delegators are
// independent, and each ends at yes with their own chance plus k/m of their chance to delegate (the paper's
// Section 4). So the game is a mixture of m+1 games without delegation, each with a list of the proxies' sums.
type proxyGame struct {
	g *model.Game
	*roundedGame
	sums proxySums
	// delegators are voters. The forest holds them alone, by their place in this list.
	delegators []int
	weights    wholeWeights
	near       *big.Int
	// squares is the sum of the delegators' squared weights, and heaviest the largest weight.
	squares, heaviest float64
	// seeksAccept says that acceptance is the outcome beyond the mean. That is the rare one, which keeps its digits.
	seeksAccept bool

	// powers are the delegators', and rare is the chance of the rare outcome, over the counts so far.
	powers []approx
	rare   approx
	// rareAt is that chance given each sum of each count.
	rareAt [][]approx
	work   int64
}

// newProxyGame returns nil if the proxies have too many sums, or the outcome does not turn on the weights.
func newProxyGame(g *model.Game) *proxyGame {
	direct := *g
	direct.Delegate, direct.Yes = make([]float64, g.Size), slices.Repeat([]float64{0.5}, g.Size)
	direct.No = direct.Yes
	w := wholeGameOf(&direct)
	if !isOpen(w.thresholds[0]) {
		return nil
	}
	p := &proxyGame{g: g, roundedGame: w.rounded()}
	units, view := p.forest.Carried, w.view(0)
	var proxies []proxy
	var mean float64
	for _, voter := range g.Graph.Proxies() {
		proxies = append(proxies, proxy{units[voter], g.No[voter], g.Yes[voter]})
		mean += g.Yes[voter]
	}
	sums, ok := listProxies(proxies)
	if !ok || p.thresholds[0] <= 0 {
		return nil
	}
	p.sums, p.near, p.forest = sums, w.near, Forest{}
	p.weights = wholeWeights{shift: view.shift, exact: func(_ *big.Int, i int) *big.Int { return w.weights[p.delegators[i]] }}
	var meanWeight float64
	for voter, weight := range units {
		meanWeight += float64(weight) * (g.Yes[voter] + g.Delegate[voter]*mean/float64(len(proxies)))
		if g.Graph.OutDegree(voter) > 0 {
			p.forest.Roots, p.forest.Carried = append(p.forest.Roots, int32(len(p.delegators))), append(p.forest.Carried, weight)
			p.delegators, p.weights.rough = append(p.delegators, voter), append(p.weights.rough, view.rough[voter])
			p.squares, p.heaviest = p.squares+float64(weight)*float64(weight), max(p.heaviest, float64(weight))
		}
	}
	p.forest.Block, p.seeksAccept = p.forest.Roots, float64(p.thresholds[0]) > meanWeight
	p.powers, p.rareAt = make([]approx, len(p.delegators)), make([][]approx, len(proxies)+1)
	return p
}

func runProxy(ctx context.Context, g *model.Game, request model.Request) (*model.Answer, error) {
	var answer *model.Answer
	if p := newProxyGame(g); p != nil && p.addCounts(ctx, request.Progress) {
		answer = p.answer()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// The sampler is at its best for the proxies, so none of them may be left with a useless answer.
	isUseless := func(voter int32) bool { return exceeds(answer.Values[voter], uselessError) }
	if answer == nil || !isUseful(answer) || slices.ContainsFunc(g.Graph.Proxies(), isUseless) || len(rough(answer.Values, uselessError)) > g.Size/2 {
		return nil, &model.Declined{Reason: tooCoarse}
	}
	answer.Warnings = warnings(g, answer.Values)
	request.Progress(1)
	return answer, nil
}

// yesCount is a number of proxies who vote yes, with what is known before its game is solved.
type yesCount struct {
	k      int
	chance float64
	// mean is the delegators' mean yes weight.
	mean float64
	// logBound bounds the chance that a delegator is critical, and that the outcome is not the one at the mean.
	logBound float64
}

// chancesOf returns those of a delegator's final vote.
func (p *proxyGame) chancesOf(delegator, k int) [choices]float64 {
	voter, m := p.delegators[delegator], len(p.sums.proxies)
	each := p.g.Delegate[voter] / float64(m)
	return [...]float64{p.g.No[voter] + each*float64(m-k), 0, p.g.Yes[voter] + each*float64(k)}
}

func (p *proxyGame) count(k int) yesCount {
	list, chance := p.sums.with(k)
	c := yesCount{k: k, chance: chance}
	for i, weight := range p.forest.Carried {
		c.mean += float64(weight) * p.chancesOf(i, k)[votesYes]
	}
	// This is Hoeffding's inequality. The margin covers a delegator's own weight and the roundings.
	lacking, margin := float64(p.thresholds[0])-c.mean, p.heaviest+float64(p.resolution.roundoff)+1+1e-9*c.mean
	if distance := max(lacking-float64(list[len(list)-1].weight), float64(list[0].weight)-lacking) - margin; distance > 0 {
		// Any weaker bound holds too, and this one's binary exponent fits an int.
		const leastLog = -1e8
		c.logBound = max(-2*distance*distance/p.squares, leastLog)
	}
	return c
}

// addCounts starts with the counts that may matter most, so that the others can be bounded. It reports success.
func (p *proxyGame) addCounts(ctx context.Context, progress func(float64)) bool {
	counts := make([]yesCount, len(p.rareAt))
	for k := range counts {
		counts[k] = p.count(k)
	}
	logMost := func(c yesCount) float64 { return math.Log(c.chance) + c.logBound }
	slices.SortStableFunc(counts, func(a, b yesCount) int { return cmp.Compare(logMost(b), logMost(a)) })
	for done, c := range counts {
		if c.logBound < 0 && logMost(c) < p.logWeakest()+math.Log(negligibleShare) {
			p.bound(c)
		} else if !p.solve(ctx, c) {
			return false
		}
		progress(float64(done) / float64(len(counts)))
	}
	return true
}

func (a approx) log() float64 { return math.Log(max(a.value, 0)) + float64(a.exponent)*math.Ln2 }

// logWeakest is the logarithm of the least result so far, apart from the weightless delegators' zeros.
func (p *proxyGame) logWeakest() float64 {
	weakest := p.rare.log()
	for i, power := range p.powers {
		if p.forest.Carried[i] > 0 {
			weakest = min(weakest, power.log())
		}
	}
	return weakest
}

// bound adds a count whose outcome is all but certain.
func (p *proxyGame) bound(c yesCount) {
	list, _ := p.sums.with(c.k)
	doubt := approx{slack: 1}.grown(c.logBound)
	for i, weight := range p.forest.Carried {
		if weight > 0 {
			p.powers[i] = p.powers[i].plus(doubt.times(c.chance))
		}
	}
	rare := doubt
	if passes := c.mean+float64(list[0].weight) > float64(p.thresholds[0]); passes == p.seeksAccept {
		rare = complement(doubt)
	}
	p.rare, p.rareAt[c.k] = p.rare.plus(rare.times(c.chance)), slices.Repeat([]approx{rare}, len(list))
}

// solve adds a count by solving its game, and reports success.
func (p *proxyGame) solve(ctx context.Context, c yesCount) bool {
	p.laws = newLaws(len(p.delegators), yesWeight, func(i int) [choices]float64 { return p.chancesOf(i, c.k) })
	// The lattices are the delegators' own, which the proxies' weights would hide.
	p.weights.voteVariance = p.laws.voteVariance
	p.resolution.lattices = p.weights.withNear(p.weights.exactLattices(), p.near, 1)
	s := p.solver(ctx, []effort{proxyEffort})
	s.pose(p.forest, p.thresholds[0], nil)
	list, _ := p.sums.with(c.k)
	upperTail := float64(p.thresholds[0]) > c.mean+float64(list[len(list)/2].weight)
	s.split.lookAt(upperTail, s.histogram.cast)
	s.split.beside, s.split.besideTotal = p.sums.given(c.k, upperTail), p.sums.total
	if s.search(plan{}) > 1 {
		return false
	}
	s.allow(int(min(proxyWork-p.work-s.ever, math.MaxInt/2)))
	rare, other := s.outcome()
	if !p.seeksAccept {
		rare = other
	}
	p.rare = p.rare.plus(rare.times(c.chance))
	p.rareAt[c.k] = s.outcomeAt(list, p.seeksAccept, p.rare.log()+math.Log(negligibleShare/c.chance))
	known := new(memo[approx])
	known.forget()
	for i := 0; i < len(p.delegators) && !s.failed; i++ {
		q := p.forest.question(int32(i), &p.laws)
		share := p.share(q.carried, p.weights.rough[i])
		power := known.find(q)
		if share != 1 {
			power = new(s.member(q, share).power)
		} else if power == nil {
			power = known.keep(q, s.member(q, 1).power)
		}
		p.powers[i] = p.powers[i].plus(power.times(c.chance))
	}
	p.work += s.ever
	return !s.failed
}

// outcomeAt returns the chance of acceptance, or of rejection, given each yes weight of the list beside the
// split. A chance below e^floor may be left to the error.
func (s *solver) outcomeAt(list outcomes, accept bool, floor float64) []approx {
	own := s.split.whole()
	own.outer, own.total = outcomes{{chance: 1}}, own.total-s.split.besideTotal
	const beyond = 1 << 61 // past any sum
	s.near, _ = own.collect(s.near[:0], 0, beyond, len(own.inner))
	floor -= math.Log(float64(len(own.inner)))
	var skipped approx
	if !math.IsInf(floor, -1) {
		skipped = approx{slack: float64(len(own.inner))}.grown(floor)
	}
	// Each pair of sums takes a logarithm and a bound at least.
	const workPerPair = 16
	if s.smooth.blocks > 0 {
		s.spend(int(min(workPerPair*int64(len(list))*int64(len(s.near)), math.MaxInt/2)))
	}
	chances := make([]approx, len(list))
	for i := 0; i < len(list) && !s.failed; i++ {
		start, end := int64(-beyond), s.least-list[i].weight
		if accept {
			start, end = end, beyond
		}
		if s.smooth.blocks == 0 {
			chances[i] = s.between(own, start, end, 1)
		} else {
			chances[i] = s.overNear(start, end, 1, floor).plus(skipped)
		}
	}
	return chances
}

func (p *proxyGame) answer() *model.Answer {
	rare, effects := p.sums.effects(p.rareAt)
	accept, reject, sign := rare, complement(rare), 1.0
	if !p.seeksAccept {
		accept, reject, sign = reject, accept, -1
	}
	answer := &model.Answer{Values: make([]model.Estimate, p.g.Size), Accept: accept.estimate(), Reject: reject.estimate()}
	for i, voter := range p.g.Graph.Proxies() {
		answer.Values[voter] = effects[i].times(sign).estimate()
	}
	for i, voter := range p.delegators {
		answer.Values[voter] = p.powers[i].estimate()
	}
	return answer
}
