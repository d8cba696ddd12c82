package model

import "strings"

// Traits is a set of ways in which a game departs from the plain one, in which every voter votes yes
// or no on a fair coin under a rule on one column of weights.
//
// Whatever is added to Game must come with a trait. No engine serves a trait until it lists it, so a
// game that has the new one is refused rather than taken for a game without it.
type Traits uint32

const (
	// Delegation holds where some voter may delegate.
	Delegation Traits = 1 << iota
	// RandomDelegation holds where chance decides whether, or to whom, some voter delegates.
	RandomDelegation
	// MustDelegate holds under restricted proxy voting, if anyone is not a proxy.
	MustDelegate
	// Abstention holds where some voter may choose to abstain.
	Abstention
	// SeveralColumns holds where the rule, as written, weighs the voters in more than one way.
	SeveralColumns
	// FunctionRule holds where the rule is a Go function.
	FunctionRule
	// UnlikeAbstention holds where two voters, given that they do not delegate, abstain with different chances.
	UnlikeAbstention
	// Lean holds where some voter's chances to vote yes and no differ. Either may be 0.
	Lean
	// Assumption holds where some voter is Assumed. Such a voter sets neither UnlikeAbstention nor Lean.
	Assumption
	// UnequalArcs holds where a voter who delegates prefers some neighbours; see ArcChance.
	UnequalArcs
	// SplitFollowers holds where a voter who follows does so with parcels at several delegates at once.
	SplitFollowers
	// Refusals holds where some pairs will not act together. Such a game has a FunctionRule too, which heeds
	// them, so whoever serves that trait serves this one.
	Refusals
)

// traitTable has a row for each trait: a phrase that completes "a game with", and the test for it.
var traitTable = []struct {
	trait Traits
	words string
	holds func(*Game) bool
}{
	{Delegation, "delegation", (*Game).Delegates},
	{RandomDelegation, "delegations left to chance", func(g *Game) bool { return !g.HasFixedDelegations() }},
	{MustDelegate, "restricted proxy voting", func(g *Game) bool { return g.MustDelegate && g.Delegates() }},
	{Abstention, "abstention", (*Game).Abstains},
	{SeveralColumns, "a rule on several columns", func(g *Game) bool { return g.Rule != nil && !g.Rule.OnOneColumn() }},
	{FunctionRule, "a rule given as a function", func(g *Game) bool { return g.Accept != nil }},
	{UnlikeAbstention, "chances to abstain that differ", func(g *Game) bool { return g.unlikeAbstention }},
	{Lean, "a lean", (*Game).leans},
	{Assumption, "assumed votes", func(g *Game) bool { return g.Assumed != nil }},
	{UnequalArcs, "arcs of unequal strength", func(g *Game) bool { return g.Graph.HasUnequalArcs() && g.Delegates() }},
	{SplitFollowers, "followers of several delegates", func(g *Game) bool { return g.Parcels != nil }},
	{Refusals, "voters who will not act together", func(g *Game) bool { return g.Apart != nil }},
}

// EachTrait lists the single traits, so that a test can insist on a game with each.
func EachTrait() (traits []Traits) {
	for _, row := range traitTable {
		traits = append(traits, row.trait)
	}
	return traits
}

// Traits reports the game's traits. It takes time in proportion to the number of voters.
func (g *Game) Traits() (traits Traits) {
	for _, row := range traitTable {
		if row.holds(g) {
			traits |= row.trait
		}
	}
	return traits
}

// Has reports whether t holds any of the given traits.
func (t Traits) Has(some Traits) bool { return t&some != 0 }

// String names the traits so as to complete the phrase "a game with".
func (t Traits) String() string {
	if t.Has(Refusals) {
		t &^= FunctionRule // the user gave no function
	}
	var words []string
	for _, row := range traitTable {
		if t.Has(row.trait) {
			words = append(words, row.words)
		}
	}
	return strings.Join(words, " and ")
}

// Scope lists the tasks that an engine serves, each with the traits that a game may have.
type Scope map[Task]Traits

// Covers reports whether the task is served for a game with the given traits.
func (s Scope) Covers(task Task, traits Traits) bool {
	served, listed := s[task]
	if served.Has(FunctionRule) {
		served |= Refusals
	}
	return listed && traits&^served == 0
}
