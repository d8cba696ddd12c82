package index

import "github.com/liquidpower/liquidpower/internal/core/model"

func positive(_ *model.Game, power *model.Answer) []model.Estimate { return power.Positive }

func negative(_ *model.Game, power *model.Answer) []model.Estimate { return power.Negative }

// prevent is Coleman's (1971) power to prevent action: the chance of being critical at yes, given
// that the proposal passes.
func prevent(_ *model.Game, power *model.Answer) []model.Estimate {
	return ratios(power.Positive, power.Accept)
}

// initiate is Coleman's power to initiate action: the chance of being critical at no, given that the
// proposal fails.
func initiate(_ *model.Game, power *model.Answer) []model.Estimate {
	return ratios(power.Negative, power.Reject)
}

// exercised is the chance of casting yes or no oneself and being critical. Whether a voter is critical
// does not depend on their own choice, so the two chances multiply.
func exercised(g *model.Game, power *model.Answer) []model.Estimate {
	values := make([]model.Estimate, g.Size)
	for voter, e := range power.Values {
		values[voter] = e.Times(g.ChanceToVote(voter))
	}
	return values
}

func ratios(parts []model.Estimate, whole model.Estimate) []model.Estimate {
	quotients := make([]model.Estimate, len(parts))
	for voter, part := range parts {
		quotients[voter] = model.Ratio(part, whole)
	}
	return quotients
}
