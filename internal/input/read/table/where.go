package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/ids"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// Test is one --where: a column, a comparison and a value.
type Test struct {
	Column string
	// Applied is set once a table has had the column.
	Applied bool

	text, comparison string
	value            []byte
	number           number.Signed
	numeric          bool
	// fraction is the number as a sheet stores it in a cell shown as a percentage: 0.2 for 20%.
	fraction number.Signed
}

var (
	testSyntax = regexp.MustCompile(`^(?s)(.+?)(!=|<>|>=|<=|==|=|>|<)(.*)$`)
	isoDate    = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)
	dayAndTime = regexp.MustCompile(`^\d{4}-\d\d-\d\d[ T]\d\d:`)
)

// ParseTest reads a test such as "Date=24-Sep-17" or "rating>0".
func ParseTest(text string, mark number.Mark) (*Test, error) {
	parts := testSyntax.FindStringSubmatch(text)
	if parts == nil {
		return nil, problem.New("%q is not a test", problem.Clip(text)).Hint("write a column, one of = != > >= < <=, and a value").For("where")
	}
	comparison := strings.NewReplacer("==", "=", "<>", "!=").Replace(parts[2])
	test := &Test{Column: strings.TrimSpace(parts[1]), text: text, comparison: comparison, value: trim([]byte(parts[3]))}
	notation := number.Notation{Given: mark}
	if !bytes.ContainsRune(test.value, ',') {
		notation.Given = number.Point // as everywhere on the command line
	}
	var err error
	test.number, err = notation.Read(test.value)
	test.numeric, test.fraction = err == nil, test.number
	if bytes.HasSuffix(test.value, []byte("%")) {
		test.fraction = test.number.Hundredth()
	}
	if !test.numeric && test.orders() && !isoDate.Match(test.value) {
		return nil, problem.New("%q compares with %q, which is neither a plain number nor a date", problem.Clip(text), problem.Clip(string(test.value))).
			Hint("write 1000.5 or 2024-12-31, or compare text with = or !=").For("where")
	}
	return test, nil
}

func (t *Test) orders() bool { return t.comparison != "=" && t.comparison != "!=" }

type boundTest struct {
	*Test
	column   int
	notation number.Notation
	// numeric is off for = and != on a column of text, where 1e3 is not 1000.
	numeric         bool
	passed, refused int
	seen            []string
}

// Filter makes Next skip the rows that fail a test on one of this table's columns.
func (t *Table) Filter(tests []*Test, notation number.Notation) error {
	for _, test := range tests {
		column, err := t.Column(test.Column)
		if err != nil {
			return problem.From(err).For("where")
		}
		if column < 0 {
			continue
		}
		bound := &boundTest{Test: test, column: column, notation: notation}
		bound.numeric = test.numeric && (test.orders() || KindOf(t.Sample, column) != Text)
		for _, row := range t.Sample {
			if !row.Typed(column) {
				bound.notation.Learn(row.Cell(column))
			}
		}
		test.Applied, t.tests = true, append(t.tests, bound)
	}
	return nil
}

func (t *Table) passes() bool {
	for _, test := range t.tests {
		t.err = t.refuseUnsolved(test.column)
		if t.err != nil {
			return false
		}
		passed, err := test.holds(&t.Row)
		if err != nil {
			fault := problem.From(err)
			if fault.Flag == "" {
				fault.Hint("--where %s cannot compare it", test.text).For("where")
			}
			t.err = fault
			return false
		}
		if !passed {
			test.refuse(t.Row.Cell(test.column))
			return false
		}
		test.passed++
	}
	return true
}

func (b *boundTest) holds(row *Row) (bool, error) {
	cell, order := row.Cell(b.column), 0
	switch {
	case number.IsMissing(cell) && (b.numeric || b.orders()):
		return false, nil
	case b.numeric && (b.orders() || number.Is(cell)):
		notation := b.notation
		if row.Typed(b.column) {
			notation.Given = number.Point
		}
		value, err := notation.Read(cell)
		if err != nil {
			return false, err
		}
		order = value.Cmp(b.number)
		if row.IsPercent(b.column) {
			order = value.Cmp(b.fraction)
		}
	case b.orders():
		if !isoDate.Match(cell) {
			return false, problem.New("%q is not a date such as 2024-12-31", problem.Clip(string(cell)))
		}
		order = bytes.Compare(cell[:min(len(cell), len(b.value))], b.value)
	case len(b.value) == len(time.DateOnly) && dayAndTime.Match(cell):
		order = bytes.Compare(cell[:len(b.value)], b.value)
	case !ids.Same(cell, b.value) && !sameTruth(cell, b.value):
		order = 1
	}
	if b.comparison == "!=" {
		return order != 0, nil
	}
	return strings.IndexByte(b.comparison, "<=>"[order+1]) >= 0, nil
}

// sameTruth matches TRUE with true and 1, and FALSE with false and 0, as programs differ in how they write them.
func sameTruth(a, b []byte) bool {
	means := func(cell []byte, word, digit string) bool {
		return string(cell) == digit || bytes.EqualFold(cell, []byte(word))
	}
	return means(b, "true", "1") && means(a, "true", "1") || means(b, "false", "0") && means(a, "false", "0")
}

func (b *boundTest) refuse(cell []byte) {
	// A few values show what the column holds, and keep the message to a line or two.
	const mostShown = 8
	b.refused++
	if b.passed == 0 && len(b.seen) < mostShown && !slices.ContainsFunc(b.seen, func(seen string) bool { return seen == string(cell) }) {
		b.seen = append(b.seen, string(cell))
	}
}

// unmatchedTest reports a test that left no row, which is most likely a slip.
func (t *Table) unmatchedTest() error {
	for _, test := range t.tests {
		if test.passed == 0 && test.refused > 0 {
			return problem.New("no row is left by --where %s", problem.Clip(test.text)).
				Hint("the column has values such as %s", problem.List(test.seen, "and")).At(t.Name, 0).For("where")
		}
	}
	return nil
}
