package rule

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"unicode"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
)

const example = "a rule reads like: yes > 50% of cast and cast >= 1/3 of total"

// Parse reads a rule:
//
//	rule   = all { "or" all }          all = test { "and" test }
//	test   = "(" rule ")" | "yes" [column] (">" | ">=") "no" [column] | "no" [column] ("<" | "<=") "yes" [column]
//	       | ("yes" | "cast") [column] ["+" "abstain" [column]] (">" | ">=") amount | "no" [column] ("<" | "<=") amount
//	column = "(" NAME ")"
//	amount = NUMBER | SHARE "of" ("cast" | "total")
func Parse(text string) (Rule, error) {
	p := parser{rest: text}
	root, err := p.junction(false, 0)
	if err == nil && strings.TrimSpace(p.rest) != "" {
		err = p.expected(`"and", "or" or the end`)
	}
	if err != nil {
		return Rule{}, problem.From(err).For("rule")
	}
	return Rule{root}, nil
}

type parser struct {
	rest  string
	tests int
}

// take consumes the first of the tokens that comes next, in any letter case, and returns it.
func (p *parser) take(tokens ...string) string {
	p.rest = strings.TrimSpace(p.rest)
	for _, token := range tokens {
		if len(p.rest) < len(token) || !strings.EqualFold(p.rest[:len(token)], token) {
			continue
		}
		after := p.rest[len(token):]
		if unicode.IsLetter(rune(token[0])) && after != "" && unicode.IsLetter(rune(after[0])) {
			continue
		}
		p.rest = after
		return token
	}
	return ""
}

func (p *parser) expected(what string) *problem.Error {
	found := "its end"
	if rest := strings.TrimSpace(p.rest); rest != "" {
		found = fmt.Sprintf("%q", problem.Clip(rest))
	}
	return problem.New("the rule needs %s at %s", what, found).Hint("%s", example)
}

func (p *parser) junction(all bool, depth int) (*clause, error) {
	joined, word := &clause{all: all}, "or"
	next := func() (*clause, error) { return p.junction(true, depth) }
	if all {
		word, next = "and", func() (*clause, error) { return p.test(depth) }
	}
	for more := true; more; more = p.take(word) != "" {
		part, err := next()
		if err != nil {
			return nil, err
		}
		joined.parts = append(joined.parts, part)
	}
	if len(joined.parts) == 1 {
		return joined.parts[0], nil
	}
	return joined, nil
}

func (p *parser) test(depth int) (*clause, error) {
	if p.take("(") != "" {
		if depth == limit.Nesting {
			return nil, problem.New("the rule's parentheses nest past the limit of %d", limit.Nesting).Hint("remove those that it does not need")
		}
		inner, err := p.junction(false, depth+1)
		if err == nil && p.take(")") == "" {
			err = p.expected(`")"`)
		}
		return inner, err
	}
	p.tests++
	if p.tests > limit.RuleTests {
		return nil, problem.New("the rule has more comparisons than the limit of %d", limit.RuleTests).Hint("merge some of them")
	}
	var c comparison
	c.subject = p.take("yes", "no", "cast")
	if c.subject == "" {
		return nil, p.expected(`"yes", "no" or "cast"`)
	}
	var err error
	c.column, err = p.column()
	if err != nil {
		return nil, err
	}
	if c.subject != "no" && p.take("+") != "" {
		if p.take("abstain") == "" {
			return nil, p.expected(`"abstain" after "+"`).Hint(`write "cast" for yes and no together, as in: cast + abstain >= 40%% of total`)
		}
		c.plusAbstain = true
		if err := p.sameColumn(&c); err != nil {
			return nil, err
		}
	}
	operators := []string{">=", ">"}
	if c.subject == "no" {
		operators = []string{"<=", "<"}
	}
	c.operator = p.take(operators...)
	if c.operator == "" {
		return nil, p.expected(fmt.Sprintf("%q or %q after %q", operators[1], operators[0], c.subject))
	}
	if other := opposites[c.subject]; other != "" && !c.plusAbstain {
		c.versus = p.take(other)
	}
	if c.versus != "" {
		c.amount, c.text, c.base = majority.amount, majority.text, majority.base
		err = p.sameColumn(&c)
	} else {
		err = p.amount(&c)
	}
	return &clause{comparison: c}, err
}

var opposites = map[string]string{"yes": "no", "no": "yes"}

// column reads a name in parentheses, if one comes next.
func (p *parser) column() (string, error) {
	if p.take("(") == "" {
		return "", nil
	}
	name, rest, closed := cutColumn(p.rest)
	name = strings.TrimSpace(name)
	if !closed || name == "" {
		return "", p.expected(`a column's name and ")"`)
	}
	p.rest = rest
	return name, nil
}

// sameColumn lets the second term of a comparison repeat the column of the first.
func (p *parser) sameColumn(c *comparison) error {
	name, err := p.column()
	if err == nil && name != "" && !strings.EqualFold(name, cmp.Or(c.column, MainColumn)) {
		return problem.New("in the rule, one comparison mixes the columns %q and %q", problem.Clip(cmp.Or(c.column, MainColumn)), problem.Clip(name)).
			Hint("name the same column on both sides")
	}
	return err
}

// cutColumn ends a name at its closing parenthesis, so that headers such as "votes (2020)" can be named.
func cutColumn(text string) (name, rest string, closed bool) {
	depth := 0
	for at, letter := range text {
		switch {
		case letter == '(':
			depth++
		case letter == ')' && depth == 0:
			return text[:at], text[at+1:], true
		case letter == ')':
			depth--
		}
	}
	return "", text, false
}

var amountPattern = regexp.MustCompile(`^[0-9.]+([eE][-+]?[0-9]+)?(\s*/\s*[0-9.]+|\s*%)?`)

func (p *parser) amount(c *comparison) (err error) {
	p.rest = strings.TrimSpace(p.rest)
	written := amountPattern.FindString(p.rest)
	if written == "" {
		return p.expected("a number")
	}
	p.rest, c.text = p.rest[len(written):], strings.Join(strings.Fields(written), "")
	c.amount, err = parseAmount(c.text)
	if err != nil {
		return problem.New("in the rule, %s", problem.From(err).Cause).Hint("%s", example)
	}
	if p.take("of") == "" {
		if strings.HasSuffix(c.text, "%") {
			return problem.New("the rule does not say of what %s is a share", c.text).Hint(`write "%s of cast" or "%[1]s of total"`, c.text)
		}
		return nil
	}
	c.base = p.take("cast", "total")
	if c.base == "" {
		return p.expected(`"cast" or "total"`)
	}
	if c.amount.Cmp(one) > 0 {
		return problem.New("in the rule, %s of %s is more than all of it", c.text, c.base).Hint("write a share as 0.6, 3/5 or 60%%")
	}
	return nil
}

// parseAmount reads a decimal, a fraction or a percentage.
func parseAmount(text string) (*big.Rat, error) {
	ratio, err := decimal.ParseRatio(text)
	if err != nil {
		return nil, err
	}
	return ratio.Rat()
}
