package number

import (
	"bytes"
	"math/big"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

// Notation says how a column's decimal mark is to be found.
type Notation struct {
	// Given is the user's word, to which every cell is held.
	Given Mark
	// Continental is set where the file suggests decimal commas, so that 1.234 is as doubtful as 1,234.
	Continental bool
}

// Column collects the numbers of one column. Its errors have a line but no file.
type Column struct {
	Notation
	Values []decimal.Number

	mark      Mark
	markCell  example // the cell that showed mark
	ambiguous []ambiguousCell
	doubtful  [2]example // the first such cell with a point, and with a comma
	unit      string
	unitSeen  example
}

type example struct {
	text string
	line int
}

// ambiguousCell is a cell such as 1,234: a whole number, or a thousandth of it.
type ambiguousCell struct {
	row    int32
	digits uint32
	mark   Mark
}

// Add appends a cell's number. typed says that the file stores a number there and not text.
func (c *Column) Add(cell []byte, typed bool, line int) error {
	value, err := c.read(cell, typed, line)
	if err != nil {
		return problem.From(err).At("", line)
	}
	c.Values = append(c.Values, value)
	return nil
}

func (c *Column) read(cell []byte, typed bool, line int) (value decimal.Number, err error) {
	w, ok := split(cell)
	point, comma := ok && w.fits(Point), ok && w.fits(Comma)
	mark := Point
	switch at := bytes.IndexAny(w.body, ".,"); {
	case !point && !comma:
		return value, notANumber(cell)
	case typed || at < 0:
	case point && comma:
		whole, _ := w.value(Mark(w.body[at]).other())
		c.addAmbiguous(cell, line, ambiguousCell{int32(len(c.Values)), uint32(whole.Float64()), Mark(w.body[at])})
	default:
		if comma {
			mark = Comma
		}
		if err := c.learnMark(mark, cell, line); err != nil {
			return value, err
		}
	}
	value, err = w.value(mark)
	if err != nil || value.IsZero() {
		return value, err
	}
	if w.negative {
		return value, problem.New("%s is negative", problem.Clip(string(cell))).Hint("use a number that is zero or more")
	}
	return value, c.learnUnit(w.unit, cell, line)
}

func notANumber(cell []byte) *problem.Error {
	return problem.New("%q is not a number", problem.Clip(string(cell))).Hint("write a decimal such as 12 or 0.5")
}

func (c *Column) addAmbiguous(cell []byte, line int, d ambiguousCell) {
	c.ambiguous = append(c.ambiguous, d)
	first := &c.doubtful[0]
	if d.mark == Comma {
		first = &c.doubtful[1]
	}
	if first.text == "" {
		*first = example{string(cell), line}
	}
}

func (c *Column) learnMark(mark Mark, cell []byte, line int) error {
	switch {
	case c.Given == mark.other():
		return problem.New("%s does not fit --decimal %s", problem.Clip(string(cell)), c.Given).
			Hint("correct the cell, or the flag").For("decimal")
	case c.mark == mark.other():
		return problem.New("%s needs a decimal %s, but %s on line %d needs a decimal %s",
			problem.Clip(string(cell)), mark, c.markCell.text, c.markCell.line, c.mark).Hint("write the whole column in one notation")
	case c.mark == Unknown:
		c.mark, c.markCell = mark, example{problem.Clip(string(cell)), line}
	}
	return nil
}

func (c *Column) learnUnit(unit, cell []byte, line int) error {
	if c.unitSeen.text == "" {
		c.unit, c.unitSeen = string(unit), example{problem.Clip(string(cell)), line}
	}
	if c.unit != string(unit) {
		return problem.New("%q is not in the same unit as %q on line %d", problem.Clip(string(cell)), c.unitSeen.text, c.unitSeen.line).
			Hint("write the whole column in one unit")
	}
	return nil
}

// Unit is the sign or symbol that the cells carry. It is not part of Values: 25% is 25.
func (c *Column) Unit() string { return c.unit }

// Settle decides the notation and corrects Values to it. Where it took a point for the decimal
// mark without evidence, assumed is such a cell.
func (c *Column) Settle() (assumed string, err error) {
	mark := max(c.Given, c.mark)
	if mark == Unknown {
		withPoint, withComma := c.doubtful[0], c.doubtful[1]
		switch {
		case withComma.text != "":
			return "", ambiguous(withComma)
		// Money seldom has three decimals.
		case withPoint.text != "" && (c.Continental || currencySize([]byte(c.unit+" ")) > 0):
			return "", ambiguous(withPoint)
		}
		mark, assumed = Point, withPoint.text
	}
	for _, d := range c.ambiguous {
		c.Values[d.row] = decimal.FromUint(uint64(d.digits))
		if d.mark == mark {
			c.Values[d.row] = decimal.FromDigits(big.NewInt(int64(d.digits)), 3)
		}
	}
	return assumed, nil
}

func ambiguous(cell example) *problem.Error {
	return problem.New("%s may have a decimal mark or a thousands separator, and no other cell of its column tells which", cell.text).
		Hint("give --decimal point if a thousand and a half is 1,000.5, or --decimal comma if it is 1.000,5").
		At("", cell.line).For("decimal", Point.String(), Comma.String())
}
