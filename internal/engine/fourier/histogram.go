package fourier

import (
	"cmp"
	"math/bits"
	"slices"
)

// histogram counts the blocks of a forest by weight.
type histogram struct {
	// classes may repeat a heavy weight, and come in any order, until they are sorted.
	classes      []class
	sorted       bool
	cast, blocks int64
	light        [1024]int32 // counts by weight; 4 KiB stay in the fastest cache
}

// fill tallies the light blocks, which are all of them where voters are equal, and lists the others.
func (c *histogram) fill(f Forest) {
	classes, cast, heaviestLight := c.classes[:0], int64(0), int64(0)
	for _, root := range f.Roots {
		weight := f.Carried[root]
		cast += weight
		if weight < int64(len(c.light)) {
			c.light[weight]++
			heaviestLight = max(heaviestLight, weight)
		} else {
			classes = append(classes, class{weight, 1})
		}
	}
	c.sorted, c.cast, c.blocks = len(classes) == 0, cast, int64(len(f.Roots))-int64(c.light[0])
	for weight, count := range c.light[:heaviestLight+1] {
		if count > 0 && weight > 0 {
			classes = append(classes, class{int64(weight), int64(count)})
		}
	}
	c.classes = classes
	clear(c.light[:heaviestLight+1])
}

// sort puts the classes in ascending order, without repeats.
func (c *histogram) sort() {
	if c.sorted {
		return
	}
	slices.SortFunc(c.classes, func(a, b class) int { return cmp.Compare(a.weight, b.weight) })
	merged := c.classes[:1]
	for _, k := range c.classes[1:] {
		if last := &merged[len(merged)-1]; last.weight == k.weight {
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
