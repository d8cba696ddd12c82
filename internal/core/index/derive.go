package index

import (
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
)

func banzhaf(_ *model.Game, power *model.Answer) []model.Estimate { return power.Values }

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

// rae is the chance that the outcome is as the voter votes. It always is when they are critical, and otherwise half of the time.
func rae(_ *model.Game, power *model.Answer) []model.Estimate { return plusHalf(half, power.Values) }

// nevison is the chance that the proposal passes if the voter votes yes. The same chance for a no is less by the
// power, and the mean of the two is the chance of acceptance.
func nevison(_ *model.Game, power *model.Answer) []model.Estimate {
	return plusHalf(power.Accept, power.Values)
}

// inclusiveness is König and Bräuninger's (1998) chance that the voter voted yes, given that the proposal passes.
// By Bayes' rule that is nevison over twice the chance of acceptance.
func inclusiveness(_ *model.Game, power *model.Answer) []model.Estimate {
	return plusHalf(half, ratios(power.Values, power.Accept.Times(2)))
}

// publicHelp is the index theta of Bertini, Gambarelli and Stach (2008): inclusiveness, scaled to sum to 1.
func publicHelp(g *model.Game, power *model.Answer) []model.Estimate {
	values := inclusiveness(g, power)
	var total model.Estimate
	for _, value := range values {
		total = total.Plus(value)
	}
	return ratios(values, total)
}

var half = model.Exactly(wide.Of(0.5))

// plusHalf adds half of each term to the base.
func plusHalf(base model.Estimate, terms []model.Estimate) []model.Estimate {
	sums := make([]model.Estimate, len(terms))
	for voter, term := range terms {
		sums[voter] = base.Plus(term.Times(0.5))
	}
	return sums
}

func ratios(parts []model.Estimate, whole model.Estimate) []model.Estimate {
	quotients := make([]model.Estimate, len(parts))
	for voter, part := range parts {
		quotients[voter] = model.Ratio(part, whole)
	}
	return quotients
}
