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

// outcomes is a distribution in ascending order. It is symmetric, as the coins are fair.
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

// chance returns that of list[start:end], measured from the nearer end so that a tail keeps its digits.
func (list outcomes) chance(start, end int) float64 {
	if start >= end {
		return 0
	}
	if start > len(list)-end {
		start, end = len(list)-end, len(list)-start
	}
	sum := list[end-1].before - list[start].before + list[end-1].chance
	if sum < 1e-4*list[start].before {
		sum = 0 // the difference has lost digits, as it does between two humps
		for _, o := range list[start:end] {
			sum += o.chance
		}
	}
	return sum
}

// withBlock sets into to the distribution with one more block.
func (list outcomes) withBlock(weight int64, into outcomes) outcomes {
	into = into[:0]
	no, before := 0, 0.0
	for _, yes := range list {
		sum, chance := yes.weight+weight, yes.chance/2
		for ; no < len(list) && list[no].weight < sum; no++ {
			into = append(into, outcome{list[no].weight, list[no].chance / 2, before})
			before += list[no].chance / 2
		}
		if no < len(list) && list[no].weight == sum {
			chance += list[no].chance / 2
			no++
		}
		into = append(into, outcome{sum, chance, before})
		before += chance
	}
	return into
}

// listing holds the distribution of some classes, whole and with one block of each left out.
type listing struct {
	classes []class
	whole   outcomes
	without []outcomes
	levels  []outcomes
	spare   outcomes
}

// size bounds the number of outcomes.
func (l *listing) size() float64 {
	combinations, total, divisor := 1.0, int64(0), int64(0)
	for _, k := range l.classes {
		combinations, total, divisor = combinations*float64(k.count+1), total+k.weight*k.count, gcd(k.weight, divisor)
	}
	return min(combinations, float64(total/max(divisor, 1)+1))
}

// work estimates the steps that build takes.
func (l *listing) work() float64 {
	merges := float64(len(l.classes) * bits.Len(uint(len(l.classes))))
	for _, k := range l.classes {
		merges += float64(k.count)
	}
	return l.size() * merges / 2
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
	l.whole = l.without[0].withBlock(l.classes[0].weight, l.whole)
}

func (l *listing) grow(list *outcomes, weight int64) {
	l.spare = list.withBlock(weight, l.spare)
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
		*level = list.withBlock(added[0].weight, *level)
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
