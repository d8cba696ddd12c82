package setup

import (
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/input/read"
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
		g.Rule, err = game.Quota(spec.Quota)
		if err != nil {
			return nil, blame("quota", err)
		}
	case spec.Rule != "":
		g.Rule, err = game.ParseRule(spec.Rule)
		if err != nil {
			return nil, blame("rule", err)
		}
	}
	if spec.Abstain != "" {
		g.Abstain, err = number.Chance(spec.Abstain)
		if err != nil {
			return nil, blame("abstain", err)
		}
	}
	if spec.Lean != "" {
		g.Lean = new(float64)
		*g.Lean, err = number.Chance(spec.Lean)
		if err != nil {
			return nil, blame("lean", err)
		}
	}
	if err := setSystem(g, spec); err != nil {
		return nil, err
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
	case g.System != game.Liquid:
		// Under such a system, a nil function means always.
		g.Delegate = func(degree int) float64 { return float64(degree) / float64(degree+2) }
	}
	return g, nil
}

// assume reads --assume, once the voters are known.
func (l *loader) assume() error {
	votes := map[string]game.Vote{"yes": game.Yes, "no": game.No, "abstain": game.Abstain}
	for _, text := range l.spec.Assume {
		if strings.TrimSpace(text) == "" {
			continue
		}
		at := strings.LastIndexByte(text, '=')
		vote, known := votes[strings.ToLower(strings.TrimSpace(text[at+1:]))]
		if at < 0 || !known {
			return problem.New("--assume cannot be %q", problem.Clip(text)).Hint("write a voter's name, and then =yes, =no or =abstain")
		}
		voter, err := l.Find(text[:at])
		if err != nil {
			return err
		}
		if earlier, repeated := l.Game.Assume[voter]; repeated && earlier != vote {
			return problem.New("--assume gives %q both %s and %s", problem.Clip(l.Game.ID(voter)), earlier, vote).Hint("keep one of them")
		}
		if l.Game.Assume == nil {
			l.Game.Assume = map[int]game.Vote{}
		}
		l.Game.Assume[voter] = vote
	}
	return nil
}

// noteIdleChances points out the chances that were given in vain. canDelegate says whether anyone has that choice.
func (l *loader) noteIdleChances(canDelegate bool) {
	g, spec := l.Game, l.spec
	if given := spec.Delegate != "" && !strings.EqualFold(spec.Delegate, "uniform") || len(g.OwnChance) > 0; given {
		switch {
		case g.MustDelegate:
			l.note("the chance to delegate plays no part, since under --must-delegate every delegator does")
		case canDelegate:
		case spec.Network == "" && spec.Delegations == "":
			l.note("the chance to delegate plays no part, since without --network nobody can delegate")
		case g.System != game.Liquid:
			l.note("the chance to delegate plays no part, since under the system %s no voter here has that choice", g.System)
		default:
			l.note("the chance to delegate plays no part, since no voter has anyone to delegate to")
		}
	}
	for _, chance := range []struct {
		flag, given, column string
		own                 map[int]float64
	}{
		{"delegate", spec.Delegate, read.DelegateColumn, g.OwnChance},
		{"abstain", spec.Abstain, read.AbstainColumn, g.OwnAbstain},
		{"lean", spec.Lean, read.YesColumn, g.OwnLean},
	} {
		if chance.given != "" && len(chance.own) == len(g.Weights) {
			l.note("--%s plays no part, since every voter has their own %s", chance.flag, chance.column)
		}
	}
	if spec.ArcWeightColumn != "" && !model.GraphOf(g).HasUnequalArcs() {
		l.note("--arc-weight-column plays no part, since no voter's arcs differ in strength")
	}
}
