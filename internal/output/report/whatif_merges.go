package report

import (
	"fmt"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/result"
)

// mergedShares returns the share of the power shown that the members have together before the edits, and as one voter after.
func (q WhatIf) mergedShares(members []int) (before, after model.Narrow) {
	return jointShare(q.Before().Standing(), members), jointShare(q.After().Standing(), []int{q.Effect.Voters[members[0]].Place})
}

// jointShare is least when the members' powers are at their lower ends and all others at their upper ends.
func jointShare(s *Standing, members []int) model.Narrow {
	isMember := make([]bool, len(s.voters))
	for _, voter := range members {
		isMember[voter] = true
	}
	var own, others model.Estimate
	for voter := range s.voters {
		sum, power := &others, s.Of(voter).Power
		if isMember[voter] {
			sum = &own
		}
		*sum = sum.Plus(power)
	}
	share := func(own, others wide.Float) float64 {
		if own.Fraction == 0 {
			return 0
		}
		return own.Div(own.Add(others)).Float64()
	}
	return model.Narrow{Value: share(own.Value, others.Value), Low: share(own.Low, others.High), High: share(own.High, others.Low)}
}

// MergeWords has a phrase for each merger, on its members' share of the power before and after.
func (q WhatIf) MergeWords() (phrases []string) {
	words := func(share model.Narrow) string {
		if Percent(share.Low) == Percent(share.High) {
			return Percent(share.Value)
		}
		return fmt.Sprintf("%s (%s to %s)", Percent(share.Value), Percent(share.Low), Percent(share.High))
	}
	for _, members := range q.Effect.Edits.Merges {
		before, after := q.mergedShares(members)
		phrases = append(phrases, fmt.Sprintf("%s have shares of the %s that sum to %s before, and as one voter %s after",
			result.QuotedAll(q.Game, members), q.Before().Standing().PowerNoun(), words(before), words(after)))
	}
	return phrases
}

func (q WhatIf) addMerges(j *JSON) {
	if len(q.Effect.Edits.Merges) == 0 {
		return
	}
	j.List("merges", func() {
		for _, members := range q.Effect.Edits.Merges {
			j.Object("", func() {
				before, after := q.mergedShares(members)
				j.Texts("members", result.IDs(q.Game, members))
				j.Estimate("share_before", before)
				j.Estimate("share_after", after)
			})
		}
	})
}
