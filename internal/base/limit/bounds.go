package limit

import "github.com/liquidpower/liquidpower/internal/base/problem"

// Bounds are the limits that a caller may tighten. Readers check them before they take the memory.
type Bounds struct {
	Voters, Arcs int64
	// Bytes bounds the content of a file, unpacked, and HeldBytes that of one held whole in memory.
	Bytes, HeldBytes int64
}

// Stated returns the bounds of the command and the library.
func Stated() Bounds { return Bounds{Voters, Arcs, UnpackedBytes, WholeFileBytes} }

// TooManyVoters is the error for input past b.Voters.
func (b Bounds) TooManyVoters() *problem.Error {
	return past(problem.VoterLimit, "the input is past the limit of %d voters", b.Voters).Hint("use fewer voters")
}

// TooManyArcs is the error for input past b.Arcs.
func (b Bounds) TooManyArcs() *problem.Error {
	return past(problem.ArcLimit, "the network is past the limit of %d arcs", b.Arcs).Hint("use a smaller network")
}

// TooLong is the error for content past b.Bytes.
func (b Bounds) TooLong() *problem.Error {
	return past(problem.ByteLimit, "the content is past the limit of %d GiB", b.Bytes>>30).Hint("leave out the columns that are not needed")
}

// TooLongToHold is the error for content past b.HeldBytes.
func (b Bounds) TooLongToHold() *problem.Error {
	unit, most := "GiB", b.HeldBytes>>30
	if most == 0 {
		unit, most = "MiB", b.HeldBytes>>20
	}
	return past(problem.ByteLimit, "the content is past the limit of %d "+unit+" for JSON tables and workbooks", most).Hint("save it as CSV")
}

func past(kind problem.Limit, format string, most int64) *problem.Error {
	fault := problem.New(format, most)
	fault.Past = kind
	return fault
}
