package sample

import (
	"github.com/liquidpower/liquidpower/internal/graph"
	"github.com/liquidpower/liquidpower/internal/model"
	"github.com/liquidpower/liquidpower/internal/sample/stat"
	"github.com/liquidpower/liquidpower/internal/wide"
)

// integrationError is the relative error that the Fourier sums may leave in a sample.
const integrationError = 1e-6

// answer starts from the spread between blocks, and then allows for what that spread cannot show.
func (e *integrating) answer(s section, at progress) *model.Answer {
	groups, unseen := len(e.pool.sizes), at.unseen()
	// Counted samples may all have missed a small chance, which leaves out their share of it.
	countedOdds := float64(s.counts[0]) / float64(max(1, at.samples-s.counts[0]))
	allow := func(mean stat.Mean) stat.Mean {
		if mean.Value <= 0 && mean.Above == 0 {
			return mean.Widen(unseen)
		}
		size := wide.New(max(mean.Value, 0), mean.Exponent)
		return mean.Widen(size.Times(integrationError).Add(smaller(size.Times(countedOdds), unseen)))
	}
	columns, lopsided := make([][]model.Estimate, 3), 0
	for k := range columnsFor(e.design.Sides) {
		means := make([]stat.Mean, groups)
		for group := range means {
			if means[group] = allow(at.batches.Mean(&s.moments[k*groups+group])); k == 0 && means[group].Lopsided {
				lopsided += int(e.pool.sizes[group])
			}
		}
		e.allowForRareDelegations(means, at.samples)
		columns[k] = make([]model.Estimate, e.g.Size)
		for voter, group := range e.pool.group {
			columns[k][voter] = estimateOf(means[group])
		}
	}
	extra := s.moments[len(s.moments)-extraMoments:]
	answer := &model.Answer{
		Values: columns[0], Positive: columns[1], Negative: columns[2],
		Accept: estimateOf(allow(at.batches.Mean(&extra[acceptMoments]))),
		Reject: estimateOf(allow(at.batches.Mean(&extra[rejectMoments]))),
	}
	answer.Warnings = append(warnOfSpread(at, extra[totalMoments].Effective(), lopsided, e.g.Size), warnOfZeros(e.g, answer.Values)...)
	return answer
}

func smaller(a, b wide.Float) wide.Float {
	if a.Less(b) {
		return a
	}
	return b
}

// allowForRareDelegations widens the interval of each voter to whom somebody delegates so seldom that
// the samples may not show it. Such a delegation brings about its chance times the delegator's power.
func (e *integrating) allowForRareDelegations(means []stat.Mean, samples int64) {
	// An event expected this often is missed once in 150 runs.
	const oftenEnough = 5
	g, missed := e.g, make([]wide.Float, len(means))
	consider := func(group int32, chance float64, brings wide.Float) {
		if chance*float64(samples)*float64(e.pool.sizes[group]) < oftenEnough && missed[group].Less(brings) {
			missed[group] = brings
		}
	}
	var strongest struct {
		chance float64
		brings wide.Float
	}
	for from, group := range e.pool.group {
		chance := g.Delegate[from] / float64(max(1, g.Graph.OutDegree(from)))
		if chance == 0 || chance*float64(samples) >= oftenEnough {
			continue
		}
		power, _, _ := means[group].Within(0)
		brings := power.Times(chance)
		if e.design.Flow {
			// The correction has put back the part that is proportional to the weight.
			brings = brings.Times(min(1, 2*power.Float64()))
		}
		if g.Graph.Shape() == graph.Stored {
			for _, to := range g.Graph.Neighbours(from) {
				consider(to, chance, brings)
			}
		} else if strongest.brings.Less(brings) {
			strongest.chance, strongest.brings = chance, brings
		}
	}
	for group := range means {
		consider(int32(group), strongest.chance, strongest.brings)
		if missed[group].Fraction != 0 {
			means[group] = means[group].Widen(missed[group])
		}
	}
}
