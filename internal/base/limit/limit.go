// Package limit holds the bounds on input. docs/input.md states them for users.
//
// Where no other reason is given, a bound lies far past real data, so that a damaged file is refused
// before it takes all memory.
package limit

const (
	// Samples keeps a count of samples exact in a float64, which holds whole numbers to 9e15.
	Samples = 1e15
	// Threads is past the cores of any one machine, so that more is a slip.
	Threads = 4096
	// Voters keeps the number of a voter well within an int32.
	Voters = 50_000_000
	// Arcs counts stored arcs; complete, proxy and layered networks store none.
	Arcs = 1_000_000_000
	// Digits bounds a number on either side of its decimal point. It holds any 128-bit amount, which has 39.
	Digits = 40
	// Strength bounds that of an arc, so that the sum of all stays finite.
	Strength = 1e290
	// LineBytes bounds a line of a table, and one token of any other format.
	LineBytes = 64 << 20
	// Columns bounds the cells of one row of a table, and Fields those of a list of JSON records.
	Columns = 1_000_000
	Fields  = 4096
	// Nesting bounds the depth of a rule's parentheses and of structured files.
	Nesting = 100
	// RuleTests leaves one bit of a 64-bit word for the demand that somebody votes yes.
	RuleTests = 63
	// UnpackedBytes bounds a compressed file after unpacking.
	UnpackedBytes int64 = 32 << 30
	// WholeFileBytes bounds a workbook or a JSON table, which are held in memory.
	WholeFileBytes int64 = 4 << 30
)
