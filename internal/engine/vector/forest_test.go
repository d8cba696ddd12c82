package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomLimit(random *rand.Rand) int32 {
	return []int32{-1, random.Int32(), math.MaxInt32}[random.IntN(3)]
}

func randomOptions(random *rand.Rand, voters int) *Options {
	o := &Options{}
	for range voters {
		degree, delegateUpTo := random.Int32N(5), int32(-1)
		if degree > 0 {
			delegateUpTo = randomLimit(random)
		}
		o.DelegateUpTo = append(o.DelegateUpTo, delegateUpTo)
		o.AbstainUpTo = append(o.AbstainUpTo, max(delegateUpTo, random.Int32()/2))
		o.Start, o.Degree = append(o.Start, int32(len(o.Targets))), append(o.Degree, degree)
		for range degree {
			o.Targets = append(o.Targets, random.Int32N(int32(voters)))
		}
	}
	if random.IntN(2) == 0 {
		for range voters {
			o.YesUpTo = append(o.YesUpTo, randomLimit(random))
		}
	}
	if random.IntN(2) == 0 {
		for range o.Targets {
			o.Aliases = append(o.Aliases, Alias{randomLimit(random), random.Int32N(int32(voters))})
		}
	}
	return o
}

type forestKernels struct {
	draw          func(*Stream, *Options, int32, []int32)
	selectBy      func([]int32, bool, []int32) int
	countChildren func(_, _ []int32)
	peel          func([]int32, int, []int32, []int32, []int64) int
	settle        func(_, _ []int32, _ []int8)
	countAbove    func(_, _ []int64, _ []int8, _ *[4]int64)
}

// trace runs an election through all the kernels and returns everything that they wrote.
func (k forestKernels) trace(seed uint64) (written []int64) {
	random := rand.New(rand.NewPCG(seed, 1))
	voters := Lanes * (1 + random.IntN(20))
	var stream Stream
	for i := range 4 * Lanes {
		stream[i/Lanes][i%Lanes] = random.Uint32()
	}
	if seed == 0 {
		voters = 1 << 17 // enough to fetch ahead
	}
	parent, waiting, order := make([]int32, voters, voters+3), make([]int32, voters+3), make([]int32, voters+Lookahead)
	carried, counts, vote := make([]int64, voters+3), make([]int64, voters), make([]int8, voters+3)
	for i := range voters {
		carried[i] = random.Int64N(1 << 50)
	}
	copy(waiting[voters:], []int32{1, 1, 1})
	copy(vote[voters:], []int8{0, 1, 2})
	k.draw(&stream, randomOptions(random, voters), random.Int32(), parent)
	k.countChildren(parent, waiting)
	peeled := k.peel(order, k.selectBy(waiting[:voters], true, order), parent, waiting, carried)
	onCycles := k.selectBy(waiting[:voters], false, order[peeled:])
	k.settle(order[:peeled], parent, vote)
	k.countAbove(counts, carried, vote, &[4]int64{1 << 48, 1 << 49, 1 << 50})
	for _, value := range slices.Concat(parent, waiting, order[:peeled+onCycles]) {
		written = append(written, int64(value))
	}
	for i := range 4 * Lanes {
		written = append(written, int64(stream[i/Lanes][i%Lanes]))
	}
	return slices.Concat(written, carried, counts)
}

func TestForestKernelsMatchTheirTwins(t *testing.T) {
	chosen := forestKernels{Draw, Select, CountChildren, Peel, Settle, CountAbove}
	portable := forestKernels{drawPortable, selectPortable, countChildrenPortable, peelPortable, settlePortable, countAbovePortable}
	for seed := range uint64(200) {
		if !slices.Equal(chosen.trace(seed), portable.trace(seed)) {
			t.Fatalf("seed %d: the kernels differ from their portable twins", seed)
		}
	}
}

// The values are the first outputs of the reference xoshiro128++ from the state 1, 2, 3, 4.
func TestStreamIsXoshiro128PlusPlus(t *testing.T) {
	state := xoshiro{1, 2, 3, 4}
	for _, want := range []uint32{641, 1573767, 3222811527, 3517856514} {
		var got uint32
		got, state = state.next()
		if got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}
