package read

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

func (in *Input) hasStrengths() bool { return in.options.ArcWeight.Name != "" }

// strengthColumn returns the column that --arc-weight-column names, or none.
func (in *Input) strengthColumn() (int, error) {
	if !in.hasStrengths() {
		return none, nil
	}
	return in.chosen(&in.options.ArcWeight)
}

// learnNotation looks for the decimal mark of strengths in the sample, since their rows are not kept.
func (c *collector) learnNotation(columns ...int) {
	c.notation = c.in.notation()
	for _, row := range c.in.table.Sample {
		for _, column := range columns {
			if !row.Typed(column) {
				c.notation.Learn(row.Cell(column))
			}
		}
	}
}

// strength reads a cell that says how likely an arc is to be picked. cure says how to leave out negative ones.
func (c *collector) strength(row *table.Row, column int, cure string) (float64, error) {
	cell, notation := row.Cell(column), c.notation
	if number.IsMissing(cell) {
		return 0, c.in.blankStrength(column, row.Line)
	}
	if row.Typed(column) {
		notation.Given = number.Point
	}
	value, err := notation.Read(cell)
	if err != nil {
		return 0, c.in.table.Place(err, row.Line)
	}
	strength := value.Float64()
	if strength < 0 {
		return 0, c.in.fault(row.Line, "the strength %s is negative", problem.Clip(string(cell))).Hint("%s", cure).For(c.in.options.ArcWeight.Flag)
	}
	return strength, nil
}

func (in *Input) blankStrength(column, line int) error {
	return in.fault(line, "column %q gives the arc no strength", in.table.Label(column)).
		Hint("fill in a number, or 0 to drop the arc").For(in.options.ArcWeight.Flag)
}
