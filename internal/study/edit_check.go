package study

import (
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/network"
)

// The flags that errors blame.
const (
	addArcFlag      = "add-arc"
	removeArcFlag   = "remove-arc"
	moveFlag        = "move"
	setWeightFlag   = "set-weight"
	removeVoterFlag = "remove-voter"
	mergeFlag       = "merge"
)

// check refuses edits that contradict the game or each other.
func (e Edits) check(g *game.Game) error {
	if !e.touchArcs() && len(e.SetWeights)+len(e.RemoveVoters)+len(e.Merges) == 0 {
		return problem.New("there is no edit to try").
			Hint("give --add-arc A,B, --remove-arc A,B, --move A,B, --set-weight A=W, --remove-voter A or --merge A,B")
	}
	if e.touchArcs() && g.MustDelegate {
		return errFixedArcs()
	}
	removed := map[int]bool{}
	for _, voter := range e.RemoveVoters {
		if removed[voter] {
			return problem.New("%s is removed twice", result.Quoted(g, voter)).Hint("name each voter once").For(removeVoterFlag)
		}
		removed[voter] = true
	}
	if len(removed) == len(g.Weights) {
		return problem.New("the edits remove every voter").Hint("keep at least one").For(removeVoterFlag)
	}
	if err := e.checkWeights(g, removed); err != nil {
		return err
	}
	if err := e.checkMerges(g, removed); err != nil {
		return err
	}
	if err := e.checkMoves(g, removed); err != nil {
		return err
	}
	if err := checkArcs(g, e.AddArcs, addArcFlag, removed); err != nil {
		return err
	}
	return checkArcs(g, e.RemoveArcs, removeArcFlag, removed)
}

func (e Edits) checkMoves(g *game.Game, removed map[int]bool) error {
	for at, move := range e.Moves {
		others := slices.Concat(e.Moves[:at], e.AddArcs, e.RemoveArcs)
		if slices.ContainsFunc(others, func(arc network.Arc) bool { return arc.From == move.From }) {
			return problem.New("all the weight of %s is moved, and another edit changes their delegates too", result.Quoted(g, move.From)).
				Hint("drop one of the two edits").For(moveFlag)
		}
	}
	return checkArcs(g, e.Moves, moveFlag, removed)
}

func errFixedArcs() error {
	return problem.New("restricted proxy voting fixes the arcs: every delegator points at every proxy").
		Hint("drop --must-delegate to change single arcs").For("must-delegate")
}

func (e Edits) checkWeights(g *game.Game, removed map[int]bool) error {
	if len(e.SetWeights) > 0 && !ruleReadsWeights(g) {
		return problem.New("the rule does not use the voters' weights, so a new weight changes nothing").
			Hint("name the column to change with --weight-column").For(setWeightFlag)
	}
	seen := map[int]bool{}
	for _, set := range e.SetWeights {
		switch {
		case removed[set.Voter]:
			return problem.New("%s is both removed and given a weight", result.Quoted(g, set.Voter)).Hint("drop one of the two edits").For(setWeightFlag)
		case seen[set.Voter]:
			return problem.New("%s is given a weight twice", result.Quoted(g, set.Voter)).Hint("give each voter one weight").For(setWeightFlag)
		}
		seen[set.Voter] = true
	}
	return nil
}

// ruleReadsWeights watches which columns the rule looks at as it is bound.
func ruleReadsWeights(g *game.Game) (reads bool) {
	voters := rule.ElectorateOf(g.Weights, g.Columns)
	weights := voters.Main
	voters.Main = func(voter int) decimal.Number {
		reads = true
		return weights(voter)
	}
	for _, name := range weightAliases(g) {
		voters.Named[name] = voters.Main
	}
	_, err := rule.Rule(g.Rule).Bind(voters)
	return reads || err != nil // a rule that does not fit is reported later
}

func checkArcs(g *game.Game, arcs []network.Arc, flag string, removed map[int]bool) error {
	seen := map[network.Arc]bool{}
	for _, arc := range arcs {
		words := result.ArcWords(g, arc)
		var fault *problem.Error
		switch has := hasArc(g, arc.From, arc.To); {
		case arc.From == arc.To && g.System == game.Liquid:
			fault = problem.New("%s cannot delegate to themselves", result.Quoted(g, arc.From)).Hint("name two different voters")
		case seen[arc]:
			fault = problem.New("%s is given twice", words).Hint("name each arc once")
		case removed[arc.From] || removed[arc.To]:
			fault = problem.New("%s touches a removed voter", words).Hint("drop this edit: a removed voter loses all arcs")
		case flag == addArcFlag && has && g.System == game.Liquid:
			fault = problem.New("%s is already in the network", words).Hint("add an arc that is missing, or try --remove-arc")
		case flag == removeArcFlag && !has && hasArc(g, arc.To, arc.From):
			fault = problem.New("%s is not in the network, but the arc back is", words).Hint("name the delegator first")
		case flag == removeArcFlag && !has:
			fault = problem.New("%s is not in the network", words).Hint("remove an arc that exists, or try --add-arc")
		}
		if fault != nil {
			return fault.For(flag)
		}
		seen[arc] = true
	}
	return nil
}
