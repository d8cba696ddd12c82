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
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/input/read"
)

// behaviour is a game whose voters' choices are to be described.
type behaviour struct {
	*game.Game
	sweep result.Plan
}

// BehaviourWords describes the voters' choices, in a sweep if its plan is not empty.
func (l *Loaded) BehaviourWords(sweep result.Plan) string {
	g := behaviour{l.Game, sweep}
	var clauses []string
	switch {
	case !l.canDelegate:
		clauses = []string{"each voter " + g.directWords()}
	case g.System != game.Liquid:
		clauses = []string{"a holder who has delegated, and is nobody's delegate, leaves the vote to others " + g.followingWords(), "anyone who does not " + g.directWords()}
	default:
		clauses = g.liquidClauses()
	}
	if len(g.Assume) > 0 {
		clauses = append(clauses, "but "+assumedWords(l.Game))
	}
	return strings.Join(clauses, "; ")
}

func (g behaviour) abstains() bool {
	return g.Abstain > 0 || len(g.OwnAbstain) > 0 || g.sweep.Varies(result.Abstain)
}

func (g behaviour) leans() bool {
	return g.Lean != nil && *g.Lean != 0.5 || len(g.OwnLean) > 0 || g.sweep.Varies(result.Lean)
}

const withVaried = "with the chance that varies"

func (g behaviour) withChance(of result.Parameter, chance float64) string {
	if g.sweep.Varies(of) {
		return withVaried
	}
	return "with chance " + strconv.FormatFloat(chance, 'g', 6, 64)
}

// unlessOwn qualifies the usual words by a column of the voters' own chances.
func (g behaviour) unlessOwn(usual, column string, own map[int]float64) string {
	switch len(own) {
	case 0:
		return usual
	case len(g.Weights):
		return "with the chance in " + column
	}
	return fmt.Sprintf("%s, unless %s says otherwise (it does for %d)", usual, column, len(own))
}

func (g behaviour) abstainingWords() string {
	return "abstains " + g.unlessOwn(g.withChance(result.Abstain, g.Abstain), read.AbstainColumn, g.OwnAbstain)
}

// directWords says what a voter does who does not delegate.
func (g behaviour) directWords() string {
	votes := "votes yes or no with equal chance"
	if g.leans() {
		lean := 0.5
		if g.Lean != nil {
			lean = *g.Lean
		}
		votes = "votes yes rather than no " + g.unlessOwn(g.withChance(result.Lean, lean), read.YesColumn, g.OwnLean)
	}
	if g.abstains() {
		return g.abstainingWords() + ", and otherwise " + votes
	}
	return votes
}

const byDegree = "with chance degree / (degree + 2)"

func (g behaviour) followingWords() string {
	usual := g.withChance(result.Delegate, g.Delegate(1))
	if !g.sweep.Varies(result.Delegate) && g.Delegate(1) != g.Delegate(2) {
		usual = byDegree
	}
	return g.unlessOwn(usual, read.DelegateColumn, g.OwnChance)
}

func (g behaviour) liquidClauses() []string {
	unequal := model.GraphOf(g.Game).HasUnequalArcs()
	var delegates string
	switch {
	case g.MustDelegate:
		delegates = "every delegator must choose a proxy"
	case len(g.OwnChance) == len(g.Weights):
		delegates = "each voter who can delegates "
	case g.sweep.Varies(result.Delegate):
		delegates = "each voter who can delegates " + withVaried
	case g.Delegate == nil && !g.abstains() && !g.leans() && !unequal:
		delegates = "yes, no and each possible delegation are equally likely"
	case g.Delegate == nil:
		delegates = "each voter delegates " + byDegree
	case g.Delegate(1) == 1:
		delegates = "each voter who can delegate does"
	default:
		delegates = "each voter who can delegates " + g.withChance(result.Delegate, g.Delegate(1))
	}
	if !g.MustDelegate {
		delegates += g.unlessOwn("", read.DelegateColumn, g.OwnChance)
	}
	clauses := []string{delegates}
	if unequal {
		clauses = append(clauses, "a delegate is picked in proportion to the strength of the arc")
	}
	if g.leans() {
		return append(clauses, "a voter who does not delegate "+g.directWords())
	}
	if g.abstains() {
		return append(clauses, "a voter who does not delegate "+g.abstainingWords())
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
