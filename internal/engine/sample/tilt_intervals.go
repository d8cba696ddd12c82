package sample

import (
	"fmt"
	"math"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// tiltedSums reads the section of a tilting estimator.
type tiltedSums struct {
	*tilting
	section
	at    progress
	extra []stat.Moments
	// tally has the counts that follow those of the groups.
	tally []int64
	// rare is the chance of the outcome that the tilts aim at, and unseen the most that elections which no sample showed may add to a chance.
	rare, unseen wide.Float
	// effective is the number of equal blocks that would weigh as evenly as those run.
	effective float64
	delegates bool
}

// answer starts from the spread between blocks, and then allows for what that spread cannot show.
func (e *tilting) answer(s section, at progress) *model.Answer {
	t := tiltedSums{tilting: e, section: s, at: at, extra: s.moments[len(s.moments)-tiltMoments:], tally: s.counts[len(e.pool.sizes):]}
	t.delegates = e.g.Delegates()
	perBlock := 1 / float64(at.blocks)
	t.rare, t.effective = t.extra[rareMoments][0].Total().Times(perBlock), t.extra[weightMoments].Effective()
	t.unseen = t.extra[weightMoments][0].Total().Times(perBlock * stepsPerSample).Mul(at.unseen())
	raise := t.unevenness()
	estimate := func(mean stat.Mean) model.Estimate {
		found := estimateOf(mean)
		if high := smaller(found.Value.Mul(raise), wide.Of(1)); found.High.Less(high) {
			found.High = high
		}
		return found
	}
	groups, columns, isSkewed := len(e.pool.sizes), make([][]model.Estimate, 3), make([]bool, len(e.pool.sizes))
	for k := range columnsFor(e.design.Sides) {
		columns[k] = t.byVoter(func(group, voter int) model.Estimate {
			mean := t.meanOf(&s.moments[k*groups+group])
			if k == 0 {
				isSkewed[group] = mean.Skewed
			}
			return estimate(t.allowFor(voter, mean, wide.Of(1)))
		})
	}
	answer := &model.Answer{Values: columns[0], Positive: columns[1], Negative: columns[2], Shares: t.shares()}
	answer.Accept = estimate(t.allow(t.meanOf(&t.extra[rareMoments]), t.unseen))
	answer.Reject = model.Exactly(wide.Of(1)).Minus(answer.Accept)
	if t.tally[rejectionBlocks] > 0 {
		answer.Accept, answer.Reject = answer.Reject, answer.Accept
	}
	t.allowForSides(answer)
	answer.Warnings = append(t.warnings(isSkewed), e.design.warnOfZeros(e.g, answer.Values)...)
	return answer
}

// meanOf takes the upper end on the scale of logarithms, since a run that missed the largest weights finds too small
// a spread along with too small a mean. That matters only for wide intervals, and is followed up to a factor of e.
func (t *tiltedSums) meanOf(blocks *stat.Moments) stat.Mean {
	mean := t.at.batches.Mean(blocks)
	if mean.Value > 0 {
		mean.Above = max(mean.Above, mean.Value*math.Expm1(min(mean.Above/mean.Value, 1)))
	}
	return mean
}

// byVoter asks for each group's estimate once, with one of its voters.
func (t *tiltedSums) byVoter(of func(group, voter int) model.Estimate) []model.Estimate {
	estimates, first := make([]model.Estimate, t.g.Size), make([]int32, len(t.pool.sizes))
	for voter, group := range t.pool.group {
		if first[group] == 0 {
			estimates[voter], first[group] = of(int(group), voter), int32(voter+1)
		}
		estimates[voter] = estimates[first[group]-1]
	}
	return estimates
}

// allow widens a mean for the error of the Fourier sums, and for elections that no sample showed, which may add unseen.
func (t *tiltedSums) allow(mean stat.Mean, unseen wide.Float) stat.Mean {
	size, counted := wide.New(mean.Value, mean.Exponent), t.tally[countedSamples]
	switch {
	case mean.Value == 0:
		return stat.Mean{}.Widen(unseen)
	case !t.design.Integrate:
		return mean.AddIndependent(unseen)
	case mean.IsSteady():
		mean = mean.Widen(size.Mul(t.at.unseen()))
	}
	// Counted samples may all have missed a small chance, which leaves out their share of it.
	countedOdds := float64(counted) / float64(max(1, t.at.samples-counted))
	return mean.Widen(size.Times(integrationError).Add(smaller(size.Times(countedOdds), unseen)))
}

// allowFor widens the mean of a voter's chances, each divided by unit.
func (t *tiltedSums) allowFor(voter int, mean stat.Mean, unit wide.Float) stat.Mean {
	group, loss := t.pool.group[voter], 0.0
	for at, column := range t.g.Rule.Columns {
		rate := t.moments[(columnsFor(t.design.Sides)+1)*len(t.pool.sizes)+at][0].Total().Float64() / float64(t.at.blocks)
		loss += float64(rate * float64(column.Units[voter]))
	}
	// Where few samples speak for a voter, their power may lie in others in which they carry much.
	if t.delegates && (mean.Value == 0 || mean.Skewed) {
		loss = max(loss, largestLoss)
	}
	// An election in which the voter is critical weighs more by what they take from its score.
	_, chances := favouredVote(t.g, t.tally[rejectionBlocks] > 0)
	mean = t.allow(mean, t.unseen.Div(unit).Mul(wide.Exp(min(loss, math.Log(largestFactor/chances[voter])))))
	if t.counts[group] == 0 {
		return mean
	}
	// While the voter is heavy only their direct votes count, which may have been too few to show.
	// Each would bring about twice the chance of the rare outcome.
	missed := min(float64(t.counts[group])/float64(t.at.samples), t.at.unseen().Float64()/chances[voter])
	return mean.AddIndependent(t.rare.Div(unit).Times(2 * missed / float64(t.pool.sizes[group])))
}

// allowForSides lets the side that the tilt avoids reach up to all that the favoured side leaves of a heavy voter's power.
// Unless fair votes are integrated out, no sample may have shown them following someone to that side.
func (t *tiltedSums) allowForSides(answer *model.Answer) {
	if !t.design.Sides || t.tally[drawnSamples] == 0 && hasFairCoins(t.g) {
		return
	}
	favoured, avoided := answer.Positive, answer.Negative
	if vote, _ := favouredVote(t.g, t.tally[rejectionBlocks] > 0); vote == game.No {
		favoured, avoided = avoided, favoured
	}
	for voter, group := range t.pool.group {
		if rest := answer.Values[voter].Minus(favoured[voter]).High; t.counts[group] > 0 && t.g.Delegate[voter] > 0 && avoided[voter].High.Less(rest) {
			avoided[voter].High = rest
		}
	}
}

// shares returns each voter's part of the total power. A block's weight cancels in its own shares, so their
// spread is free of the error of the level. The result weighs them unevenly, which leaves the effective
// number of blocks, and it may differ from their plain mean because weights and shares go together.
func (t *tiltedSums) shares() []model.Estimate {
	groups, total := len(t.pool.sizes), t.extra[powerMoments][0].Total()
	if total.Fraction == 0 {
		return nil
	}
	blocks := float64(t.at.blocks)
	stretch, unit := math.Sqrt(blocks/t.extra[powerMoments].Effective()), total.Times(1/blocks)
	return t.byVoter(func(group, voter int) model.Estimate {
		share := t.moments[group][0].Total().Div(total)
		if groups == 1 {
			return model.Exactly(share)
		}
		mean := t.at.batches.Mean(&t.moments[columnsFor(t.design.Sides)*groups+group])
		gap := wide.New(math.Abs(share.Scaled(mean.Exponent)-mean.Value), mean.Exponent)
		mean.Value, mean.Below, mean.Above = share.Scaled(mean.Exponent), stretch*mean.Below, stretch*mean.Above
		return estimateOf(t.allowFor(voter, mean.AddIndependent(gap), unit))
	})
}

// isUneven holds where a few blocks have most of the weight, so that the central limit theorem is no guide.
// For 32 blocks it starts where the logarithm of a weight has a variance of about 1.3.
func (t *tiltedSums) isUneven() bool { return t.effective < min(float64(t.at.blocks)/3, 30) }

// unevenness is the factor by which uneven weights may have fallen short of their mean, and 1 for even ones. A weight
// is a product of many factors, and so nearly lognormal. If its logarithm has the mean m and the variance v, its
// mean is e^(m + v/2), and B blocks give that exponent a variance of about (v + v^2/2) / B.
func (t *tiltedSums) unevenness() wide.Float {
	if !t.isUneven() {
		return wide.Of(1)
	}
	logs, blocks := &t.extra[logWeightMoments], float64(t.at.blocks)
	mean := t.at.batches.Mean(logs)
	centre, reach := math.Ldexp(mean.Value, mean.Exponent), math.Ldexp(min(mean.Below, mean.Above), mean.Exponent)
	variance := max(0, logs[1].Total().Float64()-blocks*centre*centre) / (blocks - 1)
	return wide.Exp(centre + variance/2 + reach*math.Sqrt(1+variance/2)).Div(t.extra[weightMoments][0].Total().Times(1 / blocks))
}

func (t *tiltedSums) warnings(isSkewed []bool) []string {
	if !t.isUneven() || t.at.blocks < fewBlocks {
		var skewed []int
		for voter, group := range t.pool.group {
			if isSkewed[group] {
				skewed = append(skewed, voter)
			}
		}
		return warnOfSpread(t.at, 0, len(skewed), t.g.Size, nameSome(t.g, skewed))
	}
	return []string{fmt.Sprintf("the %d batches of tilted samples weigh as about %.0f, so the powers are rough and probably too low, all by "+
		"about the same factor, which cancels in the shares; draw ten times as many samples, which also lets each batch tilt more gently",
		t.at.blocks, t.effective)}
}
