package sample

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/base/wide"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/stat"
)

// integrationError is the relative error that the Fourier sums may leave in a sample.
const integrationError = 1e-6

// answer starts from the spread between blocks, and then allows for what that spread cannot show.
func (e *integrating) answer(s section, at progress) *model.Answer {
	groups, unseen, randomForest := len(e.pool.sizes), at.unseen(), hasRandomForest(e.g)
	// Only the plain half of a mixture's samples can be relied on to show an event, or to weigh much.
	plainShare := 1.0
	if e.design.Mix {
		plainShare = 0.5
	}
	unseen = smaller(unseen.Times(1/plainShare), wide.Of(1))
	// The plain samples of a mixture owe a share of the rare forests too, and may have drawn none.
	mayLackSome := e.design.Mix || e.design.Revision > 0 && heavySeldomChoose(e.g, unseen.Float64())
	// Counted samples may all have missed a small chance, which leaves out their share of it.
	counted := s.counts[len(s.counts)-1]
	countedOdds := float64(counted) / float64(max(1, at.samples-counted))
	if e.design.Revision > 0 {
		// Close votes are few, and hold all the light voters' power in the samples whose heavy votes are drawn.
		drawn := drawnVotes(s.counts[columnsFor(e.design.Sides)*groups:])
		share := float64(drawn[lightSamples]) / float64(at.samples)
		countedOdds += share * float64(drawn[closeCounted]) / float64(max(1, drawn[closeSamples]))
	}
	allow := func(mean stat.Mean) stat.Mean {
		if mean.Value <= 0 && mean.Above == 0 {
			return stat.Mean{}.Widen(unseen)
		}
		if e.design.Revision > 0 {
			mean = notBelowZero(mean)
		}
		size := wide.New(max(mean.Value, 0), mean.Exponent)
		// Forests that all agree say nothing of one that is too rare to have been drawn.
		if randomForest && mean.IsSteady() || mayLackSome {
			mean = mean.Widen(size.Mul(unseen))
		}
		return mean.Widen(size.Times(integrationError).Add(smaller(size.Times(countedOdds), unseen)))
	}
	columns, skewed := make([][]model.Estimate, 3), []int(nil)
	for k := range columnsFor(e.design.Sides) {
		means := make([]stat.Mean, groups)
		for group := range means {
			// A dummy's power is 0, and not the noise of their correction.
			if s.counts[k*groups+group] > 0 {
				means[group] = at.batches.Mean(&s.moments[k*groups+group])
			}
			means[group] = allow(means[group])
		}
		// A large holder brings their whole power to either side of whom they follow.
		powerOf := func(voter int) wide.Float { return columns[0][voter].Value }
		if k == 0 || e.design.Revision == 0 {
			powerOf = func(voter int) wide.Float { return estimateOf(means[e.pool.group[voter]]).Value }
		}
		for group, allowance := range e.largeHolderAllowance(powerOf, unseen, k == 0 && e.design.PowerFlow) {
			if allowance.Fraction != 0 {
				means[group] = means[group].Widen(allowance)
			}
		}
		columns[k] = make([]model.Estimate, e.g.Size)
		for voter, group := range e.pool.group {
			columns[k][voter] = estimateOf(means[group])
			if k == 0 && means[group].Skewed {
				skewed = append(skewed, voter)
			}
		}
	}
	extra := s.moments[len(s.moments)-extraMoments:]
	answer := &model.Answer{
		Values: columns[0], Positive: columns[1], Negative: columns[2],
		Accept: estimateOf(allow(at.batches.Mean(&extra[acceptMoments]))),
		Reject: estimateOf(allow(at.batches.Mean(&extra[rejectMoments]))),
	}
	var unresolved []int
	if e.design.Revision > 0 && randomForest {
		unresolved = unresolvedVoters(e.g, answer.Values)
	}
	for _, column := range columns[:columnsFor(e.design.Sides)] {
		raiseUpperEnds(column, unresolved, unseen)
	}
	skewed = slices.DeleteFunc(skewed, func(voter int) bool {
		_, found := slices.BinarySearch(unresolved, voter)
		return found
	})
	answer.Warnings = slices.Concat(
		warnOfSpread(at, extra[totalMoments].Effective()/plainShare, len(skewed), e.g.Size, e.design.nameSome(e.g, skewed)),
		warnOfUnresolved(e.g, unresolved), e.design.warnOfZeros(e.g, answer.Values))
	return answer
}

// notBelowZero keeps a correction that overshoots from taking the upper end down to 0, which would mark a dummy.
func notBelowZero(mean stat.Mean) stat.Mean {
	if mean.Value < 0 {
		mean.Value, mean.Above = 0, max(mean.Above, -mean.Value)
	}
	return mean
}

// heavySeldomChoose reports whether some heavy voter abstains or delegates with a chance above 0 and below the limit.
func heavySeldomChoose(g *model.Game, limit float64) bool {
	heavy, _ := heavyVoters(g, ownWeights(g))
	isSeldom := func(chance float64) bool { return 0 < chance && chance < limit }
	return slices.ContainsFunc(heavy, func(voter int32) bool { return isSeldom(g.Abstain[voter]) || isSeldom(g.Delegate[voter]) })
}

func smaller(a, b wide.Float) wide.Float {
	if a.Less(b) {
		return a
	}
	return b
}

func larger(a, b wide.Float) wide.Float {
	if a.Less(b) {
		return b
	}
	return a
}

// largeHolderAllowance is, by group, what the intervals need for large holders who reach a voter so seldom that the
// samples may not show it. That part of their power is what such holders pass on, and at most what
// one holder brings by an event that no sample showed.
func (e *integrating) largeHolderAllowance(powerOf func(voter int) wide.Float, unseen wide.Float, powerFlows bool) []wide.Float {
	shares := dominance(e.g)
	if shares == nil {
		return nil
	}
	contributions, largest := make([]wide.Float, e.g.Size), wide.Float{}
	for voter := range contributions {
		contributions[voter] = powerOf(voter).Times(shares[voter])
		largest = larger(largest, contributions[voter])
	}
	for voter, contribution := range contributions {
		shares[voter] = contribution.Scaled(largest.Exponent)
	}
	received, visits, atStake := make([]float64, len(e.pool.sizes)), e.system().Received(shares), 1.0
	// Where power flows, only what is not passed on whole is at stake, as when a chain closes a long cycle.
	// That befalls the holders themselves too. The share is a judgement, which tests hold to the intervals' rate.
	if powerFlows {
		floats.Add(visits, shares)
		atStake = 0.05
	}
	e.pool.average(received, visits, atStake)
	// The flow correction puts back most of what was missed, so half the allowance is kept.
	missed := 1.0
	if e.design.Flow {
		missed = 0.5
	}
	allowance := make([]wide.Float, len(received))
	for group, amount := range received {
		if amount > 0 {
			once := largest.Mul(unseen).Times(1 / float64(e.pool.sizes[group]))
			allowance[group] = smaller(wide.New(amount, largest.Exponent), once).Times(missed)
		}
	}
	return allowance
}
