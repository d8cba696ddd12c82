package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// WhatIf is all that any output of an edit's effect draws on.
type WhatIf struct {
	// Game and Words are those before the edits.
	Game    *game.Game
	Words   result.Words
	Effect  *result.Effect
	Command string
}

// Before returns the measurement before the edits as a result of its own.
func (q WhatIf) Before() Power {
	return Power{Game: q.Game, Words: q.Words, Result: q.Effect.Before, Command: q.Command}
}

// After returns the measurement after the edits as a result of its own.
func (q WhatIf) After() Power {
	return Power{Game: q.Effect.Edited, Words: q.Words, Result: q.Effect.After, Command: q.Command}
}

// Named returns the effect as people are shown it.
func (q WhatIf) Named() WhatIf {
	effect := *q.Effect
	effect.Edited = Named(effect.Edited, q.Words)
	q.Game, q.Effect = Named(q.Game, q.Words), &effect
	return q
}

// EditWords lists the edits as a phrase without a full stop.
func (q WhatIf) EditWords() string { return strings.Join(q.Effect.Edits.Words(q.Game), "; ") }

// Accuracy says how the two games were measured.
func (q WhatIf) Accuracy() string {
	before, after := Accuracy(q.Effect.Before), Accuracy(q.Effect.After)
	if before != after {
		after = "before, " + before + "; after, " + after
	}
	if q.Effect.Before.PowerMethod == result.Sample && q.Effect.After.PowerMethod == result.Sample {
		after += "; both games share their random numbers"
	}
	return after
}

// Facts describes the game, the edits, the method and what happens to the game as a whole.
func (q WhatIf) Facts() []Fact {
	before, after := q.Effect.Before, q.Effect.After
	was, is := q.Before().Standing(), q.After().Standing()
	facts := append(GameFacts(q.Game, q.Words),
		Fact{"Edits", q.EditWords()},
		Fact{"Method", q.Accuracy()},
		Fact{"Passes", fmt.Sprintf("with chance %s before, %s after", KnownAccept(before), KnownAccept(after))},
	)
	if was.IsMeasured && is.IsMeasured {
		facts = append(facts, Fact{"Gini", Gini(was.Concentration.PowerGini, 3) + " for " + was.PowerNoun() + " before, " + Gini(is.Concentration.PowerGini, 3) + " after"})
	}
	for _, phrase := range q.MergeWords() {
		facts = append(facts, Fact{"Merged", phrase})
	}
	return facts
}

// Warnings lists those of both games, each once.
func (q WhatIf) Warnings() []string { return ofBoth(q.Effect.Before.Warnings, q.Effect.After.Warnings) }

// Notes lists those of both games.
func (q WhatIf) Notes() []string { return ofBoth(q.Effect.Before.Notes, q.Effect.After.Notes) }

// ofBoth says of which game a remark is true, if not of both.
func ofBoth(before, after []string) (remarks []string) {
	for _, remark := range appendNew(slices.Clone(before), after...) {
		switch {
		case !slices.Contains(after, remark):
			remark = "before the edits, " + remark
		case !slices.Contains(before, remark):
			remark = "after the edits, " + remark
		}
		remarks = append(remarks, remark)
	}
	return remarks
}

// NeverVotes reports whether a voter of observed delegations casts no vote of their own, before the edits or after.
func (q WhatIf) NeverVotes(voter int) bool {
	shift := q.Effect.Voters[voter]
	return q.Words.Observed && q.Effect.Before.Voters[voter].Votes == 0 && (shift.Removed || q.Effect.After.Voters[shift.Place].Votes == 0)
}

// carriesFields has what each voter carries before and after the edits, as far as that is settled.
func (q WhatIf) carriesFields() []Field {
	fields := StakesOf(q.Game, q.Words).fields("carries")
	if after := StakesOf(q.Effect.Edited, q.Words); after.IsCarried() {
		fields = append(fields, Field{Name: "carries_after", Weight: func(voter int) game.Weight {
			if shift := q.Effect.Voters[voter]; !shift.Removed {
				return after.Stake(shift.Place)
			}
			return game.Weight{}
		}})
	}
	return fields
}

// Ranking lists the voters by the size of their change, with those that cannot be told from zero last.
// Those who never vote come after those who may.
func (q WhatIf) Ranking() []int {
	shifts := q.Effect.Voters
	order, sizes := make([]int, len(shifts)), make([]float64, len(shifts))
	for voter := range shifts {
		change := q.Effect.Voters[voter].Change
		// Sizes that agree to about six digits are tied, and keep their order.
		order[voter], sizes[voter] = voter, math.Round(model.Log10Size(change.Value)*1e6)
		if result.Unclear(change) {
			sizes[voter] -= 1e14 // more than the range of all sizes
		}
		if q.NeverVotes(voter) {
			sizes[voter] -= 1e13
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), a-b) })
	return order
}

// Summary counts the voters who gain and lose, in sentences.
func (q WhatIf) Summary() string {
	var gain, lose, same, unclear int
	for voter := range q.Effect.Voters {
		switch change := q.Effect.Voters[voter].Change; {
		case result.Unclear(change):
			unclear++
		case change.Value.Fraction > 0:
			gain++
		case change.Value.Fraction < 0:
			lose++
		default:
			same++
		}
	}
	text := fmt.Sprintf("Power rises for %s and falls for %s.", english.Plural(gain, "voter"), english.Count(lose))
	if same > 0 {
		text += fmt.Sprintf(" It stays the same for %s.", english.Count(same))
	}
	if unclear > 0 {
		text += fmt.Sprintf(" For %s the change cannot be told from zero", english.Count(unclear))
		if q.leastExact().Method == result.Sample {
			text += "; more samples narrow the margins"
		}
		text += "."
	}
	if r := q.leastExact(); r.Method == result.Sample {
		if byChance := int(float64(len(q.Effect.Voters)) * (1 - r.Confidence)); byChance > 0 && unclear > 0 {
			text += fmt.Sprintf(" Among so many voters, chance alone can make about %s seem to change.", english.Count(byChance))
		}
	}
	return text
}

