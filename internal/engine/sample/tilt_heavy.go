package sample

import (
	"math"
	"slices"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/engine/sample/tilt"
)

// favouredVote is the vote that helps towards the rare outcome, and its chance to be cast directly by each voter.
func favouredVote(g *model.Game, rejection bool) (game.Vote, []float64) {
	if rejection {
		return game.No, g.No
	}
	return game.Yes, g.Yes
}

// lossRate is the most by which one of a column's Units lowers a score when it is not at the favoured vote.
// Where all votes are integrated out on fair coins, a block adds as much at either, so only abstention counts.
func lossRate(tilts []*tilt.Tilt, column int, integrated bool) (rate float64) {
	for _, t := range tilts {
		slopes := t.Slopes()[column][:]
		least := slices.Min(slopes)
		if integrated {
			least = 0
		}
		rate = max(rate, slices.Max(slopes)-least)
	}
	return rate
}

// hasFairCoins reports whether every direct vote is as likely yes as no.
func hasFairCoins(g *model.Game) bool { return !g.Traits().Has(model.Lean | model.Assumption) }

// largestLoss is allowed to a voter who never casts the favoured vote directly. The tilt would show
// a heavier one's other choices under e^-5 times as often as they matter.
const largestLoss = 5

// largestFactor over a voter's chance of the favoured vote is the most by which weighing back may multiply for their
// weight. weighHeavy always multiplies by one over that chance, and weighing back seldom reaches its bound.
const largestFactor = 8

// setLimits finds how much each voter may carry before weighHeavy is the lesser noise.
func (e *tilting) setLimits(integrated bool) {
	_, chances := favouredVote(e.g, e.rejection)
	e.lossRates, e.limits = nil, nil
	for column := range e.tilts[0].Slopes() {
		rate, limits := lossRate(e.tilts, column, integrated), make([]int64, e.g.Size)
		for voter, chance := range chances {
			limits[voter] = int64(min(math.Log(largestFactor/chance)/rate, 1<<62))
		}
		e.lossRates, e.limits = append(e.lossRates, rate), append(e.limits, limits)
	}
}

// servesAll reports whether the voters who never cast the favoured vote directly, and so have no limit,
// stay light in some untilted elections.
func (e *tilting) servesAll(chain *tilt.Chain) bool {
	_, chances := favouredVote(e.g, e.rejection)
	var unlimited []int
	for voter, chance := range chances {
		if chance == 0 && !e.g.IsAssumed(voter) {
			unlimited = append(unlimited, voter)
		}
	}
	for election := 0; len(unlimited) > 0 && election < tilt.PilotElections(e.g); election++ {
		chain.DrawUntilted()
		for _, voter := range unlimited {
			loss := 0.0
			for column, rate := range e.lossRates {
				loss += float64(rate * float64(chain.CarriedIn(column)[voter]))
			}
			if loss > largestLoss {
				return false
			}
		}
	}
	return true
}

func (w *tilter) isHeavy(voter int32) bool {
	for column, limits := range w.limits {
		if w.chain.CarriedIn(column)[voter] > limits[voter] {
			return true
		}
	}
	return false
}

// weighHeavy replaces a heavy voter's power and sides in one sample.
//
// The tilt nearly always puts such a voter at the favoured vote, so the samples would miss the part of their power
// that lies with their other choices. But neither what they carry nor whether they are critical depends on their own
// choice. So their power is also its mean over the elections in which they cast the favoured vote directly, and a
// side is their chance of that direct vote times the power, plus its part from when they delegate.
func (w *tilter) weighHeavy(voter int32, parts *[3]float64, integrated bool) {
	w.counts[w.pool.group[voter]]++
	favoured, chances := favouredVote(w.g, w.rejection)
	parent, power := w.chain.Parent[voter], 0.0
	switch {
	case int(parent) < len(w.chain.Parent):
		parts[0] = 0
		return
	case integrated && parent != w.chain.Sentinel(game.Abstain):
		power = parts[0] / w.g.ChanceToVote(int(voter))
	case parent == w.chain.Sentinel(favoured):
		power = parts[0] / chances[voter]
	}
	*parts = [3]float64{power, game.Yes: power * w.g.Yes[voter], game.No: power * w.g.No[voter]}
}

// weighIntegrated applies weighHeavy to the sample's chances.
func (w *tilter) weighIntegrated(voter int32) {
	var parts [3]float64
	for k, column := range w.sample {
		parts[k] = column[voter]
	}
	w.weighHeavy(voter, &parts, !w.isHeld[voter])
	for k, column := range w.sample {
		column[voter] = parts[k]
	}
}
