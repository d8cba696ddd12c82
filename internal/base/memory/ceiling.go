package memory

import (
	"cmp"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// A ceiling is one limit on the memory of the process.
type ceiling struct {
	name, cure string
	bytes      float64
	// overhead is what counts towards it besides the heap, and share the part of the rest that the heap's objects can fill.
	overhead, share float64
}

func (c ceiling) heap() float64 { return (c.bytes - c.overhead) * c.share }

// needed is the size that the ceiling would need for such a heap.
func (c ceiling) needed(heap float64) float64 { return c.overhead + heap/c.share }

const (
	// programBytes is the resident size of the program with a small game.
	programBytes = 32 << 20
	// residentShare leaves room for the garbage collector's records, and for garbage between its cycles.
	residentShare = 0.9
	// mappedShare is lower, since Go never gives addresses back, and the gaps that arrays leave are too short for longer ones.
	mappedShare = 0.75
)

func tightest() ceiling {
	return slices.MinFunc(append(processCeilings(), fixedCeilings()...), func(a, b ceiling) int { return cmp.Compare(a.heap(), b.heap()) })
}

// fixedCeilings are read once, before Restrain replaces the value of GOMEMLIMIT.
var fixedCeilings = sync.OnceValue(func() []ceiling {
	addresses := math.Exp2(strconv.IntSize)
	if runtime.GOARCH == "wasm" {
		addresses = 1 << 32
	}
	ceilings := []ceiling{{"what this build can address", "use a build for a 64-bit system", addresses, programBytes, mappedShare}}
	if bytes, err := memlimit.FromCgroup(); err == nil {
		ceilings = append(ceilings, ceiling{"the limit of this container or job", "give it more memory", float64(bytes), programBytes, residentShare})
	}
	// GOMEMLIMIT takes the place of the machine's memory, so that a user can allow for swap.
	if bytes := debug.SetMemoryLimit(-1); bytes != math.MaxInt64 {
		return append(ceilings, ceiling{"GOMEMLIMIT", "raise it", float64(bytes), 0, 1})
	}
	if bytes, err := memlimit.FromSystem(); err == nil {
		ceilings = append(ceilings, ceiling{"the memory of this machine", "use a larger machine, or allow for swap with GOMEMLIMIT", float64(bytes), programBytes, residentShare})
	}
	return ceilings
})
