package measure

import (
	"slices"

	"github.com/liquidpower/liquidpower/internal/model"
	"github.com/liquidpower/liquidpower/internal/wide"
)

// smallestNormal is the least float64 with all its digits.
const smallestNormal = 0x1p-1022

var byExactness = []Method{Exact, Numeric, Sample}

func (j *Job) result() *Result {
	power := j.findings[model.Power]
	r := &Result{
		Rule: j.source.Rule.String(), Method: power.Method, PowerMethod: power.Method, Engine: power.Engine,
		Accept: narrow(power.Accept), Voters: votersOf(power.Values), Warnings: slices.Clone(power.Warnings), Epsilon: j.epsilon,
	}
	if power.Accept.Value.Fraction > 0 && r.Accept.Value < smallestNormal {
		r.Log10Accept, r.Accept.Value, r.Accept.Low = power.Accept.Value.Log10(), 0, 0
		r.Log10AcceptLow, r.Log10AcceptHigh = power.Accept.Low.Log10(), power.Accept.High.Log10()
		if r.Accept.High < smallestNormal {
			r.Accept.High = 0
		}
	}
	if j.source.Accept != nil {
		r.Rule = "a function"
	}
	for _, index := range j.options.Indices {
		task, own := ownTasks[index]
		found := j.findings[task]
		column := IndexColumn{Index: index, Method: found.Method, Engine: found.Engine, Values: make([]Estimate, j.g.Size)}
		for voter, value := range valuesOf(index, found.Answer) {
			column.Values[voter] = narrow(value)
		}
		r.Indices = append(r.Indices, column)
		if slices.Index(byExactness, found.Method) > slices.Index(byExactness, r.Method) {
			r.Method = found.Method
		}
		for i := 0; own && i < len(found.Warnings); i++ {
			r.Warnings = append(r.Warnings, string(index)+": "+found.Warnings[i])
		}
	}
	if r.Method == Sample {
		r.Samples, r.Seed, r.Confidence = j.samples, j.options.Seed, j.options.Confidence
	}
	r.Concentration = concentrationOf(j.source, r.Voters, power)
	return r
}

// narrow also undoes any rounding past the ends of a chance or of its interval.
func narrow(e model.Estimate) Estimate {
	value := min(max(e.Value.Float64(), 0), 1)
	return Estimate{value, min(max(e.Low.Float64(), 0), value), max(min(e.High.Float64(), 1), value)}
}

func votersOf(powers []model.Estimate) []Voter {
	var total wide.Float
	for _, power := range powers {
		total = total.Add(power.Value)
	}
	voters := make([]Voter, len(powers))
	for i, power := range powers {
		e, v := narrow(power), &voters[i]
		v.Power, v.Low, v.High = e.Value, e.Low, e.High
		if power.Value.Fraction <= 0 {
			continue
		}
		if v.Share = power.Value.Div(total).Float64(); v.Power < smallestNormal {
			v.Log10Power, v.Log10Low, v.Log10High = power.Value.Log10(), power.Low.Log10(), power.High.Log10()
			if v.Power, v.Low = 0, 0; v.High < smallestNormal {
				v.High = 0
			}
		}
	}
	return voters
}
