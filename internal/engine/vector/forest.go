package vector

import "math/bits"

//go:generate go run -C gen ./forest -out ../forest_amd64.s -pkg vector

// Lanes is the number of voters that Draw serves at once. It is part of what a seed means, so it
// stays 8 whatever the processor's width. The forest kernels take slices padded to a multiple of it.
const Lanes = 8

// Lookahead is how far Peel reads ahead in the order, to fetch what it will need.
const Lookahead = 32

// Stream is the state of one xoshiro128++ generator (Blackman and Vigna) per lane.
type Stream [4][Lanes]uint32

// xoshiro is one lane of a Stream.
type xoshiro struct{ a, b, c, d uint32 }

func (x xoshiro) next() (uint32, xoshiro) {
	return bits.RotateLeft32(x.a+x.d, 7) + x.a,
		xoshiro{x.a ^ x.b ^ x.d, x.a ^ x.b ^ x.c, x.a ^ x.c ^ x.b<<9, bits.RotateLeft32(x.b^x.d, 11)}
}

// fill draws two numbers for each voter, a lane at a time so that its state stays in registers.
func (s *Stream) fill(numbers [][2]uint32) {
	for lane := range Lanes {
		x := xoshiro{s[0][lane], s[1][lane], s[2][lane], s[3][lane]}
		for i := lane; i < len(numbers); i += Lanes {
			numbers[i][0], x = x.next()
			numbers[i][1], x = x.next()
		}
		s[0][lane], s[1][lane], s[2][lane], s[3][lane] = x.a, x.b, x.c, x.d
	}
}

// Options lists what each voter may choose. A random 31-bit number makes a voter delegate if it is at
// most DelegateUpTo, else abstain if it is at most AbstainUpTo, and else vote.
type Options struct {
	DelegateUpTo, AbstainUpTo []int32
	// A voter's neighbours are Targets[Start:][:Degree].
	Start, Degree, Targets []int32
	// YesUpTo, unless it is empty, gives each voter a limit of their own in place of Draw's.
	YesUpTo []int32
	// Aliases lies beside Targets. It is empty if each voter's neighbours are equally likely.
	Aliases []Alias
}

// Alias is an entry of Walker's alias table. An arc that was picked uniformly is kept if a random 31-bit
// number is at most KeepUpTo, and otherwise gives way to the arc to Other.
type Alias struct{ KeepUpTo, Other int32 }

// Neighbour returns the one that a random number picks for a voter who has Aliases. The number times the
// degree has the arc in its upper half, and a further random number in its lower half.
func (o *Options) Neighbour(voter int, random uint32) int32 {
	position, rest := bits.Mul32(random, uint32(o.Degree[voter]))
	arc := o.Start[voter] + int32(position)
	alias := o.Aliases[arc]
	keeps := -one(int32(rest>>1) <= alias.KeepUpTo)
	return o.Targets[arc]&keeps | alias.Other&^keeps
}

// Draw sets each voter's parent: the voter delegated to, or len(parent) plus 0 to abstain, 1 for yes
// and 2 for no. A vote is yes if a further random 31-bit number is at most yesUpTo.
func Draw(stream *Stream, options *Options, yesUpTo int32, parent []int32) {
	draw(stream, options, yesUpTo, parent)
}

func drawPortable(stream *Stream, o *Options, yesUpTo int32, parent []int32) {
	var buffer [16 * Lanes][2]uint32
	sentinel, targets := int32(len(parent)), o.Targets
	if len(targets) == 0 {
		targets = []int32{0}
	}
	for first := 0; first < len(parent); first += len(buffer) {
		numbers := buffer[:min(len(buffer), len(parent)-first)]
		stream.fill(numbers)
		end := first + len(numbers)
		delegateUpTo, abstainUpTo := o.DelegateUpTo[first:end], o.AbstainUpTo[first:end]
		start, degree, chosen := o.Start[first:end], o.Degree[first:end], parent[first:end]
		for i, pair := range numbers {
			action, detail := int32(pair[0]>>1), pair[1]
			delegates, casts := -one(action <= delegateUpTo[i]), one(action > abstainUpTo[i])
			arc := start[i] + int32(uint64(detail)*uint64(uint32(degree[i]))>>32)
			chosen[i] = targets[arc&delegates]&delegates | (sentinel+casts+casts&one(int32(detail>>1) > yesUpTo))&^delegates
		}
		o.redrawUnlike(first, numbers, sentinel, chosen)
	}
}

// redrawUnlike applies YesUpTo and Aliases to the voters from first on, apart from the loop that all games run.
func (o *Options) redrawUnlike(first int, numbers [][2]uint32, sentinel int32, chosen []int32) {
	if len(o.YesUpTo) > 0 {
		for i, choice := range chosen {
			casts := -one(choice > sentinel)
			chosen[i] = (sentinel+1+one(int32(numbers[i][1]>>1) > o.YesUpTo[first+i]))&casts | choice&^casts
		}
	}
	if len(o.Aliases) > 0 {
		for i, choice := range chosen {
			if choice < sentinel {
				chosen[i] = o.Neighbour(first+i, numbers[i][1])
			}
		}
	}
}

// one compiles to a flag move, where an if would be a branch that no predictor can learn.
func one(condition bool) (n int32) {
	if condition {
		n = 1
	}
	return n
}

// Select writes to chosen the positions whose value is zero, or else those whose value is not, and
// returns how many there are. It may scribble on the Lanes entries after them.
func Select(values []int32, zero bool, chosen []int32) int { return selectBy(values, zero, chosen) }

func selectPortable(values []int32, zero bool, chosen []int32) int {
	count := 0
	for i, value := range values {
		chosen[count] = int32(i)
		count += int(one((value == 0) == zero))
	}
	return count
}

// CountChildren adds to waiting[p] the number of voters whose parent is p.
func CountChildren(parent, waiting []int32) { countChildren(parent, waiting) }

func countChildrenPortable(parent, waiting []int32) {
	for _, p := range parent {
		waiting[p]++
	}
}

// Peel passes each voter's carried weight on to their parent, children first. order starts with the
// leaves; a parent joins it when none of their children is waiting. Peel returns its final length.
// order needs Lookahead spare entries, and parent the capacity for any position that order ever held.
func Peel(order []int32, leaves int, parent, waiting []int32, carried []int64) int {
	return peel(order, leaves, parent, waiting, carried)
}

func peelPortable(order []int32, end int, parent, waiting []int32, carried []int64) int {
	for at := 0; at < end; at++ {
		child := order[at]
		p := parent[child]
		carried[p] += carried[child]
		waiting[p]--
		order[end] = p
		end += int(one(waiting[p] == 0))
	}
	return end
}

// Prefetch asks for the values at the given positions to be brought into the cache.
func Prefetch(values []float64, positions []int32) { prefetch(values, positions) }

func prefetchPortable([]float64, []int32) {}

// Settle gives each voter in order, last first, their parent's vote.
func Settle(order, parent []int32, vote []int8) { settle(order, parent, vote) }

func settlePortable(order, parent []int32, vote []int8) {
	for at := len(order) - 1; at >= 0; at-- {
		vote[order[at]] = vote[parent[order[at]]]
	}
}

// CountAbove adds 1 to counts[i] where carried[i] is above the limit for vote[i].
func CountAbove(counts, carried []int64, vote []int8, limits *[4]int64) {
	countAbove(counts, carried, vote, limits)
}

func countAbovePortable(counts, carried []int64, vote []int8, limits *[4]int64) {
	for i := range counts {
		counts[i] += int64(one(carried[i] > limits[vote[i]&3]))
	}
}
