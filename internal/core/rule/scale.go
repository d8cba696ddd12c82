package rule

import "strings"

// Weighs reports whether some test looks at the main column.
func (r Rule) Weighs() bool { return r.hasComparison((*comparison).weighs) }

// NamesWeight reports whether some test sets the main column against an amount rather than a share,
// so that the rule changes its meaning with the scale of the weights.
func (r Rule) NamesWeight() bool {
	return r.hasComparison(func(c *comparison) bool { return c.weighs() && c.base == "" && c.versus == "" && c.amount.Sign() != 0 })
}

func (c *comparison) weighs() bool { return c.column == "" || strings.EqualFold(c.column, MainColumn) }
