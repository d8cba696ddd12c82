package vector

import "math/bits"

//go:generate go run -C gen ./forest -out ../forest_amd64.s -pkg vector

// The portable kernels of this file keep to three habits, for the compiler's and the processor's sake.
//   - No branch depends on one random number: an if that only sets a variable is a conditional move.
//   - Several positions are read before any is written, since a load may have to wait until the addresses
//     of all earlier stores are known.
//   - Positions are unsigned and slices share a length, which spares sign extensions and bounds checks.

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
	ac, bd := x.a^x.c, x.b^x.d
	return bits.RotateLeft32(x.a+x.d, 7) + x.a, xoshiro{x.a ^ bd, x.b ^ ac, ac ^ x.b<<9, bits.RotateLeft32(bd, 11)}
}

// fill draws two numbers for each voter, a lane at a time so that its state stays in registers.
func (s *Stream) fill(numbers [][2]uint32) {
	for lane := range Lanes {
		x := xoshiro{s[0][lane], s[1][lane], s[2][lane], s[3][lane]}
		for i := uint(lane); i < uint(len(numbers)); i += Lanes {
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
	keeps := -int32(one(int32(rest>>1) <= alias.KeepUpTo))
	return o.Targets[arc]&keeps | alias.Other&^keeps
}

// Draw sets each voter's parent: the voter delegated to, or len(parent) plus 0 to abstain, 1 for yes
// and 2 for no. A vote is yes if a further random 31-bit number is at most yesUpTo.
func Draw(stream *Stream, options *Options, yesUpTo int32, parent []int32) {
	draw(stream, options, yesUpTo, parent)
}

func drawPortable(stream *Stream, o *Options, yesUpTo int32, parent []int32) {
	var buffer [16 * Lanes][2]uint32
	sentinel := int32(len(parent))
	for first := 0; first < len(parent); first += len(buffer) {
		chosen := parent[first:min(first+len(buffer), len(parent))]
		numbers := buffer[:len(chosen)]
		stream.fill(numbers)
		o.choose(first, numbers, yesUpTo, sentinel, chosen)
		o.redrawUnlike(first, numbers, sentinel, chosen)
	}
}

// choose turns random numbers into the choices of the voters from first on.
func (o *Options) choose(first int, numbers [][2]uint32, yesUpTo, sentinel int32, chosen []int32) {
	count, targets := len(chosen), o.Targets
	delegateUpTo, abstainUpTo := o.DelegateUpTo[first:][:count], o.AbstainUpTo[first:][:count]
	start, degree := o.Start[first:][:count], o.Degree[first:][:count]
	numbers = numbers[:count]
	for i := range chosen {
		action, detail := int32(numbers[i][0]>>1), numbers[i][1]
		choice := sentinel + 1 + int32(one(int32(detail>>1) > yesUpTo))
		if action <= abstainUpTo[i] {
			choice = sentinel
		}
		// Only a voter without neighbours can point past the end.
		if arc := uint64(uint32(start[i])) + uint64(detail)*uint64(uint32(degree[i]))>>32; arc < uint64(len(targets)) {
			if target := targets[arc]; action <= delegateUpTo[i] {
				choice = target
			}
		}
		chosen[i] = choice
	}
}

// redrawUnlike applies YesUpTo and Aliases to the voters from first on, apart from the loop that all games run.
func (o *Options) redrawUnlike(first int, numbers [][2]uint32, sentinel int32, chosen []int32) {
	if len(o.YesUpTo) > 0 {
		for i, choice := range chosen {
			casts := -int32(one(choice > sentinel))
			chosen[i] = (sentinel+1+int32(one(int32(numbers[i][1]>>1) > o.YesUpTo[first+i])))&casts | choice&^casts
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
func one(condition bool) (n int) {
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
	for first := 0; first < len(values); first += 64 {
		run := values[first:min(first+64, len(values))]
		marks := nonzeroBits(run)
		if zero {
			marks ^= 1<<len(run) - 1
		}
		for ; marks != 0; marks &= marks - 1 {
			chosen[count] = int32(first + bits.TrailingZeros64(marks))
			count++
		}
	}
	return count
}

// nonzeroBits has a bit for each of up to 64 values, the first lowest. The borrow of 0 - value is carried in.
func nonzeroBits(values []int32) (marks uint64) {
	push := func(value int32) {
		_, nonzero := bits.Sub64(0, uint64(uint32(value)), 0)
		marks, _ = bits.Add64(marks, marks, nonzero)
	}
	for end := len(values); end >= 4; end -= 4 {
		four := (*[4]int32)(values[end-4 : end])
		push(four[3])
		push(four[2])
		push(four[1])
		push(four[0])
	}
	return marks
}

// CountChildren adds to waiting[p] the number of voters whose parent is p.
func CountChildren(parent, waiting []int32) { countChildren(parent, waiting) }

func countChildrenPortable(parent, waiting []int32) {
	for ; len(parent) >= 4; parent = parent[4:] {
		p, q, r, s := uint32(parent[0]), uint32(parent[1]), uint32(parent[2]), uint32(parent[3])
		waiting[p]++
		waiting[q]++
		waiting[r]++
		waiting[s]++
	}
}

// Peel passes each voter's carried weight on to their parent, children first. order starts with the
// leaves; a parent joins it when none of their children is waiting. Peel returns its final length.
// order needs Lookahead spare entries, and parent the capacity for any position in carried.
func Peel(order []int32, leaves int, parent, waiting []int32, carried []int64) int {
	return peel(order, leaves, parent, waiting, carried)
}

func peelPortable(order []int32, end int, parent, waiting []int32, carried []int64) int {
	parent, waiting = parent[:len(carried)], waiting[:len(carried)]
	pass := func(weight int64, p uint32) (ready int) {
		left := waiting[p] - 1
		waiting[p] = left
		carried[p] += weight
		return one(left == 0)
	}
	for at := 0; at < end; {
		for ; at+1 < end; at += 2 {
			a, b := uint32(order[at]), uint32(order[at+1])
			p, q := uint32(parent[a]), uint32(parent[b])
			fromA, fromB := carried[a], carried[b]
			between := end + pass(fromA, p)
			after := between + pass(fromB, q)
			order[end], order[between], end = int32(p), int32(q), after
		}
		if at < end {
			child := order[at]
			order[end] = parent[child]
			end += pass(carried[child], uint32(parent[child]))
			at++
		}
	}
	return end
}

// Prefetch asks for the values at the given positions to be brought into the cache.
func Prefetch(values []float64, positions []int32) { prefetch(values, positions) }

func prefetchPortable([]float64, []int32) {}

// Settle gives each voter in order, last first, their parent's vote.
func Settle(order, parent []int32, vote []int8) { settle(order, parent, vote) }

func settlePortable(order, parent []int32, vote []int8) {
	for ; len(order) >= 4; order = order[:len(order)-4] {
		four := (*[4]int32)(order[len(order)-4:])
		a, b, c, d := uint32(four[3]), uint32(four[2]), uint32(four[1]), uint32(four[0])
		p, q, r, s := uint32(parent[a]), uint32(parent[b]), uint32(parent[c]), uint32(parent[d])
		vote[a] = vote[p]
		vote[b] = vote[q]
		vote[c] = vote[r]
		vote[d] = vote[s]
	}
	for at := len(order) - 1; at >= 0; at-- {
		vote[order[at]] = vote[parent[order[at]]]
	}
}

// CountAbove adds 1 to counts[i] where carried[i] is above the limit for vote[i].
func CountAbove(counts, carried []int64, vote []int8, limits *[4]int64) {
	countAbove(counts, carried, vote, limits)
}

func countAbovePortable(counts, carried []int64, vote []int8, limits *[4]int64) {
	carried, vote = carried[:len(counts)], vote[:len(counts)]
	own := *limits
	for i := range counts {
		counts[i] += int64(one(carried[i] > own[vote[i]&3]))
	}
}
