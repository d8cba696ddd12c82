package chart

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
	switch kind {
	case Change:
		c, err = changeBars(q), cmp.Or(o.refuseIndex(kind), o.refuseTop(kind))
	case Compare:
		c, err = afterAgainstBefore(q), cmp.Or(o.refuseIndex(kind), o.refuseTop(kind))
	default:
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

func editNote(edits result.Edits, g *game.Game) string {
	const most = 3 // the note is to stay within a few lines
	words := edits.Words(g)
	if len(words) > most {
		words = append(words[:most], fmt.Sprintf("and %d more", len(words)-most))
	}
	return "Edits: " + strings.Join(words, "; ") + ". "
}

func withDrawableNames(g game.Game) *game.Game {
	g.IDs = slices.Clone(g.IDs)
	for voter, id := range g.IDs {
		if strings.ContainsFunc(printable(id), lacksGlyph) {
			g.IDs[voter] = numbered(voter)
		}
	}
	return &g
}

func changeBars(q report.WhatIf) Chart {
	c := Bars{Title: "Change in power", Axis: Axis{Label: "Power after, minus power before"}, Note: q.Summary()}
	shifts, order := q.Effect.Voters, q.Ranking()
	someNeverVote := slices.ContainsFunc(order, q.NeverVotes)
	if len(order) > MostBars {
		c.Note += fmt.Sprintf(" The %d largest changes of %s are shown, the clear ones first.", MostBars, english.Count(len(order)))
		order = order[:MostBars]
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
	return c.Chart()
}

func afterAgainstBefore(q report.WhatIf) Chart {
	const named = 8 // more names would cover the dots
	before, after := powersOf(q.Effect.Before), powersOf(q.Effect.After)
	x := axisForPowers("Power before", slices.Concat(before, after))
	x.Include = nil
	y := x
	y.Label = "Power after"
	dots := Series{Style: Dots}
	least, most := math.Inf(1), math.Inf(-1)
	for place, voter := range q.Ranking() {
		shift := q.Effect.Voters[voter]
		if shift.Removed {
			continue
		}
		point := Point{X: onAxis(x, before[voter]).Value, Y: onAxis(y, after[shift.Place]).Value}
		if place < named && !result.Unclear(shift.Change) {
			point.Label = new(VoterLabel(q.Game, voter))
		}
		if finite(point.X) && finite(point.Y) {
			least, most = min(least, point.X, point.Y), max(most, point.X, point.Y)
		}
		dots.Points = append(dots.Points, point)
	}
	return XY{
		Title: "Power after against power before", X: x, Y: y,
		Note:   "Voters above the dashed line gain power, and those below it lose some.",
		Series: []Series{{Style: Guide, Points: []Point{{X: least, Y: least}, {X: most, Y: most}}}, dots},
	}.Chart()
}

func powersOf(r *result.Result) []model.Estimate {
	powers := make([]model.Estimate, len(r.Voters))
	for i, voter := range r.Voters {
		powers[i] = voter.Power
	}
	return powers
}
