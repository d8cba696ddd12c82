package rule

import "strings"

// String returns the rule in the form that Parse reads.
func (r Rule) String() string {
	return r.top().print((*comparison).source, func(inner, outer *clause) bool { return outer.all && !inner.all })
}

// Words describes the rule so as to complete the sentence "A proposal passes when ...".
func (r Rule) Words() string {
	return r.top().print((*comparison).words, func(inner, outer *clause) bool { return inner.all != outer.all })
}

func (c *clause) print(leaf func(*comparison) string, bracket func(inner, outer *clause) bool) string {
	if c.parts == nil {
		return leaf(&c.comparison)
	}
	texts := make([]string, len(c.parts))
	for i, part := range c.parts {
		texts[i] = part.print(leaf, bracket)
		if part.parts != nil && bracket(part, c) {
			texts[i] = "(" + texts[i] + ")"
		}
	}
	if c.all {
		return strings.Join(texts, " and ")
	}
	return strings.Join(texts, " or ")
}

func (c *comparison) source() string {
	column := ""
	if c.column != "" {
		column = "(" + c.column + ")"
	}
	text := c.subject + column
	if c.plusAbstain {
		text += " + abstain" + column
	}
	if c.versus != "" {
		return text + " " + c.operator + " " + c.versus + column
	}
	text += " " + c.operator + " " + c.text
	if c.base != "" {
		text += " of " + c.base
	}
	return text
}

var operatorWords = map[string]string{">": "more than", ">=": "at least", "<": "less than", "<=": "at most"}

func (c *comparison) words() string {
	unit := c.column
	if unit == "" {
		unit = MainColumn
	}
	cast, total := "the "+unit+" cast", "the total "+unit
	subject := "the " + unit + " voting " + c.subject
	if c.subject == "cast" {
		subject = cast
	}
	if strings.EqualFold(unit, HeadColumn) {
		cast, total = "those who vote", "all voters"
		subject = "the number who vote"
		if c.subject != "cast" {
			subject += " " + c.subject
		}
	}
	if c.versus != "" {
		return subject + " is " + operatorWords[c.operator] + " " + strings.TrimSuffix(subject, c.subject) + c.versus
	}
	if c.plusAbstain {
		subject += ", with ballots that say abstain,"
	}
	amount := c.text
	if amount == "1/2" && c.base != "" {
		amount = "half"
	}
	text := subject + " is " + operatorWords[c.operator] + " " + amount
	switch c.base {
	case "cast":
		return text + " of " + cast
	case "total":
		return text + " of " + total
	}
	return text
}
