package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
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
func RuleWords(g *game.Game) string { return "a proposal passes when " + rule.Rule(g.Rule).Words() }

// GameFacts describes a game: its voters, network, behaviour and rule.
func GameFacts(g *game.Game, words result.Words) []Fact {
	return slices.DeleteFunc([]Fact{
		{"Voters", english.Count(len(g.Weights)) + ", of total weight " + ShortWeight(TotalWeight(g))},
		{"Network", words.Network},
		{"Behaviour", words.Behaviour},
		{"Rule", RuleWords(g)},
	}, func(fact Fact) bool { return fact.Text == "" })
}

// Facts describes the game, the method and the chance that a proposal passes.
func (p Power) Facts() []Fact {
	return append(GameFacts(p.Game, p.Words),
		Fact{"Method", Accuracy(p.Result)},
		Fact{"Passes", "with chance " + KnownAccept(p.Result).String()},
	)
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

// sameLog is the distance within which the logarithms of two powers count as equal. It lies above the
// engines' rounding, and below the digits shown.
const sameLog = 1e-9

// Ranking lists the voters by falling power. Those whose powers differ by rounding alone keep their order.
func Ranking(r *result.Result) []int {
	type ranked struct {
		key   float64
		voter int
	}
	keys := make([]ranked, len(r.Voters))
	for i, v := range r.Voters {
		keys[i] = ranked{math.Round(log10Power(v.Power) / sameLog), i}
	}
	slices.SortFunc(keys, func(a, b ranked) int {
		if a.key != b.key {
			return cmp.Compare(b.key, a.key)
		}
		return a.voter - b.voter
	})
	order := make([]int, len(keys))
	for i, key := range keys {
		order[i] = key.voter
	}
	return order
}

func log10Power(power model.Estimate) float64 {
	if power.IsTiny() {
		return power.Value.Log10()
	}
	return math.Log10(power.Value.Float64())
}

// ConcentrationFacts sets the spread of power beside that of weight.
func (p Power) ConcentrationFacts() []Fact {
	c, voters := p.Result.Concentration, p.Result.Voters
	var facts []Fact
	if slices.ContainsFunc(voters, func(v result.Voter) bool { return v.Share > 0 }) {
		about, decimals, share := "", 3, Percent
		if p.Result.PowerMethod == result.Sample {
			about, decimals = "about ", 2
			share = func(share float64) string { return percent(share, 2) }
		}
		top := func(weight, power float64) string {
			return Percent(weight) + " of the weight, " + about + share(power) + " of the power"
		}
		facts = append(facts,
			Fact{"Gini", Gini(c.WeightGini, 3) + " for weight, " + about + Gini(c.PowerGini, decimals) + " for power"},
			Fact{"Top 1", top(c.WeightTop1, c.PowerTop1)})
		if len(voters) > 10 {
			facts = append(facts, Fact{"Top 10", top(c.WeightTop10, c.PowerTop10)})
		}
	}
	switch {
	case c.DummiesKnown && c.Dummies == 0:
		facts = append(facts, Fact{"Dummies", "none"})
	case c.DummiesKnown:
		facts = append(facts, Fact{"Dummies", english.Plural(c.Dummies, "voter") + " without any power"})
	}
	return facts
}
