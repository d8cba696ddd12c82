package forest

import (
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/vector"
)

// Judge finds the critical voters of a peeled forest, exactly. It is not safe for concurrent use.
type Judge interface {
	// Count adds 1 to counts, which has Padded entries, for each critical voter. The forest is
	// settled afterwards if there is one.
	Count(f *Forest, counts []int64) (accepted bool)
}

// NewJudge returns the quickest judge for the game.
func NewJudge(g *model.Game) Judge {
	switch {
	case g.Accept != nil:
		return newFunctionJudge(g)
	case HasPlainQuota(g):
		test := g.Rule.Tests[0]
		return &quotaJudge{yes: test.Yes.Int64(), no: test.No.Int64(), least: test.Least.Int64()}
	}
	return newRuleJudge(g)
}

// HasPlainQuota reports whether the rule is one test, other than a quorum, that fits machine
// integers, and each voter has one final vote.
func HasPlainQuota(g *model.Game) bool {
	return g.Rule != nil && !g.MustDelegate && g.Parcels == nil && len(g.Rule.Tests) == 1 &&
		g.Rule.Tests[0].Rough.Slack == 0 && g.Rule.Tests[0].No.Sign() <= 0
}

// quotaJudge serves a plain quota, under which a voter is critical just when they carry more than a
// limit that depends on their final vote alone.
type quotaJudge struct {
	yes, no, least int64
	limits         [4]int64
}

func (j *quotaJudge) Count(f *Forest, counts []int64) bool {
	const never = math.MaxInt64
	// limit is the most weight that, at gain for each unit, does not get past lead.
	limit := func(lead, gain int64) int64 {
		if gain == 0 {
			return never
		}
		return lead / gain
	}
	score := j.yes*f.Carried[f.Sentinel(game.Yes)] + j.no*f.Carried[f.Sentinel(game.No)] - j.least
	if score >= 0 {
		j.limits[game.Yes], j.limits[game.No], j.limits[game.Abstain] = limit(score, j.yes-j.no), never, limit(score, -j.no)
	} else {
		j.limits[game.Yes], j.limits[game.No], j.limits[game.Abstain] = never, limit(-score-1, j.yes-j.no), limit(-score-1, j.yes)
	}
	f.Settle()
	vector.CountAbove(counts, f.Carried, f.Vote, &j.limits)
	return score >= 0
}

// delegatorsStuck reports whether restricted proxy voting leaves delegators no way to change sides.
func delegatorsStuck(g *model.Game, f *Forest) bool {
	if !g.MustDelegate {
		return false
	}
	var cast [sentinels]bool
	for _, proxy := range g.Graph.Proxies() {
		cast[f.Vote[proxy]] = true
	}
	return !cast[game.Yes] || !cast[game.No]
}
