package flow

import (
	"math"

	"github.com/liquidpower/liquidpower/internal/engine/sample/forest"
)

// Power flows as weight does. Let x_j be anything that does not depend on j's own choice, such as their chance m_j of
// being critical, or the weight s_j that would follow their direct vote. Then E[x_j; j delegates to i] = a_ji E[x_j], so
//
//	R(x)_i = sum_j a_ji x_j - (sum of x_j over the j who delegate to i in the sample)
//
// has mean zero. A large holder's power passes down their chain almost unchanged, so solving for R(m) takes their
// rare visits out of the samples and puts their mean in. What is left is mostly the noise of pairs, which the
// system of weight has not. So the residual is that system's, for weights u that stand for each voter's own power,
// plus R(m - s). The terms of s cancel but for those of pairs, as s_i less the s_j of i's followers is u_i - c_i.

// HasPairs reports whether the system takes any pairs out. If not, a batch for power has no use for weights.
func (s *System) HasPairs() bool { return s.excess != nil }

// NewPowerBatch returns an empty batch that must be given Stack before it is solved. The game must have no split
// followers, whose power does not divide as their weight does. With nil for units, power flows alone.
func (s *System) NewPowerBatch(units []int64) *Batch {
	b := s.NewBatch(units)
	b.forPower, b.units = true, units
	return b
}

// NewPassed returns room for what Pass adds up.
func NewPassed(voters int) []float64 { return make([]float64, len(forest.NewSums(voters))) }

// Pass adds each voter's chance, times scale, to what their delegate in the forest was passed.
func Pass(f *forest.Forest, chances []float64, scale float64, passed []float64) {
	for voter, parent := range f.Parent[:len(chances)] {
		passed[parent] += float64(scale * chances[voter])
	}
}

// Stack takes in the sums over the batch's samples of the chances, and of what each voter was passed.
// perUnit is the power that a unit of weight stands for. The gap is then that of the sums, and Carried is
// the size of what it was computed from.
func (b *Batch) Stack(sums, passed []float64, perUnit float64) {
	s := b.system
	if b.units != nil {
		b.spread(s.excess, func(voter int) float64 { return b.Carried[voter] })
	}
	for voter, carried := range b.Carried {
		b.residual[voter] = float64(perUnit*(b.residual[voter]+carried-carried/s.inverse[voter])) - passed[voter]
	}
	b.spread(nil, func(voter int) float64 { return sums[voter] - float64(perUnit*b.Carried[voter]) })
	for voter, carried := range b.Carried {
		b.Carried[voter] = float64(perUnit*carried) + math.Abs(sums[voter])
	}
}
