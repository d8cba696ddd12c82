package measure

import (
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/core/index"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// ruleWarnings keep a result from looking fine while a part of its rule does nothing.
func (j *Job) ruleWarnings() []string {
	// Finding the turnout takes a pass over the arcs, which most rules can be spared.
	if j.g.Rule == nil || !j.g.Rule.MayMislead() {
		return nil
	}
	return j.g.Rule.Warnings(j.g.Turnout(), j.options.Wording)
}

// notes explain a result that is right but may surprise.
func (j *Job) notes(accept model.Estimate) (notes []string) {
	if j.g.Bloc != nil && !slices.ContainsFunc(j.options.Indices, func(name index.Name) bool { return name.Definition().OfBlocs }) {
		notes = append(notes, "the blocs change none of these figures; they count in the indices owen, banzhaf_owen and coalitional_banzhaf")
	}
	if j.g.Rule == nil {
		return notes
	}
	if note := j.outcomeNote(accept); note != "" {
		notes = append(notes, note)
	}
	if rule.Rule(j.source.Rule).CountsAbstainingBallots() {
		notes = append(notes, "a priori nobody casts a ballot that says abstain, so \"+ abstain\" adds nothing to the rule; it counts in a tally")
	}
	for _, name := range j.options.Indices {
		if j.g.For(name.Definition().Task) != j.g {
			notes = append(notes, "the index "+string(name)+" does not depend on how voters lean")
		}
	}
	return notes
}

// seldom is the chance below which an outcome is called almost impossible.
const seldom = 0.01

// outcomeNote says why a proposal almost never or almost always passes.
func (j *Job) outcomeNote(accept model.Estimate) string {
	passing := accept.Low.Float64() > 1-seldom
	note := "a proposal almost always passes"
	if !passing {
		if accept.High.Float64() >= seldom {
			return ""
		}
		note = "a proposal almost never passes"
	}
	if reasons := slices.Compact(j.g.Rule.Reasons(j.g.Expected(), passing)); reasons != nil {
		return note + ": " + strings.Join(reasons, "; ")
	}
	return note
}
