// Package game describes an electorate: its voters and their weights, who may delegate to whom, how
// voters are expected to behave, and when a proposal passes.
//
// Each voter independently delegates to a neighbour, abstains, or votes yes or no.
// Delegations are followed to a direct vote; a chain that ends in a cycle or an abstainer abstains.
// A [System] puts the rules of a token governor or a staking chain in place of such chains.
package game

import (
	"strconv"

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
	// Blocs, unless it is nil, names each voter's bloc, for the indices that ask for blocs. A voter with
	// an empty name is a bloc of one.
	Blocs []string

	// Network says who may delegate to whom. If it is nil, nobody may.
	Network *network.Network
	// System says how Delegations move weight. Any but Liquid takes the place of Network, and needs a
	// Rule on the weights alone.
	System      System
	Delegations []Delegation
	Undelegated Undelegated
	// Total, unless it is 0, is all the weight there is, listed or not. A Rule's "of total" refers to it,
	// and the rest never votes.
	Total Weight
	// Delegate gives the chance to delegate of a voter with that many neighbours, one or more.
	// If it is nil, that is outDegree/(outDegree+2), which makes all of a voter's options equally
	// likely ("global uniformity").
	//
	// Under Snapshot and Cosmos it is the chance to cast no ballot, and 1 if it is nil, for those who
	// have delegates and are nobody's delegate. Under Governor and Split nobody has that choice.
	Delegate func(outDegree int) float64
	// OwnChance overrides Delegate for single voters.
	OwnChance map[int]float64
	// MustDelegate asks for restricted proxy voting, on a proxy network: delegators always delegate,
	// and can change sides only by changing proxy.
	MustDelegate bool
	// Abstain is the chance that a voter who does not delegate abstains.
	Abstain float64
	// OwnAbstain overrides Abstain for single voters.
	OwnAbstain map[int]float64
	// Lean is the chance that a direct vote is yes. If it is nil, that is 1/2.
	Lean *float64
	// OwnLean overrides Lean for single voters.
	OwnLean map[int]float64
	// Assume fixes the choice of single voters. They have no choice left, and so no power.
	Assume map[int]Vote

	// Rule says when a proposal passes.
	Rule Rule
	// Apart lists pairs of voters who will not act together: a proposal passes only if the Rule is met by
	// some yes voters among whom there is no such pair. It is for games without delegation or abstention.
	Apart [][2]int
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
