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

// top sets each of the strongest voters' share of the weight beside their share of the power.
func (r ranking) top() (Chart, error) {
	// A list is cut only if that saves more than a few rows.
	const usual, longestUncut = 10, 15
	rows := usual
	if len(r.order) <= longestUncut {
		rows = longestUncut
	}
	rows, err := r.options.Rows(rows, len(r.order))
	if err != nil {
		return Chart{}, err
	}
	s, voters := r.standing, r.withShares()
	c := Bars{
		Title: "Share of " + s.WeightNoun() + " and share of " + r.the(), Axis: Axis{Label: "Share of the total", Scale: Percent},
		BesideName: english.Capital(s.WeightNoun()), Name: english.Capital(r.noun), Note: r.definition(),
	}
	var restWeight float64
	for _, voter := range r.order[rows:] {
		restWeight += s.StakeShare(voter)
	}
	for _, voter := range r.order[:rows] {
		v := voters[voter]
		c.Bars = append(c.Bars, Bar{VoterLabel(r.Game, voter), v.Share, v.ShareLow, v.ShareHigh, shareWords(v)})
		c.Beside = append(c.Beside, Bar{Value: s.StakeShare(voter), Text: s.StakeShareWords(voter)})
	}
	if rows < len(r.order) {
		c.Note += r.cutNote(rows) + fmt.Sprintf(" The rest have %s of the %s and %s of the %s.",
			report.Percent(restWeight), s.WeightNoun(), shareWords(together(voters, r.order[rows:], r.order[:rows])), r.noun)
	}
	if slices.ContainsFunc(r.order[:rows], s.IsFollower) {
		c.Note += " A follower has no share of the carried weight, which counts each token once."
	}
	if listed := report.TotalWeight(r.Game); !s.IsCarried() && r.Game.Total.Cmp(listed) > 0 {
		c.Note += " The listed voters hold " + report.Percent(listed.Float64()/r.Game.Total.Float64()) + " of the weight; the remainder never votes."
	}
	if r.Result.PowerMethod == result.Sample {
		c.Note += " The shares of " + r.the() + " are estimates, and whiskers come from their " + report.ConfidenceLevel(r.Result) + " confidence intervals."
	}
	return c.Chart(), nil
}

// shareWords avoids the tilde of a rough share, which at a small size looks like a minus.
func shareWords(v result.Voter) string { return strings.Replace(report.KnownShare(v), "~", "≈", 1) }

// withShares returns all voters, with the power that is shown and the interval of their share in it.
func (r ranking) withShares() []result.Voter {
	if !r.Words.Observed {
		return r.Result.Voters
	}
	powers, voters := make([]model.Estimate, len(r.all)), make([]result.Voter, len(r.all))
	for voter := range powers {
		powers[voter] = r.standing.Of(voter).Power
	}
	for voter, share := range sharesOf(powers) {
		voters[voter] = result.Voter{Power: powers[voter], Share: share.Value, ShareLow: share.Low, ShareHigh: share.High}
	}
	return voters
}

// together treats a group as one voter. Its share is the rest of the others', whose intervals bound it too.
func together(voters []result.Voter, group, others []int) (sum result.Voter) {
	for _, voter := range group {
		v := voters[voter]
		sum.Power, sum.Share, sum.ShareLow, sum.ShareHigh = sum.Power.Plus(v.Power), sum.Share+v.Share, sum.ShareLow+v.ShareLow, sum.ShareHigh+v.ShareHigh
	}
	low, high := 1.0, 1.0
	for _, voter := range others {
		low, high = low-voters[voter].ShareHigh, high-voters[voter].ShareLow
	}
	sum.ShareLow, sum.ShareHigh = min(sum.Share, max(sum.ShareLow, low)), max(sum.Share, min(sum.ShareHigh, high))
	return sum
}

// sharesOf divides values by their sum.
func sharesOf(values []model.Estimate) []model.Narrow {
	var sum model.Estimate
	for _, value := range values {
		sum = sum.Plus(value)
	}
	shares := make([]model.Narrow, len(values))
	for i, v := range values {
		shares[i] = model.ShareOf(v, sum)
	}
	return shares
}
