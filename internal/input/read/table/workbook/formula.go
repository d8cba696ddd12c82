package workbook

import (
	"math"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/limit"
)

// formulaSteps bounds the rows and cells that the formulas of a sheet may look up, to about a second's work.
const formulaSteps = 20_000_000

// calculator computes the formulas that a program stored without results. It knows arithmetic, the cells of
// the same sheet, SUM and ROUND. Anything else gives NaN, which spreads to all that depends on it.
type calculator struct {
	sheet        *Sheet
	steps, depth int
	// rest is what is left of the formula at hand.
	rest string
}

func (s *Sheet) computeFormulas() {
	c := &calculator{sheet: s}
	for _, row := range s.Rows {
		for at := range row.Cells {
			c.compute(&row.Cells[at], row.Line)
		}
	}
}

func (c *calculator) compute(cell *Cell, line int32) {
	if !cell.pending {
		return
	}
	outer, numberType := c.rest, cell.Type
	// A formula that leads back to itself finds this.
	cell.Type, cell.pending = Unsolved, false
	c.rest = strings.TrimPrefix(cell.Text, "=")
	if value := c.sum(); strings.TrimSpace(c.rest) == "" && math.Abs(value) <= math.MaxFloat64 {
		c.sheet.Computed = append(c.sheet.Computed, Mention{int(line), cell.Text})
		cell.Text, cell.Type = strconv.FormatFloat(value, 'e', -1, 64), numberType
	}
	c.rest = outer
}

// takes moves past a sign or a name, if it comes next.
func (c *calculator) takes(next string) bool {
	c.rest = strings.TrimLeft(c.rest, " ")
	found := len(c.rest) >= len(next) && strings.EqualFold(c.rest[:len(next)], next)
	if found {
		c.rest = c.rest[len(next):]
	}
	return found
}

func (c *calculator) sum() float64 {
	for value := c.product(); ; {
		switch {
		case c.takes("+"):
			value = added(value, c.product())
		case c.takes("-"):
			value = added(value, -c.product())
		default:
			return value
		}
	}
}

// added gives 0 for terms that cancel in all the digits shown, as spreadsheets do.
func added(a, b float64) float64 {
	if math.Abs(a+b) < 1e-15*math.Abs(a) {
		return 0
	}
	return a + b
}

func (c *calculator) product() float64 {
	for value := c.power(); ; {
		switch {
		case c.takes("*"):
			value *= c.power()
		case c.takes("/"):
			value = finite(value / c.power())
		default:
			return value
		}
	}
}

// finite keeps a division by 0 from vanishing in a later step.
func finite(value float64) float64 {
	if math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// power follows spreadsheets, in which -2^2 is 4 and 2^3^2 is 64.
func (c *calculator) power() float64 {
	for value := c.operand(); ; {
		if !c.takes("^") {
			return value
		}
		exponent := c.operand()
		// Pow makes 1 of some NaN, which the last term brings back.
		value = finite(math.Pow(value, exponent)) + 0*value*exponent
	}
}

func (c *calculator) operand() (value float64) {
	if c.depth == limit.Nesting {
		return math.NaN()
	}
	c.depth++
	switch {
	case c.takes("-"):
		value = -c.operand()
	case c.takes("+"):
		value = c.operand()
	case c.takes("("):
		value = c.before(")", c.sum())
	case c.takes("SUM("):
		for more := true; more; more = c.takes(",") {
			value += c.summand()
		}
		value = c.before(")", value)
	case c.takes("ROUND("):
		value = c.before(",", c.sum())
		scale := math.Pow(10, math.Trunc(c.before(")", c.sum())))
		value = math.Round(rounded(value*scale)) / scale
	default:
		value = c.single()
	}
	c.depth--
	for c.takes("%") {
		value /= 100
	}
	return value
}

// before returns value if the sign comes next.
func (c *calculator) before(sign string, value float64) float64 {
	if !c.takes(sign) {
		return math.NaN()
	}
	return value
}

// word splits off the next number, cell or range.
func (c *calculator) word() (word, rest string) {
	text := strings.TrimLeft(c.rest, " ")
	end := strings.IndexAny(text, "+-*/^%(), ")
	if end < 0 {
		end = len(text)
	}
	return text[:end], text[end:]
}

func (c *calculator) single() float64 {
	word, rest := c.word()
	c.rest = rest
	if at, ok := parsePlace(word); ok {
		return c.total(area{at, at}, math.NaN())
	}
	if value, err := strconv.ParseFloat(word, 64); err == nil {
		return finite(value)
	}
	return math.NaN()
}

func (c *calculator) summand() float64 {
	word, rest := c.word()
	if cells, ok := parseArea(word); ok && (strings.HasPrefix(rest, ",") || strings.HasPrefix(rest, ")")) {
		c.rest = rest
		return c.total(cells, 0)
	}
	return c.sum()
}

// total adds the cells of an area, in which a text counts as ofText. An error such as #N/A is no text.
func (c *calculator) total(a area, ofText float64) (total float64) {
	for _, row := range c.sheet.rowsOf(a) {
		cells := row.cellsOf(a)
		c.steps += 1 + len(cells)
		if c.steps > formulaSteps {
			return math.NaN()
		}
		for at := range cells {
			cell := &cells[at]
			c.compute(cell, row.Line)
			if cell.Type == Text && cell.Text[0] != '#' {
				total += ofText
				continue
			}
			value, err := strconv.ParseFloat(cell.Text, 64)
			if err != nil || cell.Type == Unsolved {
				return math.NaN()
			}
			total += value
		}
	}
	return total
}
