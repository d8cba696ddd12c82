package measure

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/engine/coalition"
)

var byExactness = []Method{Exact, Numeric, Sample}

// Result assembles the findings. A Job with a Plan has them only after Sample.
func (j *Job) Result() *Result {
	power := j.findings[model.Power]
	powers := j.forEveryone(power.Values)
	r := &Result{
		Rule: j.source.Rule.String(), Method: power.Method, PowerMethod: power.Method, Engine: power.Engine,
		Accept: asChance(power.Accept),
		Voters: votersOf(j.whole, powers), Epsilon: j.epsilon,
		Warnings: slices.Concat(j.ruleWarnings(), j.ofKept(power.Warnings)), Notes: j.notes(power.Accept),
	}
	if power.Shares != nil {
		takeShares(r.Voters, j.forEveryone(power.Shares))
	} else {
		boundShares(r.Voters)
	}
	if j.source.Accept != nil {
		r.Rule = "a function"
	}
	for _, name := range j.options.Indices {
		definition := name.Definition()
		found := j.findings[definition.Task]
		values := asChances(j.forEveryone(definition.Values(j.g, found.Answer)))
		column := result.IndexColumn{Index: name, Method: found.Method, Engine: found.Engine, Values: values}
		r.Indices = append(r.Indices, column)
		if slices.Index(byExactness, found.Method) > slices.Index(byExactness, r.Method) {
			r.Method = found.Method
		}
		for _, warning := range j.ofKept(found.Warnings) {
			if definition.Task != model.Power {
				r.Warnings = append(r.Warnings, string(name)+": "+warning)
			}
		}
	}
	if r.Method == Sample {
		r.Samples, r.Seed, r.Confidence = j.samples, j.options.Seed, j.options.Confidence
	}
	r.Concentration = concentrationOf(j.source, r.Voters, power.Method)
	r.Concentration.Fewest = coalition.Fewest(j.whole)
	return r
}

func votersOf(g *model.Game, powers []model.Estimate) []result.Voter {
	var total wide.Float
	for _, power := range powers {
		total = total.Add(power.Value)
	}
	voters := make([]result.Voter, len(powers))
	for i, power := range powers {
		voters[i].Power, voters[i].Votes = asChance(power), g.ChanceToVote(i)
		if power.Value.Fraction > 0 {
			voters[i].Share = power.Value.Div(total).Float64()
		}
	}
	return voters
}

// asChance undoes any rounding past 0, past 1 or past the ends of the interval.
func asChance(e model.Estimate) model.Estimate {
	if isChance(e) {
		return e
	}
	clamp := func(f, least, most wide.Float) wide.Float {
		switch {
		case f.Less(least):
			return least
		case most.Less(f):
			return most
		}
		return f
	}
	zero, one := wide.Float{}, wide.Of(1)
	value := clamp(e.Value, zero, one)
	return model.Estimate{Value: value, Low: clamp(e.Low, zero, value), High: clamp(e.High, value, one)}
}

// isChance is a quick test for the usual case, in which asChance has nothing to undo.
func isChance(e model.Estimate) bool {
	n := e.Nearest()
	return e.Low.Fraction >= 0 && e.Value.Fraction >= 0 && n.Low <= n.Value && n.Value <= n.High && n.High <= 1
}

// asChances copies the estimates only if one must change, since a million of them take 48 MB.
func asChances(estimates []model.Estimate) []model.Estimate {
	if !slices.ContainsFunc(estimates, func(e model.Estimate) bool { return !isChance(e) }) {
		return estimates
	}
	chances := make([]model.Estimate, len(estimates))
	for i, e := range estimates {
		chances[i] = asChance(e)
	}
	return chances
}
