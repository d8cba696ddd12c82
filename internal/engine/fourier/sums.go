package fourier

import (
	"math/bits"
	"sort"
)

// outcome is a yes weight that some blocks can give.
type outcome struct {
	weight int64
	chance float64
	before float64 // the chance of a lower weight
}

// outcomes is a distribution in ascending order.
type outcomes []outcome

// from returns the index of the first outcome of at least the given weight.
func (list outcomes) from(weight int64) int {
	return sort.Search(len(list), func(i int) bool { return list[i].weight >= weight })
}

// backTo is from, given an index that is not below the answer.
func (list outcomes) backTo(index int, weight int64) int {
	for index > 0 && list[index-1].weight >= weight {
		index--
	}
	return index
}

// chance returns that of list[start:end].
func (list outcomes) chance(start, end int) float64 {
	if start >= end {
		return 0
	}
	sum := list[end-1].before - list[start].before + list[end-1].chance
	// Losing four of sixteen digits stays within listRounding.
	if sum < 1e-4*list[start].before {
		sum = 0 // the difference has lost digits, as it does between two humps or in the upper tail
		for _, o := range list[start:end] {
			sum += o.chance
		}
	}
	return sum
}

// merged sets into to a mixture of two distributions, of which the second is raised by a weight, up to the horizon.
func merged(low outcomes, lowChance float64, high outcomes, highChance float64, weight, horizon int64, into outcomes) outcomes {
	if lowChance == 0 {
		low = nil
	}
	if highChance == 0 {
		high = nil
	}
	into = into[:0]
	no, before := 0, 0.0
	for _, yes := range high {
		sum, chance := yes.weight+weight, yes.chance*highChance
		for ; no < len(low) && low[no].weight < sum; no++ {
			into = append(into, outcome{low[no].weight, low[no].chance * lowChance, before})
			before += low[no].chance * lowChance
		}
		if sum > horizon {
			break
		}
		if no < len(low) && low[no].weight == sum {
			chance += low[no].chance * lowChance
			no++
		}
		into = append(into, outcome{sum, chance, before})
		before += chance
	}
	for _, o := range low[no:] {
		into = append(into, outcome{o.weight, o.chance * lowChance, before})
		before += o.chance * lowChance
	}
	return into
}

// withBlock sets into to the distribution with one more block of a class.
func (l *listing) withBlock(list outcomes, k class, into outcomes) outcomes {
	v := k.law.orFair().facing(l.mirrored)
	low, lowChance := list, v.chance[votesNo]
	if v.chance[abstains] > 0 {
		l.notYes = merged(list, lowChance, list, v.chance[abstains], v.score(abstains, k.weight), l.horizon, l.notYes)
		low, lowChance = l.notYes, 1
	}
	return merged(low, lowChance, list, v.chance[votesYes], k.weight, l.horizon, into)
}

// sums bounds the number of different scores of a class.
func (k class) sums() float64 {
	count := float64(k.count)
	if k.law == nil || k.law.outcomes() < choices {
		return count + 1
	}
	return min((count+1)*(count+2)/2, count*float64(k.law.gain)+1)
}

// listing holds the distribution of some classes, whole and with one block of each left out.
type listing struct {
	classes []class
	// Sums above the horizon are not kept.
	horizon int64
	// mirrored makes yes and no trade places, and wholeOnly spares the lists that leave a block out.
	mirrored, wholeOnly bool
	trimming
	// Where tiers are trimmed, the chances are to be multiplied by e^logScale, and lost is the tilted chance of the sums dropped.
	logScale, lost float64
	// size bounds the number of outcomes.
	size          float64
	whole         outcomes
	without       []outcomes
	levels        []outcomes
	spare, notYes outcomes
}

// measure sets size.
func (l *listing) measure() {
	combinations, total, divisor, mayAbstain := 1.0, int64(0), int64(0), false
	for _, k := range l.classes {
		combinations, total, divisor = combinations*l.sums(k), total+k.weight*k.count, gcd(k.weight, divisor)
		if k.law != nil && k.law.chance[abstains] > 0 {
			divisor, mayAbstain = gcd(k.law.score(abstains, k.weight), divisor), true
		}
	}
	l.size = min(combinations, float64(min(total, l.horizon)/max(divisor, 1)+1))
	if l.size > shortList && l.horizon < total/2 && !mayAbstain && !l.isOn() {
		l.size = min(l.size, l.countRoughly())
	}
}

// countRoughly counts the combinations within the horizon, with the weights rounded down to a coarse grid.
func (l *listing) countRoughly() (count float64) {
	ways := [256]float64{1}
	grid := l.horizon/int64(len(ways)) + 1
	for _, k := range l.classes {
		weight := k.weight / grid
		for sum := int64(len(ways)) - 1; sum >= 0; sum-- {
			without := ways[sum]
			for taken := int64(1); taken <= k.count && taken*weight <= sum; taken++ {
				if weight == 0 {
					ways[sum] += without
				} else {
					ways[sum] += ways[sum-taken*weight]
				}
			}
		}
	}
	for _, n := range ways {
		count += n
	}
	return count
}

// work estimates the steps that build takes.
func (l *listing) work() float64 {
	if l.wholeOnly {
		// The lists grow geometrically up to their size, unless a lattice bounds it early.
		work, size := 0.0, 1.0
		for _, k := range l.classes {
			size = min(size*k.sums(), l.size)
			work += size * float64(k.count)
		}
		return work
	}
	merges := float64(len(l.classes) * bits.Len(uint(len(l.classes))))
	for _, k := range l.classes {
		if !l.trims(k) {
			merges += float64(k.count)
		}
	}
	if l.isOn() {
		return l.size*merges/2 + l.trimmedWork()
	}
	return l.size * merges / 2
}

func (l *listing) build() {
	count := len(l.classes)
	for len(l.without) < count {
		l.without = append(l.without, nil)
	}
	for len(l.levels) < bits.Len(uint(count))+1 {
		l.levels = append(l.levels, nil)
	}
	l.whole, l.logScale, l.lost = append(l.whole[:0], outcome{chance: 1}), 0, 0
	if count == 0 {
		return
	}
	for _, k := range l.classes {
		if l.trims(k) {
			l.whole = withSums(l.whole, l.likelySums(k), l.horizon)
			continue
		}
		for range k.count - 1 {
			l.grow(&l.whole, k)
		}
		if l.wholeOnly {
			l.grow(&l.whole, k)
		}
	}
	if l.wholeOnly {
		return
	}
	l.leaveOut(l.whole, 0, count, 0)
	l.whole = l.withBlock(l.without[0], l.classes[0], l.whole)
}

func (l *listing) grow(list *outcomes, k class) {
	l.spare = l.withBlock(*list, k, l.spare)
	*list = append((*list)[:0], l.spare...)
}

// leaveOut divides and conquers. The given list lacks one block of each class from start to end.
func (l *listing) leaveOut(list outcomes, start, end, depth int) {
	if end-start == 1 {
		l.without[start] = append(l.without[start][:0], list...)
		return
	}
	middle, level := (start+end)/2, &l.levels[depth]
	for _, half := range [...][4]int{{start, middle, middle, end}, {middle, end, start, middle}} {
		added := l.classes[half[2]:half[3]]
		*level = l.withBlock(list, added[0], *level)
		for _, k := range added[1:] {
			l.grow(level, k)
		}
		l.leaveOut(*level, half[0], half[1], depth+1)
	}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
