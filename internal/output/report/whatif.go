package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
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
	return append(GameFacts(q.Game, q.Words),
		Fact{"Edits", q.EditWords()},
		Fact{"Method", q.Accuracy()},
		Fact{"Passes", fmt.Sprintf("with chance %s before, %s after", KnownAccept(before), KnownAccept(after))},
		Fact{"Gini", fmt.Sprintf("%.3f for power before, %.3f after", max(0, before.Concentration.PowerGini), max(0, after.Concentration.PowerGini))},
	)
}

// Warnings lists those of both games, each once.
func (q WhatIf) Warnings() []string {
	return appendNew(slices.Clone(q.Effect.Before.Warnings), q.Effect.After.Warnings...)
}

// powerAfter is 0 for a removed voter.
func (q WhatIf) powerAfter(voter int) result.Voter {
	if shift := q.Effect.Voters[voter]; !shift.Removed {
		return q.Effect.After.Voters[shift.Place]
	}
	return result.Voter{}
}

// Change is a voter's change of power, however small it is.
func (q WhatIf) Change(voter int) ScaledChange {
	before, after := q.Effect.Before.Voters[voter], q.powerAfter(voter)
	if (isTiny(before) || isTiny(after)) && before.High == 0 && after.High == 0 {
		return changeOfTiny(before, after)
	}
	return ScaledChange{Estimate: q.Effect.Voters[voter].Change}
}

// Ranking lists the voters by the size of their change, with those that cannot be told from zero last.
func (q WhatIf) Ranking() []int {
	shifts := q.Effect.Voters
	order, sizes := make([]int, len(shifts)), make([]float64, len(shifts))
	for voter := range shifts {
		change := q.Change(voter)
		order[voter], sizes[voter] = voter, math.Round(change.log10Size()*1e6)
		if result.Unclear(change.Estimate) {
			sizes[voter] -= 1e14 // more than the range of all sizes
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), a-b) })
	return order
}

// Summary counts the voters who gain and lose, in sentences.
func (q WhatIf) Summary() string {
	var gain, lose, same, unclear int
	for voter := range q.Effect.Voters {
		switch change := q.Change(voter); {
		case result.Unclear(change.Estimate):
			unclear++
		case change.Value > 0:
			gain++
		case change.Value < 0:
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
		text += fmt.Sprintf(" For %s the change cannot be told from zero; more samples narrow the margins.", english.Count(unclear))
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

// WriteTable writes the effect for a person, with the largest changes first. See Shown for top.
func (q WhatIf) WriteTable(w io.Writer, top int) error {
	order := q.Ranking()
	shown := Shown(top, len(order))
	s := NewSheet(w)
	s.Facts(q.Facts()...)
	s.Table(shown, slices.Concat(
		[]Column{
			{"voter", Left, func(row int) string { return q.Game.ID(order[row]) }},
			{"before", Point, func(row int) string { return KnownPower(q.Effect.Before.Voters[order[row]]).Value }},
			{"after", Point, func(row int) string {
				if q.Effect.Voters[order[row]].Removed {
					return "removed"
				}
				return KnownPower(q.powerAfter(order[row])).Value
			}},
		},
		changeColumns(shown, func(row int) ScaledChange { return q.Change(order[row]) }))...)
	s.Rest(shown, len(order), "voter")
	s.Paragraph("%s", q.Summary())
	s.Warnings(q.Warnings())
	return s.Close()
}

func (q WhatIf) records(partial bool) Records {
	shifts := q.Effect.Voters
	fields := slices.Concat(
		[]Field{
			{Name: "id", Text: q.Game.ID},
			{Name: "before", Number: func(i int) float64 { return shifts[i].Before }},
			{Name: "after", Number: func(i int) float64 { return shifts[i].After }},
		},
		changeFields(q.Change),
		[]Field{{Name: "removed", Flag: func(i int) bool { return shifts[i].Removed }}})
	if slices.ContainsFunc(q.Effect.Before.Voters, isTiny) || slices.ContainsFunc(q.Effect.After.Voters, isTiny) {
		fields = append(fields,
			Field{Name: "log10_before", Number: func(i int) float64 { return log10Power(q.Effect.Before.Voters[i]) }},
			Field{Name: "log10_after", Number: func(i int) float64 { return log10Power(q.powerAfter(i)) }})
	}
	return Records{len(shifts), markPartial(fields, partial)}
}

// Partial reports whether sampling was interrupted.
func (q WhatIf) Partial() bool { return q.Effect.Before.Partial || q.Effect.After.Partial }

// WriteCSV writes a row for each voter of the game before the edits.
func (q WhatIf) WriteCSV(w io.Writer) error { return q.records(q.Partial()).WriteCSV(w) }

// WriteXLSX writes the rows of WriteCSV, and a sheet on how they were found.
func (q WhatIf) WriteXLSX(w io.Writer) error {
	return q.records(q.Partial()).WriteXLSX(w, "whatif", aboutFacts(q.Facts(), q.Warnings(), q.Command))
}

// WriteJSON writes the whole effect.
func (q WhatIf) WriteJSON(w io.Writer) error {
	return WriteJSON(w, func(j *JSON) {
		addProvenance(j, q.leastExact(), q.Partial())
		j.Texts("edits", q.Effect.Edits.Words(q.Game))
		j.Number("accept_before", q.Effect.Before.Accept.Value)
		j.Number("accept_after", q.Effect.After.Accept.Value)
		addTinyAccept(j, "log10_accept_before", q.Effect.Before)
		addTinyAccept(j, "log10_accept_after", q.Effect.After)
		j.Texts("warnings", q.Warnings())
		j.Records("voters", q.records(false))
	})
}
