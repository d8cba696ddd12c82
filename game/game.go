// Package game describes an electorate: its voters and their weights, who may delegate to whom, how
// voters are expected to behave, and when a proposal passes.
//
// Each voter independently delegates to a neighbour, abstains, or votes yes or no with equal chance.
// Delegations are followed to a direct vote; a chain that ends in a cycle or an abstainer abstains.
package game

import (
	"maps"
	"slices"
	"strconv"

	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/network"
)

// Game is a voting game with delegation. Voters are numbered from 0, and only Weights is required.
type Game struct {
	// Weights has one entry per voter.
	Weights []Weight
	// IDs names the voters. If it is nil, they are called "1", "2" and so on.
	IDs []string
	// Columns holds further weights by name, for a Rule that uses them.
	Columns map[string][]Weight

	// Network says who may delegate to whom. If it is nil, nobody may.
	Network *network.Network
	// Delegate gives the chance to delegate of a voter with that many neighbours, one or more.
	// If it is nil, that is outDegree/(outDegree+2), which makes all of a voter's options equally
	// likely ("global uniformity").
	Delegate func(outDegree int) float64
	// OwnChance overrides Delegate for single voters.
	OwnChance map[int]float64
	// MustDelegate asks for restricted proxy voting, on a proxy network: delegators always delegate,
	// and can change sides only by changing proxy.
	MustDelegate bool
	// Abstain is the chance that a voter who does not delegate abstains.
	Abstain float64

	// Rule says when a proposal passes.
	Rule Rule
	// Accept, if it is set, replaces Rule with any monotone rule on the final votes: turning a no
	// into a yes must never defeat a proposal. It is called from several goroutines at once, and must
	// neither keep nor change votes. Such a rule is far slower than a Rule.
	Accept func(votes []Vote) bool
}

// Vote is a voter's final vote, once delegations have been followed.
type Vote int8

// The final votes.
const (
	Abstain Vote = iota
	Yes
	No
)

// String returns "abstain", "yes" or "no".
func (v Vote) String() string {
	switch v {
	case Yes:
		return "yes"
	case No:
		return "no"
	}
	return "abstain"
}

// SameChance returns a value for Game.Delegate under which everyone who can delegate does so with
// the given chance.
func SameChance(chance float64) func(outDegree int) float64 {
	return func(int) float64 { return chance }
}

// ID returns the name of a voter.
func (g *Game) ID(voter int) string {
	if g.IDs == nil {
		return strconv.Itoa(voter + 1)
	}
	return g.IDs[voter]
}

// Validate reports the first fault in the game, other than a Rule that does not fit the weights.
func (g *Game) Validate() error {
	if err := g.validateVoters(); err != nil {
		return err
	}
	return g.validateBehaviour()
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
	case g.IDs != nil && len(g.IDs) != voters:
		return problem.New("the game has %d IDs for %d weights", len(g.IDs), voters)
	case g.Network != nil && g.Network.Size() != voters:
		return problem.New("the network has %d voters and the game has %d", g.Network.Size(), voters).For("network")
	}
	for _, name := range slices.Sorted(maps.Keys(g.Columns)) {
		if len(g.Columns[name]) != voters {
			return problem.New("the column %q has %d weights for %d voters", name, len(g.Columns[name]), voters)
		}
	}
	return nil
}

func (g *Game) validateBehaviour() error {
	const cure = "give a chance from 0 to 1"
	if !isChance(g.Abstain) {
		return problem.New("%v is no chance to abstain", g.Abstain).Hint(cure).For("abstain")
	}
	for voter, chance := range g.OwnChance {
		if voter < 0 || voter >= len(g.Weights) {
			return problem.New("voter %d has a chance to delegate but is not in the game", voter)
		}
		if !isChance(chance) {
			return problem.New("%v is no chance to delegate for voter %q", chance, g.ID(voter)).Hint(cure)
		}
	}
	arcs := (*graph.Graph)(g.Network)
	if g.MustDelegate && (arcs == nil || arcs.Shape() != graph.Proxy) {
		return problem.New("restricted proxy voting needs a proxy network").Hint("use a network such as proxy:3").For("must-delegate")
	}
	for voter := 0; arcs != nil && g.Delegate != nil && voter < arcs.Size(); voter++ {
		if degree := arcs.OutDegree(voter); degree > 0 && !isChance(g.Delegate(degree)) {
			return problem.New("%v is no chance to delegate", g.Delegate(degree)).Hint(cure).For("delegate")
		}
	}
	return nil
}

func isChance(p float64) bool { return p >= 0 && p <= 1 }
