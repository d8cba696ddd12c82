package chart

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// The plots that compare a game before and after some edits.
const (
	Change  Kind = "change"
	Compare Kind = "compare"
)

// WhatIfKinds lists the plots of an edit's effect, the default first.
var WhatIfKinds = append([]Kind{Change, Compare}, Kinds...)

// WhatIf returns one plot of an edit's effect, under the zero Options.
func WhatIf(q report.WhatIf, kind Kind) Chart {
	c, _ := Options{}.WhatIf(q, kind)
	return c
}

// WhatIf returns one plot of an edit's effect. The plots of a single measurement show the edited game.
func (o Options) WhatIf(q report.WhatIf, kind Kind) (c Chart, err error) {
	if kind == Change || kind == Compare {
		c, err = o.comparison(q, kind)
	} else {
		c, err = o.Power(q.After(), kind)
		c.Title += ", after the edits"
	}
	edits := editNote(q.Effect.Edits, q.Game)
	if strings.ContainsFunc(edits, lacksGlyph) {
		c.fallbackNote = editNote(q.Effect.Edits, withDrawableNames(*q.Game)) + c.Note
	}
	c.Note = edits + c.Note
	return c, err
}

// quotedName tells a voter from a weight, which is never abridged.
var quotedName = regexp.MustCompile(`"[^" ]+"`)

func editNote(edits result.Edits, g *game.Game) string {
	const most = 3 // the note is to stay within a few lines
	words := edits.Words(g)
	if len(words) > most {
		words = append(words[:most], fmt.Sprintf("and %d more", len(words)-most))
	}
	return "Edits: " + quotedName.ReplaceAllStringFunc(strings.Join(words, "; "), abridge) + ". "
}

func withDrawableNames(g game.Game) *game.Game {
	ids, uses := g.IDs, map[string]int{}
	g.IDs = slices.Clone(ids)
	for voter, id := range ids {
		if strings.ContainsFunc(printable(id), lacksGlyph) {
			g.IDs[voter] = sheet{}.showable(Label{id, numbered(voter)})
		}
		uses[g.IDs[voter]]++
	}
	for voter, name := range g.IDs {
		if uses[name] > 1 && name != ids[voter] {
			g.IDs[voter] = numbered(voter)
		}
	}
	return &g
}

// comparison is about power itself even where delegations are observed, as is the table of changes.
func (o Options) comparison(q report.WhatIf, kind Kind) (Chart, error) {
	shown := o.quantity(result.Words{})
	column, err := o.column(report.Power{Result: q.Effect.Before})
	if err != nil {
		return Chart{}, err
	}
	if column >= 0 {
		effect := *q.Effect
		effect.Before, effect.After, effect.Voters = withIndex(q.Before(), column).Result, withIndex(q.After(), column).Result, slices.Clone(effect.Voters)
		for voter, change := range effect.IndexChanges[column] {
			effect.Voters[voter].Change = change
		}
		q.Effect = &effect
	}
	if kind == Compare {
		return o.afterAgainstBefore(q, shown), nil
	}
	return o.changeBars(q, shown)
}

func (o Options) changeBars(q report.WhatIf, shown quantity) (Chart, error) {
	c := Bars{Title: "Change in " + shown.the(), Axis: Axis{Label: english.Capital(shown.noun) + " after, minus before"}}
	c.Note = strings.Replace(q.Summary(), "Power", english.Capital(shown.the()), 1)
	shifts, order := q.Effect.Voters, q.Ranking()
	someNeverVote := slices.ContainsFunc(order, q.NeverVotes)
	rows, err := o.Rows(MostBars, len(order))
	if err != nil {
		return Chart{}, err
	}
	if rows < len(order) {
		c.Note += fmt.Sprintf(" Shown: the top %d of %s voters by the size of the change.", rows, english.Count(len(order)))
		if slices.ContainsFunc(shifts, func(shift result.Shift) bool { return result.Unclear(shift.Change) }) {
			c.Note += " Clear changes come before unclear ones."
		}
		order = order[:rows]
	}
	if q.Effect.After.PowerMethod == result.Sample {
		c.Note += fmt.Sprintf(" Whiskers mark %s%% confidence intervals.", number(100*q.Effect.After.Confidence))
	}
	if someNeverVote {
		c.Note += " Those who may vote themselves come before those who never do."
	}
	var changes []model.Estimate
	for _, voter := range order {
		changes = append(changes, shifts[voter].Change)
	}
	for place, change := range c.Axis.InUnits(changes) {
		voter := order[place]
		text := typeset(report.KnownChange(shifts[voter].Change).Value)
		switch {
		case shifts[voter].Removed:
			text = "removed, " + text
		case result.Unclear(shifts[voter].Change):
			text = "unclear"
		}
		c.Bars = append(c.Bars, Bar{VoterLabel(q.Game, voter), change.Value, change.Low, change.High, text})
	}
	return c.Chart(), nil
}

func (o Options) afterAgainstBefore(q report.WhatIf, shown quantity) Chart {
	const named = 8 // more names would cover the dots
	note := "Voters above the dashed line gain, and those below it lose."
	if q.Effect.Before.PowerMethod == result.Sample || q.Effect.After.PowerMethod == result.Sample {
		note = "The dots are estimates. Voters clearly above the dashed line gain, and those clearly below it lose."
	}
	order := slices.DeleteFunc(q.Ranking(), func(voter int) bool { return q.Effect.Voters[voter].Removed })
	if removed := len(q.Effect.Voters) - len(order); removed > 0 {
		note += fmt.Sprintf(" The edits remove %s, not shown.", english.Plural(removed, "voter"))
	}
	if o.Top > 0 && o.Top < len(order) {
		note += fmt.Sprintf(" Shown: the first %s of %s voters, in the order of the table of changes.", english.Count(o.Top), english.Count(len(order)))
		order = order[:o.Top]
	}
	before, after, lesser := make([]model.Estimate, len(order)), make([]model.Estimate, len(order)), make([]float64, len(order))
	for place, voter := range order {
		before[place], after[place] = q.Effect.Before.Voters[voter].Power, q.Effect.PowerAfter(voter)
		lesser[place] = min(model.Log10Size(before[place].Value), model.Log10Size(after[place].Value))
	}
	x := axisForPowers(english.Capital(shown.noun), slices.Concat(before, after))
	note += x.omissionNote(lesser, "voter", "at 0 before or after")
	x.Include = nil
	y := x
	x.Label, y.Label = x.Label+" before", y.Label+" after"
	dots := Series{Style: Dots}
	least, most := math.Inf(1), math.Inf(-1)
	for place, voter := range order {
		point := Point{X: onAxis(x, before[place]).Value, Y: onAxis(y, after[place]).Value}
		if place < named && !result.Unclear(q.Effect.Voters[voter].Change) {
			point.Label = new(VoterLabel(q.Game, voter))
		}
		if finite(point.X) && finite(point.Y) {
			least, most = min(least, point.X, point.Y), max(most, point.X, point.Y)
		}
		dots.Points = append(dots.Points, point)
	}
	return XY{
		Title: english.Capital(shown.noun) + " after against " + shown.noun + " before", X: x, Y: y,
		Note:   note,
		Series: []Series{{Style: Guide, Points: []Point{{X: least, Y: least}, {X: most, Y: most}}}, dots},
	}.Chart()
}
