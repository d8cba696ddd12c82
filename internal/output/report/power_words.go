package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// TotalWeight is the exact sum of the voters' weights.
func TotalWeight(g *game.Game) (total game.Weight) {
	for _, weight := range g.Weights {
		total = total.Add(weight)
	}
	return total
}

// RuleWords says when a proposal passes, as a phrase without a full stop.
func RuleWords(g *game.Game) string {
	return "a proposal passes when " + rule.Rule(g.Rule).Words() + model.ApartWords(g)
}

// RuleLabel marks the Fact that states the rule.
const RuleLabel = "Rule"

// These labels mark the Facts on delegation and on the voters' choices.
const networkLabel, behaviourLabel = "Network", "Behaviour"

// Terms repeats, as sentences, the facts that depart from fair coins without delegation.
func Terms(facts []Fact) (sentences []string) {
	usual := map[string]string{networkLabel: "no delegation", behaviourLabel: "each voter votes yes or no with equal chance"}
	for _, fact := range facts {
		if text, isTerm := usual[fact.Label]; isTerm && fact.Text != text {
			sentences = append(sentences, fact.Label+": "+fact.Text+".")
		}
	}
	return sentences
}

// GameFacts describes a game: its voters, network, behaviour and rule.
func GameFacts(g *game.Game, words result.Words) []Fact {
	return slices.DeleteFunc([]Fact{
		{"Voters", voterWords(g)},
		{networkLabel, words.Network},
		{behaviourLabel, words.Behaviour},
		{RuleLabel, RuleWords(g)},
	}, func(fact Fact) bool { return fact.Text == "" })
}

func voterWords(g *game.Game) string {
	count, listed := english.Count(len(g.Weights)), TotalWeight(g)
	if g.Total.Cmp(listed) <= 0 {
		return count + ", of total weight " + ShortWeight(listed)
	}
	unlisted := game.Weight(decimal.Number(g.Total).Sub(decimal.Number(listed)))
	return fmt.Sprintf("%s, who hold %s of the total weight %s; the other %s (%s) is unlisted and never votes",
		count, ShortWeight(listed), ShortWeight(g.Total), ShortWeight(unlisted), Percent(unlisted.Float64()/g.Total.Float64()))
}

// Facts describes the game, the method, the chance that a proposal passes, and how few voters can decide it.
func (p Power) Facts() []Fact {
	facts := append(GameFacts(p.Game, p.Words),
		Fact{"Method", Accuracy(p.Result)},
		Fact{"Passes", "with chance " + KnownAccept(p.Result).String()},
	)
	if f := p.Result.Concentration.Fewest.In(p.Game); f != nil {
		facts = append(facts, Fact{"Fewest", FewestWords(f, func([]int) string { return "" })}, VetoFact(p.Game, f))
	}
	return slices.DeleteFunc(facts, func(fact Fact) bool { return fact.Text == "" })
}

// Accuracy says how a result was found and how far to trust it, as a phrase without a full stop.
func Accuracy(r *result.Result) string {
	parts := []string{methodWords(r.PowerMethod, r.Engine)}
	for _, column := range r.Indices {
		if column.Method != r.PowerMethod {
			parts = append(parts, string(column.Index)+" is "+methodWords(column.Method, column.Engine))
		}
	}
	if r.Method == result.Sample {
		parts = append(parts, fmt.Sprintf("%s, seed %d", english.Plural(r.Samples, "sample"), r.Seed), confidenceWords(r))
		if r.Epsilon > 0 {
			units, place := roundUp(r.Epsilon)
			parts = append(parts, "with the same confidence all powers at once are within "+decimalText(units, place))
		}
	}
	if r.Partial {
		parts[0] = "PARTIAL, interrupted before its goal; " + parts[0]
	}
	return strings.Join(parts, "; ")
}

func methodWords(method result.Method, engine string) string {
	switch method {
	case result.Exact:
		return "exact (" + engine + " engine)"
	case result.Numeric:
		return "numeric (" + engine + " engine), known to the digits or margins shown"
	}
	return "sampled (" + engine + " estimator)"
}

func hhiWords(hhi float64, digits int) string {
	if hhi == 0 {
		return "0"
	}
	return rounded(hhi, 0, digits)
}

// ConcentrationFacts sets the spread of power beside that of weight.
func (p Power) ConcentrationFacts() []Fact {
	s := p.Standing()
	c, facts := s.Concentration, s.CarriageFacts()
	if isLone := s.Compared == 1 && len(p.Result.Voters) > 1; s.IsMeasured && !isLone {
		about, decimals, share := "", 3, Percent
		if p.Result.PowerMethod == result.Sample {
			about, decimals = "about ", 2
			share = func(share float64) string { return percent(share, 2) }
		}
		top := func(weight, power float64) string {
			return Percent(weight) + " of the " + s.WeightNoun() + ", " + about + share(power) + " of the " + s.PowerNoun()
		}
		both := func(weight, power string) string {
			return weight + " for " + s.WeightNoun() + ", " + about + power + " for " + s.PowerNoun()
		}
		gini := both(Gini(c.WeightGini, 3), Gini(c.PowerGini, decimals))
		hhi := both(hhiWords(c.WeightHHI, 3), hhiWords(c.PowerHHI, decimals))
		entropy := both(fmt.Sprintf("%.2f bits", c.WeightEntropy), fmt.Sprintf("%.*f", decimals-1, c.PowerEntropy))
		if s.Compared < len(p.Result.Voters) {
			gini += ", among the " + english.Plural(s.Compared, "voter") + " with a share of either"
		}
		facts = append(facts, Fact{"Gini", gini}, Fact{"HHI", hhi}, Fact{"Entropy", entropy}, Fact{"Top 1", top(c.WeightTop1, c.PowerTop1)})
		if s.Compared > 10 {
			facts = append(facts, Fact{"Top 10", top(c.WeightTop10, c.PowerTop10)})
		}
	}
	assumed := len(p.Game.Assume)
	if assumed > 0 {
		facts = append(facts, Fact{"Assumed", english.Plural(assumed, "voter") + " with no choice left, and so no power; " + s.FreeWords()})
	}
	if c.DummiesKnown {
		dummies := "none"
		if c.Dummies > assumed {
			dummies = english.Plural(c.Dummies-assumed, "voter") + " without any power"
		}
		if assumed > 0 {
			dummies += " among the others"
		}
		facts = append(facts, Fact{"Dummies", dummies})
	}
	return facts
}
