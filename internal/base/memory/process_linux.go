package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// processCeilings returns the limits that ulimit sets.
func processCeilings() (ceilings []ceiling) {
	for _, l := range []struct {
		resource int
		name     string
		// field is the place in /proc/self/statm of the pages that count towards the limit.
		field int
		// later is for two threads that are yet to start. Each takes a stack of 8 MiB, and reserves 64 MiB of addresses.
		later float64
	}{
		{unix.RLIMIT_AS, "the limit on address space (ulimit -v)", 0, 144 << 20},
		{unix.RLIMIT_DATA, "the limit on data (ulimit -d)", 5, 16 << 20},
	} {
		var limit unix.Rlimit
		if unix.Getrlimit(l.resource, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
			continue
		}
		// The runtime reserves over a gigabyte of addresses that it never fills, and the C library more for each thread.
		reserved := max(mappedBytes(l.field)-metric("/memory/classes/total:bytes"), 0)
		ceilings = append(ceilings, ceiling{l.name, "raise it", float64(limit.Cur), reserved + l.later, mappedShare})
	}
	return ceilings
}

// mappedBytes is 0 where /proc is not mounted.
func mappedBytes(field int) float64 {
	var pages [6]float64
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &pages[0], &pages[1], &pages[2], &pages[3], &pages[4], &pages[5])
	return pages[field] * float64(os.Getpagesize())
}
