package setup

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/input/read/number"
)

// blankGame returns a game with the rule and the chances, and no voters yet. It needs no file, so a
// slip in a flag is reported before a large one is read.
func blankGame(spec Spec) (g *game.Game, err error) {
	g = &game.Game{MustDelegate: spec.MustDelegate}
	switch {
	case spec.Quota != "" && spec.Rule != "":
		return nil, problem.New("--quota and --rule both say when a proposal passes").Hint("give one of them").For("quota")
	case spec.Quota != "":
		if g.Rule, err = game.Quota(spec.Quota); err != nil {
			return nil, blame("quota", err)
		}
	case spec.Rule != "":
		if g.Rule, err = game.ParseRule(spec.Rule); err != nil {
			return nil, blame("rule", err)
		}
	}
	if spec.Abstain != "" {
		if g.Abstain, err = number.Chance(spec.Abstain); err != nil {
			return nil, blame("abstain", err)
		}
	}
	switch {
	case spec.Delegate == "" && spec.Delegations != "":
		g.Delegate = game.SameChance(1)
	case spec.Delegate != "" && !strings.EqualFold(spec.Delegate, "uniform"):
		chance, err := number.Chance(spec.Delegate)
		if err != nil {
			return nil, problem.From(err).Hint("give uniform, or a number from 0 to 1").For("delegate")
		}
		g.Delegate = game.SameChance(chance)
	}
	return g, nil
}

func hasArcs(g *game.Game) bool {
	return g.Network != nil && (*graph.Graph)(g.Network).ArcCount() > 0
}

func behaviourWords(g *game.Game) string {
	plain := func(chance float64) string { return strconv.FormatFloat(chance, 'g', 6, 64) }
	var words string
	switch {
	case !hasArcs(g) && g.Abstain > 0:
		return "each voter abstains with chance " + plain(g.Abstain) + ", and otherwise votes yes or no with equal chance"
	case !hasArcs(g):
		return "each voter votes yes or no with equal chance"
	case g.MustDelegate:
		words = "every delegator must choose a proxy"
	case g.Delegate == nil:
		words = "yes, no and each possible delegation are equally likely"
		if g.Abstain > 0 {
			words = "each voter delegates with chance degree / (degree + 2)"
		}
	case g.Delegate(1) == 1:
		words = "each voter who can delegate does"
	default:
		words = "each voter who can delegates with chance " + plain(g.Delegate(1))
	}
	if len(g.OwnChance) > 0 && !g.MustDelegate {
		words += fmt.Sprintf(", unless p_delegate says otherwise (it does for %d)", len(g.OwnChance))
		if len(g.OwnChance) == len(g.Weights) {
			words = "each voter who can delegates with the chance in p_delegate"
		}
	}
	if g.Abstain > 0 {
		words += "; a voter who does not delegate abstains with chance " + plain(g.Abstain)
	}
	return words
}
