package index

import (
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

func needsOneDelegate(name Name, g *model.Game) *problem.Error {
	for voter := range g.Size {
		if delegates := g.Graph.Neighbours(voter); len(delegates) > 1 {
			return problem.New("the %s index reads each arc as a fixed delegation, but %q has %d delegates, among them %q and %q",
				name, g.ID(voter), len(delegates), g.ID(int(delegates[0])), g.ID(int(delegates[1]))).
				Hint("give each voter at most one delegate, or leave this index out")
		}
	}
	return nil
}

func needsYesOrNo(name Name, g *model.Game) *problem.Error {
	if !g.Traits().Has(model.Delegation | model.Abstention) {
		return nil
	}
	return problem.New("the index %s counts coalitions of yes and no voters, so it is not defined where voters delegate or abstain", name).
		Hint("use %s and no %s, or an index that knows delegation, such as shapley", problem.Set("delegate", "0"), problem.Option("abstain"))
}
