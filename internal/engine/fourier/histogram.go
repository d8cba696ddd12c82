package fourier

import (
	"cmp"
	"math/bits"
	"slices"
)

// histogram counts the blocks of a forest by weight.
type histogram struct {
	// classes may repeat a heavy weight, and come in any order, until they are sorted.
	classes []class
	sorted  bool
	// cast is the weight of the blocks that have a choice, and blocks their number.
	cast, blocks int64
	// settled is the weight of the other blocks, and given their score.
	settled, given int64
	light          [1024]int32 // counts by weight; 4 KiB stay in the fastest cache
}

// fill tallies the light blocks, which are all of them where voters are equal, and lists the others.
// The tally is for blocks with the law of the first.
func (c *histogram) fill(f Forest, laws *laws) {
	classes, cast, heaviestLight, blocks := c.classes[:0], int64(0), int64(0), int64(len(f.Roots))
	var usual *law
	if first := slices.IndexFunc(f.Roots, func(root int32) bool { return !laws.of(root).certain() }); first >= 0 {
		usual = laws.of(f.Roots[first])
	}
	c.settled, c.given = 0, 0
	for _, root := range f.Roots {
		weight, own := f.Carried[root], laws.of(root)
		if own != usual && (own.certain() || weight == 0) {
			v := own.orFair()
			c.settled, c.given, blocks = c.settled+weight, c.given+v.score(v.best(), weight), blocks-1
			continue
		}
		cast += weight
		if weight < int64(len(c.light)) && own == usual {
			c.light[weight]++
			heaviestLight = max(heaviestLight, weight)
		} else {
			classes = append(classes, class{weight, 1, own})
		}
	}
	c.sorted, c.cast, c.blocks = len(classes) == 0, cast, blocks-int64(c.light[0])
	for weight, count := range c.light[:heaviestLight+1] {
		if count > 0 && weight > 0 {
			classes = append(classes, class{int64(weight), int64(count), usual})
		}
	}
	c.classes = classes
	clear(c.light[:heaviestLight+1])
}

// set takes classes in any order.
func (c *histogram) set(classes []class) {
	c.classes, c.sorted, c.cast, c.blocks = append(c.classes[:0], classes...), len(classes) == 0, 0, 0
	for _, k := range classes {
		c.cast, c.blocks = c.cast+k.weight*k.count, c.blocks+k.count
	}
}

// mean is that of the score, rounded down.
func (c *histogram) mean() int64 {
	if len(c.classes) == 0 || c.classes[0].law == nil {
		return c.cast / 2
	}
	var mean float64
	for _, k := range c.classes {
		mean += float64(k.count*k.weight) * k.law.cumulant[1]
	}
	return int64(mean)
}

func compareClasses(a, b class) int {
	if a.weight != b.weight {
		return cmp.Compare(a.weight, b.weight)
	}
	return cmp.Compare(a.law.rank(), b.law.rank())
}

// sort puts the classes in ascending order, without repeats.
func (c *histogram) sort() {
	if c.sorted {
		return
	}
	slices.SortFunc(c.classes, compareClasses)
	merged := c.classes[:1]
	for _, k := range c.classes[1:] {
		if last := &merged[len(merged)-1]; last.weight == k.weight && last.law == k.law {
			last.count += k.count
		} else {
			merged = append(merged, k)
		}
	}
	c.classes, c.sorted = merged, true
}

// shuffle permutes the classes by a fixed hash. The sieve ends its product once that is small, which
// comes late in sorted order, where neighbours have nearly the same phase.
func shuffle(classes []class) {
	for i := len(classes) - 1; i > 0; i-- {
		high, low := bits.Mul64(uint64(i)*hashA, hashB^uint64(i))
		j, _ := bits.Mul64(high^low, uint64(i+1))
		classes[i], classes[j] = classes[j], classes[i]
	}
}

// mostlyOn reports whether over three quarters of the blocks are multiples of a step.
func (c *histogram) mostlyOn(step int64) bool {
	var misfits int64
	for _, k := range c.classes {
		if k.weight%step != 0 {
			misfits += k.count
		}
	}
	return misfits < c.blocks/4
}
