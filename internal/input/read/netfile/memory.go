package netfile

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/memory"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// itemsBetweenChecks take a few megabytes, and far longer to read than a check takes.
const itemsBetweenChecks = 1 << 16

// checkMemory takes the voters and the further arcs that the file has reached or declared.
func (c *collector) checkMemory(voters int, moreArcs int64) {
	c.foreseen = max(c.foreseen, voters)
	unbuilt := int64(len(c.held)) + c.promised + moreArcs
	arcs := int64(c.arcs.Len()) + unbuilt
	if int64(c.foreseen)+arcs < c.checked+itemsBetweenChecks {
		return
	}
	c.checked = int64(c.foreseen) + arcs
	// A node was measured to take so much as it becomes a voter. An arc takes 8 bytes in the builder, and 4 in the graph.
	const voterBytes, arcBytes = 190, 12
	more := voterBytes*float64(c.foreseen) + arcBytes*float64(unbuilt) + c.arcs.BytesToBuild()
	doing := "reading the " + english.Plural(c.foreseen, "node")
	if arcs > 0 {
		doing += " and " + english.Plural(arcs, "arc")
	}
	if err := memory.Check(more, doing+" so far"); err != nil {
		c.in.fail(problem.From(err))
	}
}
