package game

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/parcel"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// System says how observed delegations move weight.
type System uint8

const (
	// Liquid is the model of Colley, Delemazure and Gilbert: chains of any length, one delegate at a
	// time. Its delegations are the arcs of the Network; those of all other systems are Delegations.
	Liquid System = System(parcel.Liquid)
	// Governor moves weight one hop, for good. Undelegated weight is idle.
	Governor System = System(parcel.Governor)
	// Snapshot moves weight one hop, unless its holder votes. Undelegated weight votes.
	Snapshot System = System(parcel.Snapshot)
	// Cosmos moves weight one hop, unless its holder votes. Undelegated weight is idle, and no part of the total.
	Cosmos System = System(parcel.Cosmos)
	// Split passes on all that a voter holds and receives, for good. Undelegated weight votes.
	// A delegation that would close a cycle with earlier ones is left out.
	Split System = System(parcel.Split)
)

// String returns the system's name in lower case, such as "governor".
func (s System) String() string {
	if int(s) >= len(parcel.Systems) {
		return "unknown"
	}
	return parcel.Systems[s].Name
}

// Undelegated says what becomes of weight that is delegated to nobody, under Governor, Snapshot and
// Cosmos. Its zero value leaves that to the System.
type Undelegated uint8

const (
	// UndelegatedVotes takes such weight as delegated to its holder.
	UndelegatedVotes Undelegated = Undelegated(parcel.Votes)
	// UndelegatedIdle lets it never vote.
	UndelegatedIdle Undelegated = Undelegated(parcel.Idle)
)

// Delegation moves a part of the weight of voter From to voter To, who may be From or Nobody.
// A holder's delegations divide their weight in proportion to Share, or equally if every Share is 0.
// A part that has no end in decimals is rounded to 18 of them, so that the parts still add up to the weight.
type Delegation struct {
	From, To int
	Share    Weight
}

// Nobody, as the To of a Delegation, leaves its part undelegated.
const Nobody = parcel.Nobody

func (g *Game) validateSystem() error {
	switch {
	case int(g.System) >= len(parcel.Systems) || g.Undelegated > UndelegatedIdle:
		return problem.New("the game has an unknown System or Undelegated").Hint("use the constants of package game")
	case g.Undelegated != 0 && parcel.Systems[g.System].Travels:
		return problem.New("under the system %s, undelegated weight always votes", g.System).
			Hint("leave out %s, or take governor, snapshot or cosmos", problem.Option("undelegated")).For("undelegated")
	case g.System == Liquid && len(g.Delegations) > 0:
		return problem.New("the system liquid takes its delegations from the Network").Hint("set a System, or give arcs")
	case g.System == Liquid:
		return nil
	case g.Network != nil || g.MustDelegate || g.Accept != nil:
		return problem.New("the system %s goes with observed delegations and a written rule", g.System).
			Hint("give no network of possible delegations, no duty to delegate and no rule as a function").For("system")
	case !rule.Rule(g.Rule).OnMainColumn():
		return problem.New("the system %s moves the voters' weights, and neither heads nor other columns", g.System).
			Hint("write the rule without names in parentheses").For("rule")
	}
	for _, d := range g.Delegations {
		if d.From < 0 || d.To < Nobody || max(d.From, d.To) >= len(g.Weights) {
			return problem.New("the delegation from %d to %d leaves the game", d.From, d.To).Hint("number the voters from 0 to %d", len(g.Weights)-1)
		}
	}
	return nil
}