func (q WhatIf) leastExact() *result.Result {
	if before := q.Effect.Before; before.Method == result.Sample || q.Effect.After.Method == result.Exact {
		return before
	}
	return q.Effect.After
}

// LayOut shows the effect for a person, with the largest changes first. See Shown for top.
func (q WhatIf) LayOut(s Layout, top int) {
	order := q.Ranking()
	shown := Shown(top, len(order))
	voters := Column{"voter", Left, func(row int) string { return q.Game.ID(order[row]) }}
	columns, prefix := []Column{voters}, ""
	for _, field := range q.carriesFields() {
		prefix = "power "
		columns = append(columns, Column{strings.ReplaceAll(field.Name, "_", " "), Point, func(row int) string { return ShortWeight(field.Weight(order[row])) }})
	}
	s.Table(shown, append(columns, q.shiftColumns(prefix, order[:shown], func(voter int) (before, after, change model.Estimate) {
		return q.Effect.Before.Voters[voter].Power, q.Effect.PowerAfter(voter), q.Effect.Voters[voter].Change
	})...)...)
	for at, column := range q.Effect.Before.Indices {
		s.Paragraph("Index %s:", column.Index)
		s.Table(shown, append([]Column{voters}, q.shiftColumns("", order[:shown], func(voter int) (before, after, change model.Estimate) {
			return column.Values[voter], q.Effect.IndexAfter(at, voter), q.Effect.IndexChanges[at][voter]
		})...)...)
	}
	s.Rest(shown, len(order), "voter")
}

func (q WhatIf) shiftColumns(prefix string, voters []int, of func(voter int) (before, after, change model.Estimate)) []Column {
	before, after, change := make([]string, len(voters)), make([]string, len(voters)), make([]model.Estimate, len(voters))
	for row, voter := range voters {
		was, is, by := of(voter)
		before[row], after[row], change[row] = Known(was).Value, Known(is).Value, by
		if q.Effect.Voters[voter].Removed {
			after[row] = "removed"
		}
	}
	return append([]Column{
		{prefix + "before", Point, func(row int) string { return before[row] }},
		{prefix + "after", Point, func(row int) string { return after[row] }},
	}, changeColumns(len(voters), func(row int) model.Estimate { return change[row] })...)
}

// indexFields has, for each index, the fields that the power has, with the index's name before theirs.
func (q WhatIf) indexFields() (all []Field) {
	for at, column := range q.Effect.Before.Indices {
		before, after := func(i int) model.Estimate { return column.Values[i] }, func(i int) model.Estimate { return q.Effect.IndexAfter(at, i) }
		rows, change := len(column.Values), func(i int) model.Estimate { return q.Effect.IndexChanges[at][i] }
		for _, field := range slices.Concat(shiftFields(before, after, change), tinyShiftFields(rows, before, after, change)) {
			field.Name = string(column.Index) + "_" + field.Name
			all = append(all, field)
		}
	}
	return all
}

func shiftFields(before, after, change func(voter int) model.Estimate) []Field {
	return append([]Field{
		{Name: "before", Number: func(i int) float64 { return before(i).Flushed().Value }},
		{Name: "after", Number: func(i int) float64 { return after(i).Flushed().Value }},
	}, changeFields(change)...)
}

func tinyShiftFields(rows int, before, after, change func(voter int) model.Estimate) (fields []Field) {
	for voter := range rows {
		if before(voter).IsTiny() || after(voter).IsTiny() {
			fields = []Field{
				{Name: "log10_before", Number: func(i int) float64 { return log10Power(before(i)) }},
				{Name: "log10_after", Number: func(i int) float64 { return log10Power(after(i)) }},
			}
			break
		}
	}
	return append(fields, tinyChangeFields(rows, change)...)
}

// Records has the rows of CSV and JSON.
func (q WhatIf) Records() Records {
	shifts := q.Effect.Voters
	before, change := func(i int) model.Estimate { return q.Effect.Before.Voters[i].Power }, func(i int) model.Estimate { return shifts[i].Change }
	return Records{len(shifts), slices.Concat(
		[]Field{{Name: "id", Text: q.Game.ID}},
		shiftFields(before, q.Effect.PowerAfter, change),
		[]Field{{Name: "removed", Flag: func(i int) bool { return shifts[i].Removed }}},
		tinyShiftFields(len(shifts), before, q.Effect.PowerAfter, change), q.carriesFields(), q.indexFields(), degreeFields(q.Game), nameFields(q.Game, q.Words),
	)}
}

// Partial reports whether sampling was interrupted.
func (q WhatIf) Partial() bool { return q.Effect.Before.Partial || q.Effect.After.Partial }

// AddTo adds the whole effect to an open object.
func (q WhatIf) AddTo(j *JSON) {
	addProvenance(j, q.leastExact(), q.Partial())
	j.Texts("edits", q.Effect.Edits.Words(q.Game))
	j.Number("accept_before", q.Effect.Before.Accept.Flushed().Value)
	j.Number("accept_after", q.Effect.After.Accept.Flushed().Value)
	addIfTiny(j, "log10_accept_before", q.Effect.Before.Accept)
	addIfTiny(j, "log10_accept_after", q.Effect.After.Accept)
	q.addMerges(j)
	addRemarks(j, q.Warnings(), q.Notes())
	j.Records("voters", q.Records())
}
