package read

import (
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/memory"
	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// rowsBetweenChecks take a few megabytes, and far longer to read than a check takes.
const rowsBetweenChecks = 1 << 16

// checkRowMemory is called before each row of voters is kept.
func (in *Input) checkRowMemory(kept int) error {
	// Growing the rows' arrays, and then indexing and folding them, was measured to take so much more for each.
	const rowBytes = 100
	more := rowBytes * float64(kept)
	if kept%rowsBetweenChecks != 0 || memory.Fits(more) {
		return nil
	}
	err := in.shortage(0, memory.InUse()+more, "")
	if most := in.options.Bounds.Voters; int64(in.table.Rows) > most && in.table.Err() == nil {
		return problem.From(err).Hint("keep fewer with --where; no memory would allow more than %s", english.Plural(most, "voter"))
	}
	return err
}

// checkMemory is called for each arc, and each voter without one.
func (c *collector) checkMemory() error {
	c.unchecked++
	if c.unchecked < rowsBetweenChecks {
		return nil
	}
	c.unchecked = 0
	// For a voter, the index of ids doubles and the weights move to a longer array. The builder holds 8 bytes for an arc.
	const voterBytes, heldArcBytes = 80, 8
	voters := len(c.voterList.Weights)
	forVoters, toBuild, held := voterBytes*float64(voters), c.builder.BytesToBuild(), heldArcBytes*float64(c.builder.Len())
	if memory.Fits(forVoters + toBuild) {
		return nil
	}
	return c.in.shortage(memory.InUse()-held+forVoters, held+toBuild, " on "+english.Plural(voters, "voter")+" or more")
}

// shortage counts the rows that are left, to say what the whole file needs. Of the bytes that the rows
// so far need, some are fixed and the others grow with the rows.
func (in *Input) shortage(fixed, growing float64, detail string) error {
	t := in.table
	read := t.Rows
	for t.Next() {
	}
	if err := t.Err(); err != nil {
		return err
	}
	return memory.Shortage(fixed+growing*float64(t.Rows)/float64(read), "reading "+english.Plural(t.Rows, "row")+detail).At(in.file.Name, 0)
}
