package setup

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// behaviourWords describes the voters' choices. canDelegate says whether anyone has that one.
func behaviourWords(g *game.Game, canDelegate bool) string {
	var clauses []string
	switch {
	case !canDelegate:
		clauses = []string{"each voter " + directWords(g)}
	case g.System != game.Liquid:
		clauses = []string{"a holder who has delegated, and is nobody's delegate, leaves the vote to others " + followingWords(g), "anyone who does not " + directWords(g)}
	default:
		clauses = liquidClauses(g)
	}
	if len(g.Assume) > 0 {
		clauses = append(clauses, "but "+assumedWords(g))
	}
	return strings.Join(clauses, "; ")
}

func abstains(g *game.Game) bool { return g.Abstain > 0 || len(g.OwnAbstain) > 0 }

func leans(g *game.Game) bool { return g.Lean != nil && *g.Lean != 0.5 || len(g.OwnLean) > 0 }

func withChance(chance float64) string {
	return "with chance " + strconv.FormatFloat(chance, 'g', 6, 64)
}

// unlessOwn qualifies the usual words by a column of the voters' own chances.
func unlessOwn(g *game.Game, usual, column string, own map[int]float64) string {
	switch len(own) {
	case 0:
		return usual
	case len(g.Weights):
		return "with the chance in " + column
	}
	return fmt.Sprintf("%s, unless %s says otherwise (it does for %d)", usual, column, len(own))
}

func abstainingWords(g *game.Game) string {
	return "abstains " + unlessOwn(g, withChance(g.Abstain), read.AbstainColumn, g.OwnAbstain)
}

// directWords says what a voter does who does not delegate.
func directWords(g *game.Game) string {
	votes := "votes yes or no with equal chance"
	if leans(g) {
		lean := 0.5
		if g.Lean != nil {
			lean = *g.Lean
		}
		votes = "votes yes rather than no " + unlessOwn(g, withChance(lean), read.YesColumn, g.OwnLean)
	}
	if abstains(g) {
		return abstainingWords(g) + ", and otherwise " + votes
	}
	return votes
}

const byDegree = "with chance degree / (degree + 2)"

func followingWords(g *game.Game) string {
	usual := withChance(g.Delegate(1))
	if g.Delegate(1) != g.Delegate(2) {
		usual = byDegree
	}
	return unlessOwn(g, usual, read.DelegateColumn, g.OwnChance)
}

func liquidClauses(g *game.Game) []string {
	unequal := model.GraphOf(g).HasUnequalArcs()
	var delegates string
	switch {
	case g.MustDelegate:
		delegates = "every delegator must choose a proxy"
	case len(g.OwnChance) == len(g.Weights):
		delegates = "each voter who can delegates "
	case g.Delegate == nil && !abstains(g) && !leans(g) && !unequal:
		delegates = "yes, no and each possible delegation are equally likely"
	case g.Delegate == nil:
		delegates = "each voter delegates " + byDegree
	case g.Delegate(1) == 1:
		delegates = "each voter who can delegate does"
	default:
		delegates = "each voter who can delegates " + withChance(g.Delegate(1))
	}
	if !g.MustDelegate {
		delegates += unlessOwn(g, "", read.DelegateColumn, g.OwnChance)
	}
	clauses := []string{delegates}
	if unequal {
		clauses = append(clauses, "a delegate is picked in proportion to the strength of the arc")
	}
	if leans(g) {
		return append(clauses, "a voter who does not delegate "+directWords(g))
	}
	if abstains(g) {
		return append(clauses, "a voter who does not delegate "+abstainingWords(g))
	}
	return clauses
}

func assumedWords(g *game.Game) string {
	// More names would bury the rest of the sentence.
	const mostNamed = 3
	if len(g.Assume) > mostNamed {
		return english.PlainPlural(len(g.Assume), "voter") + " always make the choice assumed of them"
	}
	deeds := map[game.Vote]string{game.Yes: "votes yes", game.No: "votes no", game.Abstain: "abstains"}
	var phrases []string
	for _, voter := range slices.Sorted(maps.Keys(g.Assume)) {
		phrases = append(phrases, fmt.Sprintf("%q always %s", problem.Clip(g.ID(voter)), deeds[g.Assume[voter]]))
	}
	return strings.Join(phrases, " and ")
}
