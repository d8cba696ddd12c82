package measure

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// smallestNormal is the least float64 with all its digits.
const smallestNormal = 0x1p-1022

var byExactness = []Method{Exact, Numeric, Sample}

// Result assembles the findings. A Job with a Plan has them only after Sample.
func (j *Job) Result() *Result {
	power := j.findings[model.Power]
	accept, logs := withLogs(power.Accept)
	r := &Result{
		Rule: j.source.Rule.String(), Method: power.Method, PowerMethod: power.Method, Engine: power.Engine,
		Accept: accept, Log10Accept: logs.Value, Log10AcceptLow: logs.Low, Log10AcceptHigh: logs.High,
		Voters: votersOf(power.Values), Warnings: slices.Clone(power.Warnings), Epsilon: j.epsilon,
	}
	if j.source.Accept != nil {
		r.Rule = "a function"
	}
	for _, name := range j.options.Indices {
		definition := name.Definition()
		found := j.findings[definition.Task]
		column := result.IndexColumn{Index: name, Method: found.Method, Engine: found.Engine, Values: make([]result.Estimate, j.g.Size)}
		for voter, value := range definition.Values(j.g, found.Answer) {
			column.Values[voter] = narrow(value)
		}
		r.Indices = append(r.Indices, column)
		if slices.Index(byExactness, found.Method) > slices.Index(byExactness, r.Method) {
			r.Method = found.Method
		}
		for i := 0; definition.Task != model.Power && i < len(found.Warnings); i++ {
			r.Warnings = append(r.Warnings, string(name)+": "+found.Warnings[i])
		}
	}
	if r.Method == Sample {
		r.Samples, r.Seed, r.Confidence = j.samples, j.options.Seed, j.options.Confidence
	}
	r.Concentration = concentrationOf(j.source, r.Voters, power)
	return r
}

// narrow also undoes any rounding past the ends of a chance or of its interval.
func narrow(e model.Estimate) result.Estimate {
	value := min(max(e.Value.Float64(), 0), 1)
	return result.Estimate{value, min(max(e.Low.Float64(), 0), value), max(min(e.High.Float64(), 1), value)}
}

// withLogs is narrow, but a positive chance that is too small for a float64 becomes 0 and comes as logarithms.
func withLogs(e model.Estimate) (plain, logs result.Estimate) {
	if plain = narrow(e); e.Value.Fraction <= 0 || plain.Value >= smallestNormal {
		return plain, result.Estimate{}
	}
	if plain.Value, plain.Low = 0, 0; plain.High < smallestNormal {
		plain.High = 0
	}
	return plain, result.Estimate{e.Value.Log10(), e.Low.Log10(), e.High.Log10()}
}

func votersOf(powers []model.Estimate) []result.Voter {
	var total wide.Float
	for _, power := range powers {
		total = total.Add(power.Value)
	}
	voters := make([]result.Voter, len(powers))
	for i, power := range powers {
		e, logs := withLogs(power)
		voters[i] = result.Voter{Power: e.Value, Low: e.Low, High: e.High, Log10Power: logs.Value, Log10Low: logs.Low, Log10High: logs.High}
		if power.Value.Fraction > 0 {
			voters[i].Share = power.Value.Div(total).Float64()
		}
	}
	return voters
}
