package design

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
)

// fewVoters have at most 2^11 coalitions of others each, so a single one is a percent or so of a light voter's power.
const fewVoters = 12

// assess fills in the error of a design, and the cause of each clear miss.
func (s *search) assess(d *result.Design) {
	g, units, total := s.carriage.g, s.best.units, floats.Sum(s.best.units)
	isStuck := func(voter int) bool {
		return units[voter] == 0 && d.Voters[voter].Miss().Value > 0 && misses(d.Voters[voter])
	}
	receives, feeds := make([]bool, g.Size), make([]bool, g.Size)
	s.carriage.eachArc(func(from, to int, chance float64) {
		if chance > 0 && isStuck(to) {
			receives[to], feeds[from] = true, true
		}
	})
	// spare is what the hubs and those of their delegators who fall short leave to the others, beyond the targets of those.
	spare := 0.0
	for i, v := range d.Voters {
		if receives[i] || feeds[i] && v.Miss().Value < 0 {
			spare += v.Target - v.Share.Value
		}
	}
	for i, v := range d.Voters {
		// This end fails only if the interval of the one voter who truly misses most does.
		d.Error, d.ErrorHigh = max(d.Error, v.MissSize()), max(d.ErrorHigh, math.Abs(v.Miss().Low), math.Abs(v.Miss().High))
		cause := result.Unknown
		switch {
		case !misses(v):
			continue
		case receives[i]:
			cause = result.Receives
		case isStuck(i) && rule.Rule(d.Game.Rule).CountsHeads():
			cause = result.Heads
		case feeds[i] && v.Miss().Value < 0:
			cause = result.Feeds
		// One whose power is mostly delegated to them did not get it from the remainder.
		case spare > 0 && v.Miss().Value > 0 && units[i]/total > v.Share.Value/2:
			cause = result.Remainder
		case g.Size <= fewVoters && !g.Delegates():
			cause = result.FewVoters
		case s.rounding.sum > 0 && units[i]*v.MissSize() < 1:
			cause = result.Whole
		}
		d.Voters[i].Cause = cause
	}
}

// misses asks for twice the margin, since among many voters some intervals are wrong by chance.
func misses(v result.DesignedVoter) bool {
	return v.MissSize() > max(result.MissTolerance, v.Miss().High-v.Miss().Low)
}
