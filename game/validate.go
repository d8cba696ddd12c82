package game

import (
	"cmp"
	"maps"
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
)

// Validate reports the first fault in the game, other than a Rule that does not fit the weights.
func (g *Game) Validate() error { return exported(g.validate()) }

func (g *Game) validate() error {
	if g == nil {
		return problem.New("the game is nil").Hint("give a Game with Weights")
	}
	if err := g.validateIDs(); err != nil {
		return err
	}
	if err := g.validateVoters(); err != nil {
		return err
	}
	if err := g.validateSystem(); err != nil {
		return err
	}
	if err := g.validateBehaviour(); err != nil {
		return err
	}
	return g.validateApart()
}

func (g *Game) validateIDs() error {
	if g.IDs != nil && len(g.IDs) != len(g.Weights) {
		return problem.New("the game has %d IDs for %d weights", len(g.IDs), len(g.Weights)).Hint("give one for each voter")
	}
	return nil
}

func (g *Game) validateVoters() error {
	voters := len(g.Weights)
	switch {
	case voters == 0:
		return problem.New("the game has no voters").Hint("give at least one weight")
	case voters > limit.Voters:
		return problem.New("%d voters are past the limit of %d", voters, limit.Voters)
	case !slices.ContainsFunc(g.Weights, func(w Weight) bool { return !decimal.Number(w).IsZero() }):
		return problem.New("every weight is 0").Hint("give at least one voter some weight")
	case g.Blocs != nil && len(g.Blocs) != voters:
		return problem.New("the game has %d Blocs for %d weights", len(g.Blocs), voters).Hint("give one for each voter")
	case g.Network != nil && g.Network.Size() != voters:
		return problem.New("the network has %d voters and the game has %d", g.Network.Size(), voters).Hint("give both the same voters").For("network")
	}
	if total := decimal.Number(g.Total); !total.IsZero() {
		if listed := decimal.Sum(g.Weights); total.Cmp(listed) < 0 {
			return problem.New("the voters weigh %s together, which is more than the total of %s", listed, total).
				Hint("raise %s, or leave it out", problem.Option("total")).For("total")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(g.Columns)) {
		if len(g.Columns[name]) != voters {
			return problem.New("the column %q has %d weights for %d voters", name, len(g.Columns[name]), voters).Hint("give one for each voter")
		}
	}
	return nil
}

const chanceCure = "give a chance from 0 to 1"

func (g *Game) validateBehaviour() error {
	if !isChance(g.Abstain) {
		return problem.New("%v is no chance to abstain", g.Abstain).Hint(chanceCure).For("abstain")
	}
	if g.Lean != nil && !isChance(*g.Lean) {
		return problem.New("%v is no chance to vote yes", *g.Lean).Hint(chanceCure).For("lean")
	}
	if err := cmp.Or(g.validateOwn(g.OwnChance, "delegate"), g.validateOwn(g.OwnAbstain, "abstain"), g.validateOwn(g.OwnLean, "vote yes")); err != nil {
		return err
	}
	arcs := (*graph.Graph)(g.Network)
	if g.MustDelegate && arcs != nil && arcs.HasUnequalArcs() {
		return problem.New("restricted proxy voting needs arcs of equal strength").Hint("leave out the strengths").For("must-delegate")
	}
	if g.MustDelegate && (arcs == nil || arcs.Shape() != graph.Proxy) {
		return problem.New("restricted proxy voting needs a proxy network").Hint("use a network such as proxy:3").For("must-delegate")
	}
	for voter := 0; arcs != nil && g.Delegate != nil && voter < arcs.Size(); voter++ {
		if degree := arcs.OutDegree(voter); degree > 0 && !isChance(g.Delegate(degree)) {
			return problem.New("%v is no chance to delegate", g.Delegate(degree)).Hint(chanceCure).For("delegate")
		}
	}
	return g.validateAssumptions()
}

func (g *Game) validateOwn(chances map[int]float64, deed string) error {
	for voter, chance := range chances {
		if voter < 0 || voter >= len(g.Weights) {
			return problem.New("voter %d has a chance to %s but is not in the game", voter, deed).Hint("number the voters from 0")
		}
		if !isChance(chance) {
			return problem.New("%v is no chance to %s for voter %q", chance, deed, g.ID(voter)).Hint(chanceCure)
		}
	}
	return nil
}

func (g *Game) validateAssumptions() error {
	for _, voter := range slices.Sorted(maps.Keys(g.Assume)) {
		switch vote := g.Assume[voter]; {
		case voter < 0 || voter >= len(g.Weights):
			return problem.New("voter %d has an assumed vote but is not in the game", voter).Hint("number the voters from 0").For("assume")
		case vote != Yes && vote != No && vote != Abstain:
			return problem.New("voter %q has the unknown vote %d", g.ID(voter), vote).Hint("use Yes, No or Abstain").For("assume")
		case g.MustDelegate && (*graph.Graph)(g.Network).OutDegree(voter) > 0:
			return problem.New("voter %q must delegate, and so has no vote to assume", g.ID(voter)).Hint("assume the vote of a proxy").For("assume")
		}
	}
	return nil
}

func isChance(p float64) bool { return p >= 0 && p <= 1 }
