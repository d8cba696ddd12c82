// Package memory refuses work that would not fit in the memory that the process may have, since Go
// cannot recover from running out.
//
// A caller estimates what it is about to take, and asks first. The answer may decide whether work is
// done, and on how many threads, but never how: results must be the same on every machine.
package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// small amounts are granted unasked, which keeps the checks out of the time of small games.
const small = 16 << 20

// Check refuses to take so many more bytes if they do not fit. doing is the subject of its message, such as "sampling 9 voters".
func Check(more float64, doing string) error {
	if Fits(more) {
		return nil
	}
	return Shortage(InUse()+more, doing)
}

// Shortage is the refusal of work that would bring the heap to so many bytes.
func Shortage(total float64, doing string) *problem.Error {
	c := tightest()
	return problem.New("%s needs about %s of memory, but %s is %s", doing, inWords(c.needed(total)), c.name, inWords(c.bytes)).
		Hint("%s, or use a smaller game", c.cure)
}

// Fits reports whether the process may take so many more bytes.
func Fits(more float64) bool {
	if more < small {
		return true
	}
	heap := tightest().heap()
	if InUse()+more <= heap {
		return true
	}
	runtime.GC()
	return InUse()+more <= heap
}

// InUse is the size of the heap's objects, with any garbage that is yet to be collected.
func InUse() float64 { return metric("/memory/classes/heap/objects:bytes") }

// Restrain makes the garbage collector keep within what the process may have. Left alone, it lets
// the heap grow to twice what is in use. This is for a program to call, not a library.
func Restrain() {
	if heap := tightest().heap(); heap < float64(debug.SetMemoryLimit(-1)) {
		debug.SetMemoryLimit(int64(max(heap, small)))
	}
}

func metric(name string) float64 {
	samples := []metrics.Sample{{Name: name}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64())
}

func inWords(bytes float64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%.0f MiB", math.Ceil(bytes/(1<<20)))
	}
	return fmt.Sprintf("%.1f GiB", math.Ceil(10*bytes/(1<<30))/10)
}
