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

func ratios(parts []model.Estimate, whole model.Estimate) []model.Estimate {
	quotients := make([]model.Estimate, len(parts))
	for voter, part := range parts {
		quotients[voter] = model.Ratio(part, whole)
	}
	return quotients
}
