package vector

import "math/bits"

//go:generate go run -C gen ./forest -out ../forest_amd64.s -pkg vector

// Lanes is the number of voters that Draw serves at once. It is part of what a seed means, so it
// stays 8 whatever the processor's width. The forest kernels take slices padded to a multiple of it.
const Lanes = 8

// Stream is the state of one xoshiro128++ generator (Blackman and Vigna) per lane.
type Stream [4][Lanes]uint32

func (s *Stream) next(lane int) uint32 {
	a, b, c, d := s[0][lane], s[1][lane], s[2][lane], s[3][lane]
	s[0][lane], s[1][lane], s[2][lane], s[3][lane] = a^b^d, a^b^c, a^c^b<<9, bits.RotateLeft32(b^d, 11)
	return bits.RotateLeft32(a+d, 7) + a
}

// Options lists what each voter may choose. A random 31-bit number makes a voter delegate if it is at
// most DelegateUpTo, else abstain if it is at most AbstainUpTo, and else vote.
type Options struct {
	DelegateUpTo, AbstainUpTo []int32
	// A voter's neighbours are Targets[Start:][:Degree].
	Start, Degree, Targets []int32
}

// Draw sets each voter's parent: the voter delegated to, or len(parent) plus 0 to abstain, 1 for yes
// and 2 for no. A vote is yes if a further random 31-bit number is at most yesUpTo.
func Draw(stream *Stream, options *Options, yesUpTo int32, parent []int32) {
	draw(stream, options, yesUpTo, parent)
}

func drawPortable(stream *Stream, o *Options, yesUpTo int32, parent []int32) {
	for i := range parent {
		action, detail := int32(stream.next(i%Lanes)>>1), stream.next(i%Lanes)
		switch {
		case action <= o.DelegateUpTo[i]:
			parent[i] = o.Targets[o.Start[i]+int32(uint64(detail)*uint64(o.Degree[i])>>32)]
		case action <= o.AbstainUpTo[i]:
			parent[i] = int32(len(parent))
		default:
			parent[i] = int32(len(parent)) + 1 + one(int32(detail>>1) > yesUpTo)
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
// order needs one spare entry.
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

// Settle gives each voter in order, last first, their parent's vote.
func Settle(order, parent []int32, vote []int8) { settle(order, parent, vote) }

func settlePortable(order, parent []int32, vote []int8) {
	for at := len(order) - 1; at >= 0; at-- {
		vote[order[at]] = vote[parent[order[at]]]
	}
}

// CountAbove adds 1 to counts[i] where carried[i] is above the bar for vote[i].
func CountAbove(counts, carried []int64, vote []int8, bars *[4]int64) {
	countAbove(counts, carried, vote, bars)
}

func countAbovePortable(counts, carried []int64, vote []int8, bars *[4]int64) {
	for i := range counts {
		counts[i] += int64(one(carried[i] > bars[vote[i]&3]))
	}
}
