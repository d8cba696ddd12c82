package chart

import (
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/output/report"
)

// twoParameterCurves draws one quantity against the first parameter, in a colour for each value of the second.
func twoParameterCurves(s report.Sweep, kind Kind, shown quantity) XY {
	parts, note := someParts(s)
	var c XY
	var solid, dashed func(part report.Sweep) []model.Estimate
	switch kind {
	case Accept:
		c.Title, c.Y.Label, solid = "How the chance that a proposal passes depends on", "Chance to pass", chancesToPass
	case Concentration:
		c.Title, c.Y.Label = "Concentration of "+shown.the()+" against", "Gini coefficient"
		solid = func(part report.Sweep) (ginis []model.Estimate) {
			for run := range part.Runs {
				ginis = append(ginis, part.Figures(run).Gini)
			}
			return ginis
		}
	default:
		voter := s.Peers()[0].Voter
		c.Title, c.Y.Label = english.Capital(shown.noun)+" against", shown.label
		solid, dashed = func(part report.Sweep) []model.Estimate { return curveOf(part, Label{}, voter).powers }, report.Sweep.Medians
	}
	var curves [][]model.Estimate
	for _, part := range parts {
		curves = append(curves, solid(part))
		if dashed != nil {
			curves = append(curves, dashed(part))
		}
	}
	all := slices.Concat(curves...)
	c.Y, c.Note = axisForPowers(c.Y.Label, all), c.Note+note
	for _, curve := range curves {
		c.Y.keepCurve(curve)
	}
	if kind != Concentration || s.Plan.Networks > 0 {
		c.Note += bandNote(s)
	}
	if kind == Concentration {
		c.Y.Scale, c.Y.Include = Axis{}.Scale, []float64{0}
	}
	c.Note += valuesNote(c.Y, all)
	for _, part := range parts {
		along := func(name string, values []model.Estimate) Series {
			return alongSweep(part, name, func(run int) model.Narrow { return onAxis(c.Y, values[run]) })
		}
		c.Series = append(c.Series, along(fmt.Sprintf("%s = %s", s.Plan.Variations[1].Parameter, part.Runs[0].Values[1]), solid(part)))
		if dashed != nil {
			c.Series = append(c.Series, Series{Style: Dashed, Paired: true, Points: along("", dashed(part)).Points})
		}
	}
	return c
}

// followNote names the voter whom the solid lines follow, as the sheet's format can show them, before the rest of a note.
func followNote(s report.Sweep, format sheet, rest string) string {
	who := "the strongest voter"
	// A mean by rank is of a different voter in each network.
	if !s.Plan.ByRank {
		strongest, rank := s.Peers()[0], ", the strongest"
		if strongest.Count > 1 {
			rank = ", one of the strongest"
		}
		who = format.fit(VoterLabel(s.Runs[0].Game, strongest.Voter).spelledOut(), noteFont, 2*nameRoom) + rank
	}
	return strings.TrimSpace("Solid lines follow " + who + " over the whole sweep, and dashed lines the median voter at each value. " + rest)
}

// someParts returns a part of the sweep for each value of the second parameter, or for as many as there are colours.
func someParts(s report.Sweep) (parts []report.Sweep, note string) {
	all := s.Parts()
	slices.SortStableFunc(all, func(a, b report.Sweep) int { return result.Value.Compare(a.Runs[0].Values[1], b.Runs[0].Values[1]) })
	if len(all) <= len(seriesTint) {
		return all, ""
	}
	for i := range len(seriesTint) {
		parts = append(parts, all[i*(len(all)-1)/(len(seriesTint)-1)])
	}
	return parts, fmt.Sprintf("Of %d values of %s, %d are drawn. ", len(all), s.Plan.Variations[1].Parameter, len(parts))
}
