package fourier

import "slices"

// mostProxySums bounds the sums in all lists of a proxySums, which twenty unrelated weights just meet.
const mostProxySums = 1 << 21

// proxy is one proxy's weight, in units, and their chances to vote no and yes.
type proxy struct {
	weight  int64
	no, yes float64
}

// proxySums is the joint distribution of how many proxies vote yes, and of their own yes weight.
type proxySums struct {
	proxies []proxy
	total   int64
	// lists[i][k] holds the yes weights of the first i proxies when k of them vote yes.
	lists [][]outcomes
}

// listProxies reports false if the sums are too many.
func listProxies(proxies []proxy) (p proxySums, ok bool) {
	p = proxySums{proxies: proxies, lists: [][]outcomes{{{{chance: 1}}}}}
	sums := 1
	for i, next := range proxies {
		// The empty lists at both ends stand for -1 and i+1 yes votes.
		before, after := slices.Concat([]outcomes{nil}, p.lists[i], []outcomes{nil}), make([]outcomes, i+2)
		for k := range after {
			room := make(outcomes, 0, len(before[k+1])+len(before[k]))
			after[k] = merged(before[k+1], next.no, before[k], next.yes, next.weight, outOfReach, room)
			sums += len(after[k])
			if sums > mostProxySums {
				return p, false
			}
		}
		p.lists, p.total = append(p.lists, after), p.total+next.weight
	}
	return p, true
}

// with returns the yes weights of all proxies when k vote yes, and the chance of that.
func (p *proxySums) with(k int) (list outcomes, chance float64) {
	list = p.lists[len(p.proxies)][k]
	return list, list.chance(0, len(list))
}

// given returns the distribution given that k vote yes: that of the yes weight, or of the no weight if mirrored.
func (p *proxySums) given(k int, mirrored bool) outcomes {
	list, chance := p.with(k)
	list = slices.Clone(list)
	if mirrored {
		slices.Reverse(list)
	}
	var before float64
	for i := range list {
		o := &list[i]
		if mirrored {
			o.weight = p.total - o.weight
		}
		o.chance, o.before = o.chance/chance, before
		before += o.chance
	}
	return list
}

// effects takes an event's chance at each sum of each count of yes votes. It returns the event's chance,
// and by how much each proxy raises it in going from no to yes. It averages over one proxy after another,
// from the last, so that at each step the chances are those given the votes of the proxies before.
func (p *proxySums) effects(at [][]approx) (chance approx, effects []approx) {
	effects = make([]approx, len(p.proxies))
	for i, last := range slices.Backward(p.proxies) {
		earlier, after := make([][]approx, i+1), p.lists[i+1]
		for k, list := range p.lists[i] {
			earlier[k] = make([]approx, len(list))
			no, yes := len(after[k]), len(after[k+1])
			for j, o := range slices.Backward(list) {
				no, yes = after[k].backTo(no, o.weight), after[k+1].backTo(yes, o.weight+last.weight)
				atNo, atYes := at[k][no], at[k+1][yes]
				earlier[k][j] = atNo.times(last.no).plus(atYes.times(last.yes))
				effects[i] = effects[i].plus(atYes.minus(atNo).times(o.chance))
			}
		}
		at = earlier
	}
	return at[0][0], effects
}
