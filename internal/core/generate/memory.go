package generate

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/memory"
)

// checkMemory refuses a network that would not fit.
func checkMemory(voters int, storedArcs float64) error {
	// An arc takes 8 bytes in the builder and 4 in the graph, and some generators keep a list besides.
	// A voter takes 8 in the graph, and up to 16 for a point or a weight.
	const arcBytes, voterBytes = 14, 24
	doing := "a network of " + english.Plural(voters, "voter")
	if storedArcs > 0 {
		doing += " and " + english.Plural(int64(storedArcs), "arc")
	}
	return memory.Check(arcBytes*storedArcs+voterBytes*float64(voters), doing)
}
