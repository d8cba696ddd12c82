package index

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

func needsOneFinalVote(name Name, g *model.Game) *problem.Error {
	for voter := 0; g.Parcels != nil && voter < g.Size; voter++ {
		if g.IsSplit(voter) {
			return problem.New("the index %s asks which way a voter's weight goes, but that of %q follows several delegates at once", name, g.ID(voter)).
				Hint("leave this index out; exercised is defined for every game")
		}
	}
	return nil
}

func needsFreeVoters(name Name, g *model.Game) *problem.Error {
	if g.Assumed == nil {
		return nil
	}
	return problem.New("the index %s counts all coalitions alike, so it is not defined where a vote is assumed", name).
		Hint("leave out %s, or take an index that knows chances, such as shapley", problem.Option("assume"))
}

func needsOneDelegate(name Name, g *model.Game) *problem.Error {
	for voter := range g.Size {
		if delegates := g.Graph.Neighbours(voter); len(delegates) > 1 {
			return problem.New("the %s index reads each arc as a fixed delegation, but %q has %d delegates, among them %q and %q",
				name, g.ID(voter), len(delegates), g.ID(int(delegates[0])), g.ID(int(delegates[1]))).
				Hint("give each voter at most one delegate, or leave this index out")
		}
	}
	return needsFreeVoters(name, g)
}

func needsYesOrNo(name Name, g *model.Game) *problem.Error {
	if fault := needsFreeVoters(name, g); fault != nil {
		return fault
	}
	traits := g.Traits()
	if traits.Has(model.Lean) {
		return problem.New("the index %s counts all coalitions alike, so it is not defined where voters lean to yes or no", name).
			Hint("leave out %s and each voter's own lean, or take an index that knows chances, such as exercised", problem.Option("lean"))
	}
	if !traits.Has(model.Delegation | model.Abstention) {
		return nil
	}
	return problem.New("the index %s counts coalitions of yes and no voters, so it is not defined where voters delegate or abstain", name).
		Hint("use %s and no %s, or an index that knows delegation, such as shapley", problem.Set("delegate", "0"), problem.Option("abstain"))
}

func needsOneColumn(name Name, g *model.Game) *problem.Error {
	if fault := needsYesOrNo(name, g); fault != nil || g.Traits() == 0 {
		return fault
	}
	return problem.New("the index %s ranks the voters by one column of weights, so it is not defined for a game with %s", name, g.Traits()).
		Hint("leave this index out, or take public_good, which it refines")
}

func needsBlocs(name Name, g *model.Game) *problem.Error {
	if fault := needsYesOrNo(name, g); fault != nil || g.Bloc != nil {
		return fault
	}
	return problem.New("the index %s is for voters who act in blocs, and this game has none", name).
		Hint("give each voter's bloc with %s, or take shapley or banzhaf", problem.Option("bloc-column"))
}
