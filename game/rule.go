package game

import "github.com/liquidpower/liquidpower/internal/core/rule"

// Rule says when a proposal passes. Its zero value is "yes > 1/2 of cast".
// Under every Rule, a proposal without a single yes voter fails.
type Rule rule.Rule

// ParseRule reads a rule such as
//
//	yes > 50% of cast and cast >= 1/3 of total
//	yes(voters) >= 55% of total and yes(population) >= 65% of total or yes(voters) >= 24
//
// "yes" and "cast" are compared by > or >=, and "no" by < or <=, with a number or a share of "cast"
// or "total". A name in parentheses picks one of the game's Columns; "voters" counts heads.
// "yes > no" and "yes >= no" stand for half of the weight cast. "yes + abstain" and "cast + abstain" add
// the ballots that say abstain, which only a tally has.
// "and" binds more tightly than "or", and parentheses group.
func ParseRule(text string) (Rule, error) {
	parsed, err := rule.Parse(text)
	return Rule(parsed), exported(err)
}

// Quota returns the rule for a quota. Below 1 ("0.5", "2/3", "60%") it asks for more than that share
// of the weight cast, at 1 for all of it, and above 1 for at least that much weight.
func Quota(text string) (Rule, error) {
	parsed, err := rule.Quota(text)
	return Rule(parsed), exported(err)
}

// String returns the rule in the form that ParseRule reads.
func (r Rule) String() string { return rule.Rule(r).String() }
