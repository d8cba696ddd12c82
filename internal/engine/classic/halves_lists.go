package classic

import (
	"context"
	"encoding/binary"
	"math/big"
	"math/bits"
)

// maxWords has room for a sum of 256-bit token amounts.
const maxWords = 5

// words is a whole number, least significant word first.
type words interface {
	[1]uint64 | [2]uint64 | [maxWords]uint64
}

func wordsOf[W words](value *big.Int) (w W) {
	bytes := value.FillBytes(make([]byte, 8*len(w)))
	for i := range len(w) {
		w[i] = binary.BigEndian.Uint64(bytes[len(bytes)-8*(i+1):])
	}
	return w
}

func plus[W words](a, b W) W {
	var carry uint64
	for i := range len(a) {
		a[i], carry = bits.Add64(a[i], b[i], carry)
	}
	return a
}

// less is 1 if a < b and 0 otherwise, so that merges need no branch.
func less[W words](a, b W) int {
	var borrow uint64
	for i := range len(a) {
		_, borrow = bits.Sub64(a[i], b[i], borrow)
	}
	return int(borrow)
}

type coalition[W words] struct {
	weight  W
	members uint32
}

// sortedCoalitions lists the coalitions of some voters by rising weight: in one list, or one for each size.
func sortedCoalitions[W words](ctx context.Context, m *splitGame, voters closedRange) [][]coalition[W] {
	lists := [][]coalition[W]{{{}}}
	for member := 0; member < voters.length() && ctx.Err() == nil; member++ {
		joiner := coalition[W]{wordsOf[W](m.column.Exact(new(big.Int), voters.low+member)), 1 << member}
		if !m.bySize {
			lists[0] = merge(lists[0], lists[0], joiner)
			continue
		}
		lists = append(lists, nil)
		for size := len(lists) - 1; size > 0; size-- {
			lists[size] = merge(lists[size], lists[size-1], joiner)
		}
	}
	return lists
}

// merge sorts together the coalitions that stay as they are and those that gain the joiner.
func merge[W words](staying, growing []coalition[W], joiner coalition[W]) []coalition[W] {
	merged := make([]coalition[W], len(staying)+len(growing))
	i, j := 0, 0
	for j < len(growing) {
		next := coalition[W]{plus(growing[j].weight, joiner.weight), growing[j].members | joiner.members}
		if i == len(staying) {
			merged[i+j] = next
			j++
			continue
		}
		stays := less(staying[i].weight, next.weight)
		merged[i+j] = [2]coalition[W]{next, staying[i]}[stays&1]
		i, j = i+stays, j+1-stays
	}
	copy(merged[i+j:], staying[i:])
	return merged
}

// memberCounts adds up counts under each byte of a set of members, which is quicker than under each bit.
type memberCounts [4][256]int64

func (c *memberCounts) holding(member int) (count int64) {
	for pattern, under := range c[member/8] {
		count += under * int64(pattern>>(member%8)&1)
	}
	return count
}

func (c *memberCounts) total() int64 { return sumOf(c[0][:]) }

// sweep counts, for each coalition of own, the others with which it reaches the quota.
func sweep[W words](own, others []coalition[W], quota W, counts *memberCounts) {
	losing := len(others)
	for _, c := range own {
		for losing > 0 && less(plus(c.weight, others[losing-1].weight), quota) == 0 {
			losing--
		}
		winning := int64(len(others) - losing)
		counts[0][uint8(c.members)] += winning
		counts[1][uint8(c.members>>8)] += winning
		counts[2][uint8(c.members>>16)] += winning
		counts[3][uint8(c.members>>24)] += winning
	}
}
