package netfile

import (
	"bytes"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

func isMatrixMarket(in *scanner) bool {
	return readBannerStart(in) && slices.Contains([]string{"matrix", "vector"}, strings.ToLower(string(in.field())))
}

// readBannerStart also takes the single percent sign that some collections write.
func readBannerStart(in *scanner) bool {
	in.skip(spaces)
	return len(in.take(only("%"))) > 0 && bytes.EqualFold(in.field(), []byte("MatrixMarket"))
}

type matrixMarket struct {
	*collector
	numbers  int // in an entry's value
	symmetry string
	sparse   bool
}

// readMatrixMarket takes the entry in row i and column j for an arc from voter i to voter j.
func readMatrixMarket(in *scanner, c *collector) {
	if !readBannerStart(in) {
		in.fail(problem.New("the file does not start with %%%%MatrixMarket and a space").Hint("put the banner first"))
	}
	bannerWord(in, "matrix")
	sparse := bannerWord(in, "coordinate", "array") == "coordinate"
	m := matrixMarket{collector: c, numbers: 1, sparse: sparse}
	switch bannerWord(in, "real", "double", "integer", "unsigned-integer", "complex", "pattern") {
	case "pattern":
		m.numbers = 0
		if !sparse {
			in.fail(problem.New("an array cannot be a pattern"))
		}
	case "complex":
		m.numbers = 2
	}
	m.symmetry = bannerWord(in, "general", "symmetric", "skew-symmetric", "hermitian")
	if c.hasStrengths() && (m.numbers > 1 || m.symmetry == "skew-symmetric") {
		in.fail(problem.New("a complex or skew-symmetric matrix gives no strengths").Hint("leave out --%s", strengthFlag).For(strengthFlag))
	}
	in.skip(notNewline)

	in.nextRecord('%')
	rows, columns := c.declaredVoters(in.field()), c.declaredVoters(in.field())
	if rows != columns {
		in.fail(problem.New("the matrix has %d rows and %d columns", rows, columns).Hint("a network's matrix has a row and a column for each voter"))
	}
	sizeLine := in.line()
	if sparse {
		m.readCoordinates(rows)
	} else {
		m.readArray(rows)
	}
	if in.nextRecord('%') != endOfFile {
		in.fail(problem.New("there are more entries than line %d declares", sizeLine))
	}
	c.numberVoters(rows, sizeLine)
}

func bannerWord(in *scanner, choices ...string) string {
	word := strings.ToLower(string(in.field()))
	if !slices.Contains(choices, word) {
		in.fail(problem.New("the banner has %q where it should have %s", clip(word), strings.Join(choices, " or ")))
	}
	return word
}

func (m matrixMarket) readCoordinates(voters int) {
	in := m.in
	entries := m.declaredCount(in.field())
	if m.symmetry != "general" || m.undirected {
		m.checkArcs(2 * int64(entries))
	}
	m.checkArcs(int64(entries))
	in.endLine()
	for read := range entries {
		if in.nextRecord('%') == endOfFile {
			in.fail(problem.New("the file ends after %d of its %d entries", read, entries).Hint("check that it was copied whole"))
		}
		m.readEntry(m.position(in.field(), voters), m.position(in.field(), voters))
		in.endLine()
	}
}

// readArray reads column by column; of a symmetric matrix only the lower triangle is there.
func (m matrixMarket) readArray(voters int) {
	for column := range int32(voters) {
		row := column
		switch m.symmetry {
		case "general":
			row = 0
		case "skew-symmetric":
			row++
		}
		for ; int(row) < voters; row++ {
			if m.in.nextRecord('%') == endOfFile {
				m.in.unexpected("an entry")
			}
			m.readEntry(row, column)
		}
	}
}

func (m matrixMarket) readEntry(row, column int32) {
	value, strength := 0, 1.0
	for range m.numbers {
		if text := m.in.field(); value == 0 {
			value, strength = m.number(text), m.plainStrength(text)
		} else {
			m.number(text)
		}
	}
	if m.numbers > 0 {
		if value == 0 {
			if m.sparse {
				m.zeroEntries++
			}
			return
		}
		if m.symmetry == "skew-symmetric" {
			value = -1 // one of the two arcs is negative
		}
		m.values.count(value)
	}
	m.arc(row, column, m.symmetry != "general", strength)
}
