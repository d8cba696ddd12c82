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

// withBlock sets into to the distribution with one more block, up to the horizon.
func (list outcomes) withBlock(weight, horizon int64, into outcomes) outcomes {
	into = into[:0]
	no, before := 0, 0.0
	for _, yes := range list {
		sum, chance := yes.weight+weight, yes.chance/2
		for ; no < len(list) && list[no].weight < sum; no++ {
			into = append(into, outcome{list[no].weight, list[no].chance / 2, before})
			before += list[no].chance / 2
		}
		if sum > horizon {
			break
		}
		if no < len(list) && list[no].weight == sum {
			chance += list[no].chance / 2
			no++
		}
		into = append(into, outcome{sum, chance, before})
		before += chance
	}
	for _, o := range list[no:] {
		into = append(into, outcome{o.weight, o.chance / 2, before})
		before += o.chance / 2
	}
	return into
}

// listing holds the distribution of some classes, whole and with one block of each left out.
type listing struct {
	classes []class
	// Sums above the horizon are not kept.
	horizon int64
	// size bounds the number of outcomes.
	size    float64
	whole   outcomes
	without []outcomes
	levels  []outcomes
	spare   outcomes
}

// measure sets size.
func (l *listing) measure() {
	combinations, total, divisor := 1.0, int64(0), int64(0)
	for _, k := range l.classes {
		combinations, total, divisor = combinations*float64(k.count+1), total+k.weight*k.count, gcd(k.weight, divisor)
	}
	l.size = min(combinations, float64(min(total, l.horizon)/max(divisor, 1)+1))
	if l.size > shortList && l.horizon < total/2 {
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
	merges := float64(len(l.classes) * bits.Len(uint(len(l.classes))))
	for _, k := range l.classes {
		merges += float64(k.count)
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
	l.whole = append(l.whole[:0], outcome{chance: 1})
	if count == 0 {
		return
	}
	for _, k := range l.classes {
		for range k.count - 1 {
			l.grow(&l.whole, k.weight)
		}
	}
	l.leaveOut(l.whole, 0, count, 0)
	l.whole = l.without[0].withBlock(l.classes[0].weight, l.horizon, l.whole)
}

func (l *listing) grow(list *outcomes, weight int64) {
	l.spare = list.withBlock(weight, l.horizon, l.spare)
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
		*level = list.withBlock(added[0].weight, l.horizon, *level)
		for _, k := range added[1:] {
			l.grow(level, k.weight)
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
