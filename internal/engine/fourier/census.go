package fourier

import (
	"cmp"
	"math/bits"
	"slices"
)

// census counts the blocks of a forest by weight.
type census struct {
	// classes may repeat a heavy weight, and come in any order, until they are sorted.
	classes      []class
	sorted       bool
	cast, blocks int64
	light        [1024]int32
}

// take tallies the light blocks, which are all of them where voters are equal, and lists the others.
func (c *census) take(f Forest) {
	classes, cast, heaviestLight := c.classes[:0], int64(0), int64(0)
	for _, root := range f.Roots {
		weight := f.Carried[root]
		if cast += weight; weight < int64(len(c.light)) {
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
func (c *census) sort() {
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

// shuffle always does so in the same way. The sieve needs it: neighbours in sorted order share their phase.
func shuffle(classes []class) {
	for i := len(classes) - 1; i > 0; i-- {
		high, low := bits.Mul64(uint64(i)*0x9e3779b97f4a7c15, 0xd1342543de82ef95^uint64(i))
		j, _ := bits.Mul64(high^low, uint64(i+1))
		classes[i], classes[j] = classes[j], classes[i]
	}
}

// mostlyOn reports whether all but a few blocks are multiples of a step.
func (c *census) mostlyOn(step int64) bool {
	var misfits int64
	for _, k := range c.classes {
		if k.weight%step != 0 {
			misfits += k.count
		}
	}
	return misfits < c.blocks/4
}
