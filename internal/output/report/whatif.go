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

// EditWords lists the edits as a phrase without a full stop.
func (q WhatIf) EditWords() string { return strings.Join(q.Effect.Edits.Words(q.Game), "; ") }

// Accuracy says how the two games were measured.
func (q WhatIf) Accuracy() string {
	before, after := Accuracy(q.Effect.Before), Accuracy(q.Effect.After)
	if before != after {
		after = "before, " + before + "; after, " + after
	}
	if q.Effect.Before.Method == result.Sample && q.Effect.After.Method == result.Sample {
		after += "; both games share their random numbers"
	}
	return after
}

// Facts describes the game, the edits, the method and what happens to the game as a whole.
func (q WhatIf) Facts() []Fact {
	before, after := q.Effect.Before, q.Effect.After
	was, is := q.Before().Standing(), q.After().Standing()
	return append(GameFacts(q.Game, q.Words),
		Fact{"Edits", q.EditWords()},
		Fact{"Method", q.Accuracy()},
		Fact{"Passes", fmt.Sprintf("with chance %s before, %s after", KnownAccept(before), KnownAccept(after))},
		Fact{"Gini", Gini(was.Concentration.PowerGini, 3) + " for " + was.PowerNoun() + " before, " + Gini(is.Concentration.PowerGini, 3) + " after"},
	)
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
	columns, before, after := []Column{{"voter", Left, func(row int) string { return q.Game.ID(order[row]) }}}, "before", "after"
	for _, field := range q.carriesFields() {
		before, after = "power before", "power after"
		columns = append(columns, Column{strings.ReplaceAll(field.Name, "_", " "), Point, func(row int) string { return ShortWeight(field.Weight(order[row])) }})
	}
	s.Table(shown, slices.Concat(columns,
		[]Column{
			{before, Point, func(row int) string { return Known(q.Effect.Before.Voters[order[row]].Power).Value }},
			{after, Point, func(row int) string {
				if q.Effect.Voters[order[row]].Removed {
					return "removed"
				}
				return Known(q.Effect.PowerAfter(order[row])).Value
			}},
		},
		changeColumns(shown, func(row int) model.Estimate { return q.Effect.Voters[order[row]].Change }))...)
	s.Rest(shown, len(order), "voter")
}

// Records has the rows of CSV and JSON.
func (q WhatIf) Records() Records {
	shifts := q.Effect.Voters
	change := func(i int) model.Estimate { return shifts[i].Change }
	fields := slices.Concat(
		[]Field{
			{Name: "id", Text: q.Game.ID},
			{Name: "before", Number: func(i int) float64 { return q.Effect.Before.Voters[i].Power.Flushed().Value }},
			{Name: "after", Number: func(i int) float64 { return q.Effect.PowerAfter(i).Flushed().Value }},
		},
		changeFields(change),
		[]Field{{Name: "removed", Flag: func(i int) bool { return shifts[i].Removed }}})
	if slices.ContainsFunc(q.Effect.Before.Voters, isTiny) || slices.ContainsFunc(q.Effect.After.Voters, isTiny) {
		fields = append(fields,
			Field{Name: "log10_before", Number: func(i int) float64 { return log10Power(q.Effect.Before.Voters[i].Power) }},
			Field{Name: "log10_after", Number: func(i int) float64 { return log10Power(q.Effect.PowerAfter(i)) }})
	}
	return Records{len(shifts), slices.Concat(fields, tinyChangeFields(len(shifts), change), q.carriesFields())}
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
	addRemarks(j, q.Warnings(), q.Notes())
	j.Records("voters", q.Records())
}
