// Package rule is the language of voting rules. Parse reads a rule, and Bind turns it into exact
// integer inequalities over one electorate's weights.
package rule

import (
	"math/big"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
)

// The columns that every electorate has.
const (
	MainColumn = "weight"
	HeadColumn = "voters"
)

// Rule is an immutable parsed rule. Its zero value is a strict majority of the weight cast.
type Rule struct{ root *clause }

// clause is a comparison, or a junction of further clauses.
type clause struct {
	all   bool // "and" rather than "or"
	parts []*clause
	comparison
}

type comparison struct {
	subject  string // yes, no or cast
	column   string // as written; empty for the main column
	operator string
	amount   *big.Rat
	text     string // the amount as written
	base     string // cast, total, or empty for an absolute amount
	// plusAbstain adds the ballots that say abstain to the subject.
	plusAbstain bool
	// versus is the other side in "yes > no" or "no < yes", which stand for half of the weight cast.
	versus string
}

var majority = &clause{comparison: comparison{subject: "yes", operator: ">", amount: big.NewRat(1, 2), text: "1/2", base: "cast"}}

func (r Rule) top() *clause {
	if r.root == nil {
		return majority
	}
	return r.root
}

// Quota returns the rule that a quota stands for: below 1, more than that share of the weight cast;
// at 1, all of it; above 1, at least that much weight.
func Quota(text string) (Rule, error) {
	text = strings.TrimSpace(text)
	amount, err := parseAmount(text)
	if err != nil {
		return Rule{}, problem.New("the quota %s", problem.From(err).Cause).
			Hint("give a share such as 0.5, 2/3 or 60%%, or a weight such as 270").For("quota")
	}
	c := comparison{subject: "yes", operator: ">=", amount: amount, text: strings.Join(strings.Fields(text), "")}
	// A quota may be spelt in more ways than an amount in a rule, and String must give what Parse reads.
	if amountPattern.FindString(c.text) != c.text {
		c.text = amount.RatString()
	}
	switch amount.Cmp(one) {
	case -1:
		c.operator, c.base = ">", "cast"
	case 0:
		c.text, c.base = "100%", "cast"
	default:
		if strings.HasSuffix(text, "%") {
			return Rule{}, problem.New("the quota %s can never be met", text).Hint("give at most 100%%").For("quota")
		}
	}
	return Rule{&clause{comparison: c}}, nil
}

var one = big.NewRat(1, 1)

// Columns lists the weight columns that the rule names, other than the head count.
func (r Rule) Columns() []string {
	var names []string
	r.top().walk(func(c *comparison) {
		if c.column != "" && !strings.EqualFold(c.column, HeadColumn) && !slices.Contains(names, c.column) {
			names = append(names, c.column)
		}
	})
	return names
}

// CountsHeads reports whether some test counts voters instead of weighing them.
func (r Rule) CountsHeads() bool {
	return r.hasComparison(func(c *comparison) bool { return strings.EqualFold(c.column, HeadColumn) })
}

// OnMainColumn reports whether the rule weighs the voters by their weights alone.
func (r Rule) OnMainColumn() bool {
	return !r.hasComparison(func(c *comparison) bool { return c.column != "" && !strings.EqualFold(c.column, MainColumn) })
}

// CountsAbstainingBallots reports whether some test adds the ballots that say abstain.
func (r Rule) CountsAbstainingBallots() bool {
	return r.hasComparison(func(c *comparison) bool { return c.plusAbstain })
}

func (r Rule) hasComparison(matches func(*comparison) bool) (found bool) {
	r.top().walk(func(c *comparison) { found = found || matches(c) })
	return found
}

func (c *clause) walk(visit func(*comparison)) {
	if c.parts == nil {
		visit(&c.comparison)
	}
	for _, part := range c.parts {
		part.walk(visit)
	}
}
